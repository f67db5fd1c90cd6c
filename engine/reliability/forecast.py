"""Failures to expect in the coming years among the units still in service."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.limits import MOST_FORECAST_YEARS
from gridward.engine.reliability import checks
from gridward.engine.reliability.distributions import LifeLaw
from gridward.engine.reliability.estimate import Estimates
from gridward.engine.reliability.life_fit import LifeFit, plausible_distributions

_DISTRIBUTIONS = 233
_MOST_AGE_GROUPS = 300


@dataclass(frozen=True, kw_only=True, eq=False)
class FailureForecast:
    """Row 0 is the coming year. Intervals are for the count itself, not only for its mean."""

    survivors: int
    each_year: Estimates
    cumulative: Estimates
    warnings: tuple[Diagnostic, ...] = ()


def forecast_failures(fit: LifeFit, *, ages_years: ArrayLike, years: int = 10) -> FailureForecast:
    """Failures among units of these ages, leaving out the failures of their replacements."""
    ages = checks.amounts("ages_years", ages_years)
    if not 1 <= years <= MOST_FORECAST_YEARS or years != int(years):
        raise InputError(
            f"years must be a whole number from 1 to {MOST_FORECAST_YEARS}, not {years:g}."
        )
    years, tail = int(years), checks.tail_probability(fit.confidence)
    group_ages, sizes = _age_groups(ages)
    means, squares = np.zeros((2, _DISTRIBUTIONS, 2 * years))
    for row, distribution in enumerate(plausible_distributions(fit, count=_DISTRIBUTIONS)):
        chances = _chances(distribution, group_ages, years)
        means[row], squares[row] = chances @ sizes, chances**2 @ sizes

    is_bound = fit.basis == "bound"
    expected = _chances(fit.law, group_ages, years) @ sizes
    low, high = (_count_quantile(means, squares, level, len(ages)) for level in (tail, 1 - tail))
    if is_bound:
        expected, low = np.full(2 * years, np.nan), np.zeros(2 * years)
    no_failure = Diagnostic(
        "forecast_upper_bound_only",
        "With no failure on record, the forecast has only an upper bound.",
    )

    def part(rows: slice) -> Estimates:
        return Estimates(
            value=expected[rows],
            low=low[rows],
            high=high[rows],
            confidence=fit.confidence,
            method="prediction interval: chance and the fit's uncertainty",
            doubts={no_failure: np.full(years, is_bound)},
        )

    warnings = [*fit.warnings, *([no_failure] if is_bound else [])]
    beyond = int((ages + years > fit.oldest_age).sum())
    if beyond:
        warnings.append(
            Diagnostic(
                "forecast_extrapolated",
                f"{beyond} of the {len(ages)} units would pass {fit.oldest_age:.4g} years, the "
                "oldest age on record; beyond it the distribution is extrapolated.",
                severity=beyond / len(ages),
            )
        )
    return FailureForecast(
        survivors=len(ages),
        each_year=part(slice(years)),
        cumulative=part(slice(years, None)),
        warnings=tuple(warnings),
    )


def _age_groups(ages: Floats) -> tuple[Floats, Floats]:
    distinct, group = np.unique(ages, return_inverse=True)
    if len(distinct) > _MOST_AGE_GROUPS:
        # Narrower groups among the young, whose rate changes fastest when it falls with age.
        steps = np.floor(np.sqrt(ages / ages.max()) * _MOST_AGE_GROUPS)
        group = np.unique(steps, return_inverse=True)[1]
    sizes = np.bincount(group).astype(np.float64)
    return np.bincount(group, weights=ages) / sizes, sizes


def _chances(distribution: LifeLaw, ages: Floats, years: int) -> Floats:
    """For each age (column), the chance of failing in each year, then by the end of each."""
    hazard = distribution.cumulative_hazard(np.arange(years + 1)[:, None] + ages)
    failed = -np.expm1(hazard[0] - hazard)
    return np.concatenate([np.diff(failed, axis=0), failed[1:]])


def _count_quantile(means: Floats, squares: Floats, level: float, units: int) -> Floats:
    """Bisect a mixture of binomials, each with the mean and variance under one distribution."""
    chance = np.clip(squares / np.maximum(means, 1e-100), 1e-12, 1)
    trials = means / chance
    low, high = np.zeros(means.shape[1]), np.full(means.shape[1], float(units))
    while (low < high).any():
        middle = (low + high) // 2
        above = special.betainc(middle + 1, np.maximum(trials - middle, 1e-9), chance)
        enough = 1 - np.where(trials - middle > 1e-9, above, 0).mean(axis=0) >= level
        low, high = np.where(enough, low, middle + 1), np.where(enough, middle, high)
    return high
