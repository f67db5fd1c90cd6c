"""Indices of the supply at delivery points."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.inputs.outages import read_window
from gridward.app.studies.failures.indices import Params, wording
from gridward.engine.errors import InputError
from gridward.engine.reliability.major_days import MajorDays, major_days
from gridward.engine.reliability.supply import SupplyTotals, supply_indices
from gridward.etl.failures.interruptions import InterruptionLog, read_interruptions
from gridward.etl.failures.local_days import day_of, midnight
from gridward.etl.failures.window import Window
from gridward.schema.results import indices as results
from gridward.schema.sql import Row

MOST_LISTED = 1000
_COUNTS = ("interruptions", "momentary")


@dataclass(frozen=True)
class Data:
    window: Window
    log: InterruptionLog


def read(inputs: Inputs, params: Params) -> Data:
    if params.customers and params.delivery_points:
        raise InputError(
            "Indices are per customer or per point.", fix="Pass {customers} or {delivery_points}."
        )
    window = read_window(inputs, params, kind="interruptions")
    log = read_interruptions(
        inputs.connection,
        window,
        timezone=params.timezone,
        momentary_seconds=params.momentary_seconds,
        per_customer=params.customers is not None,
        count_planned=params.count_planned,
    )
    return Data(window, log)


def compute(data: Data, params: Params, run: Run) -> results.Indices:
    window, log = data.window, data.log
    served = _served(log.counts, params)

    def figures(parts: Iterable[SupplyTotals]) -> Row:
        totals = SupplyTotals.of(parts)
        indices = supply_indices(
            totals,
            served=served or 1,  # with nothing interrupted, any number gives 0
            has_energy=log.counts["has_energy"],
            energy_delivered_mwh=params.energy_delivered_mwh,
            peak_mw=params.system_peak_mw,
        )
        return vars(indices) | {name: getattr(totals, name) for name in _COUNTS}

    def by_year(days: Mapping[date, SupplyTotals]) -> list[results.SupplyYear]:
        return [
            results.SupplyYear(
                year=year,
                covered_share=share,
                **figures(totals for day, totals in days.items() if day.year == year),
            )
            for year, share in shares.items()
        ]

    shares = _covered_shares(window, params.timezone)
    major = major_days({day: m / (served or 1) for day, m in log.daily_minutes.items()}, shares)
    excluded = params.excluded_days
    left_out = [
        results.DayLeftOut(
            day=str(day), is_major=day in major.days, period=excluded.get(day), **figures([totals])
        )
        for day, totals in log.by_day.items()
        if day in major.days or day in excluded
    ]
    ordinary = {d: t for d, t in log.by_day.items() if d not in major.days and d not in excluded}
    whole = results.SupplyFigures(**figures(log.by_day.values()))
    usual = results.SupplyFigures(**figures(ordinary.values()))
    is_cut = max(len(log.by_point), len(log.by_cause)) > MOST_LISTED
    return results.Indices(
        verdict=wording.verdict(whole, usual, left_out, window, params),
        **vars(whole),
        per="customer" if params.customers else "point",
        served=served,
        window_start=window.start,
        window_end=window.end,
        covered_years=window.years,
        timezone=params.timezone,
        ordinary=usual,
        years=by_year(log.by_day),
        ordinary_years=by_year(ordinary),
        days_left_out=left_out,
        thresholds=_thresholds(major, log.by_day),
        points=[results.SupplyPoint(point_id=n, **figures([t])) for n, t in _worst(log.by_point)],
        causes=[results.SupplyCause(cause=n, **figures([t])) for n, t in _worst(log.by_cause)],
        warnings=[*window.warnings, *wording.doubts(log, window, params), *major.warnings],
        assumptions=[
            *wording.assumptions(log.counts, params, years=len(shares)),
            *window.assumptions,
            *[f"Only the {MOST_LISTED:,} worst points and causes are listed."] * is_cut,
        ],
    )


def _served(counts: Row, params: Params) -> int:
    if params.customers and counts["records"] and not counts["with_customers"]:
        raise InputError(
            "No interruption in the window says how many customers it cut off.",
            fix="Give the log a column {column:customers}, or pass {delivery_points} in place of "
            "{customers}.",
        )
    if params.customers and counts["most_customers"] > params.customers:
        raise InputError(
            f"An interruption cut off {counts['most_customers']:,.0f} customers, and only "
            f"{params.customers:,} are said to be served.",
            fix="Correct the log, or {customers}.",
        )
    if params.delivery_points and counts["points"] > params.delivery_points:
        raise InputError(
            f"The log names {counts['points']:,} delivery points in the window, and there are "
            f"said to be only {params.delivery_points:,}.",
            fix="Check how it spells them, or raise {delivery_points}.",
        )
    return params.customers or params.delivery_points or int(counts["known_points"])


def _covered_shares(window: Window, timezone: str) -> dict[int, float]:
    shares = {}
    for year in range(day_of(window.start, timezone).year, day_of(window.end, timezone).year + 1):
        first, last = (midnight(date(each, 1, 1), timezone) for each in (year, year + 1))
        parts = ((min(end, last) - max(start, first)) for start, end in window.periods)
        if seconds := sum(max(part.total_seconds(), 0) for part in parts):
            shares[year] = seconds / (last - first).total_seconds()
    return shares


def _thresholds(major: MajorDays, days: Mapping[date, object]) -> list[results.MajorDayThreshold]:
    return [
        results.MajorDayThreshold(
            year=year,
            threshold_minutes=each.threshold,
            from_years=", ".join(map(str, each.from_years)),
            days=each.days,
            major_days=sum(day.year == year and day in days for day in major.days),
        )
        for year, each in major.thresholds.items()
    ]


def _worst(totals: Mapping[str, SupplyTotals]) -> list[tuple[str, SupplyTotals]]:
    return sorted(totals.items(), key=lambda each: -each[1].interrupted_minutes)[:MOST_LISTED]
