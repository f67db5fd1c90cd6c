"""The cheapest age at which to replace a unit that has not yet failed."""

import math
from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.reliability import checks
from gridward.engine.reliability.distributions import LifeLaw
from gridward.engine.reliability.estimate import Estimate, known
from gridward.engine.reliability.life_fit import LifeFit, plausible_distributions

_SMALLEST_SAVING = 1e-3
_DISTRIBUTIONS = 233
_HAZARDS = np.geomspace(1e-10, 60, 8000)
_ROUGH_HAZARDS = _HAZARDS[::8]
_CURVE_POINTS = 150


@dataclass(frozen=True, kw_only=True, eq=False)
class Replacement:
    run_to_failure: bool
    age_years: Estimate
    """`None`, as the value or a bound, means never: run to failure."""
    cost_per_year: float | None
    """The steady yearly payment that equals all future replacements of one new unit."""
    run_to_failure_cost_per_year: float | None
    saving: float | None
    """As a share of the cost of running to failure."""
    curve_age_years: Floats
    curve_cost_per_year: Floats
    warnings: tuple[Diagnostic, ...] = ()


def cheapest_replacement(
    fit: LifeFit, *, planned_cost: float, failure_cost: float, discount_rate: float = 0.0
) -> Replacement:
    """Age replacement: at a set age or at failure, whichever is first, for ever.

    `failure_cost` is the whole cost of a failure, the new unit included.
    """
    checks.positive(planned_cost=planned_cost, failure_cost=failure_cost)
    if not 0 <= discount_rate < 1:
        raise InputError(
            f"discount_rate must be from 0 to below 1 (0.05 for 5%), not {discount_rate:g}."
        )
    interest = math.log1p(discount_rate)

    def cost_curve(distribution: LifeLaw, hazards: Floats) -> tuple[Floats, Floats]:
        ages = distribution.age_at_hazard(hazards)
        decay = hazards + interest * ages
        reached = np.exp(-decay)
        # Each step is integrated as an exponential, which is exact for a constant rate.
        steps = _increments(decay)
        mean_reached = np.append(1, reached[:-1]) * -np.expm1(-steps) / steps
        service_years = np.cumsum(mean_reached * _increments(ages))
        failed = np.cumsum(mean_reached * _increments(hazards))
        spend = failure_cost * failed + planned_cost * reached
        return ages, spend / np.maximum(service_years, 1e-100)

    def best_age(ages: Floats, costs: Floats) -> float:
        worthwhile = costs.min() < costs[-1] * (1 - _SMALLEST_SAVING)
        return float(ages[costs.argmin()]) if worthwhile else math.inf

    ages, costs = cost_curve(fit.law, _HAZARDS)
    age = best_age(ages, costs)
    others = [
        best_age(*cost_curve(distribution, _ROUGH_HAZARDS))
        for distribution in plausible_distributions(fit, count=_DISTRIBUTIONS)
    ]
    outside = int(checks.tail_probability(fit.confidence) * _DISTRIBUTIONS)
    low, high = min(sorted(others)[outside], age), max(sorted(others)[-1 - outside], age)

    never, is_bound = math.isinf(age), fit.basis == "bound"
    warnings = list(fit.warnings)
    if failure_cost <= planned_cost:
        warnings.append(
            Diagnostic(
                "failure_no_dearer",
                "A failure costs no more than a planned replacement, so waiting is best.",
            )
        )
    elif never and fit.covariance is None and fit.law.spread == 1:
        warnings.append(
            Diagnostic(
                "constant_rate_assumed",
                "Running to failure follows from the constant rate assumed, not from evidence that "
                "the units do not wear out.",
                level=Level.DECISIVE,
            )
        )
    elif never != math.isinf(low if never else high):
        warnings.append(
            Diagnostic(
                "replacement_unsettled",
                "The records are too few to settle whether planned replacement pays.",
                level=Level.DECISIVE,
            )
        )
    if not never and is_bound:
        warnings.append(
            Diagnostic(
                "earliest_age_only",
                "With no failure on record, only the earliest sensible age can be given.",
            )
        )
    elif not never and age > fit.oldest_age:
        warnings.append(
            Diagnostic(
                "best_age_extrapolated",
                f"The best age lies beyond the oldest on record, {fit.oldest_age:.4g} years, "
                "so it rests on extrapolating the distribution.",
            )
        )

    cost = float(costs[-1] if never else costs.min())
    start = min(0.01, float(fit.law.cumulative_hazard(age / 2)))
    shown = np.searchsorted(_HAZARDS, np.geomspace(max(start, _HAZARDS[0]), 7, _CURVE_POINTS))
    return Replacement(
        run_to_failure=never,
        age_years=Estimate(
            value=None if is_bound else known(age),
            low=known(low),
            high=None if is_bound else known(high),
            confidence=fit.confidence,
        ),
        cost_per_year=None if is_bound else cost,
        run_to_failure_cost_per_year=None if is_bound else float(costs[-1]),
        saving=None if is_bound else 1 - cost / float(costs[-1]),
        curve_age_years=ages[shown],
        curve_cost_per_year=costs[shown],
        warnings=tuple(warnings),
    )


def _increments(values: Floats) -> Floats:
    """From 0. `np.diff` with `prepend` takes several times as long."""
    steps = values.copy()
    steps[1:] -= values[:-1]
    return steps
