"""The current that the weather lets a line carry."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Unpack

import numpy as np

from gridward.app.core.folder import Folder
from gridward.app.core.results import Inputs, keep, reading_inputs
from gridward.app.core.validation import unknown
from gridward.app.export.numbers import percent
from gridward.app.inputs.distance import warn_if_far
from gridward.app.inputs.grid.conductors import (
    conductor_assumption,
    conductor_of,
    conductor_warnings,
)
from gridward.app.studies.grid.rating import Params
from gridward.app.studies.grid.rating.record import over_record, read_record
from gridward.engine.checks import require_between, require_positive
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
_STATIC_WEATHER = {"wind_ms": 0.61, "temperature_c": 40.0, "irradiance_w_m2": _FULL_SUN_W_M2}
_FOR_A_RECORD = {
    "bearing_deg": "bearing",
    "latitude": "latitude",
    "longitude": "longitude",
    "start": "first day",
    "end": "last day",
    "line_height_m": "line's height",
    "height_exponent": "height exponent",
}


def grid_rating(
    workspace: Folder,
    station: str | None = None,
    *,
    line: str | None = None,
    **options: Unpack[Params],
) -> GridRating:
    """The steady rating by IEEE Std 738: over a station's record, or else in given weather.

    A stored `line` gives its bearings, its voltage and, unless a wind speed is given, its station.
    """
    chosen = workspace._options(Params, options)
    station, line = (None if name is None else str(name) for name in (station, line))
    conductor, is_given = conductor_of(chosen, otherwise="drake"), "wind_speed_ms" in chosen
    if is_given and station:
        raise InputError("Choose a station or give a wind speed, but not both.")
    with reading_inputs(workspace) as inputs:
        route = _route(inputs, line) if line else _Route({}, [], [])
        station_id = None if is_given else station or route.recorded.get("station_id")
        if not (is_given or station_id):
            raise InputError(
                f"{f'Line {line} has no weather station. ' * bool(line)}Choose a station, or give "
                "a wind speed and an air temperature."
            )
        record = read_record(inputs, station_id, chosen) if station_id else None
        if line and station_id:
            warn_if_far(inputs, line, station_id)
    site = record.station if record else {}
    span, sun_warnings = _with_a_sun(_span(chosen, site, route), has_times=record is not None)
    voltage_kv = chosen.get("voltage_kv", route.recorded.get("voltage_kv"))
    if voltage_kv is not None:
        require_positive("The line's voltage", voltage_kv)
    static_a, static_note = _static_rating(conductor, span, chosen)
    if record is None:
        found = _in_given_weather(conductor, span, chosen, static_a)
    else:
        found = over_record(conductor, span, record, static_a=static_a, voltage_kv=voltage_kv)
    found["warnings"] += [*sun_warnings, *conductor_warnings(chosen, otherwise="drake")]
    found["warnings"] += [f"Station {station_id}: {site.get('caveat')}"] * bool(site.get("caveat"))
    found["assumptions"] = [
        conductor_assumption(conductor),
        *found["assumptions"],
        *(route.notes if record and "bearing_deg" not in chosen else []),
        static_note,
        f"The air is that of {span.elevation_m:,g} m above the sea. The rating is the steady one, "
        "and knows no limit from sag, joints or switchgear.",
        *[f"Weather data: {site.get('publisher')}."] * bool(site.get("publisher")),
    ]
    result = GridRating(
        weather=station_id or "given weather",
        conductor=f"{conductor.diameter_mm:g} mm at {conductor.max_temperature_c:g} °C",
        line_id=line,
        static_rating_a=static_a,
        rating_mva=voltage_kv and megavolt_amperes(found["rating_a"], voltage_kv=voltage_kv),
        **found,
    )
    parameters = {"station": station, "line": line} | chosen
    return keep(workspace, result, inputs=inputs, parameters=parameters)


@dataclass(frozen=True)
class _Route:
    recorded: Row
    bearings_deg: list[float]
    notes: list[str]


def _route(inputs: Inputs, line: str) -> _Route:
    recorded = inputs.row("lines", line_id=line)
    rows = [row for row in inputs.rows("towers", line_id=line) if row["retired"] is None]
    if not (recorded or rows):
        known = fetch_column(inputs.connection, "SELECT line_id FROM line_inventory ORDER BY 1")
        raise unknown("line", line, known)
    query = "SELECT bearing_deg FROM tower_findings WHERE line_id = ? AND bearing_deg IS NOT NULL"
    steps = np.round(np.array(fetch_column(inputs.connection, query, [line])) / _BEARING_STEP_DEG)
    bearings = np.unique(steps * _BEARING_STEP_DEG % 180).tolist()
    note = f"The bearings are those at the towers of line {line}, to {_BEARING_STEP_DEG}°."
    return _Route(recorded, bearings, [note if bearings else f"Line {line} has no known bearing."])


def _span(chosen: Mapping[str, Any], station: Row, route: _Route) -> Span:
    of_station = ("latitude", "longitude", "elevation_m")
    stated = ("wind_angle_deg", "temperature_c", "irradiance_w_m2", "line_height_m")
    values = {name: station[name] for name in of_station if station.get(name) is not None}
    values |= {n: chosen[n] for n in (*of_station, *stated, "height_exponent") if n in chosen}
    return Span(bearings_deg=chosen.get("bearing_deg") or route.bearings_deg, **values)


def _with_a_sun(span: Span, *, has_times: bool) -> tuple[Span, list[str]]:
    is_placed = has_times and None not in (span.latitude, span.longitude)
    if span.irradiance_w_m2 is not None or is_placed:
        return span, []
    full = f"a full sun of {_FULL_SUN_W_M2:,g} W/m²"
    warning = f"The irradiance is not given, so it is {full}."
    if has_times:
        warning = (
            f"The station's place is unknown, so {full} shines day and night, and the ratings "
            "are too low. Give a latitude and a longitude."
        )
    return replace(span, irradiance_w_m2=_FULL_SUN_W_M2), [warning]


def _static_rating(
    conductor: Conductor, span: Span, chosen: Mapping[str, Any]
) -> tuple[float, str]:
    if (stated_a := chosen.get("static_rating_a")) is not None:
        require_positive("The static rating", stated_a)
        return stated_a, f"The static rating of {stated_a:,g} A is as given."
    wind_ms, air_c, sun = (chosen.get(f"static_{name}", v) for name, v in _STATIC_WEATHER.items())
    require_between("The static rating's wind speed", wind_ms, 0, 100)
    require_between("The static rating's air temperature", air_c, -90, 60)
    require_between("The static rating's irradiance", sun, 0, 1500)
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
            "current, so it has no static rating. Give one, or milder static weather."
        )
    is_usual = not any(f"static_{name}" in chosen for name in _STATIC_WEATHER)
    return float(static_a), f"The static rating is {'a stand-in: ' * is_usual}that in {weather}."


def _in_given_weather(
    conductor: Conductor, span: Span, chosen: Mapping[str, Any], static_a: float
) -> dict[str, Any]:
    if unused := [words for name, words in _FOR_A_RECORD.items() if name in chosen]:
        raise InputError(
            f"The {unused[0]} applies only to a station's record. In given weather, state the "
            "wind at the conductor, its angle to the line and the irradiance."
        )
    if span.temperature_c is None:
        raise InputError("Give the air temperature as well as the wind speed.")
    wind_ms, angle_deg = chosen["wind_speed_ms"], span.wind_angle_deg or 0.0
    require_between("The wind speed in m/s", wind_ms, 0, 100)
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
    warnings = []
    if span.wind_angle_deg is None and wind_ms:
        warnings.append("The wind's angle is not given, so it blows along the line: the worst.")
    return {
        "verdict": f"In a wind of {wind_ms:g} m/s at {angle_deg:g}° to the line and air at "
        f"{span.temperature_c:g} °C, the line may carry {current_a:,.0f} A: "
        f"{percent(round(current_a / static_a, 2))} of its static rating.",
        "warnings": warnings,
        "assumptions": [f"The sun gives {sun_w_m2:,g} W/m², square to the conductor."],
        "rating_a": current_a,
        "convection_w_per_m": float(lost.convection_w_per_m),
        "radiation_w_per_m": float(lost.radiation_w_per_m),
        "sun_w_per_m": float(gained),
    }
