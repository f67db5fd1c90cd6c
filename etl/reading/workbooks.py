"""Sheets of xlsx, xlsb, xls and ods workbooks."""

import datetime as dt
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any, Self

import numpy as np
import pyarrow as pa

from gridward.engine.arrays import Ints
from gridward.engine.diagnostics import Diagnostic, phrase
from gridward.engine.errors import InputError
from gridward.engine.wording import listed
from gridward.etl.reading import limits
from gridward.etl.reading.cells import compacted
from gridward.etl.reading.error_cells import errors_in
from gridward.etl.reading.findings import Findings, MissingColumnsError, quoted
from gridward.etl.reading.grid import STORED_NUMBER, Block, Row
from gridward.etl.reading.source_file import SourceFile

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def sheets(
    file: SourceFile, chosen: str | None, findings: Findings, *, is_glance: bool
) -> Iterator["Sheet"]:
    from python_calamine import (
        CalamineWorkbook,
        MergedCellsNotSupported,
        SheetTypeEnum,
        SheetVisibleEnum,
    )

    with _refusing_damage(file), file.path.open("rb") as stream:
        if file.head(2) == b"PK":
            _refuse_oversize(file)
        book = CalamineWorkbook.from_filelike(stream)
    found = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in found]
    findings.sheets = tuple(names)
    if chosen is not None:
        names = [_named(chosen, names, file)]
    elif hidden := [sheet.name for sheet in found if sheet.visible != SheetVisibleEnum.Visible]:
        findings.notes.append(
            Diagnostic(
                "sheets_not_read", f"Hidden sheets not read: {listed([*map(quoted, hidden)])}."
            )
        )
        names = [name for name in names if name not in hidden]
    for name in names:
        source = f"{file.name}, sheet {quoted(name)}" if len(found) > 1 else file.name
        with _refusing_damage(file):
            try:
                sheet = book.get_sheet_by_name(name, load_merged_cells=True)
                merged = sheet.merged_cell_ranges or []
            except MergedCellsNotSupported:
                sheet, merged = book.get_sheet_by_name(name, load_merged_cells=False), []
            rows, columns = (last + 1 for last in sheet.end or (0, 0))
            limits.refuse_above(limits.SHEET_CELLS, rows * columns, source=source, what="cells")
            most = limits.HEADER_ROWS if is_glance else None
            values = sheet.to_python(skip_empty_area=False, nrows=most)
            if values and sheet.start and not is_glance:
                for row_index, column, shown in errors_in(file, name, first_column=sheet.start[1]):
                    if row_index < rows and column < columns:
                        values[row_index][column] = shown
        # A cell merged down several rows belongs to each of them.
        for (top, left), (bottom, _) in merged:
            for row in values[top + 1 : bottom + 1] if left < columns else []:
                row[left] = values[top][left]
        yield Sheet(source, name, values)


class Sheet:
    point_is_decimal = False

    def __init__(self, source: str, name: str, values: list[list[Any]]) -> None:
        self.source = source
        self.name = name
        self._values = values
        self._numbers = [
            number
            for number, row in enumerate(values, 1)
            if any(not isinstance(value, str) or value.strip() for value in row)
        ]
        self.top = self.rows_at(list(islice(self._numbers, limits.HEADER_ROWS)))

    @classmethod
    def of_rows(cls, source: str, rows: Sequence[Row]) -> Self:
        """Rows of text from elsewhere, which keep their numbers."""
        width = max((len(row.cells) for row in rows), default=0)
        values: list[list[Any]] = [[]] * (rows[-1].number if rows else 0)
        for number, cells in rows:
            values[number - 1] = cells + [""] * (width - len(cells))
        return cls(source, "", values)

    def blocks(self, *, after: Row, width: int, wanted: Mapping[int, bool]) -> Iterator[Block]:
        numbers = [number for number in self._numbers if number > after.number]
        cells = {}
        for position, is_number in wanted.items():
            write = _as_number if is_number else _as_text
            texts = [write(self._values[number - 1][position]) for number in numbers]
            cells[position] = compacted(pa.array(texts, pa.string()))
        yield Block(numbers=np.array(numbers, np.int64), cells=cells)

    def texts_at(self, numbers: Ints) -> pa.Array:
        rows = self.rows_at(numbers.tolist())
        return pa.array([", ".join(row.cells).rstrip(", ") for row in rows], pa.string())

    def rows_at(self, numbers: Sequence[int]) -> list[Row]:
        return [Row(number, [*map(_as_text, self._values[number - 1])]) for number in numbers]


def _as_number(value: object) -> str:
    return STORED_NUMBER + _as_text(value) if isinstance(value, float) else _as_text(value)


def _as_text(value: object) -> str:
    # Times are stored as fractions of a day, and come back a moment off.
    half_second = dt.timedelta(milliseconds=500)
    match value:
        case str():
            return value.replace("_x000D_", "")
        case float():
            return str(int(value)) if value.is_integer() and abs(value) < 1e15 else repr(value)
        case dt.datetime() if value.year < dt.MAXYEAR:
            return (value + half_second).isoformat(" ", "seconds")
        case dt.time():
            return _as_text(dt.datetime.combine(dt.date.min, value) - dt.datetime.min)
        case dt.timedelta() if value >= dt.timedelta(0):
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(value)


def _named(chosen: str, names: list[str], file: SourceFile) -> str:
    for name in names:
        if name.strip().casefold() == chosen.strip().casefold():
            return name
    if chosen in [str(place + 1) for place in range(len(names))]:
        return names[int(chosen) - 1]
    raise MissingColumnsError(
        f"{file.name} has no sheet {quoted(chosen)}. "
        + phrase("Pass {sheet} with one of $names.", names=listed([*map(quoted, names)], most=30))
    )


def _refuse_oversize(file: SourceFile) -> None:
    """A sheet is laid out in full up to its last cell, so one far-off cell can exhaust memory."""
    with zipfile.ZipFile(file.path) as archive:
        size = sum(entry.file_size for entry in archive.infolist())
        limits.refuse_above(limits.WORKBOOK_BYTES, size, source=file.name, what="bytes unpacked")
        for name in archive.namelist():
            if not re.search(r"worksheets/[^/]+\.xml$", name):
                continue
            rows = columns = 0
            with archive.open(name) as stream:
                end = b""
                while block := stream.read(1 << 22):
                    block, end = end + block, block[-40:]
                    for letters in set(re.findall(rb' r="([A-Z]{1,7})\d+"[^>/]*>', block)):
                        places = enumerate(reversed(letters))
                        columns = max(columns, sum((c - 64) * 26**i for i, c in places))
                    numbers = set(re.findall(rb' r="[A-Z]+(\d{1,12})"[^>/]*>', block))
                    rows = max([rows, *map(int, numbers)])
            limits.refuse_above(limits.SHEET_CELLS, rows * columns, source=file.name, what="cells")


@contextmanager
def _refusing_damage(file: SourceFile) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the Rust library is not an Exception.
        raise InputError(
            f"{file.name} cannot be opened as a workbook ({quoted(str(error))}). "
            "If it is damaged or has a password, save it again as xlsx or CSV."
        ) from None
