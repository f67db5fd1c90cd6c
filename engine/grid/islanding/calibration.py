"""The index above which splitting pays, from simulated storms."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.grid.islanding.defence import Defence, Footing, saved
from gridward.engine.grid.severity.back_test import StormHour, storm_hours
from gridward.engine.grid.severity.forecast import Hour
from gridward.engine.grid.severity.index import NEGLIGIBLE_MW
from gridward.engine.workers import Progress

_RESAMPLES = 400


def gain_curve(sri_mwh: Floats, saved_mwh: Floats) -> tuple[Floats, Floats]:
    """The thresholds to try, rising, and what is saved by splitting above each.

    >>> [part.tolist() for part in gain_curve(np.array([5.0, 9, 5]), np.array([-3.0, 4, 1]))]
    [[0.0, 5.0, 9.0], [2.0, 4.0, 0.0]]
    """
    thresholds, place = np.unique(np.append(sri_mwh, 0.0), return_inverse=True)
    at = np.bincount(place, np.append(saved_mwh, 0.0))
    return thresholds, np.append(at[:0:-1].cumsum()[::-1], 0.0)


def best_threshold(sri_mwh: Floats, saved_mwh: Floats) -> tuple[float, float]:
    """The threshold that saves most, the highest of equals, and what it saves."""
    thresholds, gains = gain_curve(sri_mwh, saved_mwh)
    best = np.flatnonzero(gains >= gains.max() - NEGLIGIBLE_MW)[-1]
    return float(thresholds[best]), float(gains[best])


@dataclass(frozen=True, kw_only=True, eq=False)
class Calibration:
    """A row for each hour that has a vulnerable branch and an index above 0."""

    trials: int
    trial: Ints
    hour: Ints
    sri_mwh: Floats
    shed_mwh: Floats
    islanded_shed_mwh: Floats

    @cached_property
    def saved_mwh(self) -> Floats:
        return saved(self.shed_mwh, self.islanded_shed_mwh)

    @cached_property
    def best(self) -> tuple[float, float]:
        """The threshold, and what it saves over all the storms."""
        return best_threshold(self.sri_mwh, self.saved_mwh)

    def held_out_gains_mwh(self) -> Floats:
        """By storm: what is saved in it by the threshold that the other storms give.

        The best threshold's own gain is never negative, however useless splitting is. This can be.
        """
        gains = np.zeros(self.trials)
        for storm in np.unique(self.trial):
            own = self.trial == storm
            threshold, gain = best_threshold(self.sri_mwh[~own], self.saved_mwh[~own])
            if gain > 0:
                gains[storm] = self.saved_mwh[own & (self.sri_mwh > threshold)].sum()
        return gains

    def threshold_interval_mwh(self, *, confidence: float, seed: int) -> tuple[float, float]:
        """From resampling whole storms."""
        random = np.random.default_rng(abs(seed))
        counts = random.multinomial(self.trials, [1 / self.trials] * self.trials, _RESAMPLES)
        thresholds = [
            best_threshold(self.sri_mwh[times > 0], (times * self.saved_mwh)[times > 0])[0]
            for times in counts[:, self.trial]
        ]
        low, high = np.quantile(thresholds, [(1 - confidence) / 2, (1 + confidence) / 2])
        return float(low), float(high)


def calibrate(
    defence: Defence,
    hours: Sequence[Hour],
    *,
    out: Bools,
    trials: int,
    progress: Progress | None = None,
) -> Calibration:
    """Both choices meet the same failures, and only the wind's damage lasts into the next hour."""
    places, figures = [], []
    # Storms often reach an hour with the same damage, above all with none.
    choices: dict[tuple[int, bytes], tuple[float, list[Footing]]] = {}
    for step in storm_hours(
        defence.network,
        hours,
        out=out,
        rules=defence.scenario_rules,
        trials=trials,
        progress=progress,
    ):
        if (key := (step.number, step.before.tobytes())) not in choices:
            choices[key] = _choice(defence, step)
        index_mwh, footings = choices[key]
        if footings:
            shed = [defence.impact(footing)(step.after[None]).sum() for footing in footings]
            places.append((step.trial, step.number))
            figures.append((index_mwh, *shed))
    trial, hour = np.array(places, dtype=np.int64).reshape(-1, 2).T
    sri_mwh, shed_mwh, islanded_shed_mwh = np.array(figures).reshape(-1, 3).T
    return Calibration(
        trials=trials,
        trial=trial,
        hour=hour,
        sri_mwh=sri_mwh,
        shed_mwh=shed_mwh,
        islanded_shed_mwh=islanded_shed_mwh,
    )


def _choice(defence: Defence, step: StormHour) -> tuple[float, list[Footing]]:
    """The index, and if it is above 0, how the grid stands whole and split."""
    whole = defence.whole(step.before, load_factor=step.hour.load_factor)
    index = defence.index(whole, step.hour, step.progress)
    if index.sri_mwh == 0:
        return 0.0, []
    return index.sri_mwh, [whole, defence.split(whole, step.hour, index)[1]]
