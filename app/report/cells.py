"""Writing a workbook's cells: numbers as numbers, and text as nothing but text."""

import math
from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

from gridward.app.charts.style import BLUE
from gridward.app.export.labels import printable
from gridward.app.report.document import Column, Form
from gridward.app.report.wording import availability_decimals, shown

_LONGEST_TEXT = 32_767
_CUT = " … (cut: a cell holds no more)"
_FIRST_YEAR = 1901
_HEADER = {"bold": True, "text_wrap": True, "bottom": 1, "bg_color": "#F0F6FA"}
_LOOKS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 15},
    "heading": {"bold": True, "font_size": 12, "font_color": BLUE},
    "header": _HEADER,
    "number header": _HEADER | {"align": "right", "indent": 1},
    "prose": {"text_wrap": True, "valign": "top"},
    "wrapped": {"text_wrap": True},
    "verdict": {"text_wrap": True, "valign": "top", "bold": True},
    "caution": {"text_wrap": True, "valign": "top", "bg_color": "#FFF1CC"},
    "note": {"font_color": "#52606D"},
}


def number_format(value: float, form: Form) -> str:
    """The cell keeps every digit, and shows about three.

    >>> [number_format(value, "plain") for value in (1234.5, 0.0447, 3e-9, 7)]
    ['#,##0', '0.0000', '0.00E+00', '#,##0']
    """
    if form == "year":
        return "0"
    if form == "availability":
        return f"0.{'0' * availability_decimals(value)}%"
    if form == "exact":
        return "General"
    size, sign = (100 * abs(value), "%") if form == "share" else (abs(value), "")
    if form == "money" or isinstance(value, int) or size >= 100 or not size:
        return f"#,##0{sign}"
    if size < 1e-5 and not sign:
        return "0.00E+00"
    return f"0.{'0' * min(2 - math.floor(math.log10(size)), 12)}{sign}"


class Cells:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._formats: dict[str, Any] = {}

    def look(self, name: str) -> Any:
        """One of the named looks, or else a number format."""
        if name not in self._formats:
            figure = {"num_format": f"{name}_W"}  # with a letter's width before the next cell
            self._formats[name] = self._book.add_format(_LOOKS.get(name, figure))
        return self._formats[name]

    def write(self, sheet: Any, row: int, column: int, value: Any, form: Form = "plain") -> None:
        """By type, because the generic `write` would turn text into formulas and links."""
        match value:
            case None | []:
                pass
            case int() | float() if not isinstance(value, bool):
                sheet.write_number(row, column, value, self.look(number_format(value, form)))
            case date() if value.year >= _FIRST_YEAR:
                clock = " hh:mm" * isinstance(value, datetime)
                sheet.write_datetime(row, column, value, self.look(f"yyyy-mm-dd{clock}"))
            case _:
                self.write_text(sheet, row, column, shown(value))

    def write_columns(self, sheet: Any, top: int, columns: Sequence[Column], count: int) -> None:
        """The headings, and the first rows below them."""
        for place, column in enumerate(columns):
            look = "number header" if column.is_numeric else "header"
            self.write_text(sheet, top, place, column.heading, look)
        for row in range(count):
            for place, column in enumerate(columns):
                self.write(sheet, top + 1 + row, place, column.values[row], column.form)

    def write_text(self, sheet: Any, row: int, column: int, text: str, look: str = "") -> None:
        text = printable(text)
        if len(text) >= _LONGEST_TEXT:
            text = text[: _LONGEST_TEXT - len(_CUT)] + _CUT
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter 3.2 takes it for XML
            text += " "
        sheet.write_string(row, column, text, self.look(look) if look else None)
