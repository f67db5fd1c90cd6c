"""Distributions of the yearly maximum, fitted with their uncertainty.

Intervals come from a parametric bootstrap that is inverted: each simulated record shows how far
an estimate can lie from the truth, and that error is taken off the real estimate. For a Gumbel
distribution the error does not depend on the truth, so the intervals are exact at any record
length.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.weather import estimators
from gridward.engine.weather.climate import rate_of_return_period
from gridward.engine.weather.estimators import SHAPE_LIMIT, bent
from gridward.engine.weather.settings import FitMethod
from gridward.engine.wording import counted

FEWEST_YEARS = 5
FEWEST_PEAKS = 10
_GUMBEL_ESTIMATORS = {
    "gumbel": estimators.gumbel_by_likelihood,
    "moments": estimators.gumbel_by_moments,
}


@dataclass(frozen=True, kw_only=True)
class ReturnLevel:
    years: float
    speed_ms: float
    low_ms: float
    high_ms: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Peaks:
    """Independent peaks over a threshold, and the generalised Pareto scale of their excess."""

    threshold_ms: float
    speed_ms: Floats
    per_year: float
    scale_ms: float


@dataclass(frozen=True, kw_only=True, eq=False)
class ExtremeFit:
    """The yearly maximum as a GEV distribution, which every method gives; Gumbel has a shape of 0.

    The samples are parameter sets that the record cannot tell apart, each equally plausible.
    """

    method: FitMethod
    loc_ms: float
    scale_ms: float
    shape: float
    """Negative for a bounded tail."""
    loc_samples_ms: Floats
    scale_samples_ms: Floats
    shape_samples: Floats
    peaks: Peaks | None = None

    def return_levels(
        self, years: ArrayLike, *, confidence: float = 0.95
    ) -> tuple[ReturnLevel, ...]:
        """The speeds that a year's maximum exceeds with a chance of 1 in `years`."""
        if not 0 < confidence < 1:
            raise InputError(f"The confidence must be between 0 and 1, not {confidence}.")
        periods = np.atleast_1d(np.asarray(years, dtype=float))
        variate = -np.log(rate_of_return_period(periods))
        levels = self.loc_ms + self.scale_ms * bent(variate, self.shape)
        sampled = self.loc_samples_ms + self.scale_samples_ms * bent(
            variate[:, None], self.shape_samples
        )
        bounds = np.quantile(sampled, [(1 - confidence) / 2, (1 + confidence) / 2], axis=1)
        return tuple(
            ReturnLevel(years=period, speed_ms=level, low_ms=max(low, 0.0), high_ms=high)
            for period, level, low, high in np.column_stack([periods, levels, *bounds]).tolist()
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class PlottingPositions:
    """The maxima in rising order, each at the return period that its rank suggests."""

    year: Ints
    speed_ms: Floats
    return_period_years: Floats


def fit_maxima(
    maxima_ms: ArrayLike, *, method: FitMethod = "gumbel", samples: int = 2000, seed: int = 0
) -> ExtremeFit:
    """Fit a distribution to one maximum a year.

    >>> fit = fit_maxima([18.2, 21.0, 16.9, 19.4, 24.1, 17.5, 20.3, 18.8])
    >>> round(fit.loc_ms, 2), round(fit.scale_ms, 2)
    (18.55, 1.61)
    """
    # Sorted, so that the order of the years cannot change even the last digit.
    maxima = np.sort(_checked(maxima_ms))[None]
    if method == "gev":
        variates = _variates(maxima.size, samples, seed)
        loc, scale, shape = estimators.gev_by_likelihood(maxima)
        shapes = _plausible_shapes(shape, estimators.gev_by_likelihood(bent(variates, shape))[2])
        loc_error, scale_error, _ = estimators.gev_by_likelihood(bent(variates, shapes[:, None]))
    elif method in _GUMBEL_ESTIMATORS:
        loc, scale = _GUMBEL_ESTIMATORS[method](maxima)
        shape, shapes = np.zeros(1), np.zeros(samples)
        loc_error, scale_error = _gumbel_errors(method, maxima.size, samples, seed)
    else:
        raise InputError(
            f'Annual maxima alone cannot be fitted by "{method}". Choose gumbel, moments or gev.'
        )
    return ExtremeFit(
        method=method,
        loc_ms=loc.item(),
        scale_ms=scale.item(),
        shape=shape.item(),
        loc_samples_ms=loc - scale / scale_error * loc_error,
        scale_samples_ms=scale / scale_error,
        shape_samples=shapes,
    )


def fit_peaks(
    peaks_ms: Floats, *, threshold_ms: float, years: float, samples: int = 2000, seed: int = 0
) -> ExtremeFit:
    """Fit a generalised Pareto distribution (GPD) to the independent peaks of `years` observed."""
    excess = np.sort(peaks_ms[peaks_ms > threshold_ms] - threshold_ms)[None]
    if excess.size < FEWEST_PEAKS or np.ptp(excess) == 0:
        raise InputError(
            f"The record has {counted(excess.size, 'storm')} above {threshold_ms:g} m/s, and a fit "
            f"needs {FEWEST_PEAKS} with differing peaks. Lower the threshold, or fit annual maxima."
        )
    random = np.random.default_rng(seed)
    scale, shape = estimators.pareto_by_likelihood(excess)
    shapes, scales = np.empty(samples), np.empty(samples)
    # A low threshold gives thousands of peaks, so the records are simulated a batch at a time.
    for batch in np.array_split(np.arange(samples), 1 + samples * excess.size // 500_000):
        variates = random.exponential(size=(len(batch), excess.size))
        _, estimates = estimators.pareto_by_likelihood(bent(variates, shape))
        shapes[batch] = _plausible_shapes(shape, estimates)
        scale_error, _ = estimators.pareto_by_likelihood(bent(variates, shapes[batch, None]))
        scales[batch] = scale / scale_error
    rate, rates = excess.size / years, random.gamma(excess.size + 0.5, size=samples) / years
    return ExtremeFit(
        method="peaks",
        loc_ms=(threshold_ms + scale * bent(np.log(rate), shape)).item(),
        scale_ms=(scale * rate**shape).item(),
        shape=shape.item(),
        loc_samples_ms=threshold_ms + scales * bent(np.log(rates), shapes),
        scale_samples_ms=scales * rates**shapes,
        shape_samples=shapes,
        peaks=Peaks(
            threshold_ms=threshold_ms,
            speed_ms=peaks_ms[peaks_ms > threshold_ms],
            per_year=rate,
            scale_ms=scale.item(),
        ),
    )


def plotting_positions(year: ArrayLike, maxima_ms: Floats) -> PlottingPositions:
    """Gringorten's positions, which are nearly unbiased for a Gumbel distribution."""
    order = np.argsort(maxima_ms, kind="stable")
    rank_from_top = np.arange(len(order), 0, -1)
    return PlottingPositions(
        year=np.asarray(year, dtype=np.int64)[order],
        speed_ms=maxima_ms[order],
        return_period_years=(len(order) + 0.12) / (rank_from_top - 0.44),
    )


def _variates(years: int, samples: int, seed: int) -> Floats:
    return np.random.default_rng(seed).gumbel(size=(samples, years))


@lru_cache(maxsize=64)
def _gumbel_errors(method: str, years: int, samples: int, seed: int) -> tuple[Floats, Floats]:
    """They do not depend on the truth, so all stations with so many years have the same."""
    return _GUMBEL_ESTIMATORS[method](_variates(years, samples, seed))


def _plausible_shapes(estimate: Floats, simulated_estimates: Floats) -> Floats:
    return np.clip(2 * estimate - simulated_estimates, -SHAPE_LIMIT, SHAPE_LIMIT)


def _checked(maxima_ms: ArrayLike) -> Floats:
    maxima = np.asarray(maxima_ms, dtype=float)
    if maxima.ndim != 1 or not np.all(np.isfinite(maxima) & (maxima >= 0)):
        raise InputError("Annual maxima must be a list of speeds of 0 or more, with none missing.")
    if len(maxima) < FEWEST_YEARS:
        raise InputError(
            f"A fit needs the maxima of at least {FEWEST_YEARS} years, not {len(maxima)}. "
            "Use a longer record."
        )
    if np.ptp(maxima) <= 1e-9 * maxima.max():
        raise InputError(
            f"Every year's maximum is {maxima[0]:g} m/s, so no distribution can be fitted. "
            "Check for a stuck anemometer or a missing-value marker read as a speed."
        )
    return maxima
