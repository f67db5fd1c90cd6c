"""What a MATPOWER file defines. It is parsed, never run: a statement is understood or refused."""

import re
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.errors import InputError
from gridward.etl.formats.grids.matpower import columns
from gridward.etl.formats.grids.matpower.arithmetic import (
    NAME,
    NUMBER,
    NotUnderstoodError,
    cells_named,
    evaluate,
)
from gridward.etl.formats.grids.matpower.statements import (
    CONTINUED,
    TEXT,
    LineError,
    Statement,
    statements,
)
from gridward.etl.reading.findings import quoted

_Value = TypeVar("_Value")

_FUNCTION = re.compile(r"function\s*(?:\s(\w+)|\[\s*(\w+)\s*\])\s*=\s*\w+\s*(?:\(\s*\))?")
_COLUMN_NAMES = re.compile(r"\[([\w\s,~]*)\]\s*=\s*(idx_\w+)\s*(?:\(\s*\))?")
_ASSIGNMENT = re.compile(rf"({NAME})\s*(\([^=]*\))?\s*=(?!=)(.*)", re.DOTALL)
_PLAIN_CELL = re.compile(rf"[+-]?(?:{NUMBER}|[Ii]nf)")
_ENDINGS = ("end", "endfunction", "return")
_WAY_OUT = "Have MATPOWER run the case and write it again with savecase, or remove the statement"


@dataclass(kw_only=True)
class Script:
    """By the name of each field of the case, such as "bus"."""

    source: str
    numbers: dict[str, Floats] = field(default_factory=dict)
    texts: dict[str, list[str]] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)
    """Where each field is defined."""
    row_lines: dict[str, list[int]] = field(default_factory=dict)
    """The line of each row of a table."""
    changes: list[int] = field(default_factory=list)
    """The lines that change a table after it is given."""

    def error(self, name: str, reason: str) -> InputError:
        return InputError(f"{self.source}, line {self.lines[name]}: {reason}.")


def read_script(source: str, text: str) -> Script:
    reader = _Reader(Script(source=source))
    try:
        for place, statement in enumerate(statements(text)):
            try:
                reader.read(statement, is_first=place == 0)
            except NotUnderstoodError as reason:
                raise LineError(
                    statement.line,
                    f"{quoted(statement.text)} cannot be read exactly, as {reason}. {_WAY_OUT}",
                ) from None
    except LineError as error:
        raise InputError(f"{source}, {error}{'.' * (str(error)[-1] != '?')}") from None
    return reader.finished()


