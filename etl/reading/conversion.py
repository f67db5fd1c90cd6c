"""From a table's columns of text to typed, checked rows and the rejected ones."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.arrays import Bools, Ints
from gridward.engine.diagnostics import Diagnostic, Level, phrase
from gridward.etl.reading import checks, preamble, split_places, split_times, words
from gridward.etl.reading.body import Body
from gridward.etl.reading.cells import Cells, Converted, Places
from gridward.etl.reading.checks import Fault
from gridward.etl.reading.columns import Column
from gridward.etl.reading.findings import Findings, quoted
from gridward.etl.reading.grid import STORED_NUMBER, Grid
from gridward.etl.reading.headings import heading, key
from gridward.etl.reading.match import Match
from gridward.etl.reading.numbers import NumberColumn
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.parsed import REJECTED_SCHEMA, ROW_NUMBER
from gridward.etl.reading.questions import Question, about_column
from gridward.etl.reading.times import TimeColumn
from gridward.etl.reading.units import unit_named, unit_of

_Found = list[tuple[Column, Cells, str]]
_Results = Iterator[tuple[Column, Cells, Converted]]
_DURATION = "duration_hours"


class Tables(NamedTuple):
    """As in `Parsed`."""

    rows: pa.Table
    rejected: pa.Table
    unsound: pa.Table
    left_out: pa.Table


class Conversion:
    def __init__(
        self, grid: Grid, match: Match, body: Body, options: ReadOptions, findings: Findings
    ) -> None:
        self._grid, self._match, self._body = grid, match, body
        self._options, self._findings = options, findings

    def tables(self, columns: Sequence[Column], others: Mapping[str, int]) -> Tables:
        """Uses up the body's cells, to spare memory."""
        body = self._body
        is_sound = body.is_data.copy()
        misfits = []
        for reason, rows in body.misfits.items():
            is_sound[rows] = False
            misfits.append(Fault(rows, "", pa.repeat("", len(rows)), reason))
        values = {
            name: body.cells[position].spread(words.blank_as_null(body.cells[position].texts))
            for name, position in others.items()
        }
        faults: list[Fault] = []
        for column, cells, converted in self._converted(columns):
            if len(is_sound) > 1_000_000:
                pa.default_memory_pool().release_unused()
            found = list(_faults_of(column, cells, converted, is_open=is_sound.copy()))
            if found and self._is_foreign(column, cells, found, is_sound):
                self._findings.warnings.append(_foreign(self._match.title(column.name), found[0]))
                continue
            values[column.name] = converted.values
            faults += found
        for column in columns:
            if column.name in self._options.values and column.name not in values:
                values[column.name] = pa.repeat(self._constant(column), len(is_sound))
        is_lost = ~is_sound
        left_out = checks.sparing(faults, values, columns, is_lost=is_lost, numbers=body.numbers)
        for name in values.keys() & self._match.sharing_a_date if _DURATION in values else ():
            # A time of day cannot say how many days have passed, where a duration can.
            values[name] = pc.if_else(pc.is_valid(values[_DURATION]), None, values[name])

        bad = np.flatnonzero(body.is_data & is_lost)
        costly = [
            Fault(rows[is_lost[rows]], name, written.filter(is_lost[rows]), reason)
            for rows, name, written, reason in faults
        ]
        rejected = self._rejected([*misfits, *costly], bad)
        values[ROW_NUMBER] = pa.array(body.numbers)
        names = [ROW_NUMBER, *(column.name for column in columns if column.name in values), *others]
        readable = pa.table({name: values[name] for name in names if name not in others})
        unsound = checks.readable_part(readable, bad[is_sound[bad]], [])
        del readable
        kept = ~is_lost
        good = {name: checks.without(pa.table({name: values.pop(name)}), kept)[0] for name in names}
        return Tables(pa.table(good), rejected, unsound, left_out)

    def _is_foreign(
        self, column: Column, cells: Cells, faults: Sequence[Fault], is_sound: Bools
    ) -> bool:
        if not column.may_be_foreign or column.name in {
            *self._options.columns,
            *self._options.codes,
        }:
            return False
        filled = is_sound & ~cells.by_row(cells.among([""]))
        return bool(filled.sum() == sum(len(fault.rows) for fault in faults))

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
        previous, sharing = None, self._match.sharing_a_date
        by_name = {column.name: reader for (column, *_), reader in zip(found, readers, strict=True)}
        for column, cells, _ in found:
            converted = by_name[column.name].converted(
                remark=self._remark(column),
                elsewhere=orders,
                series=series,
                not_before=previous,
                same_date_as=by_name.get(sharing.get(column.name, "")),
            )
            previous = converted.values
            yield column, cells, converted

    def _numbers(self, found: _Found) -> _Results:
        readers = [NumberColumn(t, c, title, self._findings) for c, t, title in found]
        decimals = {decimal for reader in readers for decimal in reader.decimals}
        while found:
            column, cells, _ = found.pop(0)
            asked, noted = len(self._findings.questions), len(self._findings.notes)
            converted = readers.pop(0).converted(
                self._options,
                remark=self._remark(column),
                elsewhere=decimals,
                point_is_usual=self._grid.point_is_decimal,
            )
            is_spared = column.never_refuses and column.name not in self._options.columns
            if is_spared and (doubts := self._findings.questions[asked:]):
                del self._findings.questions[asked:], self._findings.notes[noted:]
                self._findings.add(doubts[0].leaving_unread(column.name))
            else:
                yield column, cells, converted

    def _cells_of(self, column: Column) -> Cells:
        parts = [
            words.translated(self._body.cells[position], column, self._options, self._findings)
            for position in self._match.positions[column.name]
        ]
        if len(parts) == 1:
            return parts[0]
        if column.name in split_places.SIDES:
            return split_places.joined(parts)
        if column.name in self._match.sharing_a_date:
            return split_times.on_shared_date(parts)
        if len(parts) >= 3:
            parts[0] = split_times.with_centuries(parts[0], column, self._findings)
        return split_times.joined(parts)

    def _remark(self, column: Column) -> str:
        """What the header, or the row under it, says of the unit, zone or order."""
        remarks, units = [], self._body.units
        for position in self._match.positions[column.name]:
            header = self._match.header_at(position)
            below = units.cells[position].strip() if units and position < len(units.cells) else ""
            below = below if key(below) or unit_named(below) else ""
            above = heading(header).remark
            if column.bounds and key(above) in map(key, column.synonyms):  # as in "Ethane (C2H6)"
                above = ""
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
            said = below if unit_named(below) else above or below
            remarks.append(said or self._said_above(column, header))
        return " ".join(dict.fromkeys(filter(None, remarks)))

    def _said_above(self, column: Column, header: str) -> str:
        if not (ours := unit_of(column)):
            return ""
        above = [row for row in self._grid.top if row.number < self._match.header.number]
        if not (found := preamble.unit_for(header, ours.quantity, above)):
            return ""
        self._findings.notes.append(f"{column.name}: row {found.row} gives the unit.")
        return found.unit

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

    def _rejected(self, faults: Sequence[Fault], bad: Ints) -> pa.Table:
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


