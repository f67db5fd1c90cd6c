"""One storm's winds, from the stored weather or from `winds`, as the engine's readings."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.app.core.options.weather import WindOptions
from gridward.app.core.remarks import gathered
from gridward.app.core.results import Inputs
from gridward.app.core.validation import unknown
from gridward.app.inputs.stations import RECORD_COLUMNS, hazard_settings
from gridward.engine.arrays import Floats, Ints
from gridward.engine.diagnostics import Diagnostic, caveat, phrase
from gridward.engine.errors import InputError
from gridward.engine.fleet import Readings
from gridward.engine.grid.winds import WindSeries
from gridward.engine.weather import WeatherRecord, estimate_ice, reference_wind
from gridward.schema.sql import fetch_column, fetch_rows

_LONGEST = timedelta(days=31)
_LONG = timedelta(days=7)
_ICE_LEAD = timedelta(days=30)
"""Ice stays until a thaw, so it may have formed well before the storm."""
LONG_GAP_HOURS = 6
_ALL_DIRECTIONS_DEG = np.arange(0.0, 180, 5)


@dataclass(kw_only=True)
class StormWinds:
    name: str
    times: list[datetime] = field(default_factory=list)
    """Among them the first and the last reading's."""
    by_station: dict[str, Readings] = field(default_factory=dict)
    series: dict[str, WindSeries] = field(default_factory=dict)
    """Of a past storm, by station, with the recent readings that still hold at its start."""
    by_line: dict[str, pa.Table] = field(default_factory=dict)
    """The rows that name a tower."""
    assumptions: dict[str, list[str]] = field(default_factory=dict)
    warnings: dict[str, list[Diagnostic]] = field(default_factory=dict)
    """By station, as are the assumptions."""
    general_warnings: list[Diagnostic] = field(default_factory=list)

    def remarks(self, used: set[str]) -> tuple[list[Diagnostic], list[Diagnostic]]:
        """The assumptions and warnings that concern these stations."""
        assumptions, warnings = (
            gathered("Station", {name: found[name] for name in sorted(used & set(found))})
            for found in (self.assumptions, self.warnings)
        )
        return assumptions, [*self.general_warnings, *warnings]


def read_named(inputs: Inputs, storm: str) -> pa.Table:
    inputs.use("winds", storm)
    rows = inputs.connection.execute(
        """SELECT station_id, line_id, tower_id, time, wind_speed_ms, wind_direction_deg,
            coalesce(ice_mm, 0) AS ice_mm
        FROM winds WHERE storm_id = ? ORDER BY ALL""",
        [storm],
    ).to_arrow_table()
    if not len(rows):
        known = fetch_column(inputs.connection, "SELECT DISTINCT storm_id FROM winds ORDER BY 1")
        raise unknown("storm", storm, known, phrase("Load its winds with {command:import winds}."))
    return rows


def named_winds(storm: str, rows: pa.Table) -> StormWinds:
    winds = StormWinds(name=storm, by_line=_split(rows, "line_id"))
    winds.times = [time for time in pc.min_max(rows["time"]).as_py().values() if time]
    for station_id, own in _split(rows, "station_id").items():
        winds.by_station[station_id] = readings_of(own)
    winds.general_warnings += _direction_warnings(rows["wind_direction_deg"].null_count)
    return winds


def readings_of(rows: pa.Table, tower: Ints | None = None) -> Readings:
    names = "wind_speed_ms", "wind_direction_deg", "ice_mm"
    speed_ms, direction_deg, ice_mm = (rows[name].to_numpy() for name in names)
    return _readings(speed_ms, direction_deg, ice_mm, tower)


def read_period(inputs: Inputs, start: datetime, end: datetime) -> tuple[pa.Table, dict[str, str]]:
    """The readings of all stations, and the stations' caveats."""
    if not start < end <= start + _LONGEST:
        raise InputError(
            f"A storm cannot run from {start} to {end}.",
            fix=phrase(
                "{end} must come after {start}, by $days days at most; for longer spans use "
                "{command:fleet risk}.",
                days=_LONGEST.days,
            ),
        )
    inputs.use("weather")
    rows = inputs.connection.execute(
        f"""SELECT station_id, {RECORD_COLUMNS} FROM weather
        WHERE time BETWEEN ? AND ? ORDER BY station_id, time""",
        [max(start, datetime.min + _ICE_LEAD) - _ICE_LEAD, end],
    ).to_arrow_table()
    caveats = fetch_rows(inputs.connection, "FROM stations WHERE caveat IS NOT NULL")
    return rows, {row["station_id"]: row["caveat"] for row in caveats}


