"""Publishers' layouts that are only tables, as mappings for the general reader."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa

from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.etl.formats.base import Batch
from gridward.etl.formats.batches import ANEMOMETER, with_columns
from gridward.etl.formats.weather import conventions
from gridward.etl.formats.weather.batches import station_batch
from gridward.etl.formats.weather.lines import as_column, first_lines, text_of
from gridward.etl.reading.columns import Column, ColumnType
from gridward.etl.reading.headings import heading
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.parsed import ROW_NUMBER, Parsed
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.reading.table import headers, read_table

TABLE_OPTIONS = (
    *("timezone", "day_first", "decimal", "encoding", "separator", "sheet"),
    *("columns", "units", "codes", "missing", *ANEMOMETER),
)
PLACE = ("name", "latitude", "longitude", "elevation_m")

_TYPES: dict[str, ColumnType] = {
    "station_id": "text",
    "time": "time",
    "precipitation_form": "text",
    "name": "text",
}
_KEY = ("station_id", "time")
_LAST_CELL = "last_cell"


@dataclass(frozen=True, kw_only=True)
class Layout:
    """Each part is as in `ReadOptions`, where the user can overrule it."""

    columns: Mapping[str, str]
    """Those that the file lacks are passed over."""
    units: Mapping[str, str] = field(default_factory=dict)
    codes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    missing: tuple[str, ...] = ()
    as_text: tuple[str, ...] = ()
    """Further columns to leave as they are written."""


def header_with(file: SourceFile, *names: str, options: ReadOptions | None = None) -> list[str]:
    """The header of a text file, if it has all these names."""
    start = re.sub(r"[ _]", "", "".join(first_lines(file)).lower())
    if not all(name.lower() in start for name in names):
        return []
    rows = headers(file, options or ReadOptions())
    return next((row for row in rows if all(has(row, name) for name in names)), [])


def has(header: Sequence[str], name: str) -> bool:
    return all(heading(part).name in {heading(c).name for c in header} for part in name.split("+"))


def read_layout(
    file: SourceFile, header: Sequence[str], layout: Layout, options: ReadOptions
) -> Parsed:
    if not header:
        raise InputError(f"{file.name} has no header when read with the options that were given.")
    mapped = {name: theirs for name, theirs in layout.columns.items() if has(header, theirs)}
    mapped |= {name: theirs for name, theirs in options.columns.items() if name in layout.columns}
    mapped = {name: theirs for name, theirs in mapped.items() if theirs}
    # Publishers write every cell, so asking for the last one sets aside any row that lost some.
    mapped[_LAST_CELL] = f"#{max(place for place, name in enumerate(header, 1) if name)}"
    types = dict(_TYPES)
    types.update((name, "text") for name in (*layout.as_text, _LAST_CELL))
    columns = [
        Column(name=n, type=types.get(n, "number"), required=True, may_be_blank=n not in _KEY)
        for n in mapped
    ]
    codes = {n: {**layout.codes.get(n, {}), **options.codes.get(n, {})} for n in mapped}
    told = replace(
        options,
        columns=mapped,
        units={n: unit for n, unit in {**layout.units, **options.units}.items() if n in mapped},
        codes=codes,
        values={},
        missing=(*layout.missing, *options.missing),
    )
    (parsed,) = read_table(file, columns, told)
    warnings = [
        f"--{flag} {name} is not used: this format has no such column."
        for flag, given in (("column", options.columns), ("unit", options.units))
        for name in given
        if name not in layout.columns
    ]
    return replace(
        parsed,
        rows=parsed.rows.drop_columns(_LAST_CELL),
        headers={name: theirs for name, theirs in parsed.headers.items() if name != _LAST_CELL},
        notes=tuple(note for note in without_unread(parsed.notes) if _LAST_CELL not in note),
        warnings=(*parsed.warnings, *warnings, *cut_short_warning(file)),
    )


def survey(file: SourceFile, header: Sequence[str], layout: Layout, options: ReadOptions) -> Parsed:
    """A first look, to learn what the file does not state: its units or its zone."""
    plain = replace(options, timezone="UTC", columns={}, units={}, codes={})
    return read_layout(file, header, layout, plain)


def without_unread(notes: Sequence[str]) -> list[str]:
    """Where a format has chosen the columns, a list of the others tells nothing."""
    return [note for note in notes if Diagnostic.of(note).code != "columns_not_read"]


def cut_short_warning(file: SourceFile) -> list[str]:
    with file.path.open("rb") as stream:
        stream.seek(max(file.path.stat().st_size - 4, 0))
        if text_of(stream.read()).rstrip("\x00\x1a").endswith("\n"):
            return []
    return ["The last line has no line end. If the file was cut short, its last value is wrong."]


def numbers(parsed: Parsed, name: str) -> Floats:
    """NaN where there is no value, or no such column."""
    if name not in parsed.rows.column_names:
        return np.full(len(parsed.rows), np.nan)
    return np.asarray(parsed.rows[name].to_numpy(), dtype=float)


def finished(parsed: Parsed, columns: Mapping[str, object], *notes: str) -> Parsed:
    """Puts in `columns`, and reads calm and present weather as the weather services write them."""
    rows, changed = parsed.rows, dict(columns)
    if "wind_direction_deg" in rows.column_names:
        direction, speed = (numbers(parsed, n) for n in ("wind_direction_deg", "wind_speed_ms"))
        changed["wind_direction_deg"] = conventions.true_direction(direction, speed)
    if "precipitation_form" in rows.column_names:
        form = conventions.form_of_metar(rows["precipitation_form"].combine_chunks())
        changed["precipitation_form"] = conventions.form_names(form)
    rows = with_columns(rows, {n: as_column(values, len(rows)) for n, values in changed.items()})
    return replace(
        parsed,
        rows=rows.select([name for name in rows.column_names if name not in PLACE]),
        headers={name: theirs for name, theirs in parsed.headers.items() if name not in PLACE},
        notes=(*notes, *parsed.notes),
    )


def stations(parsed: Parsed, publisher: str) -> list[Batch]:
    place = [name for name in PLACE if name in parsed.rows.column_names]
    rows: pa.Table = parsed.rows.select([ROW_NUMBER, "station_id", *place])
    return [station_batch(parsed.source, rows, publisher)] if len(rows) else []
