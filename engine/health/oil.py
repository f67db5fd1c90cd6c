"""What a transformer's oil, its dissolved gases and its furans do to the health score."""

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.health.findings import HIGHEST_NOW, NEW_SCORE
from gridward.engine.health.lookups import Lookups

GASES = ("h2", "ch4", "c2h6", "c2h4", "c2h2")
_GAS_WEIGHTS = np.array([50.0, 30, 30, 30, 120])
_GAS_SCORE_PER_POINT = 220
_OIL_WEIGHTS = {"moisture": 80, "acidity": 125, "breakdown": 80}
_HIGHEST_FURAN_COLLAR = 7


def gas_states(lookups: Lookups, ppm: ArrayLike) -> Floats:
    """The last axis is that of `GASES`. A gas that was not measured has the state 0."""
    ppm = np.asarray(ppm, dtype=float)
    states = [lookups(f"{gas}_state", ppm[..., at], unknown=0) for at, gas in enumerate(GASES)]
    return np.stack(states, axis=-1)


def gas_score(lookups: Lookups, ppm: ArrayLike) -> Floats:
    return np.asarray((gas_states(lookups, ppm) * _GAS_WEIGHTS).sum(axis=-1))


def gas_change_percent(now: ArrayLike, before: ArrayLike) -> Floats:
    """Between two gas scores. From 0, any rise is infinite.

    >>> gas_change_percent([300, 60, 0], [200, 0, 0]).tolist()
    [50.0, inf, 0.0]
    """
    now, before = np.asarray(now, dtype=float), np.asarray(before, dtype=float)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(now == before, 0.0, 100 * (now - before) / before)


def gas_modifier(lookups: Lookups, ppm: ArrayLike, before_ppm: ArrayLike) -> tuple[Floats, Floats]:
    """The factor and the collar. A gas that is measured for the first time has not changed."""
    ppm, before = np.asarray(ppm, dtype=float), np.asarray(before_ppm, dtype=float)
    score = gas_score(lookups, ppm)
    earlier = gas_score(lookups, np.where(np.isnan(before) | np.isnan(ppm), ppm, before))
    by_change = lookups("gas_change_factor", gas_change_percent(score, earlier))
    factor = np.where(np.isnan(before).all(axis=-1), 1.0, by_change)
    return factor, np.clip(score / _GAS_SCORE_PER_POINT, NEW_SCORE, HIGHEST_NOW)


def oil_modifier(lookups: Lookups, readings: ArrayLike) -> tuple[Floats, Floats]:
    """The factor and the collar, from moisture (ppm), acidity (mg KOH/g) and breakdown (kV).

    Oil earns a factor below 1 only if all three were measured.
    """
    readings = np.asarray(readings, dtype=float)
    score = sum(
        weight * lookups(f"{name}_state", readings[..., at], unknown=0)
        for at, (name, weight) in enumerate(_OIL_WEIGHTS.items())
    )
    factor = lookups("oil_factor", score)
    is_partial = np.isnan(readings).any(axis=-1)
    return np.where(is_partial, np.maximum(factor, 1), factor), lookups("oil_collar", score)


def furan_modifier(lookups: Lookups, furan_ppm: ArrayLike) -> tuple[Floats, Floats]:
    """The factor and the collar."""
    ppm = np.asarray(furan_ppm, dtype=float)
    collar = np.clip(2.33 * ppm**0.68, NEW_SCORE, _HIGHEST_FURAN_COLLAR)
    return lookups("furan_factor", ppm), collar
