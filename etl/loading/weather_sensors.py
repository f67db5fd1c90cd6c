"""Naming, as a record is imported, the anemometers that seem dead or stuck."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.arrays import Floats, Ints
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.weather.checks import FEWEST_STUCK_READINGS, anemometer_warnings
from gridward.engine.wording import named
from gridward.etl.reading.cells import as_bools, taken

_SPELLS_TOLD = 3


def sensor_warnings(stations: Sequence[pa.Table]) -> list[Diagnostic]:
    """The longest spells in which a speed never changed, and the other stations that have one."""
    found = []
    for station in (each for each in stations if "wind_speed_ms" in each.column_names):
        if _repeats_itself(station["wind_speed_ms"].drop_null().to_numpy()):
            rows = station.drop_null().sort_by("time")
            spells = anemometer_warnings(rows["time"].to_numpy(), rows["wind_speed_ms"].to_numpy())
            found += [spell.about("Station", rows["station_id"][0].as_py()) for spell in spells]
    found.sort(key=lambda spell: -spell.values["days"])
    told, others = found[:_SPELLS_TOLD], found[_SPELLS_TOLD:]
    if names := list(dict.fromkeys(spell.subjects[0] for spell in others)):
        cause = f"There are shorter spells of an unchanging wind at {named('station', names)}."
        told.append(Diagnostic("more_stuck_anemometers", cause, subjects=names))
    return told


def by_station(readings: pa.Table) -> list[pa.Table]:
    """Times and speeds. Most files give one station after another, and need no sorting."""
    if not len(readings):
        return []
    wanted = ("station_id", "time", "wind_speed_ms")
    readings = readings.select([name for name in wanted if name in readings.column_names])
    ids = readings["station_id"]
    starts = _starts(ids)
    if len(taken(ids, starts).unique()) < len(starts):
        numbers = pc.index_in(ids, ids.unique()).to_numpy()
        readings = readings.take(np.argsort(numbers, kind="stable"))
        starts = _starts(readings["station_id"])
    return [readings.slice(start, end - start) for start, end in pairwise([*starts, len(readings)])]


def _starts(ids: pa.ChunkedArray) -> Ints:
    return np.append(0, np.flatnonzero(as_bools(pc.not_equal(ids[1:], ids[:-1]))) + 1)


def _repeats_itself(speed_ms: Floats) -> bool:
    """A quick test that rules out most records."""
    repeats = np.flatnonzero(speed_ms[1:] == speed_ms[:-1])
    span = FEWEST_STUCK_READINGS - 2
    return bool(np.any(repeats[span:] - repeats[:-span] == span))
