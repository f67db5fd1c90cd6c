"""What one cell's text says as a number, before its column settles the decimal mark."""

import re
import unicodedata
from enum import IntEnum
from math import nan
from typing import NamedTuple

from gridward.etl.reading.grid import STORED_NUMBER
from gridward.etl.reading.units import Unit, unit_named


class Mark(IntEnum):
    NONE = 0
    POINT = 1
    """The text makes sense only with a decimal point: 1.5 or 1,234,567."""
    COMMA = 2
    POINT_OR_THOUSANDS = 3
    """1.234, whose value is given as a fraction."""
    COMMA_OR_THOUSANDS = 4


class Number(NamedTuple):
    value: float
    mark: Mark = Mark.NONE
    unit: Unit | None = None


_COMPASS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"
_BEARINGS = {point: 22.5 * place for place, point in enumerate(_COMPASS.split())}
_FORMS = {
    mark: re.compile(
        rf"[+-]?(\d+|[1-9]\d{{0,2}}(?P<gap>[ '{group}])\d{{3}}((?P=gap)\d{{3}})*"
        rf"|(?=\{point}\d))(\{point}\d*)?([eE][+-]?\d+)?",
        re.ASCII,
    )
    for mark, point, group in ((Mark.POINT, ".", ","), (Mark.COMMA, ",", "."))
}
_SEXAGESIMAL = re.compile(
    r"""(-?)(\d{1,3}(?:\.\d+)?) ?°? ?(?:([0-5]?\d(?:\.\d+)?) ?' ?)?"""
    r"""(?:([0-5]?\d(?:\.\d+)?) ?(?:"|'') ?)?([NSEW]?)"""
)


def number_in(text: str, *, name: str, unit: Unit | None) -> Number:
    """The value is NaN if the text is not a number that the column could hold.

    >>> number_in("1 234,5", name="cost", unit=None)[:2]
    (1234.5, <Mark.COMMA: 2>)
    """
    if len(text) > 60 or re.search("[²³¹]", text):
        return Number(nan)
    text = unicodedata.normalize("NFKC", text.replace("º", "°"))
    text = re.sub("[’\u2032]", "'", re.sub("[−–]", "-", text))
    if text.startswith(STORED_NUMBER) and re.fullmatch(r"-?\d+(\.\d+)?(e[+-]?\d+)?", text[1:]):
        return Number(float(text[1:]))
    if special := _special(text, name, unit):
        return special
    text = text.removeprefix("'") if unit else text.removeprefix("'").strip("€$£ ")
    figures, own_unit = text, None
    if suffixed := re.fullmatch(r"(.*\d) ?([^\d\s.,'][^\d]*)", text):
        figures, own_unit = suffixed[1], unit_named(suffixed[2])
        if not own_unit or own_unit.quantity != (unit.quantity if unit else "share"):
            return Number(nan)
    readings = {
        mark: float(re.sub(f"[ '{group}]", "", figures).replace(",", "."))
        for mark, group in ((Mark.POINT, ","), (Mark.COMMA, "."))
        if _FORMS[mark].fullmatch(figures)
    }
    if len(readings) < 2:
        mark, value = readings.popitem() if readings else (Mark.NONE, nan)
        return Number(value, mark, own_unit)
    if "." in figures:
        return Number(readings[Mark.POINT], Mark.POINT_OR_THOUSANDS, own_unit)
    mark = Mark.COMMA_OR_THOUSANDS if "," in figures else Mark.NONE
    return Number(readings[Mark.COMMA], mark, own_unit)


def _special(text: str, name: str, unit: Unit | None) -> Number | None:
    """Compass points, degrees with minutes, and durations written as on a clock."""
    quantity = unit.quantity if unit else None
    if quantity == "angle" and text.upper() in _BEARINGS:
        return Number(_BEARINGS[text.upper()], unit=unit_named("deg"))
    sides = {"latitude": "NS", "longitude": "EW"}.get(name)
    if sides and re.search("[°NSEW]", text) and (found := _SEXAGESIMAL.fullmatch(text)):
        minus, degrees, minutes, seconds, side = found.groups()
        if side in sides and not (minus and side):
            size = float(degrees) + float(minutes or 0) / 60 + float(seconds or 0) / 3600
            return Number(-size if minus or side == sides[1] else size)
    if unit and quantity == "duration":
        found = re.fullmatch(r"(\d+):([0-5]\d)(?::([0-5]\d))?", text)
        # In a column of minutes, 1:30 could be minutes and seconds.
        if found and (found[3] or unit.name == "hours"):
            hours = int(found[1]) + int(found[2]) / 60 + int(found[3] or 0) / 3600
            return Number(hours, unit=unit_named("hours"))
    return None
