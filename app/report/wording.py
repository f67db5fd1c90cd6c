"""Values as a reader sees them."""

import html
import math
from collections.abc import Sequence
from datetime import datetime
from itertools import groupby
from typing import Any

from gridward.app.export.labels import cell, printable
from gridward.app.export.numbers import money, percent, significant
from gridward.app.report.document import Figure, Form, Picture


def escaped(text: object) -> str:
    """For HTML, in an element or in an attribute."""
    return html.escape(printable(str(text)))


def shown(value: Any, form: Form = "plain") -> str:
    """
    >>> shown(0.044731), shown(1234.5), shown(606777.4, "money"), shown(2003, "year")
    ('0.0447', '1,234', '607,000', '2003')
    """
    if isinstance(value, list):
        return ", ".join(shown(item, form) for item in value)
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M}"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return cell("", value)
    if form == "share":
        return percent(value)
    if form == "availability":
        return f"{100 * value:.{availability_decimals(value)}f}%"
    if form == "exact":
        return f"{value:,.7g}"
    if form == "year":
        return str(value)
    if form == "money":
        return significant(value) if abs(value) >= 100 else f"{value:.0f}"
    return cell("", value) if isinstance(value, int) or abs(value) >= 1000 else significant(value)


def availability_decimals(share: float) -> int:
    """Three, or more where an outage would else round to 100%.

    >>> [shown(share, "availability") for share in (0.5, 0.98765, 0.9999912, 1.0)]
    ['50.000%', '98.765%', '99.9991%', '100.000%']
    """
    return min(max(3, -math.floor(math.log10(100 * (1 - share)))), 9) if share < 1 else 3


def span(low: str | None, high: str | None) -> str:
    """
    >>> span("1", "2"), span("1", None), span(None, None)
    ('1 to 2', '1 upwards', '')
    """
    if low and high:
        return f"{low} to {high}"
    return f"{low} upwards" if low else f"up to {high}" if high else ""


def numbered(sections: Sequence[int]) -> str:
    """
    >>> numbered([1, 2, 3, 5, 7, 8])
    '§ 1–3, 5, 7–8'
    """
    runs = ([n for _, n in run] for _, run in groupby(enumerate(sections), lambda p: p[1] - p[0]))
    return "§ " + ", ".join(f"{run[0]}–{run[-1]}" if run[1:] else f"{run[0]}" for run in runs)


def lowered(sentence: str) -> str:
    """A study's verdict, to follow a lead-in."""
    return sentence[0].lower() + sentence[1:]


def level(confidence: float | None) -> str:
    return f"{100 * (confidence or 0):g}% interval"


def caption(picture: Picture) -> str:
    return picture.title + f", with the {level(picture.confidence)}" * bool(picture.confidence)


def figure_text(figure: Figure) -> tuple[str, str, str]:
    """Its value, what is left of its unit, and a note with its interval."""
    currency, _, per = figure.unit.partition(" ")

    def amount(value: float | None) -> str | None:
        if value is None:
            return None
        return money(value, currency) if figure.form == "money" else shown(value, figure.form)

    ends = span(*map(amount, figure.ends))
    notes = [ends and f"{level(figure.confidence)} {ends}", figure.note]
    unit = per if figure.form == "money" else figure.unit
    return amount(figure.value) or "", unit, ". ".join(filter(None, notes))
