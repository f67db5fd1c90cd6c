"""Each year's strongest wind, and whether the year is complete enough to count."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints, Times
from gridward.engine.weather.record import DAY, HOUR, MINUTE, seconds_of

_STEPS_SECONDS = MINUTE * np.array([1, 2, 5, 10, 15, 20, 30, 60, 120, 180, 240, 360, 720, 1440])
_TRIED_AT = np.sort(np.arange(400) * (np.sqrt(5) - 1) / 2 % 1)
"""Shares of the way through a year's readings, which fall in step with no routine."""
_ABOUT_AS_OFTEN = 0.7
_YEARS_OF_A_ROUTINE = 3


@dataclass(frozen=True, kw_only=True, eq=False)
class AnnualMaxima:
    """Every year that has a wind reading. A storm year is named after the year it starts in."""

    year: Ints
    speed_ms: Floats
    time: Times
    """Of the maximum; NaT if only the maxima were given."""
    coverage: Floats
    """The share of the expected readings that are there; NaN if only the maxima were given."""
    step_minutes: Floats
    """The interval at which readings were expected."""
    used: Bools

    @property
    def left_out(self) -> dict[int, float]:
        """The coverage of each year that does not count."""
        unused = ~self.used
        return dict(zip(self.year[unused].tolist(), self.coverage[unused].tolist(), strict=True))


@dataclass(frozen=True, kw_only=True, eq=False)
class WindSeries:
    """The readings that have a wind speed, in order of time."""

    time: Times
    speed_ms: Floats
    direction_deg: Floats
    from_gust: Bools
    duration_minutes: Floats
    """Until the next reading, or the next that was expected."""
    year_index: Ints
    """Each reading's place in the annual maxima."""


def annual_maxima(
    time: Times, speed_ms: Floats, *, min_coverage: float, year_start_month: int
) -> tuple[AnnualMaxima, Floats, Ints]:
    """The maxima of readings in order of time, and each reading's minutes and year index."""
    seconds = seconds_of(time)
    years, bounds = _years_spanned(time, year_start_month)
    cuts = np.searchsorted(seconds, bounds)
    present = np.flatnonzero(np.diff(cuts))
    spans = [slice(cuts[index], cuts[index + 1]) for index in present]
    lengths = np.diff(bounds)[present]
    gaps = np.diff(seconds, append=seconds[-1] + DAY)

    def coverage_at(index: int, step: int) -> float:
        # Time covered, not readings counted: a burst of special reports adds nothing.
        return min(1.0, float(np.minimum(gaps[spans[index]], step).sum() / lengths[index]))

    own_steps = [_reporting_step(seconds[span]) for span in spans]
    complete = Counter(
        step
        for index, step in enumerate(own_steps)
        if step and coverage_at(index, step) >= min_coverage
    )
    steps = _expected_steps(own_steps, complete)
    coverage = np.array([coverage_at(index, step) for index, step in enumerate(steps)])
    peaks = [span.start + speed_ms[span].argmax() for span in spans]
    maxima = AnnualMaxima(
        year=years[present],
        speed_ms=speed_ms[peaks],
        time=time[peaks],
        coverage=coverage,
        step_minutes=np.array(steps) / MINUTE,
        used=coverage >= min_coverage,
    )
    readings = np.diff(cuts)[present]
    minutes = np.minimum(gaps, np.repeat(steps, readings)) / MINUTE
    return maxima, minutes, np.repeat(np.arange(len(present)), readings)


def _years_spanned(time: Times, start_month: int) -> tuple[Ints, Ints]:
    """The years, and the seconds at which each starts and the last one ends."""
    first, last = (time[[0, -1]].astype("datetime64[M]").astype(np.int64) - start_month + 1) // 12
    since_1970 = np.arange(first, last + 2)
    starts = (since_1970 * 12 + start_month - 1).astype("datetime64[M]")
    return since_1970[:-1] + 1970, seconds_of(starts)


def _reporting_step(seconds: Ints) -> int:
    """The shortest interval after which readings recur about as often as after any; 0 if none.

    Losses at random lower the recurrence at every interval alike, and special reports recur at
    none, so neither moves the answer.
    """
    tried = seconds[(_TRIED_AT * len(seconds)).astype(np.int64)]
    shortest_gap = np.diff(seconds).min(initial=2 * DAY)
    recurrence = np.zeros(len(_STEPS_SECONDS))
    for index, step in enumerate(_STEPS_SECONDS.tolist()):
        slack = min(step // 10, 3 * MINUTE)
        if step + slack < shortest_gap:
            continue
        earliest = np.searchsorted(seconds, tried + (step - slack))
        found = np.searchsorted(seconds, tried + (step + slack), side="right") > earliest
        recurrence[index] = share = np.count_nonzero(found) / len(tried)
        if share >= _ABOUT_AS_OFTEN and (recurrence[:index] < _ABOUT_AS_OFTEN * share).all():
            return int(step)  # whatever the longer ones show
    if not recurrence.any():
        return 0
    return int(_STEPS_SECONDS[np.argmax(recurrence >= _ABOUT_AS_OFTEN * recurrence.max())])


def _expected_steps(own_steps: list[int], complete: Counter[int]) -> list[int]:
    """The step that each year is held to.

    A year may be coarser than the record's usual step only if several complete years share its
    step; otherwise it is a thin year. Where some years are hourly, none need be finer.
    """
    known = Counter(step for step in own_steps if step)
    usual = min(known, key=lambda step: (-known[step], step), default=DAY)
    routines = {usual} | {step for step, years in complete.items() if years >= _YEARS_OF_A_ROUTINE}
    floor = max((step for step in routines if step <= HOUR), default=min(usual, HOUR))
    return [
        max(step if step in routines or 0 < step < usual else usual, floor) for step in own_steps
    ]
