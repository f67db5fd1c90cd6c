"""Columns of numbers: one decimal mark for the whole column."""

from collections.abc import Collection

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.arrays import Bools, Floats
from gridward.etl.reading.cells import Cells, Converted, as_bools
from gridward.etl.reading.columns import Column
from gridward.etl.reading.findings import Findings, quoted
from gridward.etl.reading.grid import in_parallel
from gridward.etl.reading.marks import without_marks
from gridward.etl.reading.number_spellings import Mark, number_in
from gridward.etl.reading.number_units import ColumnUnit
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.questions import about_column
from gridward.etl.reading.units import (
    Unit,
    unit_of,
)

_SURE = {".": Mark.POINT, ",": Mark.COMMA}
_UNSURE = {".": Mark.POINT_OR_THOUSANDS, ",": Mark.COMMA_OR_THOUSANDS}
_WORDS = {".": "point", ",": "comma"}


class NumberColumn:
    """Reads the cells first, and settles them once the other columns have been seen."""

    def __init__(self, cells: Cells, column: Column, title: str, findings: Findings) -> None:
        self._cells, self._column, self._findings = cells, column, findings
        self._title = title
        self._unit = unit_of(column)
        self._blank = cells.among([""])
        parts = [(np.zeros(0), np.zeros(0, np.int8)), *in_parallel(_plain, cells.texts.chunks)]
        self._values = np.concatenate([values for values, _ in parts])
        self._marks = np.concatenate([marks for _, marks in parts])
        self._own_units: dict[Unit, list[int]] = {}
        others = np.isnan(self._values) & ~self._blank
        texts = cells.texts.filter(others).to_pylist()
        for place, text in zip(np.flatnonzero(others).tolist(), texts, strict=True):
            number = number_in(text, name=column.name, unit=self._unit)
            self._values[place], self._marks[place] = number.value, number.mark
            if number.unit:
                self._own_units.setdefault(number.unit, []).append(place)
        self.decimals = {sign for sign, mark in _SURE.items() if (self._marks == mark).any()}
        """The decimal marks that some cell proves."""

    def converted(
        self, options: ReadOptions, *, remark: str, elsewhere: Collection[str], point_is_usual: bool
    ) -> Converted:
        """`remark` is what the heading says of the unit; `elsewhere` the file's decimal marks."""
        faults = {"not a number": np.isnan(self._values) & ~self._blank}
        decimal = options.decimal or self._decimal(elsewhere, point_is_usual)
        other = "," if decimal == "." else "."
        stray, grouped = self._marks == _SURE[other], self._marks == _UNSURE[other]
        if stray.any() and not options.decimal:
            stray |= grouped  # With both marks in use, 1,234 could be either.
        faults[f"not a number with a decimal {_WORDS[decimal]}, as the column has"] = stray
        values = self._values
        values[grouped] = np.round(values[grouped] * 1000)
        if (grouped & ~stray).any():
            self._note(f"{quoted(other)} separates thousands ({self._cells.example(grouped)})")
        if decimal == "," and np.isin(self._marks, [Mark.COMMA, Mark.COMMA_OR_THOUSANDS]).any():
            self._note("decimal comma")
        values[stray] = np.nan
        for text in options.missing:
            values[values == number_in(text.strip(), name="", unit=None).value] = np.nan
        values = without_marks(values, self._cells, self._column, self._findings)
        unit = ColumnUnit(self._cells, self._column, self._title, self._findings)
        values = unit.to_ours(values, self._own_units, options, remark)
        if self._column.type == "integer":
            broken = ~np.isnan(values) & ((values != np.round(values)) | (abs(values) >= 2**53))
            faults["not a whole number of at most 15 digits"] = broken
            values[broken] = np.nan
        numbers = pa.array(values, mask=np.isnan(values))
        return Converted(
            self._cells.spread(
                numbers.cast("int64") if self._column.type == "integer" else numbers
            ),
            {reason: self._cells.rows_with(mask) for reason, mask in faults.items()},
        )

    def _decimal(self, elsewhere: Collection[str], point_is_usual: bool) -> str:
        cells, marks = self._cells, self._marks
        if len(self.decimals) == 2:
            points, commas = (len(cells.rows_with(marks == mark)) for mark in _SURE.values())
            if points == commas:
                examples = "; ".join(cells.example(marks == mark) for mark in _SURE.values())
                cause = f"it mixes decimal points and commas ({examples})"
                self._ask(cause, "Pass {decimal}")
            return "." if points >= commas else ","
        if self.decimals:
            (own,), (other,) = self.decimals, set(_SURE) - self.decimals
            proofs, grouped = marks == _SURE[own], marks == _UNSURE[other]
            is_rival = other in elsewhere or (other == "." and point_is_usual)
            # One slip of the finger must not multiply the rest by a thousand.
            if is_rival and len(cells.rows_with(grouped)) > len(cells.rows_with(proofs)):
                self._ask_about_thousands(other, grouped)
            return own
        unsure = [sign for sign, mark in _UNSURE.items() if (marks == mark).any()]
        if not unsure or (unsure == ["."] and point_is_usual and "," not in elsewhere):
            return "."
        doubtful = marks >= Mark.POINT_OR_THOUSANDS
        if len(unsure) == 1 and self._too_large_as_thousands(doubtful):
            return unsure[0]
        if len(elsewhere) == 1:
            return min(elsewhere)
        self._ask_about_thousands(unsure[0], doubtful)
        return "."

    def _ask_about_thousands(self, sign: str, doubtful: Bools) -> None:
        self._ask(
            f"{quoted(sign)} could mark decimals or thousands ({self._cells.example(doubtful)})",
            'Pass {decimal="."} or {decimal=","}',
        )

    def _too_large_as_thousands(self, doubtful: Bools) -> bool:
        """A latitude of 52.123 can only be a fraction. With a unit, it might be another unit."""
        most = self._column.maximum
        is_plain = self._unit is None or self._unit.quantity in ("angle", "speed", "temperature")
        return (
            is_plain and most is not None and abs(self._values[doubtful]).min() * 1000 > 10 * most
        )

    def _note(self, text: str) -> None:
        self._findings.notes.append(f"{self._column.name}: {text}.")

    def _ask(self, cause: str, way_out: str) -> None:
        self._findings.add(about_column(quoted(self._title), cause, way_out, option="decimal"))


def _plain(texts: pa.Array) -> tuple[Floats, np.typing.NDArray[np.int8]]:
    """Values and marks of the cells with no more than digits, a sign and one mark; else NaN."""
    plain = pc.match_substring_regex(texts, r"^-?\d+([.,]\d+)?([eE][+-]?\d{1,3})?$")
    if not pc.all(plain).as_py():
        texts = pc.if_else(plain, texts, "nan")
    point, comma = (pc.find_substring(texts, sign).to_numpy() for sign in ".,")
    marks = np.where(point >= 0, Mark.POINT, np.where(comma >= 0, Mark.COMMA, Mark.NONE))
    three_follow = pc.binary_length(texts).to_numpy() - np.maximum(point, comma) == 4
    if (suspects := three_follow & (marks != Mark.NONE)).any():
        grouped = pc.match_substring_regex(texts.filter(suspects), r"^-?[1-9]\d{0,2}[.,]\d{3}$")
        marks[suspects] += as_bools(grouped) * (Mark.POINT_OR_THOUSANDS - Mark.POINT)
    if (comma >= 0).any():
        texts = pc.replace_substring(texts, ",", ".")
    return texts.cast(pa.float64()).to_numpy(), marks.astype(np.int8)
