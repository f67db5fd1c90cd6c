"""The distribution of each group's durations, whether of repairs or of restorations."""

from collections.abc import Mapping, Sequence

from gridward.app.core.remarks import by_group
from gridward.app.export.numbers import percent, significant
from gridward.app.studies.estimates import parameters_text, spread_out, with_interval
from gridward.app.studies.failures.groups import GroupedLog, Key, group_fields
from gridward.engine import reliability
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.reliability.estimate import known
from gridward.engine.reliability.survival_curve import SurvivalCurve
from gridward.schema.results.failures import RepairGroup, RepairPoint

MOST_GROUPS = 1000
_CURVE_POINTS = 200
_NOTABLE_SHARE = 0.1

Durations = Mapping[Key, tuple[Floats, Floats]]
"""Each group's hours, and which of them are still open."""


def distributions(
    hours: Durations, groupings: Sequence[str], confidence: float
) -> tuple[list[RepairGroup], list[RepairPoint], list[Diagnostic]]:
    """The largest group comes first."""
    if len(hours) > MOST_GROUPS:
        raise InputError(
            f"That makes {len(hours):,} groups, and distributions are fitted for "
            f"{MOST_GROUPS:,} at most. Group more coarsely."
        )
    groups, points, warnings = [], [], {}
    for key in sorted(hours, key=lambda key: (-len(hours[key][0]), str(key))):
        times = reliability.repair_times(
            duration_hours=hours[key][0], is_open=hours[key][1], confidence=confidence
        )
        group = RepairGroup(
            **group_fields(RepairGroup, groupings, key),
            **with_interval(times.mean_hours, "mean", "_hours"),
            **with_interval(times.median_hours, "median", "_hours"),
            **with_interval(times.percentile_90_hours, "percentile_90", "_hours"),
            closed=times.closed,
            still_open=times.still_open,
            law=times.fits[0].law.name if times.fits else None,
            law_parameters=parameters_text(times.fits[0]) if times.fits else None,
        )
        groups.append(group)
        warnings[group.group_name] = times.warnings
        if curve := times.curve:
            points += [
                RepairPoint(
                    group_name=group.group_name,
                    hours=curve.time[index],
                    share_out=curve.survival[index],
                    share_low=known(curve.low[index]),
                    share_high=known(curve.high[index]),
                )
                for index in spread_out(len(curve.time), _CURVE_POINTS)
            ]
    return groups, points, by_group(warnings)


def repair_curve(hours: Floats, is_open: Floats) -> SurvivalCurve | None:
    if not hours.any():
        return None
    return reliability.kaplan_meier(reliability.lifetimes(time=hours, event=1 - is_open))


def of_carried_in(log: GroupedLog) -> list[Diagnostic]:
    if not {"year", "month"}.isdisjoint(log.selection.groupings):
        return []  # those sums also hold what one year carries into the next
    hours = (sum(log.sums[name].to_pylist()) for name in ("carried_in_hours", "downtime_hours"))
    return carried_in(next(hours), next(hours), "the window")


def carried_in(hours: float, downtime_hours: float, period: str) -> list[Diagnostic]:
    """Why a cause's share of the downtime can be far from its share of the failures' hours."""
    if hours <= _NOTABLE_SHARE * downtime_hours:
        return []
    share = hours / downtime_hours
    cause = (
        f"Outages that began before {period} make up {percent(share, 2)} of its forced downtime. "
        "They count in unavailability, but not in its failures, their hours or their repair times."
    )
    return [Diagnostic("downtime_carried_in", cause, values={"share": share})]


def of_unknown_ends(log: GroupedLog) -> list[Diagnostic]:
    return ends_unknown(*(sum(log.sums[name].to_pylist()) for name in ("failures", "unknown_ends")))


def ends_unknown(failures: int, unknown: int) -> list[Diagnostic]:
    if not unknown:
        return []
    cause = (
        "The log does not say when its failures ended, so hours out, repair times and "
        "unavailability are unknown."
        if unknown == failures
        else f"The log does not say when {unknown:,} of {failures:,} failures ended. Hours out "
        "and repair times rest on the others, and are too long if those were the short ones."
    )
    values = {"unknown_ends": unknown, "failures": failures}
    return [Diagnostic("ends_unknown", cause, level=Level.DECISIVE, values=values)]


def verdict_on(groups: list[RepairGroup]) -> str:
    group = groups[0]
    subject = f"{group.group_name}, the largest group" if len(groups) > 1 else group.group_name
    if group.median_hours is None:
        return f"For {subject}, too many outages are still open to give a median."
    verdict = f"For {subject}, half are restored within {significant(group.median_hours)} h"
    if group.percentile_90_hours is None:
        return f"{verdict}."
    return f"{verdict}, and nine in ten within {significant(group.percentile_90_hours)} h."
