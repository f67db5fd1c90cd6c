"""What the readers of tracks share: fixes from lines of text, and finishing a file's rows."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.errors import InputError
from gridward.etl.formats.base import Batch, Format
from gridward.etl.formats.batches import file_by_file, with_columns
from gridward.etl.formats.weather.lines import Lines
from gridward.etl.kinds.tracks import TRACKS
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.parsed import ROW_NUMBER, Parsed
from gridward.etl.reading.source_file import SourceFile

KNOT_MS = 1852 / 3600
NAUTICAL_MILE_KM = 1.852

Fix = dict[str, Any]

_TYPES = {
    "text": pa.string(),
    "number": pa.float64(),
    "integer": pa.int64(),
    "time": pa.timestamp("us"),
}
SCHEMA = pa.schema([(ROW_NUMBER, pa.int64()), *((c.name, _TYPES[c.type]) for c in TRACKS.columns)])
_SETTABLE = ("storm_id", "archive")
_NO_NAMES = pa.array(["", "UNNAMED", "NOT_NAMED", "NONAME", "NAMELESS", "INVEST"])


class LineError(Exception):
    """Why a line gives no fix."""


def track_format(
    name: str,
    *,
    recognises: Callable[[SourceFile], bool],
    read: Callable[[SourceFile, ReadOptions], Batch],
    takes: Collection[str] = (),
) -> Format:
    return file_by_file(
        name,
        recognises=recognises,
        read=lambda file, options: [_published(read(file, options), file, options)],
        kinds=("tracks",),
        takes=(*_SETTABLE, *takes),
    )


def fixes_of(lines: Lines, read: Callable[[str], Fix | None]) -> list[Fix]:
    """`read` gives nothing for a line that is a heading."""
    fixes, faults = [], defaultdict(list)
    for place, text in enumerate(lines.text.to_pylist()):
        try:
            if not lines.failed[place] and (fix := read(text)):
                fixes.append(fix | {ROW_NUMBER: int(lines.row_number[place])})
        except LineError as error:
            faults[str(error)].append(place)
    for reason, places in faults.items():
        lines.reject(np.isin(np.arange(len(lines)), places), reason)
    return fixes


def batch_of(
    lines: Lines, fixes: Sequence[Fix], *, notes: Sequence[str], merged_rows: int = 0
) -> Batch:
    parsed = replace(lines.parsed({}, headers={}, notes=notes), rows=table_of(fixes))
    return Batch(kind="tracks", parsed=parsed, merged_rows=merged_rows)


def table_of(fixes: Sequence[Fix]) -> pa.Table:
    return pa.Table.from_pylist(fixes, SCHEMA)


def whole(text: str, what: str) -> int:
    if not re.fullmatch(r"-?[0-9]{1,9}", text.strip()):
        raise LineError(f"the {what} is not a whole number")
    return int(text)


def given(text: str, what: str, *, times: float = 1) -> float | None:
    """A blank, a zero and a negative number all stand for unknown."""
    value = whole(text, what) if text.strip() else 0
    return value * times if value > 0 else None


def degrees(text: str, letters: str, *, per_degree: int = 1) -> float:
    """
    >>> degrees("191N", "NS", per_degree=10), degrees("79.0W", "EW")
    (19.1, -79.0)
    """
    found = re.fullmatch(rf"(-?[0-9]{{1,4}}(?:\.[0-9]+)?)([{letters}])", text.strip())
    if not found:
        raise LineError(f"a position is not a number followed by {' or '.join(letters)}")
    return float(found[1]) / per_degree * (1 if found[2] == letters[0] else -1)


def moment(digits: str) -> datetime:
    """From YYYYMMDDHHMM."""
    try:
        if re.fullmatch(r"(1[6-9]|2[0-2])[0-9]{10}", digits):
            return datetime.fromisoformat(f"{digits[:8]}T{digits[8:]}")
    except ValueError:
        pass
    raise LineError("no such date or time")


def filled_out(rows: pa.Table) -> pa.Table:
    """With every column, and longitudes from -180 to 180."""
    cells = [
        rows[each.name].cast(each.type)
        if each.name in rows.column_names
        else pa.nulls(len(rows), each.type)
        for each in SCHEMA
    ]
    rows = pa.table(cells, schema=SCHEMA)
    east = rows["longitude"].to_numpy()
    east = np.where((east > 180) & (east <= 360), (east - 360).round(6), east)
    return with_columns(rows, {"longitude": pa.array(east, from_pandas=True)})


def require_wind(parsed: Parsed, way_out: str = "") -> None:
    wind = parsed.rows["wind_speed_ms"]
    if len(wind) and not pc.max(wind).as_py():
        raise InputError(f"{parsed.source} gives no wind for any fix.", fix=way_out)


def _published(batch: Batch, file: SourceFile, options: ReadOptions) -> Batch:
    parsed = _without_impossible(replace(batch.parsed, rows=filled_out(batch.parsed.rows)))
    require_wind(parsed)
    rows, storms = parsed.rows, len(pc.unique(parsed.rows["storm_id"]))
    if storms > 1 and "storm_id" in options.values:
        raise InputError(
            f"{file.name} holds {storms:,} storms, which cannot share one name.",
            fix="Leave out {values=storm_id}.",
        )
    values = {"storm_id": Path(file.name).stem} if storms == 1 else {}
    values |= {name: options.values[name] for name in _SETTABLE if options.values.get(name)}
    columns = {name: pa.repeat(value, len(rows)) for name, value in values.items()}
    columns["name"] = pc.if_else(pc.is_in(rows["name"], _NO_NAMES), None, rows["name"])
    return replace(batch, parsed=replace(parsed, rows=with_columns(rows, columns)))


def _without_impossible(parsed: Parsed) -> Parsed:
    """A fix can do without its pressure and radius, so a wrong one costs only itself."""
    rows, warnings = parsed.rows, list(parsed.warnings)
    for column in TRACKS.columns:
        if column.name in ("pressure_hpa", "radius_km"):
            values = rows[column.name].to_numpy()
            wrong = (values < column.minimum) | (values > column.maximum)
            if wrong.any():
                rows = with_columns(rows, {column.name: pc.if_else(wrong, None, rows[column.name])})
                warnings.append(
                    f"Values of {column.name} outside {column.minimum:g} to {column.maximum:g} "
                    f"were taken as unknown: {wrong.sum():,}."
                )
    return replace(parsed, rows=rows, warnings=tuple(warnings))
