"""Picking, from amounts that overlap, those that count each drop once."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.arrays import Bools, Floats, Ints, Times

_STATION_STRIDE_MINUTES = 10**10
"""Puts each station's times in a range of their own, so that all can be handled at once."""


def station_numbers(station_id: pa.Array) -> Ints:
    return np.asarray(pc.index_in(station_id, station_id.unique()), np.int64)


def of_routine_reports(rows: pa.Table) -> Floats:
    """An airport's hourly amounts. Dry hours may be blank, so all reports show the routine."""
    time, station = rows["time"].to_numpy(), station_numbers(rows["station_id"])
    amount_mm = np.asarray(rows["precipitation_mm"].to_numpy(), dtype=float)
    frequent, group, minute = _frequent_minutes(time, station, np.ones(len(rows), dtype=bool))
    hourly = frequent[group, minute] & ~np.isnan(amount_mm)
    return np.where(is_routine(time, station, hourly), amount_mm, np.nan)


def is_routine(time: Times, station: Ints, among: Bools) -> Bools:
    """The reports at the minute of the hour that is usual for their station and month.

    An airport's special reports give the rain so far in the hour, which its routine report
    repeats. Where it reports several times an hour, the last closes the hour.
    """
    frequent, group, minute = _frequent_minutes(time, station, among)
    routine_minute = 59 - frequent[:, ::-1].argmax(axis=1)
    return np.asarray(among & (minute == routine_minute[group]))


def _frequent_minutes(time: Times, station: Ints, among: Bools) -> tuple[Bools, Ints, Ints]:
    """A table by station's month and minute of the hour, and each report's place in it."""
    minute = (time.astype("datetime64[m]").view(np.int64) - 1) % 60
    month = time.astype("datetime64[M]").view(np.int64)
    groups, group = np.unique(station * _STATION_STRIDE_MINUTES + month, return_inverse=True)
    counts = np.bincount((group * 60 + minute)[among], minlength=len(groups) * 60).reshape(-1, 60)
    return counts > 0.8 * counts.max(axis=1, keepdims=True), group, minute


def without_overlap(time: Times, station: Ints, amounts_by_hours: Mapping[int, Floats]) -> Floats:
    """One amount a row, or NaN. A longer period counts only where no shorter one touches it."""
    end = time.astype("datetime64[m]").view(np.int64) + station * _STATION_STRIDE_MINUTES
    chosen, start = np.full(len(time), np.nan), end.copy()
    in_order = np.argsort(end, kind="stable")
    for hours, amounts in sorted(amounts_by_hours.items()):
        taken = in_order[~np.isnan(chosen[in_order])]
        rows = in_order[~np.isnan(amounts[in_order])]
        next_taken = np.searchsorted(end[taken], end[rows] - 60 * hours, side="right")
        rows = rows[np.append(start[taken], np.inf)[next_taken] >= end[rows]]
        rows = rows[_apart(end[rows], 60 * hours)]
        chosen[rows], start[rows] = amounts[rows], end[rows] - 60 * hours
    return chosen


def _apart(ends: Ints, minutes: int) -> Bools:
    """Of periods in order, each that starts once the last one kept has ended."""
    kept = np.diff(ends, prepend=-np.inf) >= minutes
    last_kept = 0
    for index in np.flatnonzero(~kept):
        last_kept = ends[index - 1] if kept[index - 1] else last_kept
        kept[index] = ends[index] - last_kept >= minutes
    return np.asarray(kept)
