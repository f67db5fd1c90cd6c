"""Each asset against its class: which fail too often, and a fair rate for each."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.reliability import checks
from gridward.engine.reliability.estimate import Estimates
from gridward.engine.reliability.rates import NO_EXPOSURE

_SPREAD_RANGE = (0.01, 8.0)
"""Limits on the standard deviation of a class's true rates over their mean."""
_GRID_POINTS = 16
_JEFFREYS_FAILURES = 0.5
_UNEXPOSED = Diagnostic(
    "unexposed_failures_left_out", "Failures of assets with no time in service were left out."
)


@dataclass(frozen=True, kw_only=True, eq=False)
class FrequentFailers:
    """One row an asset, in the order given."""

    flagged: Bools
    expected_failures: Floats
    """At the rate of the rest of the class; NaN for an asset that has no peers."""
    p_value: Floats
    q_value: Floats
    """The lowest false discovery rate at which the asset would be flagged."""
    warnings: tuple[Diagnostic, ...] = ()


@dataclass(frozen=True, kw_only=True, eq=False)
class ShrunkRates:
    """One row an asset, in the order given."""

    rate_per_year: Estimates
    class_rate_per_year: Floats
    own_weight: Floats
    """From 0 (the class decides the rate) to 1 (the asset's own record does)."""
    class_spread: Floats
    """Standard deviation of the class's true rates over their mean."""

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        return self.rate_per_year.warnings


def frequent_failers(
    *,
    failures: ArrayLike,
    exposure_years: ArrayLike,
    classes: ArrayLike | None = None,
    false_discovery_rate: float = 0.05,
) -> FrequentFailers:
    """Assets that fail more than the rest of their class (exact test, Benjamini-Hochberg).

    >>> frequent_failers(failures=[1, 0, 9, 1], exposure_years=[10] * 4).flagged.tolist()
    [False, False, True, False]
    """
    checks.fraction("false_discovery_rate", false_discovery_rate)
    fleet = _Fleet(failures, exposure_years, classes)
    others_failures = fleet.class_total(fleet.failures) - fleet.failures
    others_years = fleet.class_total(fleet.years) - fleet.years
    tested = (fleet.years > 0) & (others_years > 0)
    expected = others_failures * fleet.years / np.where(others_years > 0, others_years, np.nan)

    p_value, q_value = np.ones(len(tested)), np.ones(len(tested))
    rows = tested & (fleet.failures > 0)
    share = fleet.years[rows] / (fleet.years + others_years)[rows]
    p_value[rows] = special.betainc(fleet.failures[rows], others_failures[rows] + 1, share)
    order = np.flatnonzero(tested)[np.argsort(p_value[tested])]
    adjusted = p_value[order] * len(order) / np.arange(1, len(order) + 1)
    q_value[order] = np.minimum.accumulate(adjusted[::-1])[::-1]

    warnings = [_UNEXPOSED] if fleet.unexposed.any() else []
    if not tested.all():
        warnings.append(
            Diagnostic(
                "assets_not_tested",
                f"Assets with no time in service or no peers were not tested: {(~tested).sum()}.",
                level=Level.NOTE,
                severity=(~tested).sum(),
            )
        )
    return FrequentFailers(
        flagged=q_value <= false_discovery_rate,
        expected_failures=expected,
        p_value=p_value,
        q_value=q_value,
        warnings=tuple(warnings),
    )


def shrunk_rates(
    *,
    failures: ArrayLike,
    exposure_years: ArrayLike,
    classes: ArrayLike | None = None,
    confidence: float = 0.95,
) -> ShrunkRates:
    """Bayesian shrinkage of each asset's rate towards its class, as far as the spread warrants.

    The spread is averaged over, not fixed at its best value: that value is often zero, and would
    claim that every asset's rate is known as well as the whole class's.
    """
    tail = checks.tail_probability(confidence)
    fleet = _Fleet(failures, exposure_years, classes)
    mean, square, weight, class_rate, spread = np.zeros((5, len(fleet.years)))
    for spreads, rates, information, chance in zip(*_spread_posterior(fleet), strict=True):
        shape, rate, share = (part[fleet.member] for part in (spreads**-2, rates, chance))
        years = shape / rate + fleet.years
        own = fleet.years / years
        posterior = (shape + fleet.failures) / years
        variance = posterior / years + ((1 - own) * posterior) ** 2 / information[fleet.member]
        mean += share * posterior
        square += share * (variance + posterior**2)
        weight += share * own
        class_rate += share * rate
        spread += share * shape**-0.5

    scale = (square - mean**2) / mean
    idle = fleet.class_total(fleet.years) == 0
    failed = fleet.class_total(fleet.failures) > 0
    low = np.where(failed, special.gammaincinv(mean / scale, tail) * scale, 0)
    high = special.gammaincinv(mean / scale, 1 - tail) * scale
    gap = np.where(idle, np.nan, 1.0)
    return ShrunkRates(
        rate_per_year=Estimates(
            value=mean * gap,
            low=low * gap,
            high=high * gap,
            confidence=confidence,
            method="empirical Bayes (gamma-Poisson)",
            doubts={
                NO_EXPOSURE: idle,
                _UNEXPOSED: fleet.unexposed,
                Diagnostic(
                    "half_a_failure_assumed",
                    "Where a class has had no failure, half a failure is assumed (Jeffreys' "
                    "prior): rely on the upper bound.",
                ): ~failed & ~idle,
            },
        ),
        class_rate_per_year=class_rate * gap,
        own_weight=weight,
        class_spread=spread * gap,
    )


