"""From the time on a local clock to UTC, through the changes of daylight saving."""

import datetime as dt
import zoneinfo
from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Bools, Ints
from gridward.engine.diagnostics import phrase
from gridward.engine.errors import InputError
from gridward.etl.reading.cells import Places
from gridward.etl.reading.findings import quoted
from gridward.etl.reading.time_spellings import DAY_US, offset_in

_EPOCH = dt.datetime(1970, 1, 1)
_MICROSECOND = dt.timedelta(microseconds=1)


@dataclass(frozen=True, kw_only=True)
class Localised:
    """Positions are among the times given."""

    utc_us: Ints
    skipped: Ints
    """The clocks never showed these."""
    settled: Ints
    """The clocks showed these twice, and their order tells which is meant."""
    unsettled: Ints
    """The clocks showed these twice, and the first is taken."""


def zone_named(name: str) -> dt.tzinfo:
    """A place, as Europe/Berlin, or a fixed offset, as UTC+1."""
    name = name.strip()
    if name.upper() in ("UTC", "GMT", "Z"):
        return dt.UTC
    if name[-1:].isdigit() and (offset := offset_in(name)) is not None:
        return dt.timezone(offset * _MICROSECOND)
    try:
        return zoneinfo.ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        for known in zoneinfo.available_timezones():
            if known.lower() == name.lower().replace(" ", "_"):
                return zoneinfo.ZoneInfo(known)
    raise InputError(
        phrase(
            "{timezone}: $given is not a time zone, as Europe/Berlin, UTC and UTC+1 are.",
            given=quoted(name),
        )
    )


def abbreviations(zone: dt.tzinfo | None) -> dict[str, int]:
    """What the zone calls its winter and summer time, with their offsets."""
    days = [dt.datetime(2018, month, 15, tzinfo=zone) for month in (1, 7)] if zone else []
    return {day.tzname() or "": (day.utcoffset() or dt.timedelta()) // _MICROSECOND for day in days}


def to_utc(
    local_us: Ints,
    zone: dt.tzinfo,
    *,
    series: Places | None = None,
    not_before_us: Ints | None = None,
) -> Localised:
    """`series` tells apart the stations or assets whose rows each run in order of time."""
    first_us, second_us, changing = _offsets(local_us, zone)
    utc_us = local_us - first_us
    gain_us = first_us[changing] - second_us
    repeated, extra_us = changing[gain_us > 0], gain_us[gain_us > 0]
    is_known, is_late = np.zeros((2, len(repeated)), bool)
    if len(repeated):
        is_known, is_late = _by_order(utc_us, repeated, extra_us, series)
    if not_before_us is not None:
        lead_us = not_before_us[repeated] - utc_us[repeated]
        must_be_late = ~is_known & (lead_us > 0) & (lead_us <= extra_us)
        is_known, is_late = is_known | must_be_late, is_late | must_be_late
    utc_us[repeated] += extra_us * is_late
    return Localised(
        utc_us=utc_us,
        skipped=changing[gain_us < 0],
        settled=repeated[is_known],
        unsettled=repeated[~is_known],
    )


def _offsets(local_us: Ints, zone: dt.tzinfo) -> tuple[Ints, Ints, Ints]:
    """Every time's first offset; then the second offset, and position, of those near a change."""

    def offsets(times_us: Ints, fold: int) -> Ints:
        clocks = ((_EPOCH + t * _MICROSECOND).replace(fold=fold) for t in times_us.tolist())
        found = [(zone.utcoffset(clock) or dt.timedelta()) // _MICROSECOND for clock in clocks]
        return np.array(found, np.int64)

    days = (local_us // DAY_US).astype(np.int32)
    first_day = int(days.min())
    days -= first_day
    at_start, at_end = np.zeros((2, days.max() + 1), np.int64)
    at_end[days] = 1
    used = np.flatnonzero(at_end)
    at_start[used] = offsets((used + first_day) * DAY_US, 0)
    at_end[used] = offsets((used + first_day + 1) * DAY_US - 1, 1)
    first_us = at_start[days]
    changing = np.flatnonzero((at_start != at_end)[days])
    times_us, places = np.unique(local_us[changing], return_inverse=True)
    first_us[changing] = offsets(times_us, 0)[places]
    return first_us, offsets(times_us, 1)[places], changing


def _by_order(
    early_us: Ints, repeated: Ints, extra_us: Ints, series: Places | None
) -> tuple[Bools, Bools]:
    series = np.zeros(len(early_us), np.int32) if series is None else series
    order = np.argsort(series, kind="stable")
    is_repeated = np.zeros(len(order), bool)
    is_repeated[repeated] = True
    places = np.flatnonzero(is_repeated[order])
    rows = order[places]
    breaks = (np.diff(places) > 1) | (np.diff(series[rows]) != 0)
    breaks |= abs(np.diff(early_us[rows])) > DAY_US
    is_known, is_late = np.zeros((2, len(repeated)), bool)
    for run in np.split(places, np.flatnonzero(breaks) + 1):
        own = series[order[run[0]]]
        before, after = (
            early_us[near[series[near] == own]]
            for near in (order[max(run[0] - 2, 0) : run[0]], order[run[-1] + 1 : run[-1] + 3])
        )
        among = np.searchsorted(repeated, order[run])
        times_us, shift_us = early_us[order[run]], int(extra_us[among[0]])
        forward = _second_pass(before, times_us, after, shift_us)
        backward = _second_pass(after[::-1], times_us[::-1], before[::-1], shift_us)
        if forward is not None and backward is None:
            is_known[among], is_late[among] = True, forward
        elif backward is not None and forward is None:
            is_known[among], is_late[among] = True, backward[::-1]
    return is_known, is_late


def _second_pass(before: Ints, times_us: Ints, after: Ints, shift_us: int) -> Bools | None:
    """Which times follow the one step back of the clock, if that puts them all in order."""
    back = np.flatnonzero(np.diff(times_us) <= 0)
    if len(back) != 1:
        return None
    is_late: Bools = np.arange(len(times_us)) > back[0]
    steps = np.diff(np.concatenate([before, times_us + shift_us * is_late, after]))
    # The same time twice may be a duplicate, unless the rows around it keep the same beat.
    is_twice = times_us[back[0]] == times_us[back[0] + 1]
    if (steps <= 0).any() or (is_twice and (steps == shift_us).sum() < 2):
        return None
    return is_late
