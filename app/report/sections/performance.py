"""A year of the outage log, in the tables that regulators ask for."""

import calendar
from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from gridward.app.charts.estimates import RATE_ENDS
from gridward.app.export.names import spoken
from gridward.app.export.numbers import percent, significant
from gridward.app.report import period
from gridward.app.report.document import Column, Figure, Picture, Section, Table, columns_of
from gridward.app.report.studies import Studies
from gridward.app.report.wording import lowered
from gridward.app.studies.failures.performance import STUDY, charts
from gridward.engine.errors import InputError
from gridward.engine.wording import counted, listed
from gridward.schema.results.performance import (
    ALL_DAYS,
    ALL_VOLTAGES,
    ORDINARY_DAYS,
    ClassPerformance,
    Performance,
    Slice,
)

AnySlice = TypeVar("AnySlice", bound=Slice)

_PARTS = {
    "forced_unavailability": "Forced",
    "planned_unavailability": "Planned",
    "other_unavailability": "Other",
}
_MOST_CLASSES = 16


def of_year(studies: Studies) -> Performance:
    period.period(studies)  # which refuses an uncovered year in the words of the other sections
    chosen = {name: studies.options.get(name) for name in ("year", "exclude")}
    return studies.run(STUDY, **chosen, **period.given(studies))


def if_any(studies: Studies) -> Performance | None:
    try:
        return None if {"line", "substation"} & studies.options.keys() else of_year(studies)
    except InputError:  # the first section says why
        return None


def by_voltage_class(studies: Studies) -> Section:
    found = of_year(studies)
    total, name = _total(found), _element(studies, found)
    before = total.before_rate_per_year
    rows, of = _on(found.classes, ALL_DAYS), f"Of {name} outages in {found.year}"
    column = columns_of(rows)
    repairs = [
        *_naming(studies, rows),
        column("outage_hours", "Hours out"),
        column("mean_repair_hours", "Mean repair (h)"),
        column("median_repair_hours", "Median repair (h)"),
        column("share_without_outage", "With no outage", "share"),
        column("before_outage_hours", "Hours out, years before"),
        column("before_mean_repair_hours", "Mean repair, years before (h)", is_detail=True),
        column("before_median_repair_hours", "Median repair, years before (h)", is_detail=True),
        column(
            "before_share_without_outage", "With no outage, years before", "share", is_detail=True
        ),
    ]
    return Section(
        finding=found.verdict,
        leads=True,
        figures=[
            Figure(
                f"Sustained {name} outages",
                total.failures,
                note=f"In {found.year}, and {total.momentary:,} momentary",
                is_key=True,
            ),
            Figure(
                "Their rate",
                total.rate_per_year,
                "a year each",
                (total.rate_low, total.rate_high),
                found.confidence,
                note="" if before is None else f"The years before: {significant(before)}",
                is_key=True,
            ),
            Figure("Median repair time", total.median_repair_hours, "h", note=of, is_key=True),
        ],
        content=[
            Picture(f"The rate of {name} outages, by voltage class", lambda: charts.chart(found)),
            _outages("Outages by voltage class", studies, found, rows),
            Table(
                "Repairs by voltage class",
                repairs,
                "Hours out are the whole length of the failures that began in the year.",
                most_shown=_MOST_CLASSES,
                naming=2,
            ),
            _causes(studies, found),
        ],
        method="A forced outage counts in the year in which it began, on the clock of "
        f"{found.timezone}. Rates by length leave out faults of terminal equipment.",
        results=[found],
    )


def availability(studies: Studies) -> Section:
    found = of_year(studies)
    total, rows = _total(found), _on(found.classes, ALL_DAYS)
    if total.availability is None:
        raise InputError("Needs a log that says when its outages ended.")
    forced, planned, other = (percent(getattr(total, part) or 0) for part in _PARTS)
    name, column = _element(studies, found), columns_of(rows)
    table = Table(
        "Availability by voltage class",
        [
            *_naming(studies, rows),
            *_availability(rows),
            column("normally_out_share", "Normally out", "share"),
            column("before_availability", "Available, years before", "availability"),
        ],
        "Shares of the time in service. What is normally out counts as available.",
        most_shown=_MOST_CLASSES,
        naming=2,
    )
    return Section(
        finding=f"In {found.year}, the average {name} was forced out for {forced} of the time, "
        f"out for planned work for {planned}, and out for other reasons for {other}.",
        figures=[
            Figure(
                "Availability",
                total.availability,
                form="availability",
                note=f"Of the average {name} in {found.year}",
                is_key=True,
            )
        ],
        content=[
            Picture(
                f"The average {name}'s time out of service", lambda: charts.unavailability(found)
            ),
            table,
        ],
        method="Time out counts inside the year, also for outages that began before it. Where "
        "kinds overlap it counts once: as forced, or else as planned.",
        results=[found],
    )


