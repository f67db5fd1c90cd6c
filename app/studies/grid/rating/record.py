"""A line's rating over a station's stored record, in a few figures."""

import calendar
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from gridward.app.core.instants import instant
from gridward.app.core.results import Inputs
from gridward.app.core.validation import unknown
from gridward.app.export.numbers import percent
from gridward.app.studies.estimates import with_ends
from gridward.app.studies.grid.rating import RatingPlaceOptions
from gridward.app.studies.rows import rows_of
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.grid.thermal import Conductor, RatingSeries, Span, rating_series
from gridward.engine.grid.thermal.conductor import megavolt_amperes
from gridward.engine.weather import WeatherRecord
from gridward.schema.results.grid_rating import LowRating, RatingMonth, RatingPercentile
from gridward.schema.sql import Row, fetch_column

_COLUMNS = "time, wind_speed_ms, wind_direction_deg, height_m, averaging_minutes, temperature_c"
_PERCENTILES = (0, 1, 2, 5, 10, 25, 50, 75, 95, 100)
_WORST_DAYS = 10
_FAIR_COVERAGE = 0.9
_MANY_CALMS = 0.01
_LACKS = {
    "without_wind": "no mean wind",
    "long_means": "a mean over more than an hour",
    "without_temperature": "no temperature",
}


class StoredRecord(NamedTuple):
    station_id: str
    station: Row
    readings: pa.Table


def read_record(inputs: Inputs, station_id: str, period: RatingPlaceOptions) -> StoredRecord:
    start = datetime.min if period.start is None else instant(period.start, "The first day")
    end = datetime.max if period.end is None else instant(period.end, "The end")
    inputs.use("weather", station_id)
    readings = inputs.connection.execute(
        f"""SELECT {_COLUMNS} FROM weather
        WHERE station_id = ? AND time >= ? AND time < ? ORDER BY time""",
        [station_id, start, end],
    ).to_arrow_table()
    if not len(readings):
        query = "SELECT DISTINCT station_id FROM weather ORDER BY 1"
        known = fetch_column(inputs.connection, query)
        if station_id in known:
            raise InputError(f"Station {station_id} has no reading in that period. Widen it.")
        way_out = "Load its record with {command:import weather}."
        raise unknown("weather record for station", station_id, known, way_out)
    return StoredRecord(station_id, inputs.row("stations", station_id=station_id), readings)


def over_record(
    conductor: Conductor, span: Span, data: StoredRecord, static_a: float, voltage_kv: float | None
) -> Row:
    """The fields of the result that come from the record."""
    table = data.readings
    record = WeatherRecord(**{name: table[name].to_numpy() for name in table.column_names})
    try:
        series = rating_series(conductor, record, span)
    except InputError as error:
        raise error.about("Station", data.station_id) from None
    duration = [
        RatingPercentile(
            percentile=percentile,
            rating_a=current_a,
            rating_mva=voltage_kv and megavolt_amperes(current_a, voltage_kv=voltage_kv),
            times_static=current_a / static_a,
        )
        for percentile, current_a in enumerate(series.percentiles_a(range(101)))
    ]
    share, months = series.share_below(static_a), _months(series, static_a)
    period_hours = (series.time[-1] - series.time[0]) / np.timedelta64(1, "h") + series.hours[-1]
    coverage = min(1.0, series.hours.sum() / period_hours)
    below = f"for {percent(share, 2)} of the time" if share else "at no time"
    return {
        "verdict": f"In the weather of station {data.station_id}, the line's median rating is "
        f"{duration[50].rating_a:,.0f} A. The rating is below the static {static_a:,.0f} A "
        f"{below}.",
        "warnings": list(_warnings(series, span, len(record), coverage)),
        "assumptions": _assumptions(span),
        "rating_a": duration[50].rating_a,
        **with_ends("share_below_static", share, series.share_below_interval(static_a)),
        "first_time": series.time[0].item(),
        "last_time": series.time[-1].item(),
        "coverage": coverage,
        "readings": len(record),
        "readings_rated": len(series.time),
        **{name: getattr(series, name) for name in _LACKS},
        "without_direction": series.without_direction,
        "percentiles": [duration[percentile] for percentile in _PERCENTILES],
        "months": months,
        "lowest": _lowest(series, record, span),
        "duration": duration,
    }


