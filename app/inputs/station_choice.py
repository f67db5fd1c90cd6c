"""Each line's weather station: the one named, its own, or the nearest that is suitable."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from gridward.app.core.folder import Folder
from gridward.app.core.options import only
from gridward.app.core.options.weather import ClimateOptions
from gridward.app.core.results import Inputs, reading_inputs
from gridward.app.inputs.distance import StationPlaces
from gridward.app.inputs.stations import (
    StationClimate,
    read_station,
    scenario_warnings,
    station_climate,
)
from gridward.engine.arrays import Floats
from gridward.engine.errors import InputError
from gridward.engine.weather import HazardSettings
from gridward.schema.sql import Row, fetch_rows

StationChoice = Literal["given", "own", "nearest"]
STATION_YEARS = 10


@dataclass(frozen=True, kw_only=True)
class Assignment:
    station_id: str
    choice: StationChoice
    distance_km: float | None
    """The mean over the line's towers. None if they or the station have no coordinates."""


def read_places(inputs: Inputs, *, to_choose_from: bool) -> list[Row]:
    """The stations that have coordinates, and at most how many years each could hold."""
    located = "WHERE latitude IS NOT NULL AND longitude IS NOT NULL ORDER BY station_id"
    inputs.use("stations")
    if not to_choose_from:
        query = f"SELECT station_id, latitude, longitude, 0 AS most_years FROM stations {located}"
        return fetch_rows(inputs.connection, query)
    for view in ("weather", "annual_maxima"):  # any new record can change the choice
        inputs.use(view)
    return fetch_rows(
        inputs.connection,
        f"""SELECT station_id, latitude, longitude, CASE
            WHEN gumbel_loc_ms IS NOT NULL THEN 'infinity'::DOUBLE
            ELSE greatest(0, recorded, listed) END AS most_years
        FROM stations LEFT JOIN (
            SELECT station_id, year(max(time)) - year(min(time)) + 2 AS recorded
            FROM weather GROUP BY station_id
        ) USING (station_id) LEFT JOIN (
            SELECT station_id, count(*) AS listed FROM annual_maxima GROUP BY station_id
        ) USING (station_id) {located}""",
    )


class Climates:
    """Reads and fits a station when it is first asked for, and then lets go of its record."""

    def __init__(
        self, workspace: Folder, inputs: Inputs, places: list[Row], options: Mapping[str, Any]
    ) -> None:
        self._workspace, self._inputs = workspace, inputs
        self._options = only(ClimateOptions, options)
        # Refused here, or a bad option would pass for a fault of every station.
        settings = dict(self._options)
        scenario_warnings(settings.pop("wind_multiplier", 1.0))
        HazardSettings(**settings)
        self._years = options.get("station_years", STATION_YEARS)
        self._places = StationPlaces(places)
        self._long_enough = {
            row["station_id"] for row in places if row["most_years"] >= max(self._years, 1)
        }
        self._fitted: dict[str, StationClimate | str] = {}
        self.passed_over: dict[str, str] = {}
        """Stations that were nearer to some line than the one chosen, with the reason."""

    def of(self, station_id: str) -> StationClimate:
        if station_id not in self._fitted:
            try:
                self._fitted[station_id] = self._fit(station_id)
            except InputError as error:
                self._fitted[station_id] = str(error)
        if isinstance(found := self._fitted[station_id], str):
            raise InputError(found)
        return found

    def assign(self, coordinates: Floats, *, given: str | None, own: str | None) -> Assignment:
        km = self._places.by_distance(coordinates)
        if named := (given or own):
            self.of(named)
            choice: StationChoice = "given" if given else "own"
            return Assignment(station_id=named, choice=choice, distance_km=km.get(named))
        for station_id, distance_km in km.items():
            if station_id in self._long_enough and self._is_suitable(station_id):
                return Assignment(station_id=station_id, choice="nearest", distance_km=distance_km)
        cause = (
            "its towers have no coordinates by which to find the nearest"
            if np.isnan(coordinates).any(axis=1).all()
            else f"none with coordinates has a stated distribution or {self._years} complete years "
            "(--station-years)"
        )
        raise InputError(
            f"It has no weather station, and {cause}. Pass --station, or give it a station_id "
            "with `gridward import lines`."
        )

    def _is_suitable(self, station_id: str) -> bool:
        try:
            hazard = self.of(station_id).hazard
        except InputError as error:
            self.passed_over[station_id] = str(error)
            return False
        if hazard and hazard.years_used < self._years:
            self.passed_over[station_id] = (
                f"Station {station_id} has {hazard.years_used} complete years, not {self._years}."
            )
        return station_id not in self.passed_over

    def _fit(self, station_id: str) -> StationClimate:
        with reading_inputs(self._workspace) as read:
            data = read_station(read, station_id)
        study = self._inputs
        study.fingerprints = read.fingerprints | study.fingerprints
        sources = {source.load_id: source for source in (*study.sources, *read.sources)}
        study.sources = [sources[load_id] for load_id in sorted(sources)]
        study.warnings += read.warnings
        site = station_climate(data, self._options)
        # The ice has a value for every reading of the record.
        return replace(site, hazard=site.hazard and replace(site.hazard, ice=None))
