"""The Bonneville Power Administration's transmission line interruptions, old layout and new."""

from dataclasses import replace

import pyarrow as pa

from gridward.engine.diagnostics import Diagnostic
from gridward.etl.formats.base import Batch
from gridward.etl.formats.outages.editions import Edition
from gridward.etl.formats.tables import PublishedTable, folded, remarked, values_of
from gridward.etl.reading.checks import reject
from gridward.etl.reading.columns import Column
from gridward.etl.reading.findings import rows_named
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.parsed import ROW_NUMBER, Parsed

_WHOLE_LINE = "L"
_LINE_TYPE = Column(
    name="line_type", type="text", required=True, codes=(_WHOLE_LINE, "S", "T", "TS", "TT")
)
_ROUNDING_SECONDS = 61
# What is still out in one year's file has its end in the next, which may have been loaded first.
# A line can have two outages that begin in one minute, so the id must agree too.
_HAS_ENDED_SINCE = """given."end" IS NULL AND EXISTS (FROM outage_records
    WHERE asset_id = given.asset_id AND start_time = given.start AND end_time IS NOT NULL
        AND outage_id IS NOT DISTINCT FROM given.outage_id)"""


def _finish(batch: Batch) -> Batch:
    parsed = reject(
        batch.parsed,
        pa.array(_lacks_its_line(batch.parsed), pa.bool_()),
        column="asset_id",
        reason="a section or tap, with no usable row for its whole line under the same outage id",
    )
    batch = folded(
        Edition(
            kind=batch.kind,
            parsed=parsed,
            names_its_assets=True,
            takes_back="false",
            is_outdated=_HAS_ENDED_SINCE,
        ),
        [line_type != _WHOLE_LINE for line_type in values_of(parsed, "line_type")],
        note="Rows of sections and taps, merged into their line's row",
    )
    lines = replace(batch.parsed, rows=batch.parsed.rows.drop_columns("line_type"))
    return replace(batch, parsed=remarked(lines, warnings=_against_durations(lines)))


def _lacks_its_line(parsed: Parsed) -> list[bool]:
    """The rest of such a line stayed in service, so the row cannot stand for the line."""
    rows = list(zip(values_of(parsed, "outage_id"), values_of(parsed, "line_type"), strict=True))
    of_lines = {outage for outage, line_type in rows if outage and line_type == _WHOLE_LINE}
    return [line_type != _WHOLE_LINE and outage not in of_lines for outage, line_type in rows]


def _against_durations(parsed: Parsed) -> tuple[str, ...]:
    """The published durations show up a wrong zone, and dates that a spreadsheet turned round."""
    columns = (values_of(parsed, name) for name in (ROW_NUMBER, "start", "end", "duration_hours"))
    differing = [
        number
        for number, start, end, hours in zip(*columns, strict=True)
        if None not in (end, hours)
        and abs((end - start).total_seconds() - hours * 3600) > _ROUNDING_SECONDS
    ]
    warning = Diagnostic(
        "durations_differ",
        f"The time from start to end is not the published duration in {rows_named(differing)}. "
        "The times are kept.",
        fix="Check them, and {timezone}.",
    )
    return (warning,) if differing else ()


BPA = PublishedTable(
    name="BPA line interruptions",
    kind="outages",
    marks=("Out Datetime", "In Datetime", "Name", "Line Type", "Outage Type", "Outage ID"),
    columns={
        "asset_id": "Name",
        "start": "Out Datetime",
        "end": "In Datetime",
        "kind": "Outage Type",
        "outage_id": "Outage ID",
        "cause": "Cause|Dispatcher Cause",
        "duration_hours": "Duration (minutes)",
        "voltage_kv": "Voltage (kV)",
        "length_km": "Length (miles)",
        "line_type": "Line Type",
    },
    own_columns=(_LINE_TYPE, Column(name="end", type="time", required=True, may_be_blank=True)),
    defaults=ReadOptions(
        timezone="America/Los_Angeles",
        day_first=False,
        units={"duration_hours": "minutes", "length_km": "miles"},
        values={"asset_class": "line"},
        missing=("still out",),
    ),
    finish=_finish,
).as_format()