def _faults_of(
    column: Column, cells: Cells, converted: Converted, *, is_open: Bools
) -> Iterator[Fault]:
    """Each bad cell of the open rows, under the first reason that holds."""
    found = [*converted.faults.items(), *checks.faults_in(converted.values, column)]
    if column.type == "text" or any(len(rows) for _, rows in found):
        found = [*words.errors(cells), *found]
    for reason, rows in found:
        if len(rows := rows[is_open[rows]]):
            is_open[rows] = False
            written = pc.utf8_slice_codeunits(cells.at(rows), 0, 1000)
            if column.type in ("number", "integer"):
                stored = rf"^{STORED_NUMBER}(-?[\d.e]+)$"
                written = pc.replace_substring_regex(written, stored, r"\1")
            yield Fault(rows, column.name, written, reason)


def _foreign(header: str, fault: Fault) -> Diagnostic:
    return Diagnostic(
        "foreign_words",
        f"Column {quoted(header)} is not read, as none of its words is known "
        f"({quoted(fault.written[0].as_py())} is {fault.reason}).",
        fix=phrase("To read it, translate them with {codes=$name:THEIRS=OURS}.", name=fault.column),
        level=Level.DECISIVE,
    )


def _as_words(cells: Cells, column: Column, findings: Findings) -> Converted:
    if column.type == "flag":
        return words.read_flags(cells, column)
    return words.read_text(cells, column, findings)