class _Reader:
    def __init__(self, script: Script) -> None:
        self._script = script
        self._prefix = "mpc."
        self._has_ended = False

    def finished(self) -> Script:
        """Without the file's other variables."""
        script = self._script
        return replace(
            script,
            numbers=self._fields(script.numbers),
            texts=self._fields(script.texts),
            lines=self._fields(script.lines),
            row_lines=self._fields(script.row_lines),
        )

    def _fields(self, named: dict[str, _Value]) -> dict[str, _Value]:
        own = (name for name in named if name.startswith(self._prefix))
        return {name.removeprefix(self._prefix): named[name] for name in own}

    def read(self, statement: Statement, *, is_first: bool) -> None:
        text = statement.text
        if text in _ENDINGS:
            self._has_ended = True
        elif self._has_ended:
            raise NotUnderstoodError("it comes after the end of the case")
        elif is_first and (found := _FUNCTION.fullmatch(text)):
            self._prefix = f"{found[1] or found[2]}."
        elif is_first and re.match(r"function\s*\[\s*baseMVA", text):
            raise NotUnderstoodError("only version 2 of the case format is understood")
        elif text == "define_constants":
            for constants in columns.CONSTANTS.values():
                self._define(list(constants), list(constants.values()))
        elif (found := _COLUMN_NAMES.fullmatch(text)) and found[2] in columns.CONSTANTS:
            names = found[1].replace(",", " ").split()
            self._define(names, list(columns.CONSTANTS[found[2]].values()))
        elif not (found := _ASSIGNMENT.fullmatch(text)) or f"{found[1]}." == self._prefix:
            raise NotUnderstoodError("only tables, figures and their arithmetic are understood")
        elif found[2]:
            self._change(found[1], found[2], found[3])
            self._script.changes.append(statement.line)
        else:
            value = found[3].lstrip()
            line = statement.line + text[: len(text) - len(value)].count(CONTINUED)
            self._assign(found[1], value, line)

    def _define(self, names: list[str], values: list[int]) -> None:
        """MATLAB hands out the values by position, whatever they are called."""
        if len(names) > len(values):
            raise NotUnderstoodError(f"there are only {len(values)} such names")
        for name, value in zip(names, values, strict=False):
            self._script.numbers[name] = np.array([[float(value)]])

    def _assign(self, name: str, value: str, line: int) -> None:
        script = self._script
        if re.fullmatch(TEXT, value) or re.fullmatch(r"\{[^{}]*\}", re.sub(TEXT, "", value)):
            script.texts[name] = _texts(value)
            script.numbers.pop(name, None)
        else:
            if re.fullmatch(r"\[[^][]*\]", value):
                numbers, row_lines = self._table(value[1:-1], line)
            else:
                numbers = evaluate(value, script.numbers).copy()
                row_lines = [line] * len(numbers)
            script.numbers[name], script.row_lines[name] = numbers, row_lines
            script.texts.pop(name, None)
        script.lines[name] = line

    def _change(self, name: str, subscripts: str, formula: str) -> None:
        known = self._script.numbers
        if name not in known:
            raise NotUnderstoodError(f'"{name}" is no table that the file has defined')
        rows, places = cells_named(subscripts, known[name], known)
        value = evaluate(formula, known)
        if value.size != 1 and value.shape != (len(rows), len(places)):
            raise NotUnderstoodError("its two sides differ in size")
        known[name][np.ix_(rows, places)] = value

    def _table(self, body: str, line: int) -> tuple[Floats, list[int]]:
        rows: list[list[float]] = []
        row_lines = []
        for piece in re.split(r"([;\n])", body):
            if piece != ";" and piece.strip():
                start = line + piece[: len(piece) - len(piece.lstrip())].count(CONTINUED)
                cells = re.split(r"\s*,\s*|\s+", piece.strip().removesuffix(",").strip())
                rows.append([self._cell(cell, start) for cell in cells])
                row_lines.append(start)
            line += piece.count(CONTINUED) + (piece == "\n")
        widths = [len(row) for row in rows]
        usual = max(dict.fromkeys(widths), key=widths.count, default=0)
        for width, start in zip(widths, row_lines, strict=True):
            if width != usual:
                raise LineError(start, f"this row has {width} columns, and others have {usual}")
        return np.array(rows, float).reshape(len(rows), usual), row_lines

    def _cell(self, text: str, line: int) -> float:
        if _PLAIN_CELL.fullmatch(text):
            return float(text)
        try:
            (number,) = evaluate(text, self._script.numbers).flat
        except (NotUnderstoodError, ValueError):
            raise LineError(line, f"{quoted(text)} is not a number") from None
        return float(number)


def _texts(value: str) -> list[str]:
    """One row's cells, or the first cell of each row: some files give more than a name."""
    rows: list[list[str]] = [[]]
    for token in re.findall(rf"{TEXT}|[;\n]|[^\s,;{{}}]+", value):
        if token in (";", "\n"):
            rows.append([])
        elif re.fullmatch(TEXT, token):
            rows[-1].append(token[1:-1].replace(2 * token[0], token[0]))
        else:
            rows[-1].append(token)
    rows = [row for row in rows if row]
    return rows[0] if len(rows) == 1 else [row[0] for row in rows]
