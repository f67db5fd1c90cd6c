"""A line in the climate of one station, of cyclones, or of both."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.inputs.between_stations import Surroundings
from gridward.app.inputs.cyclone_climate import (
    NO_COORDINATES,
    Cyclones,
    is_located,
    read_cyclones,
    tower_places,
)
from gridward.app.inputs.distance import climate_distance_warnings, farthest_km
from gridward.app.inputs.lines import LineData, StoredLine
from gridward.app.inputs.station_data import StationData, read_station
from gridward.app.inputs.stations import StationClimate, station_climate
from gridward.app.inputs.wind_sources import STATIONS
from gridward.app.studies.line import AtStation
from gridward.app.studies.roles import Tracks, role_remarks, yearly_risks
from gridward.engine.arrays import Floats
from gridward.engine.errors import InputError
from gridward.engine.fleet import Member
from gridward.engine.fleet.cyclones import CycloneRisk, cyclone_risk
from gridward.engine.line import Line, Sampling
from gridward.engine.weather.climate import Climate


@dataclass(frozen=True, kw_only=True)
class LineWeather:
    """Stations, cyclones, or both."""

    stations: StationData | Surroundings
    cyclones: Cyclones | None

    def remarks(self, data: LineData, site: StationClimate | None) -> Remarks:
        remarks, line_id = Remarks(), data.line.line_id
        if site:
            remarks.warnings.extend(site.warnings)
            remarks.assumptions.extend([_wind(data, site), *site.assumptions])
        if self.cyclones:
            stationless = [] if site else [line_id]
            remarks.include(self.cyclones.remarks({line_id: data.coordinates}, stationless))
        remarks.assumptions.extend([data.rules([data.line]), *data.assumptions])
        return remarks

    def climates(
        self, data: LineData, site: StationClimate | None
    ) -> tuple[dict[str, Climate], Tracks | None]:
        """As `yearly_risks` takes them."""
        line_id, tracks = data.line.line_id, None
        if self.cyclones:
            tracks = self.cyclones.climate, {line_id: tower_places(data.coordinates)}
        return {line_id: site.climate} if site else {}, tracks


def read_weather(inputs: Inputs, data: StoredLine, params: AtStation) -> LineWeather:
    cyclones = read_cyclones(inputs, params)
    if cyclones and not is_located(data.coordinates):
        raise InputError(NO_COORDINATES).about("Line", params.line)
    stations: StationData | Surroundings
    if station_id := params.station or data.recorded.get("station_id"):
        km = farthest_km(inputs, params.line, station_id)
        inputs.warnings += climate_distance_warnings(km, params)
        stations = read_station(inputs, station_id)
        inputs.wind_sources.add(STATIONS)
    else:
        stations = Surroundings.read(inputs, params.line)
    return LineWeather(stations=stations, cyclones=cyclones)


def built(stored: StoredLine, weather: LineWeather) -> tuple[LineData, LineWeather]:
    """Outside the lock: the line, and the weather with its cyclones as the line meets them."""
    data, cyclones = stored.built(), weather.cyclones
    return data, replace(weather, cyclones=cyclones and cyclones.over([data.standing]))


def in_climate(
    data: LineData, weather: LineWeather, params: AtStation, run: Run
) -> tuple[LineData, str | None, StationClimate | None]:
    """The line, with any wind of its towers' own; its station; and that station's climate."""
    if isinstance(stations := weather.stations, StationData):
        return data, stations.station_id, station_climate(stations, params)
    try:
        line, station_id, site = stations.climate(run.workspace, data.line, params)
    except InputError as error:
        if weather.cyclones and error.diagnostic.code == "no_station":
            return data, None, None
        raise
    return replace(data, line=line), station_id, site


def on_inferred_roles(
    data: LineData, weather: LineWeather, site: StationClimate | None, tower_per_year: Floats
) -> Remarks:
    climates, cyclones = weather.climates(data, site)

    def towers_lost(lines: Sequence[Line]) -> list[float]:
        risks = yearly_risks(lines, data, climates, cyclones)
        return [sum(risk.towers_lost_per_year for risk in own) for own in risks]

    turn_deg = data.options.anchor_turn_deg
    return role_remarks([data.line], [tower_per_year], towers_lost, turn_deg=turn_deg)


def in_cyclones(cyclones: Cyclones, line: Line, data: LineData, **how: Any) -> CycloneRisk:
    members, places = [Member(line=line)], {line.line_id: tower_places(data.coordinates)}
    return cyclone_risk(members, places, cyclones.climate, data.fragility, model=data.model, **how)


def engine_settings(
    data: LineData, site: StationClimate | None, params: AtStation, run: Run
) -> dict[str, Any]:
    sampling = Sampling(
        years=params.simulated_years,
        **params.model_dump(include={"seed", "target_error", "group_error"}),
    )
    how = {"threads": run.threads, "progress": run.progress, "confidence": params.confidence}
    return {"model": data.model, "sampling": sampling, **(site.evidence if site else {}), **how}


def _wind(data: LineData, site: StationClimate) -> str:
    climate, gumbel = site.climate, site.climate.annual_maximum
    where = " at the line's station" if data.line.local_wind else ""
    return (
        f"The yearly maximum wind{where} is Gumbel with location {gumbel.loc_ms:.2f} and "
        f"scale {gumbel.scale_ms:.2f} m/s. Storms count from a peak of "
        f"{climate.threshold_ms:g} m/s, at the {climate.storm_rate} rate."
    )
