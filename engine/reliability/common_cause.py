"""The beta-factor model of failures that share a cause."""

from dataclasses import dataclass
from typing import SupportsFloat

from numpy.typing import ArrayLike

from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.reliability import checks
from gridward.engine.reliability.estimate import Estimate
from gridward.engine.reliability.proportions import proportion_interval
from gridward.engine.units import HOURS_PER_YEAR


@dataclass(frozen=True, kw_only=True)
class RedundantPair:
    """How often both of two like units are out, by cause."""

    independent_per_year: float
    common_cause_per_year: float

    @property
    def total_per_year(self) -> float:
        return self.independent_per_year + self.common_cause_per_year


def beta_factor(*, event_sizes: ArrayLike, failures: int, confidence: float = 0.95) -> Estimate:
    """The share of all component `failures` that came in events of two or more components.

    >>> beta_factor(event_sizes=[2, 2], failures=40).value
    0.1
    """
    sizes = checks.counts("event_sizes", event_sizes)
    checks.tail_probability(confidence)
    if sizes.sum() > failures:
        raise InputError(
            f"The events hold {sizes.sum():g} component failures, more than the {failures} in all."
        )
    if failures == 0:
        warning = Diagnostic(
            "common_cause_unknown", "With no failures, the common-cause share is unknown."
        )
        return Estimate(value=None, low=0.0, high=1.0, confidence=confidence, warnings=(warning,))
    shared = sizes[sizes > 1]
    events, alone = len(shared), failures - float(shared.sum())
    size = float(shared.mean()) if events else 2.0

    # Events are independent and their components are not, so bound the share of events.
    def share_of_failures(share_of_events: SupportsFloat) -> float:
        share = float(share_of_events)
        return size * share / (1 + (size - 1) * share)

    low, high = map(share_of_failures, proportion_interval(events, alone, confidence=confidence))
    none_seen = Diagnostic(
        "no_common_cause_seen",
        "No common-cause event was seen, which does not rule one out: use the upper bound.",
    )
    return Estimate(
        value=float(shared.sum()) / failures,
        low=low,
        high=high,
        confidence=confidence,
        warnings=() if events else (none_seen,),
    )


def redundant_pair(*, failures_per_year: float, repair_hours: float, beta: float) -> RedundantPair:
    """The rate of losing both of two like units, a share `beta` of whose failures are common."""
    checks.not_negative(failures_per_year=failures_per_year, repair_hours=repair_hours)
    if not 0 <= beta <= 1:
        raise InputError(f"beta must lie from 0 to 1, not {beta:g}.")
    alone = (1 - beta) * failures_per_year
    return RedundantPair(
        independent_per_year=alone**2 * 2 * repair_hours / HOURS_PER_YEAR,
        common_cause_per_year=beta * failures_per_year,
    )
