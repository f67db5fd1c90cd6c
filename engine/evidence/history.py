"""A line's outages joined to its station's wind.

One rule gives an instant its wind: the nearest reading, if that is within reach. Outages and
exposure both follow it, so a rate does not depend on how often the station reports.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.checks import require_positive
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.weather.checks import anemometer_warnings
from gridward.engine.weather.conversion import reference_wind
from gridward.engine.weather.record import DAY, HOUR, MINUTE, WeatherRecord, seconds_of
from gridward.engine.weather.settings import HazardSettings
from gridward.engine.wording import counted

REACH_MINUTES = 30.0

_LONGEST_GUST_PERIOD = 3 * HOUR
_WEEK = 7 * DAY


@dataclass(frozen=True, kw_only=True, eq=False)
class StationWind:
    """Spells of known wind, one a reading, in seconds since 1970."""

    since: Floats
    until: Floats
    speed_ms: Floats
    """Each different speed once, rising."""
    level: Ints
    """Each spell's place in `speed_ms`."""
    conversions: tuple[str, ...]
    warnings: tuple[Diagnostic, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class WindHistory:
    """What one line went through. Each outage is in exactly one of the four masks."""

    speed_ms: Floats
    """Each different speed once, rising."""
    level: Ints
    week: Ints
    since: Floats
    hours: Floats
    """For each reading that the line met: its place in `speed_ms`, week, start and time exposed."""
    outage_reading: Ints
    """For each counted outage, its place among those readings."""
    counted: Bools
    outside_period: Bools
    while_out: Bools
    """It began while the line was out already, and so is part of that outage."""
    without_reading: Bools
    hours_in_service: float
    """With or without a reading."""

    @property
    def exposure_hours(self) -> Floats:
        """At each speed."""
        return np.bincount(self.level, self.hours, len(self.speed_ms)).astype(float)

    def outages(self, among: Bools | None = None) -> Ints:
        """Counted outages at each speed; `among` has a value for each outage that was given."""
        readings = self.outage_reading[slice(None) if among is None else among[self.counted]]
        return np.bincount(self.level[readings], minlength=len(self.speed_ms))


def station_wind(
    record: WeatherRecord,
    settings: HazardSettings | None = None,
    *,
    reach_minutes: float = REACH_MINUTES,
) -> StationWind:
    """The reference wind, each reading standing for the instants that are nearest to it."""
    require_positive("The reach of a reading", reach_minutes)
    reference = reference_wind(record, settings)
    rows = np.flatnonzero(~np.isnan(reference.speed_ms))
    gaps = np.diff(seconds_of(record.time[rows]), prepend=-np.inf, append=np.inf)
    untimed = reference.from_gust[rows] & (
        (np.minimum(gaps[:-1], gaps[1:]) > _LONGEST_GUST_PERIOD)
        | (record.averaging_minutes[rows] * MINUTE > _LONGEST_GUST_PERIOD)
    )
    rows, conversions = rows[~untimed], list(reference.conversions)
    if len(rows) == 0:
        raise InputError(
            "The record does not say when the wind blew. It needs means over an hour or less, or "
            "gusts at least every three hours."
        )
    if untimed.any():
        conversions.append(
            f"Left out {counted(untimed.sum(), 'gust')} that may have blown at any time in over "
            "three hours."
        )
    seconds = seconds_of(record.time[rows]).astype(float)
    reach = np.minimum(np.diff(seconds, prepend=-np.inf, append=np.inf) / 2, reach_minutes * MINUTE)
    speeds, level = np.unique(reference.speed_ms[rows].round(2), return_inverse=True)
    measured_ms = np.where(reference.from_gust, record.gust_ms, record.wind_speed_ms)[rows]
    return StationWind(
        since=seconds - reach[:-1],
        until=seconds + reach[1:],
        speed_ms=speeds,
        level=level,
        conversions=tuple(conversions),
        warnings=(*reference.warnings, *anemometer_warnings(record.time[rows], measured_ms)),
    )


def wind_history(
    wind: StationWind,
    *,
    since: ArrayLike,
    until: ArrayLike,
    outage_start: ArrayLike,
    outage_end: ArrayLike,
    selected: ArrayLike = True,
    gaps: ArrayLike = (),
) -> WindHistory:
    """Join outages to the wind over the period in which the line stood and the log ran.

    Times are UTC, and an end of NaT is still open. A line that is out cannot trip, so its time out
    is no exposure. Outages that are not `selected`, such as planned ones, only take away exposure,
    and are in none of the masks. `gaps` are pairs of times between which the log did not run.
    """
    first, last = (float(_seconds(time).item()) for time in (since, until))
    start, end = _seconds(outage_start), _seconds(outage_end)
    if not first < last or start.shape != end.shape or not np.all(start <= end):
        raise InputError(
            "The period must end after it begins, and each outage needs a start, and an end (or "
            "NaT) that is not before it."
        )
    chosen = np.broadcast_to(np.asarray(selected, dtype=bool), start.shape)
    is_first, _, _ = _times_out(start, end, chosen)
    gap_start, gap_end = _seconds(gaps).reshape(-1, 2).T
    _, out_since, out_until = _times_out(
        np.append(start, gap_start),
        np.append(end, gap_end),
        np.append(chosen, np.zeros(len(gap_end), bool)),
    )

    edges = np.concatenate([[first], np.column_stack([out_since, out_until]).ravel(), [last]])
    edges = edges.clip(first, last)
    lengths = np.diff(edges) * (np.arange(len(edges) - 1) % 2 == 0)
    in_service = np.concatenate([[0], np.cumsum(lengths)])
    exposed = np.interp(wind.until, edges, in_service) - np.interp(wind.since, edges, in_service)

    # An outage on the border of two spells takes the earlier, in which the line was still in.
    spell = np.searchsorted(wind.until, start).clip(max=len(wind.until) - 1)
    spell += (exposed[spell] <= 0) & (wind.until[spell] == start) & (spell < len(exposed) - 1)
    has_wind = (wind.since[spell] <= start) & (start <= wind.until[spell]) & (exposed[spell] > 0)
    in_gap = ((gap_start <= start[:, None]) & (start[:, None] < gap_end)).any(axis=1)
    inside = (first <= start) & (start < last) & ~in_gap
    begins = chosen & inside & is_first
    kept = np.flatnonzero(exposed > 0)
    is_met = np.bincount(wind.level[kept], minlength=len(wind.speed_ms)) > 0
    return WindHistory(
        speed_ms=wind.speed_ms[is_met],
        level=(is_met.cumsum() - 1)[wind.level[kept]],
        week=(wind.since[kept].clip(min=first) - first).astype(np.int64) // _WEEK,
        since=wind.since[kept],
        hours=exposed[kept] / HOUR,
        outage_reading=np.searchsorted(kept, spell[begins & has_wind]),
        counted=begins & has_wind,
        outside_period=chosen & ~inside,
        while_out=chosen & inside & ~is_first,
        without_reading=begins & ~has_wind,
        hours_in_service=float(in_service[-1] / HOUR),
    )


def _seconds(time: ArrayLike) -> Floats:
    """NaT is infinitely late."""
    times = np.atleast_1d(np.asarray(time, dtype="datetime64[s]"))
    return np.where(np.isnat(times), np.inf, seconds_of(times))


def _times_out(start: Floats, end: Floats, chosen: Bools) -> tuple[Bools, Floats, Floats]:
    """Which outages begin a time out, and those times. Outages that overlap or touch make one."""
    order = np.lexsort((-end, ~chosen, start))
    out_until = np.maximum.accumulate(end[order])
    begins = start[order] > np.concatenate([[-np.inf], out_until])[:-1]
    is_first = np.zeros(len(start), dtype=bool)
    is_first[order] = begins
    return is_first, start[order][begins], out_until[np.roll(begins, -1)]
