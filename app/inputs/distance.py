"""How far stations are from a line, and whether one is near enough to stand for it."""

from collections.abc import Mapping, Sequence, Set
from datetime import datetime

import numpy as np

from gridward.app.core.options.weather import DistanceOptions, StationChoiceOptions
from gridward.app.core.results import Inputs
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, Level, phrase
from gridward.engine.geodesy import distance_m
from gridward.engine.hazard.between import Neighbours
from gridward.engine.wording import named
from gridward.schema.sql import Row, fetch_rows

FAR_KM = DistanceOptions().far_km
_ANOTHER_CLIMATE_KM = 200
_MOST_MEASURED_TOWERS = 50
INTERPOLATE = (
    "With {interpolate_stations}, a line that names no station takes each tower's climate from "
    "the stations around it."
)


class StationPlaces:
    """Where the stations stand."""

    def __init__(self, rows: list[Row]) -> None:
        self._ids: list[str] = [row["station_id"] for row in rows]
        self._places = np.array([[row["latitude"], row["longitude"]] for row in rows])

    def by_distance(self, coordinates: Floats) -> dict[str, float]:
        """Each station's mean distance from the towers, nearest first. Empty if none is known."""
        known = coordinates[~np.isnan(coordinates).any(axis=1)]
        if not (len(known) and self._ids):
            return {}
        towers = known[:: -(-len(known) // _MOST_MEASURED_TOWERS)]
        km = distance_m(towers[:, None], self._places).mean(axis=0) / 1000
        return {self._ids[index]: float(km[index]) for index in np.argsort(km, kind="stable")}

    def farthest_km(self, coordinates: Floats, station_id: str) -> float | None:
        """To the farthest tower. None if they or the station have no coordinates."""
        known = coordinates[~np.isnan(coordinates).any(axis=1)]
        if not len(known) or station_id not in self._ids:
            return None
        return float(distance_m(known, self._places[self._ids.index(station_id)]).max() / 1000)

    def around(self, towers: Floats, among: Set[str]) -> tuple[tuple[str, ...], Neighbours]:
        """The stations that are among some tower's nearest, and the towers' neighbours in them."""
        rows = np.flatnonzero([name in among for name in self._ids])
        near = Neighbours.of(towers, self._places[rows])
        used, number = np.unique(near.station, return_inverse=True)
        names = tuple(self._ids[row] for row in rows[used])
        return names, Neighbours(number.reshape(near.station.shape), near.distance_m)


def distance_warnings(
    km_by_line: Mapping[str, float | None], far_km: float = FAR_KM, source: str = "station"
) -> list[Diagnostic]:
    """Of each line's distance from its station. Where that is unknown there is nothing to say."""
    far = {line: km for line, km in km_by_line.items() if km is not None and km > far_km}
    if not far:
        return []
    lines, km = sorted(far, key=lambda line: -far[line]), max(far.values())
    text = (
        f"The {source} is over {far_km:g} km from {named('line', lines)} (up to {km:,.0f} km), so "
        "its wind may not be theirs. Import a nearer record."
    )
    return [far_station(text, km).but(subjects=lines)]


def far_station(text: str, km: float) -> Diagnostic:
    """Past some distance the wind is of another coast or terrain, and may decide the answer."""
    return Diagnostic(
        "far_station",
        text,
        level=Level.DECISIVE if km > _ANOTHER_CLIMATE_KM else Level.CAUTION,
        severity=km,
        values={"distance_km": km},
        label="stand_in",
    )


def climate_distance_warnings(
    km_by_line: Mapping[str, float | None], options: StationChoiceOptions
) -> list[Diagnostic]:
    """For the studies that can interpolate."""
    warnings = distance_warnings(km_by_line, options.far_km)
    way_out = phrase(f" {INTERPOLATE}")
    return warnings if options.interpolate_stations else [w + way_out for w in warnings]


def line_coordinates(inputs: Inputs, line_id: str) -> Floats:
    towers = inputs.connection.execute(
        """SELECT latitude, longitude FROM towers WHERE line_id = ? AND retired IS NULL
        ORDER BY position, tower_id""",
        [line_id],
    ).fetchall()
    return np.array(towers, float).reshape(-1, 2)


def farthest_km(inputs: Inputs, line_id: str, station_id: str) -> dict[str, float | None]:
    """For a study of one line, as the warnings take it."""
    station = fetch_rows(
        inputs.connection,
        "FROM stations WHERE station_id = ? AND latitude + longitude IS NOT NULL",
        [station_id],
    )
    towers = line_coordinates(inputs, line_id)
    return {line_id: StationPlaces(station).farthest_km(towers, station_id)}


def nearest_recording(
    inputs: Inputs, line_ids: Sequence[str], start: datetime, end: datetime, far_km: float
) -> dict[str, str]:
    """By line: the nearest station with wind in that time, if one is within `far_km`."""
    if not line_ids:
        return {}
    for view in ("stations", "weather"):
        inputs.use(view)
    query = """FROM stations SEMI JOIN (
            FROM weather WHERE coalesce(wind_speed_ms, gust_ms) IS NOT NULL AND time BETWEEN ? AND ?
        ) USING (station_id) WHERE latitude + longitude IS NOT NULL ORDER BY station_id"""
    if not (rows := fetch_rows(inputs.connection, query, [start, end])):
        return {}
    places, found = StationPlaces(rows), {}
    for line_id in line_ids:
        inputs.use("towers", line_id)
        by_distance = places.by_distance(line_coordinates(inputs, line_id))
        if name := next((each for each, km in by_distance.items() if km <= far_km), None):
            found[line_id] = name
    return found


def warn_if_far(inputs: Inputs, line_id: str, station_id: str, far_km: float) -> None:
    inputs.warnings += distance_warnings(farthest_km(inputs, line_id, station_id), far_km)
