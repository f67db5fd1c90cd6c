"""A line in the climate of one station."""

from dataclasses import replace
from typing import Any

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.inputs.between_stations import Surroundings
from gridward.app.inputs.distance import INTERPOLATE, climate_distance_warnings, farthest_km
from gridward.app.inputs.lines import LineData
from gridward.app.inputs.station_choice import read_wind_map
from gridward.app.inputs.stations import (
    NAME_A_STATION,
    StationClimate,
    StationData,
    read_station,
    station_climate,
)
from gridward.app.studies.line import AtStation
from gridward.engine.errors import InputError
from gridward.engine.line import Sampling

Weather = StationData | Surroundings


def read_weather(inputs: Inputs, data: LineData, params: AtStation) -> Weather:
    if station_id := params.station or data.recorded.get("station_id"):
        km = farthest_km(inputs, params.line, station_id)
        inputs.warnings += climate_distance_warnings(km, params)
        return read_station(inputs, station_id)
    if params.interpolate_stations or read_wind_map(inputs):
        return Surroundings.read(inputs, params.line)
    cause = f"Line {params.line} has no weather station."
    raise InputError(cause, fix=f"{NAME_A_STATION} {INTERPOLATE}", code="no_station")


def in_climate(
    data: LineData, weather: Weather, params: AtStation, run: Run
) -> tuple[LineData, str, StationClimate]:
    """The line, with any wind of its towers' own; its station; and that station's climate."""
    if isinstance(weather, StationData):
        return data, weather.station_id, station_climate(weather, params)
    found, site = weather.climate(run.workspace, data.line, params)
    return replace(data, line=found.line), found.station.station_id, site


def engine_settings(
    data: LineData, site: StationClimate, params: AtStation, run: Run
) -> dict[str, Any]:
    sampling = Sampling(
        years=params.simulated_years,
        **params.model_dump(include={"seed", "target_error", "group_error"}),
    )
    how = {"threads": run.threads, "progress": run.progress, "confidence": params.confidence}
    return {"model": data.model, "sampling": sampling, **site.evidence, **how}


def assumptions(data: LineData, site: StationClimate) -> list[str]:
    climate, gumbel = site.climate, site.climate.annual_maximum
    where = " at the line's station" if data.line.local_wind else ""
    wind = (
        f"The yearly maximum wind{where} is Gumbel with location {gumbel.loc_ms:.2f} and "
        f"scale {gumbel.scale_ms:.2f} m/s. Storms count from a peak of "
        f"{climate.threshold_ms:g} m/s, at the {climate.storm_rate} rate."
    )
    return [wind, *site.assumptions, data.rules, *data.assumptions]
