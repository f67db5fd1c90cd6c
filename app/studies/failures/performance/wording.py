"""What the yearly tables say in words."""

from collections.abc import Iterator, Sequence

import pandas as pd

from gridward.app.core.remarks import about
from gridward.app.export.names import spoken
from gridward.app.export.numbers import percent, significant
from gridward.app.studies.failures.durations import carried_in, ends_unknown
from gridward.app.studies.failures.performance import Params
from gridward.app.studies.failures.performance.data import NEARLY_WHOLE, Data
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.wording import counted, listed
from gridward.etl.failures.performance import MOST_CAUSES, RARER_CAUSES
from gridward.etl.failures.window import in_words, moment
from gridward.schema.results.performance import ALL_VOLTAGES, ClassPerformance, LeftOutDay

_RANGE_FROM_YEARS = 3
_MANY_DAYS = 30
_FEW_OUTAGES = 3
_ALL_BUT_HOURS = 0.995


def verdict(
    year: int,
    classes: Sequence[ClassPerformance],
    rates_before: Sequence[float],
    *,
    covered_share: float,
    left_out: Sequence[LeftOutDay],
) -> str:
    """Of one element's classes."""
    total, ordinary = (row for row in classes if row.voltage_class == ALL_VOLTAGES)
    when, rate = f"In {year}", total.rate_per_year or 0
    if covered_share < NEARLY_WHOLE:
        when, rates_before = f"In the {percent(covered_share, 2)} of {year} that the log covers", []
    sentences = [
        f"{when}, {counted(total.elements, spoken(total.element))} had {total.failures:,} "
        f"sustained and {total.momentary:,} momentary forced outages: {significant(rate)} "
        f"sustained an element-year{_against(rate, rates_before)}."
    ]
    if total.availability is not None:
        sentences.append(f"Availability was {percent(total.availability, 4)}.")
    if left_out:
        major = sum(day.is_major for day in left_out)
        kinds = {"major event day": major, "named day": len(left_out) - major}
        days = " and ".join(counted(count, kind) for kind, count in kinds.items() if count)
        is_same = ordinary.failures == total.failures
        without = "the same" if is_same else significant(ordinary.rate_per_year or 0)
        sentences.append(f"Without {days} the rate is {without}.")
    return " ".join(sentences)


def _against(rate: float, before: Sequence[float]) -> str:
    """Storms make years differ by far more than chance would, so their range is the yardstick.

    >>> _against(3, [1, 2, 4.5])
    ', against a mean of 2.5 in the 3 years before, and within their range'
    """
    if not before:
        return ""
    mean = significant(sum(before) / len(before))
    if len(before) == 1:
        return f", against {mean} in the one earlier year that compares"
    text = f", against a mean of {mean} in the {len(before)} years before"
    if len(before) < _RANGE_FROM_YEARS:
        return text
    if min(before) <= rate <= max(before):
        return f"{text}, and within their range"
    return f"{text}, and {'higher' if rate > max(before) else 'lower'} than in any of them"


