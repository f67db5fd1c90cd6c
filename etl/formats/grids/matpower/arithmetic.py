"""The arithmetic with which cases convert their units. Anything more is refused."""

import re
from collections.abc import Callable, Mapping

import numpy as np

from gridward.engine.arrays import Floats, Ints

NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
NAME = r"[A-Za-z][A-Za-z0-9_]*(?:\.[A-Za-z][A-Za-z0-9_]*)*"

_TOKEN = re.compile(rf"{NUMBER}|{NAME}|\[[^][]*\]|\.[*/^]|\S")
_FUNCTIONS: dict[str, Callable[[Floats], Floats]] = {
    "sqrt": np.sqrt,
    "abs": np.abs,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
}
_CONSTANTS = {"pi": np.pi, "Inf": np.inf, "inf": np.inf, "NaN": np.nan, "nan": np.nan}
_OPERATIONS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power}
_DEEPEST = 30


class NotUnderstoodError(Exception):
    """With the reason."""


def evaluate(text: str, known: Mapping[str, Floats]) -> Floats:
    """Every value is a matrix, as in MATLAB.

    >>> evaluate("-2^2 + t(1, [2 1]) / 10", {"t": np.array([[10.0, 20.0]])}).tolist()
    [[-2.0, -3.0]]
    """
    reader = _Reader(text, known)
    with np.errstate(all="ignore"):
        value = reader.sum()
    reader.expect("")
    return value


def cells_named(text: str, table: Floats, known: Mapping[str, Floats]) -> tuple[Ints, Ints]:
    """The rows and columns, from 0, that a text such as "(:, [PD QD])" picks."""
    reader = _Reader(text, known)
    with np.errstate(all="ignore"):
        picked = reader.subscripts(table)
    reader.expect("")
    return picked


class _Reader:
    def __init__(self, text: str, known: Mapping[str, Floats]) -> None:
        self._tokens: list[str] = ["", *reversed(_TOKEN.findall(text))]
        self._known = known
        self._depth = 0

    def expect(self, token: str) -> None:
        if self._tokens[-1] != token:
            raise self._unexpected()
        self._take()

    def sum(self) -> Floats:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise NotUnderstoodError("it has too many brackets within one another")
        value = self._chain(("+", "-"), lambda: self._chain(("*", "/", ".*", "./"), self._factor))
        self._depth -= 1
        return value

    def subscripts(self, table: Floats) -> tuple[Ints, Ints]:
        self.expect("(")
        rows = self._subscript(table.shape[0], "row")
        self.expect(",")
        columns = self._subscript(table.shape[1], "column")
        self.expect(")")
        return rows, columns

    def _take(self) -> str:
        return self._tokens.pop() if len(self._tokens) > 1 else ""

    def _unexpected(self) -> NotUnderstoodError:
        token = self._tokens[-1][:20]
        return NotUnderstoodError(f'"{token}" is not expected there' if token else "it ends early")

    def _chain(self, signs: tuple[str, ...], operand: Callable[[], Floats]) -> Floats:
        value = operand()
        while self._tokens[-1] in signs:
            value = _combined(value, self._take(), operand())
        return value

    def _sign(self) -> int:
        sign = 1
        while self._tokens[-1] in ("+", "-"):
            sign *= -1 if self._take() == "-" else 1
        return sign

    def _factor(self) -> Floats:
        """A leading minus applies after the power, and that of an exponent before it."""
        sign = self._sign()
        return sign * self._chain(("^", ".^"), lambda: self._sign() * self._value())

    def _value(self) -> Floats:
        token = self._tokens[-1]
        if token == "(":
            return self._bracketed()
        if re.fullmatch(NUMBER, token):
            return np.array([[float(self._take())]])
        if token.startswith("[") and len(token) > 1:
            items = re.split(r"\s*,\s*|[ \t\v]+", self._take()[1:-1].strip())
            if not all(re.fullmatch(f"-?(?:{NUMBER}|{NAME})", item) for item in items):
                raise NotUnderstoodError("a list in a formula may only hold numbers and names")
            values = [evaluate(item, self._known) for item in items]
            if any(value.size != 1 for value in values):
                raise NotUnderstoodError("a list in a formula may not hold tables")
            return np.hstack(values)
        if not re.fullmatch(NAME, token):
            raise self._unexpected()
        self._take()
        if token in self._known:
            table = self._known[token]
            return table[np.ix_(*self.subscripts(table))] if self._tokens[-1] == "(" else table
        if token in _FUNCTIONS:
            return _FUNCTIONS[token](self._bracketed())
        if token in _CONSTANTS:
            return np.array([[_CONSTANTS[token]]])
        raise NotUnderstoodError(f'"{token[:40]}" is no number or table that the file has defined')

    def _bracketed(self) -> Floats:
        self.expect("(")
        value = self.sum()
        self.expect(")")
        return value

    def _subscript(self, size: int, what: str) -> Ints:
        if self._tokens[-1] == ":":
            self._take()
            return np.arange(size)
        places = self._places(size, what)
        if self._tokens[-1] == ":" and places.size == 1:
            self._take()
            if (last := self._places(size, what)).size != 1:
                raise NotUnderstoodError("a range must end in one number")
            return np.arange(places[0], last[0] + 1)
        return places

    def _places(self, size: int, what: str) -> Ints:
        outer = self._known
        self._known = {**outer, "end": np.array([[float(size)]])}
        numbers = self.sum().ravel(order="F")
        self._known = outer
        for number in numbers:
            if not (1 <= number <= size and number == int(number)):
                raise NotUnderstoodError(f"the table has no {what} {number:g}")
        if len(set(numbers)) < len(numbers):
            raise NotUnderstoodError(f"it names a {what} twice")
        return numbers.astype(np.int64) - 1


def _combined(left: Floats, sign: str, right: Floats) -> Floats:
    """Cell by cell, and only where MATLAB would do the same."""
    is_fit = {
        "*": left.size == 1 or right.size == 1,
        "/": right.size == 1,
        "^": left.size == right.size == 1,
    }.get(sign, left.size == 1 or right.size == 1 or left.shape == right.shape)
    if not is_fit:
        raise NotUnderstoodError(f'"{sign}" is only understood cell by cell, or with one number')
    value: Floats = _OPERATIONS[sign[-1]](left, right)
    return value