def _months(series: RatingSeries, static_a: float) -> list[RatingMonth]:
    of_reading, rows = series.month, []
    for month in np.flatnonzero(np.bincount(of_reading)).tolist():
        chosen = of_reading == month
        lowest, low, median, high = series.percentiles_a((0, 5, 50, 95), chosen)
        rows.append(
            RatingMonth(
                month=month,
                readings=chosen.sum(),
                lowest_a=lowest,
                percentile_5_a=low,
                median_a=median,
                percentile_95_a=high,
                share_below_static=series.share_below(static_a, chosen),
            )
        )
    return rows


def _lowest(series: RatingSeries, record: WeatherRecord, span: Span) -> list[LowRating]:
    day = series.time.astype("datetime64[D]")
    starts = np.flatnonzero(np.append(True, day[1:] != day[:-1]))
    ends, daily_a = np.append(starts[1:], len(day)), np.minimum.reduceat(series.rating_a, starts)
    days = np.argsort(daily_a, kind="stable")[:_WORST_DAYS]
    times = series.time[[starts[n] + series.rating_a[starts[n] : ends[n]].argmin() for n in days]]
    readings, air_c = np.searchsorted(record.time, times), span.temperature_c
    return rows_of(
        LowRating,
        time=times,
        rating_a=daily_a[days],
        wind_speed_ms=record.wind_speed_ms[readings],
        wind_direction_deg=record.wind_direction_deg[readings],
        temperature_c=record.temperature_c[readings] if air_c is None else air_c,
    )


def _warnings(
    series: RatingSeries, span: Span, readings: int, coverage: float
) -> Iterator[Diagnostic]:
    if (rated := len(series.time)) < readings:
        counts = {words: getattr(series, name) for name, words in _LACKS.items()}
        causes = ", ".join(f"{count:,} with {words}" for words, count in counts.items() if count)
        left_out = f"Left out {readings - rated:,} of {readings:,} readings: {causes}."
        yield Diagnostic("readings_not_rated", left_out, level=Level.NOTE)
    if coverage < _FAIR_COVERAGE:
        yield Diagnostic(
            "gaps_in_record",
            f"The rated readings stand for {percent(coverage, 2)} of the time from the first to "
            "the last. Nothing is known of the rest.",
        )
    if absent := [calendar.month_name[n] for n in np.setdiff1d(range(1, 13), series.month)]:
        part = (
            f"The figures are not those of a whole year: nothing is rated in {', '.join(absent)}."
        )
        yield Diagnostic("months_not_rated", part)
    if span.wind_angle_deg is None and not span.bearings_deg:
        yield Diagnostic(
            "wind_along_line",
            "The line's bearing is unknown, so the wind always blows along it, which cools least.",
            fix="Pass {bearing_deg}, {line} or {wind_angle_deg}.",
            level=Level.DECISIVE,
        )
    if series.without_direction:
        yield Diagnostic(
            "readings_without_direction",
            f"The wind's direction is variable or unknown in {series.without_direction:,} of the "
            "rated readings. It is taken to blow along the line, which cools least.",
        )
    if series.unknown_heights:
        yield Diagnostic(
            "unknown_height",
            f"The anemometer's height is unknown for {series.unknown_heights:,} readings, which "
            "are taken as measured at 10 m.",
        )
    if series.calms > _MANY_CALMS * rated:
        yield Diagnostic(
            "many_calms",
            f"{percent(series.calms / rated, 2)} of the readings are calms. Anemometers stall in "
            "light air, so the lowest ratings may be too low.",
        )


def _assumptions(span: Span) -> list[str]:
    found = [
        f"The wind is brought from the anemometer's height to {span.line_height_m:g} m with the "
        f"exponent {span.height_exponent:g}. A span in a valley or a wood gets less wind than the "
        "station, and so a lower rating.",
        "Each reading stands for the time until the next, but for at most an hour.",
    ]
    if span.wind_angle_deg is not None:
        found.append(f"The wind always blows at {span.wind_angle_deg:g}° to the line, as given.")
    elif len(span.bearings_deg) == 1:
        found.append(f"The line's bearing is {span.bearings_deg[0]:g}°.")
    elif span.bearings_deg:
        found.append(f"At each reading, the worst of {len(span.bearings_deg)} bearings counts.")
    if span.temperature_c is not None:
        found.append(f"The air is always at {span.temperature_c:g} °C, as given.")
    if span.irradiance_w_m2 is None:
        place = f"latitude {span.latitude:g} and longitude {span.longitude:g}"
        found.append(f"The sun is that of a cloudless sky at {place}, at each reading's time.")
    else:
        found.append(f"The sun always gives {span.irradiance_w_m2:,g} W/m², square to the line.")
    return found
