"""Each line's weather station: the one named, its own, or the nearest that is suitable."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np
import pyarrow as pa

from gridward.app.core.folder import Folder
from gridward.app.core.options.weather import ConversionOptions
from gridward.app.core.results import Inputs, reading_inputs
from gridward.app.inputs.distance import StationPlaces
from gridward.app.inputs.station_data import (
    STANDING_WEATHER,
    StationData,
    batches,
    read_station,
    read_stations,
)
from gridward.app.inputs.stations import (
    NAME_A_STATION,
    StationClimate,
    hazard_settings,
    scenario_warnings,
    station_climate,
)
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, phrase
from gridward.engine.errors import InputError
from gridward.engine.hazard.between import Neighbours
from gridward.engine.hazard.shared_storms import SharedStorms, SiteRecord, shared_storms
from gridward.engine.wording import named
from gridward.engine.workers import Workers
from gridward.schema.sql import Row, fetch_rows


class Assignment(NamedTuple):
    station_id: str = ""
    choice: Literal["given", "own", "nearest", "interpolated"] | None = None
    distance_km: float | None = None
    """The mean over the line's towers. None if they or the station have no coordinates."""
    farthest_km: float | None = None
    """Of any tower from the station; if interpolated, from the one nearest to it."""


def read_places(inputs: Inputs, *, to_choose_from: bool) -> list[Row]:
    """The stations that have coordinates, and at most how many years each could hold."""
    located = "WHERE latitude IS NOT NULL AND longitude IS NOT NULL ORDER BY station_id"
    inputs.use("stations")
    if not to_choose_from:
        query = f"SELECT station_id, latitude, longitude, 0 AS most_years FROM stations {located}"
        return fetch_rows(inputs.connection, query)
    for view in ("weather", "annual_maxima"):  # any new record can change the choice
        inputs.use(view)
    mapped = read_wind_map(inputs)
    rows = fetch_rows(
        inputs.connection,
        f"""SELECT station_id, latitude, longitude, CASE
            WHEN gumbel_loc_ms IS NOT NULL THEN 'infinity'::DOUBLE
            ELSE greatest(0, recorded, listed) END AS most_years
        FROM stations LEFT JOIN (
            SELECT station_id, year(max(time)) - year(min(time)) + 2 AS recorded
            {STANDING_WEATHER} GROUP BY station_id
        ) USING (station_id) LEFT JOIN (
            SELECT station_id, count(*) AS listed FROM annual_maxima GROUP BY station_id
        ) USING (station_id) {located}""",
    )
    return [row | {"of_map": mapped.get(row["station_id"])} for row in rows]


def read_wind_map(inputs: Inputs) -> dict[str, StationData]:
    """The stations that are no more than a point of a wind map. There may be thousands."""
    rows = fetch_rows(
        inputs.connection,
        """FROM stations SEMI JOIN wind_maps USING (station_id) ANTI JOIN storms USING (station_id)
        WHERE latitude + longitude + gumbel_loc_ms IS NOT NULL""",
    )
    for view in ("stations", "storms") if rows else ():
        inputs.use(view)
    no_record = pa.table({})
    return {
        row["station_id"]: StationData(
            station_id=row["station_id"],
            station=row,
            record=no_record,
            provisional_readings=0,
            maxima=[],
            storms=[],
        )
        for row in rows
    }


class _Fit(NamedTuple):
    site: StationClimate | Diagnostic
    """Or why there is none."""
    record: SiteRecord | None = None