def by_month(studies: Studies) -> Section:
    found = of_year(studies)
    name, rows = _element(studies, found), _main(found, found.months)
    worst = max(rows, key=lambda row: (row.failures, row.momentary))
    finding = f"No sustained {name} outage began in any month of {found.year}."
    if worst.failures:
        months = [calendar.month_name[row.month] for row in rows if row.failures == worst.failures]
        finding = (
            f"The worst {'months' if months[1:] else 'month'} of {found.year} "
            f"{'were' if months[1:] else 'was'} {listed(months)}, {'each ' * bool(months[1:])}with "
            f"{worst.failures:,} of the {_total(found).failures:,} sustained {name} outages."
        )

    def columns(rows: Sequence[Any]) -> list[Column]:
        column = columns_of(rows)
        return [
            column("month", words=dict(enumerate(calendar.month_name))),
            *_record(rows),
            column("before_failures", "Sustained, years before"),
        ]

    every = _on(found.months, ALL_DAYS)
    return Section(
        finding=finding,
        follows=True,
        content=[
            Picture(f"Sustained {name} outages, by month", lambda: charts.by_month(found)),
            Table("Months", columns(rows), f"Of {name} outages, at all voltages."),
            Table(
                "Months by voltage class",
                [*_naming(studies, every), *columns(every)],
                most_shown=0,
                naming=3,
            ),
        ],
        results=[found],
    )


def by_year(studies: Studies) -> Section | None:
    if not (found := if_any(studies)):
        return None
    total, name = _total(found), _element(studies, found)
    if total.before_rate_per_year is None or total.rate_per_year is None:
        raise InputError("Needs the outage logs of earlier years.")

    def columns(rows: Sequence[Any]) -> list[Column]:
        column = columns_of(rows)
        rate = column("rate_per_year", "Failures an element-year", ends=RATE_ENDS)
        return [column("year", "Year", "year"), *_record(rows), rate]

    words = studies.words
    relabelled = [
        r.model_copy(update={"cause": words.get(r.cause or "", r.cause)}) for r in found.causes
    ]
    named = found.model_copy(update={"causes": relabelled})
    causes = Picture(f"Sustained {name} outages, by cause", lambda: charts.by_cause(named))
    every, level = _on(found.years, ALL_DAYS), found.confidence
    return Section(
        finding=f"The average {name} failed {significant(total.rate_per_year)} times a year in "
        f"{found.year}, against a mean of {significant(total.before_rate_per_year)} in the "
        f"{counted(total.years_before, 'year')} before.",
        content=[
            Picture(
                f"The rate of {name} outages, by year",
                lambda: charts.by_year(found),
                confidence=level,
            ),
            *[causes] * bool(_main(found, found.causes)),
            Table(
                "Years",
                columns(_main(found, found.years)),
                f"Of {name} outages, at all voltages.",
                level,
            ),
            Table(
                "Years by voltage class",
                [*_naming(studies, every), *columns(every)],
                "",
                level,
                0,
                3,
            ),
        ],
        results=[found],
    )