def past_winds(
    rows: pa.Table,
    caveats: Mapping[str, str],
    start: datetime,
    end: datetime,
    options: WindOptions,
    *,
    feels_ice: bool = True,
) -> StormWinds:
    settings = hazard_settings(options, WindOptions)
    winds = StormWinds(name=f"{start:%Y-%m-%d %H:%M} to {end:%Y-%m-%d %H:%M} UTC")
    for station_id, own in _split(rows, "station_id").items():
        own = own.drop_columns("station_id")
        record = WeatherRecord(**{name: own[name].to_numpy() for name in own.column_names})
        speed_ms = reference_wind(record, settings).speed_ms
        during = record.time >= np.datetime64(start)
        used = during & ~np.isnan(speed_ms)
        if not used.any():
            continue
        ice = estimate_ice(record, speed_ms, assume_liquid=settings.assume_liquid)
        direction_deg, time = record.wind_direction_deg[used], record.time[used]
        winds.by_station[station_id] = _readings(
            speed_ms[used], direction_deg, ice.thickness_mm[used]
        )
        hour = (record.time - np.datetime64(start)) / np.timedelta64(1, "h")
        held = (hour >= -LONG_GAP_HOURS) & ~np.isnan(speed_ms)
        winds.series[station_id] = WindSeries(
            hour=hour[held],
            speed_ms=speed_ms[held],
            direction_deg=record.wind_direction_deg[held],
            ice_mm=ice.thickness_mm[held],
        )
        winds.times += time[[0, -1]].tolist()
        # Again without the weeks before, so that the remarks count the storm's own readings.
        own = own.filter(during)
        storm = WeatherRecord(**{name: own[name].to_numpy() for name in own.column_names})
        converted = reference_wind(storm, settings)
        winds.assumptions[station_id] = list(converted.conversions)
        winds.warnings[station_id] = [
            *([caveat(caveats[station_id])] if station_id in caveats else []),
            *_gap_warnings([start, *time.tolist(), end]),
            *_direction_warnings(np.isnan(direction_deg[speed_ms[used] > 0]).sum()),
            *converted.warnings,
            *(ice.warnings if feels_ice else []),
        ]
    if not winds.by_station:
        raise InputError(
            f"No station has a wind reading from {winds.name}.",
            fix="The view station_records gives the extent of each record; "
            "{command:import weather} loads more.",
        )
    if end - start > _LONG:
        days = (end - start).days
        text = f"All {days} days count as one storm, in which a tower has one strength."
        winds.general_warnings.append(Diagnostic("long_storm", text))
    return winds


def _gap_warnings(times: list[datetime]) -> list[Diagnostic]:
    hours = np.diff(np.array(times, "datetime64[s]")).max() / np.timedelta64(1, "h")
    text = f"The record has no wind for {hours:.0f} hours on end, so it may miss the storm's peak."
    return [Diagnostic("gap_in_storm", text, severity=hours)] if hours > LONG_GAP_HOURS else []


def _direction_warnings(count: int) -> list[Diagnostic]:
    text = f"Winds without a direction were taken from each tower's worst: {count:,}."
    return [Diagnostic("worst_direction", text, severity=count)] if count else []


def _readings(
    speed_ms: Floats, direction_deg: Floats, ice_mm: Floats, tower: Ints | None = None
) -> Readings:
    """A reading without a direction comes from all, so that the worst governs."""
    missing = np.isnan(direction_deg)
    copies = np.repeat(np.flatnonzero(missing), len(_ALL_DIRECTIONS_DEG))
    source = np.append(np.flatnonzero(~missing), copies)
    return Readings(
        speed_ms=speed_ms[source],
        direction_deg=np.append(
            direction_deg[~missing], np.tile(_ALL_DIRECTIONS_DEG, missing.sum())
        ),
        ice_mm=ice_mm[source],
        tower=None if tower is None else tower[source],
    )


def _split(rows: pa.Table, column: str) -> dict[str, pa.Table]:
    """Rows that have the same value in the column must stand together."""
    runs = pc.run_end_encode(rows[column].combine_chunks())
    ends = runs.run_ends.to_pylist()
    return {
        name: rows.slice(start, end - start)
        for name, start, end in zip(runs.values.to_pylist(), [0, *ends], ends, strict=False)
        if name is not None
    }