def doubts(
    data: Data,
    params: Params,
    totals: pd.DataFrame,
    earlier: pd.DataFrame,
    left_out: Sequence[LeftOutDay],
) -> Iterator[Diagnostic]:
    """`totals` has the year's row for each element, and `earlier` those that it is set against."""
    year = data.year

    def of(rows: pd.DataFrame, warning: Diagnostic) -> list[Diagnostic]:
        names = [spoken(name) for name in rows.element]
        return [warning if len(rows) == len(totals) else about(names, warning)] if names else []

    yield from of(
        totals[totals.covered_share < _ALL_BUT_HOURS],
        Diagnostic(
            "part_of_year",
            f"The log covers only {percent(totals.covered_share.min())} of {year}. Counts and "
            "hours are of that part, and rates are of its seasons.",
            fix="If it covers more, say so with {command:coverage set}.",
            level=Level.DECISIVE if totals.covered_share.min() < NEARLY_WHOLE else Level.CAUTION,
        ),
    )
    yield from of(
        totals[~totals.element.isin(earlier.element) & (params.years_before > 0)],
        Diagnostic(
            "no_years_before",
            f"None of the {counted(params.years_before, 'year')} before {year} is covered for "
            f"{NEARLY_WHOLE:.0%} or more, so there is no mean to set it against.",
            level=Level.NOTE,
        ),
    )
    yield from of(
        totals[~totals.element.isin({row["element"] for row in data.planned_causes})],
        Diagnostic(
            "no_planned_outages",
            f"There is no planned outage in {year}. If the log or the filters leave those out, "
            "availability is too high.",
        ),
    )
    yield from of(
        totals[(totals.with_length > 0) & (totals.with_length < totals.elements)],
        Diagnostic("assets_without_length", "Rates by length leave out assets that have none."),
    )
    yield from ends_unknown(int(totals.failures.sum()), int(totals.unknown_ends.sum()))
    yield from carried_in(totals.carried_in_hours.sum(), totals.downtime_hours.sum(), str(year))
    yield from data.major.warnings
    if any(day.is_major and day.outages <= _FEW_OUTAGES for day in left_out):
        yield Diagnostic(
            "major_days_of_few_outages",
            f"Outages are so rare that a day with {_FEW_OUTAGES} or fewer counts as major. Such a "
            "day may be mere chance, so prefer the figures of all days.",
        )
    yield from _of_counts(data, totals, left_out)
    if any(each.code == "assets_known_from_log" for each in data.warnings):
        yield Diagnostic(
            "quiet_assets_missing",
            "Assets that the log never names are missing, so availability and the share of "
            "elements with no outage are too low.",
        )
    if data.dc_assets and params.dc_assets is None:
        yield Diagnostic(
            "dc_guessed",
            f"Taken as DC from their names: {listed(data.dc_assets, most=4)}.",
            fix="If that is wrong, or there are more, give {dc_assets}.",
            level=Level.NOTE,
        )


def _of_counts(
    data: Data, totals: pd.DataFrame, left_out: Sequence[LeftOutDay]
) -> list[Diagnostic]:
    work = [row for row in data.planned_causes if row["state"] != "normally_out"]
    cases = {
        "failures_still_open": (
            totals.still_open.sum(),
            "Failures that have not ended, and count for their hours so far: {}.",
        ),
        "planned_still_open": (
            sum(row["still_open"] for row in work),
            "Planned records that have no end: {}. If one was only never closed, availability is "
            "too low.",
        ),
        "planned_ends_unknown": (
            sum(row["unknown_ends"] for row in work),
            "Planned records of which the log does not say when they ended: {}. They add no "
            "hours, so availability is too high.",
        ),
        "forced_yet_normally_out": (
            data.forced_yet_normally_out,
            "Outages whose cause says normally out, but whose kind is forced: {}. They count as "
            "forced. If they are not, give them the kind planned.",
        ),
        "outages_under_towers": (
            totals.failures[totals.element == "tower"].sum() * (len(totals) > 1),
            "Failures that the log enters under towers: {}. They are not in the lines' figures.",
        ),
        "many_days_left_out": (
            len(left_out) * (len(left_out) > _MANY_DAYS),
            "Ordinary days leave out the outages of {} days but keep their time, so those rates "
            "are lower than an ordinary year's would be.",
        ),
        "rare_causes_pooled": (
            data.rare_causes,
            f"Beyond the {MOST_CAUSES} commonest causes, {{}} more are pooled as {RARER_CAUSES}.",
        ),
    }
    return [
        Diagnostic(code, sentence.format(f"{count:,.0f}"), values={"count": float(count)})
        for code, (count, sentence) in cases.items()
        if count
    ]


def assumptions(data: Data, params: Params) -> list[str]:
    def causes(state: str) -> str:
        found = sorted({row["cause"] for row in data.planned_causes if row["state"] == state})
        return listed(found, most=12) or "none this year"

    return [
        f"Only time that a log covers counts: {in_words(data.periods)}. An outage belongs to the "
        f"day, month and year in which it began, in {params.timezone}.",
        f"A forced outage is sustained if it lasted at least {params.momentary_seconds:g} s. "
        "Records of one asset that overlap count once. Open outages count up to "
        f"{moment(data.as_of)}.",
        "Rates are over the time in service of all selected assets, in years of 8,760 hours. "
        "Those by length leave out terminal faults.",
        "Where outages overlap, an hour counts once: as forced, or else planned, or else other. "
        f"Planned outages that count as other, by their cause: {causes('other')}.",
        "Being normally out is no unavailability, but work or a fault in that time is. Causes "
        f"that say so: {causes('normally_out')}.",
        "Ordinary days are without the forced outages that began on a major event day or in a "
        "named period. The time in service, and the planned and other parts, stay whole.",
        *["Assets are taken as AC."] * (not data.dc_assets and params.dc_assets is None),
    ]