def major_days(studies: Studies) -> Section | None:
    """Where there is none, the tables of ordinary days would only repeat the others."""
    if not (found := if_any(studies)):
        return None
    if not (days := [day for day in found.days_left_out if int(day.day[:4]) == found.year]):
        return None
    major = sum(day.is_major for day in days)
    kinds = {"major event day": major, "named day": len(days) - major}
    rows = _on(found.classes, ORDINARY_DAYS)
    column = columns_of(vars(day) | {"why": day.period_name or "Major event"} for day in days)
    listing = [
        column("day"),
        column("why", "Left out as"),
        column("outages", "Forced outages"),
        column("threshold", "Threshold"),
    ]
    ordinary = [*_naming(studies, rows), *_availability(rows)]
    return Section(
        finding=f"{found.year} had {' and '.join(counted(n, k) for k, n in kinds.items() if n)}. "
        f"Without them, {_total(found, ORDINARY_DAYS).failures:,} of the "
        f"{_total(found).failures:,} sustained {_element(studies, found)} outages remain.",
        content=[
            Table("Days left out", listing),
            _outages("Outages on ordinary days", studies, found, rows),
            Table("Availability on ordinary days", ordinary, most_shown=0, naming=2),
        ],
        method="A day is major if more forced outages began on it than exp(mean + 2.5 standard "
        "deviations) of the logarithms of the daily counts, in up to five years before.",
        results=[found],
    )


def _on(rows: Iterable[AnySlice], days: str) -> list[AnySlice]:
    return [row for row in rows if row.days == days]


def _main(found: Performance, rows: Iterable[AnySlice], days: str = ALL_DAYS) -> list[AnySlice]:
    wanted = found.main_element, ALL_VOLTAGES
    return [row for row in _on(rows, days) if (row.element, row.voltage_class) == wanted]


def _total(found: Performance, days: str = ALL_DAYS) -> ClassPerformance:
    return _main(found, found.classes, days)[0]


def _element(studies: Studies, found: Performance) -> str:
    return lowered(studies.words.get(found.main_element) or spoken(found.main_element))


def _naming(studies: Studies, rows: Sequence[Slice]) -> list[Column]:
    column, elements = columns_of(rows), {row.element for row in rows}
    words = {name: name.capitalize() for name in elements} | studies.words
    return [
        column("element", words=words, is_detail=len(elements) == 1),
        column("voltage_class"),
    ]


def _outages(title: str, studies: Studies, found: Performance, rows: Sequence[Slice]) -> Table:
    column, unit = columns_of(rows), "mile" if found.length_unit == "miles" else "km"
    by_length = f"per 100 {unit}-years"
    columns = [
        *_naming(studies, rows),
        column("elements"),
        column("exposure_years", "In service (element-years)", is_detail=True),
        column("failures", "Sustained"),
        column("rate_per_year", "An element-year", ends=RATE_ENDS),
        column("before_rate_per_year", "The same, years before"),
        column(f"rate_per_100_{unit}_years", by_length.capitalize()),
        column(f"before_rate_per_100_{unit}_years", f"Years before, {by_length}", is_detail=True),
        column("momentary"),
        column("momentary_per_year", "Momentary an element-year"),
        column("before_momentary_per_year", "Momentary, years before", is_detail=True),
        column(f"momentary_per_100_{unit}_years", f"Momentary {by_length}", is_detail=True),
    ]
    note = f"Forced outages that began in {found.year}."
    return Table(title, columns, note, found.confidence, _MOST_CLASSES, naming=2)


def _availability(rows: Sequence[Any]) -> list[Column]:
    column = columns_of(rows)
    parts = (column(name, text, "share") for name, text in _PARTS.items())
    return [column("availability", "Available", "availability"), *parts]


def _record(rows: Sequence[Any]) -> list[Column]:
    """Of a month or a year."""
    column = columns_of(rows)
    return [
        column(
            "covered_share", "Covered", "share", is_detail=all(r.covered_share == 1 for r in rows)
        ),
        column("failures", "Sustained"),
        column("momentary"),
        column("outage_hours", "Hours out"),
        column("median_repair_hours", "Median repair (h)"),
        column("availability", "Available", "availability"),
    ]


def _causes(studies: Studies, found: Performance) -> Table:
    rows = _on(found.causes, ALL_DAYS)
    column = columns_of(rows)
    columns = [
        *_naming(studies, rows),
        column("cause", words=studies.words | {None: "Not recorded"}),
        column("failures", "Sustained"),
        column("before_failures", "Sustained, years before"),
        column("momentary"),
        column("rate_per_year", "Failures an element-year"),
        column("outage_hours", "Hours out"),
        column("mean_repair_hours", "Mean repair (h)"),
        column("median_repair_hours", "Median repair (h)"),
    ]
    return Table("Causes by voltage class", columns, most_shown=0, naming=3)
