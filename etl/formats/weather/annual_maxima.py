"""Yearly maximum winds as textbooks print them: a column a station, with or without the years."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa

from gridward.engine.diagnostics import phrase
from gridward.engine.errors import InputError
from gridward.etl.formats.base import Batch
from gridward.etl.formats.batches import (
    WHICH_STATION,
    Unsaid,
    file_by_file,
    refuse_unless_told,
    with_columns,
)
from gridward.etl.formats.weather.layouts import TABLE_OPTIONS, cut_short_warning, without_unread
from gridward.etl.reading.columns import Column
from gridward.etl.reading.headings import heading
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.outlining import headers
from gridward.etl.reading.parsed import ROW_NUMBER, Parsed
from gridward.etl.reading.questions import Question, UnsettledError
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.reading.table import read_table
from gridward.etl.reading.units import unit_named

_SPEED = "wind_speed_ms"
_LARGEST_BYTES = 200_000
_YEAR = re.compile(r"years?|yr|yyyy|jahr|annee|ano|rok")
_YEAR_VALUE = re.compile(r"(1[7-9]|2[01])\d\d(\.0)?")
_SAYS_SPEED = re.compile(r"wind|speed|gust|velocity|^(annual|yearly)?v?max(imum|ima)?$")
_NO_STATION = re.compile(r"dir(ection)?$|^(month|day|date|time|hour|notes?|remarks?|comments?)$")
_STATION_COLUMN = re.compile(r"(station|site|stn)(id|no|number|code|name)?")


def _header(file: SourceFile, options: ReadOptions) -> list[str]:
    """A year over differing years, or a lone speed; nothing for any other table."""
    rows = headers(file, options) if file.path.stat().st_size < _LARGEST_BYTES else []
    for place, row in enumerate(rows):
        names, below = [heading(cell).name for cell in row], rows[place + 1 :]
        if any(map(_STATION_COLUMN.fullmatch, names)):
            break
        if (at := _year_place(row)) is not None:
            cells = (cell for other in below for cell in other[at : at + 1])
            years = [cell for cell in cells if _YEAR_VALUE.fullmatch(cell)]
            is_yearly = len(set(years)) > 0.7 * len(years) and "month" not in names
            return row if is_yearly and _speed_places(row) else []
        is_alone = all(sum(map(bool, other)) == 1 for other in (row, *below))
        figures = sum(bool(re.fullmatch(r"[\d.,]+", other[0])) for other in below if other)
        if is_alone and figures > len(below) / 2 and _SAYS_SPEED.search(names[0]):
            return row
    return []


def _year_place(header: list[str]) -> int | None:
    return next((p for p, cell in enumerate(header) if _YEAR.fullmatch(heading(cell).whole)), None)


def _speed_places(header: list[str]) -> list[int]:
    """The columns that say they are speeds; if none does, all that could be stations."""
    possible, certain = [], []
    for place, found in enumerate(map(heading, header)):
        unit = unit_named(found.remark)
        is_other = _NO_STATION.search(found.name) or (unit and unit.quantity != "speed")
        if found.name and place != _year_place(header) and not is_other:
            possible.append(place)
            certain += [place] if unit or _SAYS_SPEED.search(found.name) else []
    return certain or possible


def _read(file: SourceFile, options: ReadOptions) -> list[Batch]:
    header = _header(file, options) or _header(file, ReadOptions())
    chosen = options.columns.get(_SPEED)
    speeds = [chosen] if chosen else [header[place] for place in _speed_places(header)]
    year_place, station_id = _year_place(header), options.values.get("station_id")
    if len(speeds) > 1 and station_id:
        cause = f"{file.name} has several columns of speeds ({', '.join(speeds)})."
        raise UnsettledError(
            cause
            + phrase(
                " Choose that of $station with {columns=$name=HEADER}.",
                station=station_id,
                name=_SPEED,
            ),
            [Question(option="columns", column=_SPEED, cause=cause, choices=tuple(speeds))],
        )
    questions = []
    if not station_id and any(_SAYS_SPEED.search(heading(title).name) for title in speeds):
        questions.append(WHICH_STATION)
    if _SPEED not in options.units and not all(unit_named(heading(t).remark) for t in speeds):
        answer = phrase("{units=$name=UNIT} (m/s, km/h, mph or knots)", name=_SPEED)
        questions.append(Unsaid("its unit of speed", "units", _SPEED, answer))
    if year_place is None and "first_year" not in options.values:
        answer = phrase("{values=first_year=YEAR}")
        questions.append(Unsaid("which years it covers", "values", "first_year", answer))
    refuse_unless_told(file.name, questions)

    batches = []
    for title in speeds:
        mapped = {_SPEED: title} | ({} if year_place is None else {"year": header[year_place]})
        columns = [
            Column(name=name, type="integer" if name == "year" else "number", required=True)
            for name in mapped
        ]
        for parsed in read_table(file, columns, replace(options, columns=mapped, values={})):
            dated = _counted(parsed, options.values["first_year"]) if year_place is None else parsed
            named = _of_station(dated, station_id or _without_unit(title), file)
            batches.append(Batch(kind="annual-maxima", parsed=named))
    return batches


def _without_unit(title: str) -> str:
    remark = heading(title).remark
    return title.rpartition(remark)[0].rstrip(" _([{,") if unit_named(remark) else title


def _counted(parsed: Parsed, first_year: str) -> Parsed:
    """One line a year, so that a blank or rejected line leaves a gap and shifts nothing."""
    if not _YEAR_VALUE.fullmatch(first_year):
        raise InputError(
            phrase("{values=first_year=$year}: give a year, such as 1944.", year=first_year)
        )
    lines = parsed.rows[ROW_NUMBER].to_numpy()
    first_line = np.concatenate([lines, parsed.rejected[ROW_NUMBER].to_numpy()]).min()
    rows = with_columns(parsed.rows, {"year": pa.array(int(first_year[:4]) + lines - first_line)})
    return replace(parsed, rows=rows, notes=(*parsed.notes, f"One line a year from {first_year}."))


def _of_station(parsed: Parsed, station_id: str, file: SourceFile) -> Parsed:
    source = f'Station {station_id} is read from "{parsed.headers[_SPEED]}".'
    is_workbook = b"\x00" in file.head(64)
    return replace(
        parsed,
        rows=with_columns(parsed.rows, {"station_id": pa.repeat(station_id, len(parsed.rows))}),
        notes=(source, *without_unread(parsed.notes)),
        warnings=(*parsed.warnings, *([] if is_workbook else cut_short_warning(file))),
    )


ANNUAL_MAXIMA = file_by_file(
    "yearly wind maxima",
    recognises=lambda file: bool(_header(file, ReadOptions())),
    read=_read,
    kinds=("annual-maxima", "weather"),
    takes=("station_id", "first_year", *TABLE_OPTIONS),
)
