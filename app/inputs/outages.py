"""What the studies of the outage log share: the selection, and how results describe it."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

import pyarrow as pa

from gridward.app.core.instants import instant
from gridward.app.core.remarks import about
from gridward.app.core.results import Inputs
from gridward.engine.reliability import Estimate, Estimates
from gridward.etl.failures.selection import Selection, doubts, select
from gridward.etl.failures.window import Window, moment, resolve_window
from gridward.schema.results.failures import Group
from gridward.schema.sql import Row
from gridward.schema.views.register import MOMENTARY_SECONDS

CONFIDENCE = 0.95

_VIEWS = ("assets", "lines", "towers", "substations", "asset_classes", "outage_records")
_NOT_GIVEN = "(not given)"


def read_window(inputs: Inputs, options: Mapping[str, Any]) -> Window:
    def given(name: str, flag: str) -> datetime | None:
        return instant(options[name], flag, options.get("timezone")) if name in options else None

    for view in _VIEWS:
        inputs.use(view)
    return resolve_window(
        inputs.connection,
        start=given("start", "--from"),
        end=given("end", "--to"),
        as_of=given("as_of", "--as-of"),
    )


def read_selection(
    inputs: Inputs, options: Mapping[str, Any], *, also_by: Sequence[str] = ()
) -> Selection:
    filters = {
        "asset_class": options.get("asset_class"),
        "substation_id": options.get("substation"),
    }
    return select(
        inputs.connection,
        read_window(inputs, options),
        by=[*(options.get("by") or ["asset_class"]), *also_by],
        equal={name: values for name, values in filters.items() if values},
        where=options.get("where", ()),
        momentary_seconds=options.get("momentary_seconds", MOMENTARY_SECONDS),
    )


def described(selection: Selection, options: Mapping[str, Any]) -> dict[str, Any]:
    """The fields of a `Windowed` result. Call it while the store is open."""
    window = selection.window
    filters = [
        *("|".join(options[name]) for name in ("asset_class", "substation") if options.get(name)),
        *options.get("where", ()),
    ]
    assumptions = [
        "A failure is a forced outage that began in the window and lasted at least "
        f"{selection.momentary_seconds:g} s. Records of one asset that overlap count once.",
        "Exposure is the calendar time in service of all selected assets, failed or not, in "
        f"years of 8,760 hours. Open outages count up to {moment(window.as_of)}.",
    ]
    if selection.outage_keys or selection.filters_outages:
        assumptions.append("Choosing among outages divides the failures, not the exposure.")
    return {
        "selection": ", ".join(filters) or "all assets",
        "grouped_by": ", ".join(selection.groupings),
        "window_start": window.start,
        "window_end": window.end,
        "as_of": window.as_of,
        "confidence": options.get("confidence", CONFIDENCE),
        "assumptions": assumptions,
        "warnings": doubts(selection),
    }


def group_keys(selection: Selection, sums: pa.Table) -> list[tuple[Any, ...]]:
    columns = [sums[key].to_pylist() for key in selection.keys]
    return list(zip(*columns, strict=True)) if columns else [()] * len(sums)


def group_fields(row_type: type[Group], names: Sequence[str], values: Sequence[Any]) -> Row:
    """A row's name, and its grouping columns unless the row has a figure of that name."""

    def text(value: Any) -> str:
        if isinstance(value, float):
            return f"{value:g}"
        return _NOT_GIVEN if value is None else str(value)

    columns = {n: v for n, v in zip(names, values, strict=True) if n not in row_type.model_fields}
    return columns | {"group_name": " / ".join(map(text, values)) or "all"}


def with_interval(estimate: Estimate, value: str, low: str, high: str) -> Row:
    return {value: estimate.value, low: estimate.low, high: estimate.high}


def doubts_by_group(names: Sequence[str], *estimates: Estimates) -> list[str]:
    """Each of the estimates' warnings once, with the groups that it is about."""
    groups: dict[str, dict[str, None]] = {}
    for each in estimates:
        for doubt, rows in each.doubts.items():
            groups.setdefault(doubt, {}).update(
                dict.fromkeys(names[n] for n in rows.nonzero()[0].tolist())
            )
    return [about(list(concerned), doubt) for doubt, concerned in groups.items() if concerned]
