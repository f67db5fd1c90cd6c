"""The current that the weather lets a line carry."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gridward.app.core.options.base import fields_given
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.core.validation import unknown
from gridward.app.export.numbers import percent
from gridward.app.inputs.distance import warn_if_far
from gridward.app.inputs.grid import conductors
from gridward.app.studies.grid.rating import Params, StaticRatingOptions
from gridward.app.studies.grid.rating.record import StoredRecord, over_record, read_record
from gridward.engine.diagnostics import Diagnostic, Level, caveat, phrase
from gridward.engine.errors import InputError
from gridward.engine.grid.thermal import Conductor, Span, line_rating_a
from gridward.engine.grid.thermal.conductor import (
    cooling,
    megavolt_amperes,
    rating_a,
    solar_heat_w_per_m,
)
from gridward.schema.results.grid_rating import GridRating
from gridward.schema.sql import Row, fetch_column

_BEARING_STEP_DEG = 5
_FULL_SUN_W_M2 = 1000.0
_OF_A_PLACE = ("latitude", "longitude", "elevation_m")
_OF_A_RECORD = ("bearing_deg", *_OF_A_PLACE[:2], "start", "end", "line_height_m", "height_exponent")


class Site(NamedTuple):
    line: Row
    bearings_deg: list[float]
    record: StoredRecord | None


def read(inputs: Inputs, params: Params) -> Site:
    if params.wind_speed_ms is not None and params.station:
        raise InputError(phrase("Pass {station} or {wind_speed_ms}, but not both."))
    line, bearings_deg = _route(inputs, params.line) if params.line else ({}, [])
    if params.wind_speed_ms is not None:
        return Site(line, bearings_deg, None)
    if not (station_id := params.station or line.get("station_id")):
        cause = f"Line {params.line} has no station." if params.line else "No weather is given."
        raise InputError(cause, fix="Pass {station}, or {wind_speed_ms} and {temperature_c}.")
    record = read_record(inputs, station_id, params)
    if params.line:
        warn_if_far(inputs, params.line, station_id, params.far_km)
    return Site(line, bearings_deg, record)


def compute(site: Site, params: Params, run: Run) -> GridRating:
    conductor, record = conductors.conductor_of(params), site.record
    station = record.station if record else {}
    place = {name: station[name] for name in _OF_A_PLACE if station.get(name) is not None}
    given = place | fields_given(Span, params)
    span = Span(bearings_deg=params.bearing_deg or site.bearings_deg, **given)
    span, sun_warnings = _with_a_sun(span, has_times=record is not None)
    voltage_kv = params.voltage_kv or site.line.get("voltage_kv")
    static_a, static_note = _static_rating(conductor, span, params)
    if record is None:
        found = _in_given_weather(conductor, span, params, static_a)
    else:
        found = over_record(conductor, span, record, static_a, voltage_kv)
        if params.line and not params.bearing_deg:
            found["assumptions"].append(
                f"The bearings are those at the towers of line {params.line}, to "
                f"{_BEARING_STEP_DEG}°."
                if site.bearings_deg
                else f"Line {params.line} has no known bearing."
            )
    found["warnings"] += [*sun_warnings, *conductors.conductor_warnings(params)]
    if record and station.get("caveat"):
        found["warnings"].append(caveat(station["caveat"]).about("Station", record.station_id))
    found["assumptions"] = [
        conductors.conductor_assumption(conductor),
        *found["assumptions"],
        static_note,
        f"The air is that of {span.elevation_m:,g} m above the sea. The rating is the steady one, "
        "and knows no limit from sag, joints or switchgear.",
        *[f"Weather data: {station.get('publisher')}."] * bool(station.get("publisher")),
    ]
    return GridRating(
        weather=record.station_id if record else "given weather",
        conductor=f"{conductor.diameter_mm:g} mm at {conductor.max_temperature_c:g} °C",
        line_id=params.line,
        static_rating_a=static_a,
        rating_mva=voltage_kv and megavolt_amperes(found["rating_a"], voltage_kv=voltage_kv),
        **found,
    )


def _route(inputs: Inputs, line: str) -> tuple[Row, list[float]]:
    recorded = inputs.row("lines", line_id=line)
    rows = [row for row in inputs.rows("towers", line_id=line) if row["retired"] is None]
    if not (recorded or rows):
        known = fetch_column(inputs.connection, "SELECT line_id FROM line_inventory ORDER BY 1")
        raise unknown("line", line, known)
    query = "SELECT bearing_deg FROM tower_findings WHERE line_id = ? AND bearing_deg IS NOT NULL"
    steps = np.round(np.array(fetch_column(inputs.connection, query, [line])) / _BEARING_STEP_DEG)
    return recorded, np.unique(steps * _BEARING_STEP_DEG % 180).tolist()


def _with_a_sun(span: Span, *, has_times: bool) -> tuple[Span, list[Diagnostic]]:
    is_placed = has_times and None not in (span.latitude, span.longitude)
    if span.irradiance_w_m2 is not None or is_placed:
        return span, []
    full = f"a full sun of {_FULL_SUN_W_M2:,g} W/m²"
    warning = Diagnostic("full_sun", f"The irradiance is not given, so it is {full}.")
    if has_times:
        warning = Diagnostic(
            "sun_never_sets",
            f"The station's place is unknown, so {full} shines day and night, and the ratings "
            "are too low.",
            fix="Pass {latitude} and {longitude}.",
            level=Level.DECISIVE,
        )
    return replace(span, irradiance_w_m2=_FULL_SUN_W_M2), [warning]


def _static_rating(
    conductor: Conductor, span: Span, options: StaticRatingOptions
) -> tuple[float, str]:
    if stated_a := options.static_rating_a:
        return stated_a, f"The static rating of {stated_a:,g} A is as given."
    wind_ms, air_c = options.static_wind_ms, options.static_temperature_c
    sun = options.static_irradiance_w_m2
    weather = f"{wind_ms:g} m/s across the line, air at {air_c:g} °C and {sun:,g} W/m² of sun"
    static_a = line_rating_a(
        conductor,
        air_c=air_c,
        wind_ms=wind_ms,
        wind_angle_deg=90,
        irradiance_w_m2=sun,
        elevation_m=span.elevation_m,
    )
    if static_a == 0:
        raise InputError(
            f"With {weather}, the conductor passes {conductor.max_temperature_c:g} °C with no "
            "current, so it has no static rating.",
            fix="Pass {static_rating_a}, or milder static weather.",
        )
    if options.changed(StaticRatingOptions):
        return float(static_a), f"The static rating is that in {weather}."
    note = f"The static rating is a stand-in: that in {weather}."
    return float(static_a), Diagnostic("usual_static_rating", note, label="stand_in")


def _in_given_weather(conductor: Conductor, span: Span, params: Params, static_a: float) -> Row:
    if unused := [name for name in params.changed() if name in _OF_A_RECORD]:
        raise InputError(
            phrase("{$name} applies only to a station's record.", name=unused[0]),
            fix="In given weather, state the wind at the conductor, its angle and the irradiance.",
        )
    if span.temperature_c is None:
        raise InputError("A wind speed needs an air temperature.", fix="Pass {temperature_c}.")
    wind_ms, angle_deg = params.wind_speed_ms or 0.0, span.wind_angle_deg or 0.0
    sun_w_m2 = span.irradiance_w_m2 or 0.0
    lost = cooling(
        conductor,
        air_c=span.temperature_c,
        wind_ms=wind_ms,
        wind_angle_deg=angle_deg,
        elevation_m=span.elevation_m,
    )
    gained = solar_heat_w_per_m(conductor, sun_w_m2)
    current_a = float(rating_a(conductor, lost_w_per_m=lost.total_w_per_m, gained_w_per_m=gained))
    along = "The wind's angle is not given, so it blows along the line: the worst."
    is_along = span.wind_angle_deg is None and wind_ms > 0
    return {
        "verdict": f"In a wind of {wind_ms:g} m/s at {angle_deg:g}° to the line and air at "
        f"{span.temperature_c:g} °C, the line may carry {current_a:,.0f} A: "
        f"{percent(round(current_a / static_a, 2))} of its static rating.",
        "warnings": [Diagnostic("wind_along_line", along, level=Level.DECISIVE)] * is_along,
        "assumptions": [f"The sun gives {sun_w_m2:,g} W/m², square to the conductor."],
        "rating_a": current_a,
        "convection_w_per_m": float(lost.convection_w_per_m),
        "radiation_w_per_m": float(lost.radiation_w_per_m),
        "sun_w_per_m": float(gained),
    }
