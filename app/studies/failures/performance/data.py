"""What the yearly tables read from the store."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

import pyarrow as pa

from gridward.app.core.options.performance import NONE, NORMALLY_OUT_CAUSES, OTHER_CAUSES
from gridward.app.core.results import Inputs
from gridward.app.inputs.outages import read_selection, read_window
from gridward.app.studies.failures.performance import Params
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.reliability.major_days import MajorDays, major_days
from gridward.etl.failures import availability, elements, performance
from gridward.etl.failures.columns import is_own_column, parts_of
from gridward.etl.failures.coverage import Period, periods_of
from gridward.etl.failures.local_days import day_of, midnight
from gridward.etl.failures.performance import Cut
from gridward.etl.failures.selection import doubts
from gridward.etl.failures.times import TIMES
from gridward.etl.failures.window import NotCoveredError, Window
from gridward.schema.sql import Row, fetch_value

NEARLY_WHOLE = 0.9
"""A year or month that is covered for less than this share joins no mean."""
CUTS: tuple[Cut, ...] = ("year", "month", "cause")
_SPILL = 0.01  # whole days of UTC reach this far into a neighbouring local year


@dataclass(frozen=True, kw_only=True)
class Data:
    year: int
    periods: list[Period]
    """The parts of the year that a log covers."""
    covered_share: float
    as_of: datetime
    exposure: pa.Table
    counts: dict[Cut, pa.Table]
    downtime: dict[Cut, pa.Table]
    switched_out: pa.Table
    daily: dict[date, int]
    major: MajorDays
    """Of the years in the tables."""
    planned_causes: list[Row]
    dc_assets: list[str]
    rare_causes: int
    forced_yet_normally_out: int
    warnings: list[Diagnostic]


def read(inputs: Inputs, params: Params) -> Data:
    for name, _, _ in map(parts_of, params.where or ()):
        if name.lower() in TIMES and not is_own_column(inputs.connection, name):
            raise InputError(
                f"The yearly tables cut the time themselves, so take no filter on {name}.",
                fix="Choose the {year}, or leave days out with {exclude}.",
            )
    whole, zone = read_window(inputs, params), params.timezone
    shares = _covered_shares(whole, zone)
    year = params.year or _default_year(shares)
    window = whole.until(_span(year, zone)[1])
    if window is None or year not in shares:
        raise NotCoveredError(
            f"No log covers {year} within the window, which is {whole}.",
            fix="Pass another {year}, or correct what the log covers with {command:coverage set}.",
        )
    before = range(year - params.years_before, year)
    years = [*(each for each in before if shares.get(each, 0) > _SPILL), year]
    selection, connection = read_selection(inputs, params, window=window), inputs.connection
    elements.drop_idle_towers(connection)
    dc = None if params.dc_assets is None else _unless_none(params.dc_assets)
    dc_assets = elements.classify(connection, edges_kv=params.voltage_bands_kv, dc=dc)
    performance.set_calendar(connection, years, zone)
    exposure = performance.exposure(connection)
    if year not in exposure["year"].to_pylist():
        raise NotCoveredError(
            f"None of the selected assets was in service in {year}, and covered by a log.",
            fix="Pass another {year}, or loosen the filters.",
        )
    other, normally_out = _causes(params)
    availability.sort_planned(
        selection, where=params.where or (), other=other, normally_out=normally_out
    )
    daily = performance.gather_forced(selection, zone)
    # An outage that is carried in belongs to a day of an earlier year.
    major = major_days(daily, {day.year for day in daily})
    mislabelled = f"""SELECT count(*) FROM (
        SELECT cause FROM forced_outages WHERE out_until >= ?
    ) WHERE {availability.cause_among(normally_out)}"""
    return Data(
        year=year,
        periods=periods_of(window.coverage, *_within(window, year, zone)),
        covered_share=shares[year],
        as_of=window.as_of,
        forced_yet_normally_out=fetch_value(connection, mislabelled, [_span(year, zone)[0]]),
        rare_causes=performance.narrow(connection, {*major.days, *params.excluded_days}),
        exposure=exposure,
        counts={cut: performance.counts(connection, cut) for cut in CUTS},
        downtime={cut: performance.downtime(connection, cut) for cut in CUTS},
        switched_out=performance.hours_switched_out(connection),
        daily=daily,
        major=major_days(daily, years),
        planned_causes=availability.planned_causes(selection, year),
        dc_assets=dc_assets,
        # Holes in other years are no doubt about this one, whose own are said with its figures.
        warnings=[each for each in doubts(selection) if each.code != "time_not_covered"],
    )


def _span(year: int, zone: str) -> Period:
    return midnight(date(year, 1, 1), zone), midnight(date(year + 1, 1, 1), zone)


def _within(window: Window, year: int, zone: str) -> Period:
    begins, ends = _span(year, zone)
    return max(begins, window.start), min(ends, window.end)


def _covered_shares(window: Window, zone: str) -> dict[int, float]:
    shares = {}
    for year in range(day_of(window.start, zone).year, day_of(window.end, zone).year + 1):
        begins, ends = _span(year, zone)
        if periods := periods_of(window.coverage, *_within(window, year, zone)):
            shares[year] = sum((b - a for a, b in periods), timedelta()) / (ends - begins)
    return shares


def _default_year(shares: dict[int, float]) -> int:
    """The last that is nearly whole, or else the one of which most is covered."""
    return max(shares, key=lambda year: (min(shares[year], NEARLY_WHOLE), year))


def _unless_none(names: list[str]) -> list[str]:
    return [name for name in names if name.casefold() != NONE]


def _causes(params: Params) -> tuple[list[str], list[str]]:
    """A cause that the user puts in one list leaves the other's default."""
    other, normally_out = (
        _unless_none(given or []) for given in (params.other_causes, params.normally_out_causes)
    )
    taken = set(map(availability.plain, other))
    if both := [cause for cause in normally_out if availability.plain(cause) in taken]:
        raise InputError(
            f'The cause "{both[0]}" cannot be both unavailable and normally out.',
            fix="Take it out of {other_causes} or {normally_out_causes}.",
        )
    if params.normally_out_causes is None:
        normally_out = [c for c in NORMALLY_OUT_CAUSES if availability.plain(c) not in taken]
    return list(OTHER_CAUSES) if params.other_causes is None else other, normally_out