class Climates:
    """Reads and fits a station when it is first asked for, and keeps little of its record."""

    def __init__(
        self,
        workspace: Folder | None,
        inputs: Inputs,
        places: list[Row],
        options: ConversionOptions,
    ) -> None:
        self._workspace, self._inputs, self._options = workspace, inputs, options
        # Refused here, or a bad option would pass for a fault of every station.
        scenario_warnings(getattr(options, "wind_multiplier", 1))
        hazard_settings(options)
        self.places = StationPlaces(places)
        self._most_years = {row["station_id"]: row["most_years"] for row in places}
        self.of_map: dict[str, StationData] = {
            row["station_id"]: row["of_map"] for row in places if row.get("of_map")
        }
        """The points of wind maps, between which a line's climate is always interpolated."""
        # A study may need the same fits twice: for the design winds, and for the risk.
        how = f"fits {hazard_settings(options)} {float(getattr(options, 'wind_multiplier', 1))}"
        self._fits: dict[str, _Fit] = inputs.read_once.setdefault(how, {})
        self._shared: dict[tuple[str, ...], SharedStorms] = {}
        self.passed_over: dict[str, str] = {}
        """Stations that were nearer to some line than the one chosen, with the reason."""

    def of(self, station_id: str) -> StationClimate:
        if station_id not in self._fits:
            try:
                self._fits[station_id] = self._fit(self._read(station_id))
            except InputError as error:
                self._fits[station_id] = _Fit(error.diagnostic)
        if isinstance(found := self._fits[station_id].site, Diagnostic):
            raise InputError(found)
        return found

    def prepare(self, station_ids: Iterable[str]) -> None:
        """Reads and fits together those that will be asked for, which is far quicker."""
        names = sorted(set(station_ids) - self._fits.keys() - self.of_map.keys())
        if len(names) < 2:
            return
        with self._reading() as inputs:
            groups = batches(inputs.connection, names)
        workers = Workers(getattr(self._options, "threads", None))
        for group in groups:
            with self._reading() as inputs:
                read = read_stations(inputs, group)
            fits = workers.map(self._fit, read)
            self._fits.update(zip([data.station_id for data in read], fits, strict=True))

    def first_choice(self, coordinates: Floats, *, own: str | None, years: int) -> str | None:
        """The station that `assign` tries first, if none is given."""
        return own or next(self._candidates(self.places.by_distance(coordinates), years), None)

    def assign(
        self, coordinates: Floats, *, given: str | None, own: str | None, years: int
    ) -> Assignment:
        """To be chosen as the nearest, a station needs that many complete years."""
        km = self.places.by_distance(coordinates)
        if name := (given or own):
            self.of(name)
            farthest_km = self.places.farthest_km(coordinates, name)
            return Assignment(name, "given" if given else "own", km.get(name), farthest_km)
        for name in self._candidates(km, years):
            if self._suits(name, years):
                farthest_km = self.places.farthest_km(coordinates, name)
                return Assignment(name, "nearest", km[name], farthest_km)
        cause = (
            "its towers have no coordinates by which to find the nearest"
            if np.isnan(coordinates).any(axis=1).all()
            else "none with coordinates has a stated distribution or $years complete years "
            "({station_years})"
        )
        cause = phrase(f"It has no weather station, and {cause}.", years=years)
        raise InputError(cause, fix=NAME_A_STATION, code="no_station")

    def around(self, towers: Floats, years: int) -> tuple[tuple[str, ...], Neighbours]:
        """The suitable stations nearest to each tower. There must be one."""
        enough = set(self._candidates(self._most_years, years))
        while True:
            names, near = self.places.around(towers, enough - self.passed_over.keys())
            self.prepare(names)
            if all(self._suits(name, years) for name in names):
                return names, near

    def has_record(self, station_id: str) -> bool:
        """Of a station that was asked for: whether its climate rests on dated readings."""
        return station_id in self._fits and self._fits[station_id].record is not None

    def shared(self, station_ids: tuple[str, ...], years: int) -> SharedStorms:
        """Of stations that were asked for. Refused unless they have about so many common years."""
        if lacking := [name for name in station_ids if not self.has_record(name)]:
            raise InputError(
                f"The wind of {named('station', lacking)} rests on no dated readings, which "
                "alone tell how far storms are shared."
            )
        if station_ids not in self._shared:
            records = {name: each for name in station_ids if (each := self._fits[name].record)}
            needed = years * hazard_settings(self._options).min_coverage
            self._shared[station_ids] = shared_storms(records, fewest_years=needed)
        return self._shared[station_ids]

    def _candidates(self, names: Iterable[str], years: int) -> Iterator[str]:
        return (name for name in names if self._most_years[name] >= max(years, 1))

    def _suits(self, station_id: str, years: int) -> bool:
        try:
            hazard = self.of(station_id).hazard
        except InputError as error:
            self.passed_over[station_id] = error.diagnostic
            return False
        if hazard and hazard.years_used < years:
            self.passed_over[station_id] = (
                f"Station {station_id} has {hazard.years_used} complete years, not {years}."
            )
        return station_id not in self.passed_over

    def _read(self, station_id: str) -> StationData:
        if station_id in self.of_map:
            return self.of_map[station_id]
        with self._reading() as inputs:
            return read_station(inputs, station_id)

    @contextmanager
    def _reading(self) -> Iterator[Inputs]:
        """What is read in the block counts among the study's inputs."""
        study = self._inputs
        if not (study.is_closed and self._workspace):  # the study still holds the lock
            yield study
            return
        with reading_inputs(self._workspace) as read:
            yield read
        study.fingerprints = read.fingerprints | study.fingerprints
        sources = {source.load_id: source for source in (*study.sources, *read.sources)}
        study.sources = [sources[load_id] for load_id in sorted(sources)]
        study.warnings += read.warnings

    def _fit(self, data: StationData) -> _Fit:
        try:
            site = station_climate(data, self._options, return_periods_years=())
        except InputError as error:
            return _Fit(error.diagnostic)
        if not (hazard := site.hazard):
            return _Fit(site)
        record = None
        if (wind := hazard.wind) and hazard.wind_ice_mm is not None:
            record = SiteRecord.of(
                wind.time,
                wind.speed_ms,
                site.climate.annual_maximum,
                direction_deg=wind.direction_deg,
                ice_mm=hazard.wind_ice_mm,
            )
        # These have a value for every reading of the record.
        hazard = replace(hazard, ice=None, wind=None, wind_ice_mm=None)
        return _Fit(replace(site, hazard=hazard), record)
