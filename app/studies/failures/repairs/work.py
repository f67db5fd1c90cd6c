"""How long failures and area-wide disturbances last."""

from collections.abc import Mapping, Sequence
from typing import Any, Unpack

import numpy as np

from gridward.app.core import remarks
from gridward.app.core.folder import Folder
from gridward.app.core.options.outages import SelectionOptions
from gridward.app.core.results import keep, reading_inputs
from gridward.app.core.validation import unknown
from gridward.app.export.numbers import significant
from gridward.app.inputs import outages
from gridward.engine import reliability
from gridward.engine.arrays import Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.reliability.estimate import known
from gridward.etl.failures.totals import durations
from gridward.schema.results.failures import RepairGroup, RepairPoint, RepairTimes, RestorationTimes
from gridward.schema.sql import fetch_column, fetch_rows

_MOST_GROUPS = 1000
_CURVE_POINTS = 200

Durations = Mapping[tuple[Any, ...], tuple[Floats, Floats]]


def repair_times(workspace: Folder, **options: Unpack[SelectionOptions]) -> RepairTimes:
    """The mean (MTTR), median, 90th percentile and distribution of the failures' durations."""
    chosen = workspace._options(SelectionOptions, options)
    with reading_inputs(workspace) as inputs:
        selection = outages.read_selection(inputs, chosen)
        about = outages.described(selection, chosen)
        hours = durations(selection)
    groups, curve, warnings = _analysed(hours, selection.groupings, about["confidence"])
    about["warnings"] += warnings
    verdict = (
        _verdict(groups) if groups else f"No failure from {selection.window}, so no repair time."
    )
    result = RepairTimes(verdict=verdict, groups=groups, curve=curve, **about)
    return keep(workspace, result, inputs=inputs, parameters=chosen)


def restoration_times(
    workspace: Folder,
    *,
    publisher: str | None = None,
    confidence: float = outages.CONFIDENCE,
) -> RestorationTimes:
    """How long area-wide disturbances last, by cause, in all lists or in one publisher's."""
    with reading_inputs(workspace) as inputs:
        inputs.use("disturbances")
        publishers = fetch_column(
            inputs.connection, "SELECT DISTINCT publisher FROM disturbances ORDER BY 1"
        )
        causes = fetch_rows(
            inputs.connection,
            """SELECT cause, count(*) - count(hours) AS unknown,
                list(hours ORDER BY hours) FILTER (hours IS NOT NULL) AS hours
            FROM (
                SELECT cause, coalesce(duration_hours, epoch(end_time - start_time) / 3600) AS hours
                FROM disturbances WHERE $1::VARCHAR IS NULL OR publisher = $1
            ) GROUP BY cause""",
            [publisher],
        )
    if publisher and publishers and not causes:
        raise unknown("publisher", publisher, list(filter(None, publishers)))
    hours: Durations = {
        (row["cause"],): (np.array(row["hours"]), np.zeros(len(row["hours"])))
        for row in causes
        if row["hours"]
    }
    if not hours:
        raise InputError(
            "No disturbance has a duration. Load a list with `gridward import disturbances`."
        )
    groups, curve, warnings = _analysed(hours, ["cause"], confidence)
    if count := sum(row["unknown"] for row in causes):
        warnings.insert(
            0,
            f"Disturbances whose restoration is not known are left out: {count:,}. If those were "
            "the long ones, these times are too short.",
        )
    if len(publishers) > 1 and not publisher:
        warnings.insert(
            0,
            "Several lists are pooled, and may hold the same events. Choose one with --publisher.",
        )
    result = RestorationTimes(
        verdict=_verdict(groups),
        warnings=warnings,
        assumptions=[
            "These are losses of supply to areas. They say nothing of any asset's failure rate."
        ],
        publisher=publisher or "all",
        confidence=confidence,
        groups=groups,
        curve=curve,
    )
    return keep(
        workspace,
        result,
        inputs=inputs,
        parameters={"publisher": publisher, "confidence": confidence},
    )


def parameters_text(fit: reliability.LifeFit) -> str:
    return ", ".join(
        f"{name} {significant(estimate.value, 4)}"
        for name, estimate in fit.parameters.items()
        if estimate.value is not None
    )


def spread_out(length: int, most: int) -> Ints:
    """Up to `most` evenly spaced indices, with the first and the last."""
    return np.unique(np.linspace(0, length - 1, min(length, most)).round().astype(np.int64))


def _analysed(
    hours: Durations, groupings: Sequence[str], confidence: float
) -> tuple[list[RepairGroup], list[RepairPoint], list[str]]:
    if len(hours) > _MOST_GROUPS:
        raise InputError(
            f"That makes {len(hours):,} groups, and distributions are fitted for "
            f"{_MOST_GROUPS:,} at most. Group more coarsely."
        )
    groups, points, warnings = [], [], {}
    for key in sorted(hours, key=lambda key: (-len(hours[key][0]), str(key))):
        fields = outages.group_fields(RepairGroup, groupings, key)
        times = reliability.repair_times(
            duration_hours=hours[key][0], is_open=hours[key][1], confidence=confidence
        )
        for name in ("mean", "median", "percentile_90"):
            estimate = getattr(times, f"{name}_hours")
            fields |= outages.with_interval(
                estimate, f"{name}_hours", f"{name}_low_hours", f"{name}_high_hours"
            )
        best = times.fits[0] if times.fits else None
        groups.append(
            RepairGroup(
                **fields,
                closed=times.closed,
                still_open=times.still_open,
                law=best.law.name if best else None,
                law_parameters=parameters_text(best) if best else None,
            )
        )
        warnings[fields["group_name"]] = times.warnings
        if curve := times.curve:
            points += [
                RepairPoint(
                    group_name=fields["group_name"],
                    hours=curve.time[index],
                    share_out=curve.survival[index],
                    share_low=known(curve.low[index]),
                    share_high=known(curve.high[index]),
                )
                for index in spread_out(len(curve.time), _CURVE_POINTS)
            ]
    return groups, points, remarks.by_group(warnings)


def _verdict(groups: list[RepairGroup]) -> str:
    group = groups[0]
    subject = f"{group.group_name}, the largest group" if len(groups) > 1 else group.group_name
    if group.median_hours is None:
        return f"For {subject}, too many outages are still open to give a median."
    verdict = f"For {subject}, half are restored within {significant(group.median_hours)} h"
    if group.percentile_90_hours is None:
        return f"{verdict}."
    return f"{verdict}, and nine in ten within {significant(group.percentile_90_hours)} h."
