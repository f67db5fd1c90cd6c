"""The index hour by hour."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from gridward.engine.arrays import Bools
from gridward.engine.grid.severity.contingencies import Threat
from gridward.engine.grid.severity.impacts import LeastShed
from gridward.engine.grid.severity.index import SeverityIndex, severity_index, stage
from gridward.engine.grid.severity.scenarios import ScenarioRules
from gridward.engine.workers import Progress


@dataclass(frozen=True, kw_only=True, eq=False)
class Hour:
    threat: Threat
    """The probabilities of the hour's contingencies."""
    load_factor: float = 1.0


def hourly_indices(
    shed: LeastShed,
    hours: Sequence[Hour],
    *,
    out: Bools,
    rules: ScenarioRules,
    progress: Progress | None = None,
) -> list[SeverityIndex]:
    """Each hour's index by region, should that hour start with the grid as it is now."""
    return [
        severity_index(
            shed.network,
            hour.threat,
            shed.by_region(load_factor=hour.load_factor),
            out=out,
            rules=rules,
            progress=stage(progress, number, len(hours)),
        )
        for number, hour in enumerate(hours)
    ]


def accumulated_indices(
    shed: LeastShed,
    hours: Sequence[Hour],
    *,
    out: Bools,
    rules: ScenarioRules,
    progress: Progress | None = None,
) -> list[SeverityIndex]:
    """Each hour's expected shed in total, with the earlier hours' failures still unrepaired.

    Causes are independent, so this is the index of their chances of having happened by then.
    """
    so_far = accumulate((hour.threat for hour in hours), lambda past, now: now.after(past))
    return [
        severity_index(
            shed.network,
            contingencies,
            shed.in_total(load_factor=hour.load_factor),
            out=out,
            rules=rules,
            progress=stage(progress, number, len(hours)),
        )
        for number, (hour, contingencies) in enumerate(zip(hours, so_far, strict=True))
    ]
