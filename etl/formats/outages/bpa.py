"""The Bonneville Power Administration's interruptions of lines, transformers and customers."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import pyarrow as pa

from gridward.engine.diagnostics import Diagnostic
from gridward.etl.formats.base import Batch
from gridward.etl.formats.batches import file_by_file
from gridward.etl.formats.outages.editions import Edition
from gridward.etl.formats.tables import PublishedTable, folded, keys_of, remarked, values_of
from gridward.etl.reading.checks import reject
from gridward.etl.reading.columns import Column
from gridward.etl.reading.findings import rows_named
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.outlining import all_rows
from gridward.etl.reading.parsed import ROW_NUMBER, Parsed
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.reading.workbooks import Sheet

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
    return Edition(
        kind=batch.kind,
        parsed=remarked(batch.parsed, warnings=_against_durations(batch.parsed)),
        merged_rows=batch.merged_rows,
        names_its_assets=True,
        takes_back="false",
        is_outdated=_HAS_ENDED_SINCE,
    )


def _finish_lines(batch: Batch) -> Batch:
    parsed = reject(
        batch.parsed,
        pa.array(_lacks_its_line(batch.parsed), pa.bool_()),
        column="asset_id",
        reason="a section or tap, with no usable row for its whole line under the same outage id",
    )
    batch = folded(
        replace(batch, parsed=parsed),
        [line_type != _WHOLE_LINE for line_type in values_of(parsed, "line_type")],
        note="Rows of sections and taps, merged into their line's row",
    )
    lines = replace(batch.parsed, rows=batch.parsed.rows.drop_columns("line_type"))
    return _finish(replace(batch, parsed=lines))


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


_COLUMNS = {
    "asset_id": "Name",
    "start": "Out Datetime|Out Datetime (PPT)",
    "end": "In Datetime|In Datetime (PPT)",
    "kind": "Outage Type",
    "outage_id": "Outage ID|OARS Outage ID",
    "cause": "Cause|Dispatcher Cause|Cause Dispatch",
    "duration_hours": "Duration (minutes)",
    "voltage_kv": "Voltage (kV)|Voltage High (kV)",
}
_MARKS = tuple(_COLUMNS[name] for name in ("asset_id", "start", "end", "kind", "outage_id"))
_END = Column(name="end", type="time", required=True, may_be_blank=True)


def _defaults(asset_class: str) -> ReadOptions:
    return ReadOptions(
        timezone="America/Los_Angeles",
        day_first=False,
        units={"duration_hours": "minutes", "length_km": "miles"},
        values={"asset_class": asset_class},
        missing=("still out",),
    )


_LINES = PublishedTable(
    name="lines",
    kind="outages",
    marks=(*_MARKS, "Line Type"),
    columns=_COLUMNS | {"length_km": "Length (miles)", "line_type": "Line Type"},
    own_columns=(_LINE_TYPE, _END),
    defaults=_defaults("line"),
    finish=_finish_lines,
)
_POINTS = PublishedTable(
    name="points of delivery",
    kind="interruptions",
    marks=(*_MARKS, "MW Intrpt"),
    columns={"point_id": "Name", "load_mw": "MW Intrpt"}
    | {name: _COLUMNS[name] for name in _COLUMNS if name not in ("asset_id", "voltage_kv")},
    own_columns=(_END,),
    defaults=replace(
        _defaults(""), values={}, units={"duration_hours": "minutes", "load_mw": "MW"}
    ),
    notes=("Customer service interruptions are stored as interruptions, and count for no line.",),
    finish=lambda batch: replace(
        batch, parsed=remarked(batch.parsed, warnings=_against_durations(batch.parsed))
    ),
)
_TRANSFORMERS = PublishedTable(
    name="transformers",
    kind="outages",
    marks=(*_MARKS, "Voltage High (kV)"),
    columns=_COLUMNS,
    own_columns=(_END,),
    defaults=_defaults("power_transformer"),
    finish=_finish,
)
_TABLES = (_LINES, _POINTS, _TRANSFORMERS)


def _read(file: SourceFile, options: ReadOptions) -> list[Batch]:
    if not (_POINTS.recognises(file) or _TRANSFORMERS.recognises(file)):
        return _LINES.read(file, options)
    return [
        batch for table, part in _parts(file, options) for batch in table.read(file, options, part)
    ]


def _parts(file: SourceFile, options: ReadOptions) -> Iterator[tuple[PublishedTable, Sheet]]:
    """A year's download has the three tables one under another, customers first."""
    for source, rows in all_rows(file, options):
        tables = {
            place: table
            for place, row in enumerate(rows)
            if any(cell.strip().casefold() == "name" for cell in row.cells)
            for table in _TABLES
            if table.is_header(keys_of(row.cells))
        }
        for top, bottom in pairwise([*tables, len(rows)]):
            own = rows[top:bottom]
            while len(own[-1].filled) < 2:  # the title of the next
                own.pop()
            name = f"{source}, {tables[top].name}" if len(tables) > 1 else source
            yield tables[top], Sheet.of_rows(name, own)


BPA = file_by_file(
    "BPA interruptions",
    recognises=lambda file: any(table.recognises(file) for table in _TABLES),
    read=_read,
    kinds=("outages", "interruptions"),
    takes=[*_LINES.takes, *_POINTS.takes],
)
