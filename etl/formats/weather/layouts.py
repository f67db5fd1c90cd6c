"""Publishers' layouts that are only tables, as mappings for the general reader."""

import datetime as dt
import re
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.etl.formats.base import Batch
from gridward.etl.formats.batches import ANEMOMETER, with_columns
from gridward.etl.formats.weather import conventions
from gridward.etl.formats.weather.batches import station_batch
from gridward.etl.formats.weather.lines import as_column, first_lines
from gridward.etl.reading import parquet
from gridward.etl.reading.cells import as_bools
from gridward.etl.reading.columns import Column, ColumnType
from gridward.etl.reading.headings import heading
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.outlining import headers
from gridward.etl.reading.parsed import ROW_NUMBER, Parsed
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.reading.table import read_table
from gridward.etl.reading.zones import zone_named
from gridward.schema.tables.weather import Weather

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
    """`A|B` takes the first that the file has. Those that it lacks are passed over."""
    units: Mapping[str, str] = field(default_factory=dict)
    codes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    missing: tuple[str, ...] = ()
    as_text: tuple[str, ...] = ()
    """Further columns to leave as they are written."""
    values: Mapping[str, str] = field(default_factory=dict)


def header_with(file: SourceFile, *names: str, options: ReadOptions | None = None) -> list[str]:
    """The header of a text file, if it has all these names."""
    start = _squeezed("".join(first_lines(file)))
    is_named = all(any(_squeezed(each) in start for each in name.split("|")) for name in names)
    if not is_named or start.lstrip().startswith(("{", "[{")):
        return []
    return any_header_with(file, *names, options=options)


def any_header_with(file: SourceFile, *names: str, options: ReadOptions | None = None) -> list[str]:
    """The same of any kind of table, without the quick look at its first bytes."""
    rows = headers(file, options or ReadOptions())
    return next((row for row in rows if all(has(row, name) for name in names)), [])


def _squeezed(text: str) -> str:
    return re.sub(r"[ _]", "", text.lower())


def has(header: Sequence[str], names: str) -> str:
    """The first of `A|B` that the header has, or nothing. `MM+mm` needs two columns."""
    found = Counter(heading(cell).name for cell in header)
    for name in names.split("|"):
        if Counter(heading(part).name for part in name.split("+")) <= found:
            return name
    return ""


def read_layout(
    file: SourceFile, header: Sequence[str], layout: Layout, options: ReadOptions
) -> Parsed:
    if not header:
        raise InputError(f"{file.name} has no header when read with the options that were given.")
    mapped = {name: has(header, theirs) for name, theirs in layout.columns.items()}
    mapped |= {name: theirs for name, theirs in options.columns.items() if name in layout.columns}
    for name in _KEY:
        if mapped.get(name) == "" and name not in layout.values:
            mapped[name] = layout.columns[name].split("|")[0]
    mapped = {name: theirs for name, theirs in mapped.items() if theirs}
    # Publishers write every cell, so asking for the last one sets aside any row that lost some.
    mapped[_LAST_CELL] = f"#{max(place for place, name in enumerate(header, 1) if name)}"
    types = dict(_TYPES)
    types.update((name, "text") for name in (*layout.as_text, _LAST_CELL))
    columns = [
        Column(name=n, type=types.get(n, "number"), required=True, may_be_blank=n not in _KEY)
        for n in {**mapped, **layout.values}
    ]
    codes = {n: {**layout.codes.get(n, {}), **options.codes.get(n, {})} for n in mapped}
    told = replace(
        options,
        columns=mapped,
        units={n: unit for n, unit in {**layout.units, **options.units}.items() if n in mapped},
        codes=codes,
        values=layout.values,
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
    if file.head(4) == parquet.SIGNATURE:
        return []
    with file.path.open("rb") as stream:
        stream.seek(max(file.path.stat().st_size - 4, 0))
        if stream.read().rstrip(b"\x00\x1a").endswith((b"\n", b"\r")):
            return []
    return ["The last line has no line end. If the file was cut short, its last value is wrong."]


def numbers(parsed: Parsed, name: str) -> Floats:
    """NaN where there is no value, or no such column."""
    if name not in parsed.rows.column_names:
        return np.full(len(parsed.rows), np.nan)
    return np.asarray(parsed.rows[name].to_numpy(), dtype=float)


def texts(parsed: Parsed, name: str) -> pa.Array:
    """Null where there is no value, or no such column."""
    if name not in parsed.rows.column_names:
        return pa.nulls(len(parsed.rows), pa.string())
    return parsed.rows[name].combine_chunks()


def matches(parsed: Parsed, name: str, pattern: str) -> Bools:
    return as_bools(pc.match_substring_regex(texts(parsed, name), pattern))


def with_values(parsed: Parsed, columns: Mapping[str, object], *notes: str) -> Parsed:
    """NaN becomes null, and a single value fills its column."""
    arrays = {name: as_column(values, len(parsed.rows)) for name, values in columns.items()}
    return replace(parsed, rows=with_columns(parsed.rows, arrays), notes=(*notes, *parsed.notes))


def finished(
    parsed: Parsed,
    columns: Mapping[str, object],
    *notes: str,
    form_of: Callable[[pa.Array], Ints] | None = conventions.form_of_metar,
) -> Parsed:
    """Puts in `columns`, and reads calm and present weather as the weather services write them.

    Columns that only served to find the readings go, with the notes on them.
    """
    changed = dict(columns)
    if "wind_direction_deg" in parsed.rows.column_names:
        direction, speed = (numbers(parsed, n) for n in ("wind_direction_deg", "wind_speed_ms"))
        changed["wind_direction_deg"] = conventions.true_direction(direction, speed)
    if form_of and "precipitation_form" in parsed.rows.column_names:
        form = form_of(texts(parsed, "precipitation_form"))
        changed["precipitation_form"] = conventions.form_names(form)
    parsed = with_values(parsed, changed, *notes)
    others = set(parsed.rows.column_names) - {ROW_NUMBER, *Weather.data_columns()}
    return replace(
        parsed,
        rows=parsed.rows.drop_columns(list(others)),
        headers={name: theirs for name, theirs in parsed.headers.items() if name not in others},
        notes=tuple(note for note in parsed.notes if note.partition(":")[0] not in others),
    )


def standard_time(zone_name: str) -> int:
    """A place's lead on UTC in minutes, without its summer time."""
    zone = zone_named(zone_name)
    seasons = (zone.utcoffset(dt.datetime(2020, month, 15)) for month in (1, 7))
    return min(offset or dt.timedelta() for offset in seasons) // dt.timedelta(minutes=1)


def offset_name(minutes: int) -> str:
    """
    >>> offset_name(-210), offset_name(60)
    ('UTC-3:30', 'UTC+1')
    """
    hours, rest = divmod(abs(minutes), 60)
    return f"UTC{'-' if minutes < 0 else '+'}{hours}{f':{rest}' if rest else ''}"


@contextmanager
def rewritten(file: SourceFile, text: str) -> Iterator[SourceFile]:
    """A file of the same name with this text, in UTF-8."""
    with tempfile.TemporaryDirectory() as folder:
        table = SourceFile(file.name, Path(folder, "table"))
        table.path.write_bytes(text.encode(errors="replace"))
        yield table


def stations(parsed: Parsed, publisher: str) -> list[Batch]:
    place = [name for name in PLACE if name in parsed.rows.column_names]
    rows: pa.Table = parsed.rows.select([ROW_NUMBER, "station_id", *place])
    return [station_batch(parsed.source, rows, publisher)] if len(rows) else []
