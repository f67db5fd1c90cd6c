"""Filters on when an outage began. They choose time, so the exposure shrinks with the failures."""

import calendar
import operator
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

from gridward.engine.errors import InputError
from gridward.etl.failures.coverage import Period
from gridward.etl.failures.window import Window
from gridward.etl.reading.spans import span_of
from gridward.etl.reading.zones import zone_named

YEAR, MONTH = "year", "month"
TIMES = (YEAR, MONTH, "start_time", "start")

_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_MONTHS = {
    word.lower(): number
    for number in range(1, 13)
    for word in (
        calendar.month_name[number],
        calendar.month_abbr[number],
        str(number),
        f"{number:02}",
    )
}


def chosen_times(window: Window, name: str, sign: str, text: str, timezone: str) -> list[Period]:
    """A date stands for the whole of its year, month or day. Years and months are those of UTC."""
    values = [value.strip().lower() for value in text.split("|")]
    if sign in _COMPARISONS and len(values) > 1:
        raise InputError(f'{name} {sign} takes one value, not "{text}".')
    if name == MONTH and all(value in _MONTHS for value in values):
        return list(_months(window, sign, [_MONTHS[value] for value in values]))
    spans = sorted(_span(name, v, None if name in (YEAR, MONTH) else timezone) for v in values)
    if sign == "=":
        return spans
    if sign == "!=":
        ends = [max(until for _, until in spans[: n + 1]) for n in range(len(spans))]
        return list(zip([datetime.min, *ends], [*(a for a, _ in spans), datetime.max], strict=True))
    edge = spans[0][sign in (">", "<=")]
    return [(edge, datetime.max) if ">" in sign else (datetime.min, edge)]


def _months(window: Window, sign: str, wanted: list[int]) -> Iterator[Period]:
    for year in range(window.start.year, window.end.year + 1):
        for month in range(1, 13):
            is_listed = (month in wanted) == (sign == "=")
            if _COMPARISONS[sign](month, wanted[0]) if sign in _COMPARISONS else is_listed:
                yield span_of(f"{year:04}-{month:02}")


def _span(name: str, text: str, timezone: str | None) -> Period:
    try:
        if ":" not in text:
            return span_of(text, timezone)
        written = datetime.fromisoformat(text.upper())
        zone = written.tzinfo or zone_named(timezone or "UTC")
        time = written.replace(tzinfo=zone).astimezone(UTC).replace(tzinfo=None)
        return time, time + timedelta(seconds=1)
    except (ValueError, OverflowError):
        example = {YEAR: "2021", MONTH: "7, July or 2021-07"}.get(
            name, "2021-03-04 or 2021-03-04T14:30"
        )
        raise InputError(f'{name} takes a value such as {example}, not "{text}".') from None
