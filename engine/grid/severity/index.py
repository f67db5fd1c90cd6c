"""The index of one hour."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.grid.flows import closed_branches
from gridward.engine.grid.network import Network
from gridward.engine.grid.severity.contingencies import Threat
from gridward.engine.grid.severity.impacts import Impact
from gridward.engine.grid.severity.scenarios import ScenarioRules, Scenarios, scenarios_of
from gridward.engine.workers import Progress

NEGLIGIBLE_MW = 1e-3
_BRANCH_STATES_AT_ONCE = 100_000


@dataclass(frozen=True, kw_only=True, eq=False)
class SeverityIndex:
    """Shed in MW lasts the hour, so its mean is in MWh."""

    scenarios: Scenarios
    probability: Floats
    """Of each vulnerable branch's failure."""
    region_shed_mw: Floats
    """By [scenario, region]."""
    present_shed_mw: float
    """If nothing more fails."""
    unlisted_probability: float
    """That some working branch fails which does not count as vulnerable."""

    @cached_property
    def shed_mw(self) -> Floats:
        """By scenario."""
        return np.asarray(self.region_shed_mw.sum(axis=1))

    @property
    def sri_mwh(self) -> float:
        # Rounded, so that indices that are equal on paper fall on one side of a threshold.
        return float(f"{self.scenarios.mean(self.shed_mw):.12g}")

    @property
    def sri_error_mwh(self) -> float | None:
        error = self.scenarios.error(self.shed_mw)
        return None if error is None else float(error)

    @property
    def region_sri_mwh(self) -> Floats:
        return self.scenarios.mean(self.region_shed_mw)

    @property
    def further_shed_probability(self) -> float:
        """Of shedding more than at present."""
        return self.scenarios.chance(self.shed_mw > self.present_shed_mw + NEGLIGIBLE_MW)

    @property
    def telling_samples(self) -> float | None:
        """How many samples of equal weight would say as much of the shed as those drawn.

        It is the count of those that differ from the median, if all differ by the same amount.
        """
        if self.scenarios.method != "sampled" or not self.scenarios.samples:
            return None
        rising = np.argsort(self.shed_mw)
        median = self.shed_mw[rising][np.argmax(self.scenarios.probability[rising].cumsum() >= 0.5)]
        apart = np.abs(self.shed_mw - median)
        if apart.max() <= NEGLIGIBLE_MW:
            return 0.0
        mean = self.scenarios.mean
        return float(self.scenarios.samples * mean(apart) ** 2 / mean(apart**2))

    def largest(self, count: int) -> Ints:
        """The scenarios that add most to the index."""
        adds = self.scenarios.probability * self.shed_mw
        return np.argsort(-adds.round(12), kind="stable")[: min(count, np.count_nonzero(adds))]

    def avoidable_mwh(self, column: int) -> tuple[float, float] | None:
        """The index less its value given that one vulnerable branch holds, and the error of that.

        None if the scenarios cannot tell.
        """
        failed = self.scenarios.failed[:, column]
        holds = float(self.scenarios.probability[~failed].sum())
        if holds == 0 or self.scenarios.method not in ("exact", "sampled"):
            return None
        change = self.shed_mw - self.shed_mw[0]
        if_held = np.where(failed, 0, change - self.scenarios.mean(change * ~failed) / holds)
        influence = change - if_held / holds
        error = self.scenarios.error(influence)
        return float(self.scenarios.mean(change * (1 - ~failed / holds))), float(error or 0)


def severity_index(
    network: Network,
    threat: Threat,
    impact: Impact,
    *,
    out: Bools | None = None,
    rules: ScenarioRules,
    progress: Progress | None = None,
) -> SeverityIndex:
    """The expected impact of the contingencies in `threat`, with the `out` branches down."""
    down = ~closed_branches(network, out)
    scenarios = scenarios_of(threat, down, rules)
    unlisted = ~down
    unlisted[scenarios.vulnerable] = False
    causes = np.union1d(np.flatnonzero(unlisted), threat.towers[unlisted])
    return SeverityIndex(
        scenarios=scenarios,
        probability=threat.probability[scenarios.vulnerable],
        region_shed_mw=impacts_of(scenarios, down, impact, progress),
        present_shed_mw=float(impact(down[None]).sum()),
        unlisted_probability=float(
            threat.weights @ (1 - (1 - threat.by_member[:, causes]).prod(1))
        ),
    )


def impacts_of(
    scenarios: Scenarios, out: Bools, impact: Impact, progress: Progress | None = None
) -> Floats:
    """By [scenario, region]."""
    step = max(1, _BRANCH_STATES_AT_ONCE // max(len(out), 1))
    parts = []
    for first in range(0, max(len(scenarios), 1), step):
        parts.append(impact(scenarios.masks(out, slice(first, first + step))))
        if progress:
            progress(min(1.0, (first + step) / max(len(scenarios), 1)))
    return np.concatenate(parts)


def stage(progress: Progress | None, number: float, of: float, size: float = 1) -> Progress | None:
    """The progress of one stage among several, as that of the whole.

    >>> stage(print, 1, of=4)(0.5)
    0.375
    """
    return progress and (lambda share: progress((number + size * share) / of))
