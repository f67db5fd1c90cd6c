"""From a table's columns of text to typed, checked rows and the rejected ones."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.arrays import Ints
from gridward.engine.diagnostics import phrase
from gridward.etl.reading import checks, split_times, words
from gridward.etl.reading.body import Body
from gridward.etl.reading.cells import Cells, Converted, Places
from gridward.etl.reading.columns import Column
from gridward.etl.reading.findings import Findings, quoted
from gridward.etl.reading.grid import STORED_NUMBER, Grid
from gridward.etl.reading.headings import heading, key
from gridward.etl.reading.matching import Match
from gridward.etl.reading.numbers import NumberColumn
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.parsed import REJECTED_SCHEMA, ROW_NUMBER
from gridward.etl.reading.questions import Question, about_column
from gridward.etl.reading.times import TimeColumn
from gridward.etl.reading.units import unit_named, unit_of

_Found = list[tuple[Column, Cells, str]]
_Results = Iterator[tuple[Column, Cells, Converted]]


class Conversion:
    def __init__(
        self, grid: Grid, match: Match, body: Body, options: ReadOptions, findings: Findings
    ) -> None:
        self._grid, self._match, self._body = grid, match, body
        self._options, self._findings = options, findings

    def tables(
        self, columns: Sequence[Column], others: Mapping[str, int]
    ) -> tuple[pa.Table, pa.Table, pa.Table]:
        """The good rows, the faults of the others, and what could be read of those.

        Uses up the body's cells, to spare memory.
        """
        body = self._body
        is_sound = body.is_data.copy()
        faults = []
        for reason, rows in body.misfits.items():
            is_sound[rows] = False
            faults.append((rows, "", pa.repeat("", len(rows)), reason))
        kept = is_sound.copy()
        values = {
            name: body.cells[position].spread(words.blank_as_null(body.cells[position].texts))
            for name, position in others.items()
        }
        for column, cells, converted in self._converted(columns):
            values[column.name] = converted.values
            if len(kept) > 1_000_000:
                pa.default_memory_pool().release_unused()
            is_open = is_sound.copy()
            for reason, rows in (
                *converted.faults.items(),
                *checks.faults_in(converted.values, column),
            ):
                if len(rows := rows[is_open[rows]]):
                    is_open[rows] = kept[rows] = False
                    written = pc.utf8_slice_codeunits(cells.at(rows), 0, 1000)
                    if column.type in ("number", "integer"):
                        stored = rf"^{STORED_NUMBER}(-?[\d.e]+)$"
                        written = pc.replace_substring_regex(written, stored, r"\1")
                    faults.append((rows, column.name, written, reason))
        for column in columns:
            if column.name in self._options.values and column.name not in values:
                values[column.name] = pa.repeat(self._constant(column), len(kept))

        bad = np.flatnonzero(body.is_data & ~kept)
        rejected = self._rejected(faults, bad)
        values[ROW_NUMBER] = pa.array(body.numbers)
        names = [ROW_NUMBER, *(column.name for column in columns if column.name in values), *others]
        unsound = checks.readable_part(
            pa.table({name: values[name] for name in names if name not in others}),
            bad[is_sound[bad]],
            [(column, rows) for rows, column, *_ in faults],
        )
        good = {name: checks.without(pa.table({name: values.pop(name)}), kept)[0] for name in names}
        return pa.table(good), rejected, unsound

    def _converted(self, columns: Sequence[Column]) -> _Results:
        match = self._match
        found = [column for column in columns if column.name in match.positions]
        cells = {column.name: self._cells_of(column) for column in found}
        self._body.cells.clear()
        series = next(
            (cells[c.name].places for c in found if c.type == "text" and c.required), None
        )

        def start(kinds: tuple[str, ...]) -> _Found:
            return [(c, cells.pop(c.name), match.title(c.name)) for c in found if c.type in kinds]

        yield from self._times(start(("time",)), series)
        yield from self._numbers(start(("number", "integer")))
        for column, texts, _ in start(("text", "flag")):
            yield column, texts, _as_words(texts, column, self._findings)

    def _times(self, found: _Found, series: Places | None) -> _Results:
        readers = [TimeColumn(t, c, title, self._options, self._findings) for c, t, title in found]
        orders = {order for reader in readers for order in reader.orders}
        previous = None
        for (column, cells, _), reader in zip(found, readers, strict=True):
            converted = reader.converted(
                remark=self._remark(column), elsewhere=orders, series=series, not_before=previous
            )
            previous = converted.values
            yield column, cells, converted

    def _numbers(self, found: _Found) -> _Results:
        readers = [NumberColumn(t, c, title, self._findings) for c, t, title in found]
        decimals = {decimal for reader in readers for decimal in reader.decimals}
        while found:
            column, cells, _ = found.pop(0)
            converted = readers.pop(0).converted(
                self._options,
                remark=self._remark(column),
                elsewhere=decimals,
                point_is_usual=self._grid.point_is_decimal,
            )
            yield column, cells, converted

    def _cells_of(self, column: Column) -> Cells:
        parts = [
            words.translated(self._body.cells[position], column, self._options, self._findings)
            for position in self._match.positions[column.name]
        ]
        return parts[0] if len(parts) == 1 else split_times.joined(parts)

    def _remark(self, column: Column) -> str:
        """What the header, or the row under it, says of the unit, zone or order."""
        remarks, units = [], self._body.units
        for position in self._match.positions[column.name]:
            header = self._match.header_at(position)
            below = units.cells[position].strip() if units and position < len(units.cells) else ""
            below = below if key(below) or unit_named(below) else ""
            above = heading(header).remark
            if (ours := unit_of(column)) and key(header) == key(column.name) and not column.unit:
                above = ours.name
            if unit_named(above) and unit_named(below) not in (None, unit_named(above)):
                if column.name not in self._options.units:
                    self._findings.add(
                        about_column(
                            quoted(header),
                            f"the row under it gives another unit, {quoted(below)}",
                            phrase("Pass {units=$name=UNIT}", name=column.name),
                            option="units",
                            column=column.name,
                        )
                    )
            elif column.type == "time":
                remarks += [
                    above,
                    below,
                    *re.findall(r"(?i)local|utc(?!.?off)|gmt(?!.?off)", header),
                ]
                continue
            remarks.append(below if unit_named(below) else above or below)
        return " ".join(dict.fromkeys(filter(None, remarks)))

    def _constant(self, column: Column) -> pa.Scalar:
        """The value of `--set`, read as a cell in our own unit would be."""
        name, text = column.name, self._options.values[column.name]
        scratch, options = Findings(), replace(self._options, decimal=None, missing=())
        cells = words.translated(
            Cells.of([pa.array([text])], np.ones(1, np.int64)), column, options, scratch
        )
        if column.type == "time":
            reader = TimeColumn(cells, column, name, options, scratch)
            converted = reader.converted(remark="", elsewhere=(), series=None, not_before=None)
        elif column.type in ("number", "integer"):
            unit = unit_of(column)
            converted = NumberColumn(cells, column, name, scratch).converted(
                options, remark=unit.name if unit else "", elsewhere=(), point_is_usual=True
            )
        else:
            converted = _as_words(cells, column, scratch)
        faults = (*converted.faults.items(), *checks.faults_in(converted.values, column))
        place = f"column {quoted(name)}: "
        reasons = [asked.message.removeprefix(place) for asked in scratch.questions]
        if reasons := reasons + [f"{reason}." for reason, rows in faults if len(rows)]:
            self._findings.add(
                Question(
                    option="values",
                    column=name,
                    cause=f"{quoted(text)} cannot be used: " + reasons[0],
                    message=phrase("{values=$name=$text}: ", name=name, text=text) + reasons[0],
                )
            )
        self._findings.notes.append(f"{name}: set to {quoted(text)} in every row.")
        return converted.values[0]

    def _rejected(self, faults: Sequence[tuple[Ints, str, pa.Array, str]], bad: Ints) -> pa.Table:
        if not len(bad) or self._findings.questions:
            return REJECTED_SCHEMA.empty_table()
        numbers = self._body.numbers
        texts = pc.utf8_slice_codeunits(self._grid.texts_at(numbers[bad]), 0, 4000)
        return pa.concat_tables(
            checks.entries(
                numbers[rows],
                column=column,
                values=values,
                reason=reason,
                texts=texts.take(np.searchsorted(bad, rows)),
            )
            for rows, column, values, reason in faults
        ).sort_by(ROW_NUMBER)


def _as_words(cells: Cells, column: Column, findings: Findings) -> Converted:
    if column.type == "flag":
        return words.read_flags(cells, column)
    return words.read_text(cells, column, findings)