class _Fleet:
    def __init__(self, failures: ArrayLike, years: ArrayLike, classes: ArrayLike | None) -> None:
        count = checks.counts("failures", failures)
        self.years = checks.amounts("exposure_years", years)
        checks.same_length(failures=count, exposure_years=self.years)
        self.unexposed = (self.years == 0) & (count > 0)
        self.failures = np.where(self.unexposed, 0, count)
        labels = np.zeros(len(count)) if classes is None else np.atleast_1d(classes)
        if labels.shape != count.shape:
            raise InputError(f"classes has {len(labels)} labels for {len(count)} assets.")
        labels = labels.astype(str) if labels.dtype == object else labels
        self.member: Ints = np.unique(labels, return_inverse=True)[1]

    def by_class(self, values: Floats) -> Floats:
        return np.bincount(self.member, weights=values).astype(np.float64)

    def class_total(self, values: Floats) -> Floats:
        return self.by_class(values)[self.member]


def _spread_posterior(fleet: _Fleet) -> tuple[Floats, Floats, Floats, Floats]:
    """Spread, class rate, information on its logarithm, and probability: grid point by class."""
    class_count = len(fleet.by_class(fleet.years))
    lowest, highest = (np.full(class_count, np.log(limit)) for limit in _SPREAD_RANGE)
    for _ in range(2):  # The second pass closes in on the narrow peak of a large class.
        grid = np.linspace(lowest, highest, _GRID_POINTS)
        spreads = np.exp(grid)
        rates, information, evidence = np.stack([_fit_class(fleet, row) for row in spreads], 1)
        # A gamma(2, 1.5) prior on the spread: one that allows zero makes the intervals too narrow.
        evidence += 2 * grid - 1.5 * spreads
        evidence -= evidence.max(axis=0)
        step, plausible = grid[1] - grid[0], evidence > -10
        lowest = np.maximum(np.where(plausible, grid, np.inf).min(axis=0) - step, lowest)
        highest = np.minimum(np.where(plausible, grid, -np.inf).max(axis=0) + step, highest)
    return spreads, rates, information, np.exp(evidence) / np.exp(evidence).sum(axis=0)


def _fit_class(fleet: _Fleet, spread: Floats) -> Floats:
    """Each class's mean rate, its information and the log-evidence, given its spread."""
    count, years = fleet.failures, fleet.years
    shape = (spread**-2)[fleet.member]
    total, total_years = fleet.by_class(count), fleet.by_class(years)
    failed = total > 0
    rate = np.maximum(total, _JEFFREYS_FAILURES) / np.where(total_years > 0, total_years, 1)
    for _ in range(50):
        weight = shape / (shape + rate[fleet.member] * years)
        previous = rate
        rate = np.divide(
            fleet.by_class(weight * count),
            fleet.by_class(weight * years),
            out=rate.copy(),
            where=failed,
        )
        if np.allclose(rate, previous, rtol=1e-4, atol=0):
            break
    expected = rate[fleet.member] * years
    information = np.where(failed, fleet.by_class(weight * expected), _JEFFREYS_FAILURES)
    log_likelihood = (
        special.gammaln(shape + count)
        - special.gammaln(spread**-2)[fleet.member]
        + special.xlogy(count, expected / shape)
        - (shape + count) * np.log1p(expected / shape)
    )
    evidence = np.where(failed, fleet.by_class(log_likelihood) - np.log(information) / 2, 0)
    return np.stack([rate, information, evidence])
