"""The worst storms of the stored weather."""

import re
from datetime import datetime, timedelta

import numpy as np

from gridward.app.core.instants import instant
from gridward.app.core.options.weather import ConversionOptions
from gridward.app.inputs.station_data import STANDING_WEATHER
from gridward.app.inputs.stations import hazard_settings
from gridward.engine.weather import WeatherRecord, reference_wind
from gridward.engine.weather.conversion import LONGEST_MEAN_MINUTES
from gridward.schema.sql import Connection, Row

_MOMENT = r"\d{4}-\d\d-\d\d(?:T\d\d:\d\d)?"
_REACH = timedelta(hours=36)
_DAYS_A_STORM = 8
"""The most calendar days that can lie too near one storm's peak to have a storm of their own."""


def period_name(start: datetime, end: datetime) -> str:
    """
    >>> period_name(datetime(2007, 1, 17, 6), datetime(2007, 1, 20, 6))
    '2007-01-17T06:00/2007-01-20T06:00'
    """
    return f"{start:%Y-%m-%dT%H:%M}/{end:%Y-%m-%dT%H:%M}"


def period_named(storm: str | None) -> tuple[datetime, datetime] | None:
    """The start and end in UTC, if the name is that of a period of the stored weather."""
    if not (found := re.fullmatch(f"({_MOMENT})/({_MOMENT})", storm or "")):
        return None
    return instant(found[1], "The start"), instant(found[2], "The end")


def worst_storms(
    connection: Connection,
    count: int,
    options: ConversionOptions,
    station: str | None = None,
    within: tuple[datetime, datetime] = (datetime.min, datetime.max),
) -> list[Row]:
    """By the highest reference wind at any station. Each has 36 hours either side to itself."""
    peaks = _daily_peaks(connection, count * _DAYS_A_STORM, options, station, within)
    found: list[Row] = []
    for speed_ms, time, station_id in sorted(peaks, key=lambda peak: (-peak[0], *peak[1:])):
        start, end = time - _REACH, time + _REACH
        is_free = all(end <= other["start_time"] or start >= other["end_time"] for other in found)
        if is_free and len(found) < count:
            period = {"storm_id": period_name(start, end), "start_time": start, "end_time": end}
            found.append(period | {"station_id": station_id, "peak_ms": speed_ms})
    return found


def _daily_peaks(
    connection: Connection,
    days: int,
    options: ConversionOptions,
    station: str | None,
    within: tuple[datetime, datetime],
) -> list[tuple[float, datetime, str]]:
    """The windiest days of each station and way of measuring, within which speeds rank alike."""
    rows = connection.execute(
        f"""WITH readings AS (
            SELECT station_id, time, height_m, averaging_minutes, (wind_speed_ms IS NOT NULL
                    AND coalesce(averaging_minutes, 0) <= {LONGEST_MEAN_MINUTES}) AS is_mean,
                CASE WHEN is_mean THEN wind_speed_ms ELSE gust_ms END AS speed
            {STANDING_WEATHER} AND speed > 0 AND station_id = coalesce(?, station_id)
                AND time BETWEEN ? AND ?
        ), peaks AS (
            -- Of equal speeds the earliest. A pair as the key would take twice as long.
            SELECT station_id, height_m, averaging_minutes, is_mean, max(speed) AS peak,
                arg_max(time, speed - 1e-18 * (epoch_us(time) - epoch_us(time::DATE))) AS peak_time
            FROM readings GROUP BY station_id, height_m, averaging_minutes, is_mean, time::DATE
            QUALIFY row_number() OVER (PARTITION BY station_id, height_m, averaging_minutes, is_mean
                ORDER BY peak DESC, peak_time) <= ?)
        SELECT station_id, peak_time AS time, height_m, averaging_minutes,
            if(is_mean, peak, NULL) AS wind_speed_ms, if(is_mean, NULL, peak) AS gust_ms
        FROM peaks ORDER BY station_id, time""",
        [station, *within, days],
    ).to_arrow_table()
    stations, settings = rows["station_id"].to_numpy(), hazard_settings(options, ConversionOptions)
    peaks = []
    for station_id in np.unique(stations):
        own = rows.filter(stations == station_id).drop_columns("station_id")
        record = WeatherRecord(**{name: own[name].to_numpy() for name in own.column_names})
        speeds = reference_wind(record, settings).speed_ms.tolist()
        times = own["time"].to_pylist()
        peaks += [(v, time, station_id) for v, time in zip(speeds, times, strict=True) if v > 0]
    return peaks
