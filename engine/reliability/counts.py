"""What a series of failure counts says beyond its mean: trend and clustering."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.reliability import checks
from gridward.engine.reliability.estimate import Estimate

_STEEPEST_LOG_CHANGE = 10.0
_FEWEST_FAILURES = 5
TREND_NEEDS = f"A trend needs 3 years and {_FEWEST_FAILURES} failures."


@dataclass(frozen=True, kw_only=True)
class Trend:
    direction: Literal["rising", "falling", "no clear trend", "too few data"]
    change_per_year: Estimate
    """As a fraction of the rate: 0.05 is a rise of 5% a year."""
    p_value: float | None
    warnings: tuple[Diagnostic, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Clustering:
    dispersion: float | None
    """Variance of the counts over what independent failures would give."""
    p_value: float | None
    clustered: bool
    warnings: tuple[Diagnostic, ...] = ()


def rate_trend(
    *, years: ArrayLike, failures: ArrayLike, exposure_years: ArrayLike, confidence: float = 0.95
) -> Trend:
    """Test for a rate that changes by a steady percentage a year (Poisson regression)."""
    year = checks.amounts("years", years)
    count = checks.counts("failures", failures)
    exposure = checks.amounts("exposure_years", exposure_years)
    checks.same_length(years=year, failures=count, exposure_years=exposure)
    tail = checks.tail_probability(confidence)
    warnings = _unexposed_warning(count, exposure)
    year, count, exposure = year[exposure > 0], count[exposure > 0], exposure[exposure > 0]
    if len(np.unique(year)) < 3 or count.sum() < _FEWEST_FAILURES:
        return Trend(
            direction="too few data",
            change_per_year=Estimate(value=None, low=None, high=None, confidence=confidence),
            p_value=None,
            warnings=(*warnings, Diagnostic("too_few_for_trend", TREND_NEEDS)),
        )
    year = year - year.mean()

    def log_shares(slope: float) -> Floats:
        weights = np.log(exposure) + slope * year
        return np.asarray(weights - np.logaddexp.reduce(weights))

    def score(slope: float) -> float:
        return float(year @ (count - count.sum() * np.exp(log_shares(slope))))

    steepest = _STEEPEST_LOG_CHANGE
    bounded = score(-steepest) > 0 > score(steepest)
    if bounded:
        slope = float(optimize.brentq(score, -steepest, steepest))
    else:
        slope = math.copysign(steepest, score(0))
        warnings += (
            Diagnostic(
                "trend_without_size",
                "Every failure fell in the first or the last year: the change has no size.",
            ),
        )

    def deviance(other: float) -> float:
        return max(2 * float(count @ (log_shares(slope) - log_shares(other))), 0.0)

    freedom = len(year) - 2
    expected = np.maximum(count.sum() * np.exp(log_shares(slope)), 1e-300)
    dispersion = float(((count - expected) ** 2 / expected).sum() / freedom)
    if dispersion > 1:  # Stormy and calm years would otherwise pass for a trend.
        threshold = dispersion * float(special.stdtrit(freedom, tail)) ** 2
        p_value = float(special.fdtrc(1, freedom, deviance(0) / dispersion))
    else:
        threshold = float(special.ndtri(tail)) ** 2
        p_value = float(special.chdtrc(1, deviance(0)))

    def bound(limit: float) -> float | None:
        if deviance(limit) <= threshold:
            return None
        return math.expm1(optimize.brentq(lambda other: deviance(other) - threshold, slope, limit))

    clear = p_value < 1 - confidence
    return Trend(
        direction=("rising" if slope > 0 else "falling") if clear else "no clear trend",
        change_per_year=Estimate(
            value=math.expm1(slope) if bounded else None,
            low=bound(-steepest),
            high=bound(steepest),
            confidence=confidence,
        ),
        p_value=p_value,
        warnings=warnings,
    )


def clustering(
    *, failures: ArrayLike, exposure_years: ArrayLike, confidence: float = 0.95
) -> Clustering:
    """Test whether counts by period (months, say, empty ones included) scatter more than chance."""
    count = checks.counts("failures", failures)
    exposure = checks.amounts("exposure_years", exposure_years)
    checks.same_length(failures=count, exposure_years=exposure)
    checks.fraction("confidence", confidence)
    warnings = _unexposed_warning(count, exposure)
    count, exposure = count[exposure > 0], exposure[exposure > 0]
    periods, total = len(count), float(count.sum())
    if periods < 3 or total < _FEWEST_FAILURES:
        warnings += (
            Diagnostic(
                "too_few_for_clustering",
                f"Judging clustering needs 3 periods and {_FEWEST_FAILURES} failures.",
                level=Level.NOTE,
            ),
        )
        return Clustering(dispersion=None, p_value=None, clustered=False, warnings=warnings)

    share = exposure / exposure.sum()
    pearson = float(((count - total * share) ** 2 / (total * share)).sum())
    freedom = periods - 1
    # The statistic's exact variance, since sparse counts do not follow the chi-square distribution.
    variance = 2 * freedom + (float((1 / share).sum()) - periods**2 - 2 * freedom) / total
    p_value = float(special.gammaincc(freedom**2 / variance, pearson * freedom / variance))
    dispersion = pearson / freedom
    clustered = p_value < 1 - confidence
    if clustered:
        warnings += (
            Diagnostic(
                "clustered_failures",
                f"Failures come in clusters: the counts vary {dispersion:.2f} times as much as "
                f"independent failures would, so the rate's interval should be about "
                f"{math.sqrt(dispersion):.2f} times as wide as the Poisson one.",
                severity=dispersion,
                values={"dispersion": dispersion},
            ),
        )
    return Clustering(
        dispersion=dispersion, p_value=p_value, clustered=clustered, warnings=warnings
    )


def _unexposed_warning(count: Floats, exposure: Floats) -> tuple[Diagnostic, ...]:
    lost = count[exposure == 0].sum()
    return (
        (
            Diagnostic(
                "unexposed_periods_left_out",
                f"Failures in periods with no time in service were left out: {lost:g}.",
                severity=lost,
            ),
        )
        if lost
        else ()
    )
