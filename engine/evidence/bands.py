"""Outage rates by band of wind speed, which assume no shape of curve."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc, gammaincc

from gridward.engine.arrays import Bools, Floats
from gridward.engine.errors import InputError
from gridward.engine.evidence.history import WindHistory
from gridward.engine.evidence.outage_curve import OutageFit
from gridward.engine.reliability import Estimate, failure_rates

BAND_EDGES_MS = (5.0, 10.0, 15.0, 20.0, 25.0)

_FALSE_ALARM_CHANCE = 0.01


@dataclass(frozen=True, kw_only=True, eq=False)
class WindBands:
    """A band runs from its own speed up to, but not including, the next band's."""

    from_ms: Floats
    mean_ms: Floats
    """NaN where the band has no exposure."""
    exposure_hours: Floats
    outages: Floats
    per_hour: tuple[Estimate, ...]
    fitted_outages: Floats | None
    """What the curve expects, if there is one."""
    misfit: Bools
    """Where the curve and the count differ by more than chance."""


def wind_bands(
    history: WindHistory,
    fit: OutageFit,
    *,
    edges_ms: Sequence[float] = BAND_EDGES_MS,
    confidence: float = 0.95,
) -> WindBands:
    """The bounds are chi-square ones, widened by each band's dispersion."""
    from_ms = band_starts_ms(edges_ms)
    band = np.searchsorted(from_ms, history.speed_ms, side="right") - 1

    def summed(values: Floats) -> Floats:
        return np.bincount(band, values, len(from_ms)).astype(float)

    at_speed = history.exposure_hours
    hours, outages = summed(at_speed), summed(history.outages().astype(float))
    dispersion = np.array([fit.dispersion(history, band == n) for n in range(len(from_ms))])
    fitted, misfit = None, np.zeros(len(from_ms), dtype=bool)
    if fit.curve:
        fitted = summed(at_speed * fit.curve.per_hour(history.speed_ms))
        seen, expected = outages / dispersion, fitted / dispersion
        as_many = np.where(seen > 0, gammainc(np.maximum(seen, 1e-9), expected), 1)
        tail = np.minimum(as_many, gammaincc(seen + 1, expected))
        misfit = 2 * tail * np.count_nonzero(hours) < _FALSE_ALARM_CHANCE
    return WindBands(
        from_ms=from_ms,
        mean_ms=summed(at_speed * history.speed_ms) / np.where(hours > 0, hours, np.nan),
        exposure_hours=hours,
        outages=outages,
        per_hour=tuple(
            failure_rates(failures=n, exposure_years=time, confidence=confidence, dispersion=d)[0]
            for n, time, d in zip(outages, hours, dispersion.tolist(), strict=True)
        ),
        fitted_outages=fitted,
        misfit=misfit,
    )


def band_starts_ms(edges_ms: Sequence[float]) -> Floats:
    """
    >>> band_starts_ms([20, 10]).tolist()
    [0.0, 10.0, 20.0]
    """
    starts = np.unique([0.0, *edges_ms])
    if not np.all(np.isfinite(starts) & (starts >= 0)):
        raise InputError(f"Wind bands begin at speeds of 0 m/s or more, not at {list(edges_ms)}.")
    return starts
