"""What lines went through, kept small: hours by week and speed to fit on, and days to judge on."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.evidence.history import StationWind, wind_history
from gridward.engine.weather.record import DAY, HOUR, seconds_of

_STEP_MS = 0.25
SPEEDS_MS = np.arange(0, 150 + _STEP_MS, _STEP_MS)
WEEKS_PER_YEAR = 53
"""Weeks count from each New Year, so that none lies in two years."""
_ONE_EVENT = np.timedelta64(1, "h")
_WINDY_QUANTILE = 0.95


class StationDays:
    """A station's wind by UTC day. A reading belongs to the day in which it begins to hold."""

    def __init__(self, wind: StationWind) -> None:
        self.wind = wind
        self.day, first, row = np.unique(wind.since // DAY, return_index=True, return_inverse=True)
        speed_ms = wind.speed_ms[wind.level]
        self.since, self.until = wind.since[first], np.maximum.reduceat(wind.until, first)
        self.week = _week_of(self.since)
        self.hours = _by_speed(row, speed_ms, (wind.until - wind.since) / HOUR, len(first))
        """By [day, speed]."""
        peak_ms = np.maximum.reduceat(speed_ms, first)
        self.is_windy: Bools = peak_ms > np.quantile(peak_ms, _WINDY_QUANTILE)


@dataclass(frozen=True, kw_only=True, eq=False)
class TripHistory:
    week: Ints
    hours: csr_array
    """In service, by [week, speed], as are the trips."""
    trips: csr_array
    without_reading: int
    station: StationDays
    is_judged: Bools
    """By the station's day: the line began it in service, and the log covers it."""
    has_tripped: Bools


@dataclass(frozen=True, kw_only=True, eq=False)
class TripLine:
    line_class: str
    length_km: float | None = None
    history: TripHistory | None = None


def trip_history(
    station: StationDays,
    *,
    periods: ArrayLike,
    outage_start: ArrayLike,
    outage_end: ArrayLike,
    selected: ArrayLike = True,
) -> TripHistory | None:
    """As `wind_history`, in `periods`, which are rising pairs of times. None with no exposure.

    Trips within an hour of each other are one, or a line that recloses five times on one fault
    would seem five times as likely to trip.
    """
    ends = np.asarray(periods, "datetime64[s]").ravel()
    if not len(ends):
        return None
    start, end = (np.asarray(times, "datetime64[s]") for times in (outage_start, outage_end))
    chosen = np.broadcast_to(np.asarray(selected, bool), start.shape)
    met = wind_history(
        station.wind,
        since=ends[0],
        until=ends[-1],
        gaps=ends[1:-1],
        outage_start=start,
        outage_end=np.where(chosen, np.maximum(end, start + _ONE_EVENT), end),
        selected=chosen,
    )
    if not len(met.hours):
        return None
    week, row = np.unique(_week_of(met.since), return_inverse=True)
    speed_ms, tripped = met.speed_ms[met.level], met.outage_reading

    # A day is forecast from all its wind. Its time in service would give away that it tripped.
    period = np.searchsorted(seconds_of(ends), station.since, side="right")
    is_covered = (period % 2 == 1) & (period == np.searchsorted(seconds_of(ends), station.until))
    taken_out = seconds_of(start[~chosen & ~(end - start <= _ONE_EVENT)])
    is_whole = ~np.isin(station.day, taken_out // DAY)
    return TripHistory(
        week=week,
        hours=_by_speed(row, speed_ms, met.hours, len(week)),
        trips=_by_speed(row[tripped], speed_ms[tripped], np.ones(len(tripped)), len(week)),
        without_reading=int(met.without_reading.sum()),
        station=station,
        is_judged=is_covered & is_whole & np.isin(station.since, met.since),
        has_tripped=np.isin(station.day, met.since[tripped] // DAY),
    )


def _week_of(seconds: Floats) -> Ints:
    day = (seconds // DAY).astype(np.int64).astype("datetime64[D]")
    year = day.astype("datetime64[Y]")
    return np.asarray(year.astype(np.int64) * WEEKS_PER_YEAR + (day - year).astype(np.int64) // 7)


def _by_speed(row: Ints, speed_ms: Floats, values: Floats, rows: int) -> csr_array:
    level = np.rint(speed_ms / _STEP_MS).clip(max=len(SPEEDS_MS) - 1)
    cells = row.astype(np.int32), level.astype(np.int32)
    return csr_array((values, cells), shape=(rows, len(SPEEDS_MS))).copy()  # drops the spare room
