"""The time that a report's logs are read for: the window that was given, or a year of it."""

from datetime import date, datetime
from typing import Any

from gridward.app.core.options.outages import PeriodOptions
from gridward.app.core.requests import resolved
from gridward.app.report.studies import Studies
from gridward.engine.errors import InputError
from gridward.etl.failures.coverage import Period, periods_of
from gridward.etl.failures.local_days import midnight
from gridward.etl.failures.window import in_words


def given(studies: Studies) -> dict[str, Any]:
    return {name: studies.options.get(name) for name in PeriodOptions.model_fields}


def timezone_of(studies: Studies) -> str:
    return resolved(PeriodOptions, given(studies), studies.basis).timezone


def span_of(studies: Studies) -> Period:
    """The report's year in UTC, or else all time."""
    if (year := studies.options.get("year")) is None:
        return datetime.min, datetime.max
    zone = timezone_of(studies)
    return midnight(date(year, 1, 1), zone), midnight(date(year + 1, 1, 1), zone)


def period(studies: Studies, kind: str = "outages") -> dict[str, Any]:
    """The keywords for a study of a log.

    Asking for a year, unlike giving a window, does not say that the log covers it. So the study
    gets only the part that is covered.
    """
    if (year := studies.options.get("year")) is None:
        return given(studies)
    window, (first, last) = studies.window(kind), span_of(studies)
    if not (
        covered := periods_of(window.coverage, max(first, window.start), min(last, window.end))
    ):
        raise InputError(
            f"No log of {kind} covers {year}. They cover {in_words(window.periods)}.",
            fix="If one does, say so with {command:coverage set}.",
        )
    start, end = covered[0][0], covered[-1][1]
    return given(studies) | {
        "start": f"{year:04}-01-01" if start == first else f"{start.isoformat()}Z",
        "end": f"{year + 1:04}-01-01" if end == last else f"{end.isoformat()}Z",
    }
