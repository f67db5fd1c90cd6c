"""Major event days, by the 2.5 beta method of IEEE 1366."""

import math
import statistics
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from gridward.engine.diagnostics import Diagnostic
from gridward.engine.wording import listed

DEVIATIONS = 2.5
YEARS_BEFORE = 5
_FEW_DAYS = 30


@dataclass(frozen=True, kw_only=True)
class YearThreshold:
    year: int
    threshold: float | None
    """None where fewer than two days are above 0."""
    from_years: tuple[int, ...]
    """Those before it that have such days; failing that, the year itself."""
    days: int
    """The days above 0 that it rests on."""


@dataclass(frozen=True, kw_only=True)
class MajorDays:
    days: tuple[date, ...]
    thresholds: Mapping[int, YearThreshold]
    warnings: tuple[Diagnostic, ...]


def major_day_threshold(daily: Iterable[float]) -> float | None:
    """Of daily SAIDI, or of a daily count of outages. Days of 0 are left out.

    >>> round(major_day_threshold([1, 2, 4, 8, 0]), 5)
    26.49202
    """
    values = [value for value in daily if value > 0]
    if len(values) < 2:
        return None
    logs = [math.log(value) for value in values]
    threshold = math.exp(statistics.fmean(logs) + DEVIATIONS * statistics.stdev(logs))
    return max(threshold, min(values))  # rounding must not make every one of equal days major


def major_days(daily: Mapping[date, float], years: Iterable[int]) -> MajorDays:
    """The major days of `years`. `daily` holds them whole, and the five years before.

    No threshold rests on a later year, so a closed year keeps its days as the log grows.
    """
    by_year: dict[int, list[float]] = {}
    for day, value in daily.items():
        if value > 0:
            by_year.setdefault(day.year, []).append(value)
    thresholds = {year: _threshold_of(year, by_year) for year in sorted(set(years))}
    limits = {year: each.threshold or math.inf for year, each in thresholds.items()}
    days = sorted(day for day, value in daily.items() if value > limits.get(day.year, math.inf))
    judged = [each for year, each in thresholds.items() if year in by_year]
    return MajorDays(days=tuple(days), thresholds=thresholds, warnings=_doubts(judged))


def _threshold_of(year: int, by_year: Mapping[int, list[float]]) -> YearThreshold:
    used = [before for before in range(year - YEARS_BEFORE, year) if before in by_year]
    if sum(len(by_year[before]) for before in used) < 2:
        used = [year]
    values = [value for each in used for value in by_year.get(each, ())]
    return YearThreshold(
        year=year, threshold=major_day_threshold(values), from_years=tuple(used), days=len(values)
    )


def _doubts(thresholds: Sequence[YearThreshold]) -> tuple[Diagnostic, ...]:
    known = [each for each in thresholds if each.threshold is not None]
    cases = (
        (
            "no_major_day_threshold",
            [each for each in thresholds if each.threshold is None],
            "No day of {} is judged major: a threshold needs two days with an event.",
        ),
        (
            "major_days_from_own_year",
            [each for each in known if each.from_years == (each.year,)],
            "The threshold for major event days in {} comes from that year itself, as the five "
            "years before it have too few events in the log.",
        ),
        (
            "few_days_for_threshold",
            [each for each in known if each.days < _FEW_DAYS],
            f"The threshold for major event days in {{}} rests on fewer than {_FEW_DAYS} days with "
            "an event, and is rough.",
        ),
    )
    return tuple(
        Diagnostic(code, sentence.format(listed([str(each.year) for each in found])))
        for code, found, sentence in cases
        if found
    )
