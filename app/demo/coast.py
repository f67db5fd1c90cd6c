"""A synthetic cyclone coast: a map of towers, 40 years of tracks, and what those felled.

The damage is drawn from a known strength, which a calibration should find again.
"""

import json
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.csv

from gridward.engine.arrays import Bools, Floats
from gridward.engine.geodesy import KM_PER_DEGREE
from gridward.engine.hazard.cyclone import Cyclone
from gridward.engine.hazard.footprint import Places
from gridward.engine.hazard.tracks import Track
from gridward.engine.line.runs import DEFAULT_RUN_CHANCE
from gridward.engine.strength.design_wind import median_ms
from gridward.schema.sql import Row

FIRST_YEAR, LAST_YEAR = 1985, 2024
DESIGN_GUST_MS = 50
"""Of the lines that have none on record."""
DESIGN_WIND = f"{DESIGN_GUST_MS} m/s gust"
TRUE_STRENGTH_FACTOR = 1.15
"""How much stronger the towers are than their design wind says."""

_CAVEAT = "This line, its cyclones and their damage are synthetic."
_ORIGIN_NORTH, _ORIGIN_EAST = 18.0, 122.18  # a shore that faces east; no real network is meant
_SPAN_KM = 0.4
_STORMS = 20
# Paint keeps the salt from the steel until 2038, so these towers weaken only in the years ahead.
_BUILT, _CORROSIVITY, _PAINTED = "1984-01-01", 5, ("1999-06-01", "2018-06-01")
_FIX_HOURS = np.arange(-6, 7, 3)
"""From landfall."""
# The defaults of the studies, so that the strength is all that they have wrong.
_GUST_FACTOR, _UTILISATION, _ANCHOR_STRENGTH, _DISPERSION, _WIND_SD = 1.4, 0.9, 1.15, 0.1, 0.1


class _Route(NamedTuple):
    line_id: str
    voltage_kv: int
    people_served: int
    design_gust_ms: int | None
    corners_km: list[tuple[float, float]]
    """North and east of the origin. The shore runs north through it, with the sea to the east."""


_ROUTES = (
    _Route("synthetic-port", 220, 400_000, None, [(0, -1), (2, -5), (1, -9), (4, -13)]),
    _Route("synthetic-shore", 132, 60_000, None, [(8, -2), (13, -1), (18, -3), (23, -2)]),
    _Route("synthetic-inland", 400, 250_000, 55, [(5, -15), (10, -18), (12, -23)]),
)


class _Towers(NamedTuple):
    route: _Route
    places: Places
    is_corner: Bools


def write_coast(folder: Path, seed: int = 6) -> dict[str, Path]:
    """The files by import kind, in loading order."""
    random = np.random.default_rng(seed)
    lines, tracks = [_towers_of(route) for route in _ROUTES], _tracks(random)
    fixes = [fix for storm in tracks.items() for fix in _fixes(*storm)]
    damage = [row for storm in tracks.items() for row in _damage(random, *storm, lines)]
    features = [feature for line in lines for feature in _features(line)]
    files = {
        "towers": folder / "demo-map.geojson",
        "tracks": folder / "demo-tracks.csv",
        "damage": folder / "demo-damage.csv",
        "works": folder / "demo-works.csv",
    }
    collection = {"type": "FeatureCollection", "features": features}
    files["towers"].write_text(json.dumps(collection, indent=1), "utf-8")
    pyarrow.csv.write_csv(pa.Table.from_pylist(fixes), files["tracks"])
    pyarrow.csv.write_csv(pa.Table.from_pylist(damage), files["damage"])
    works = [
        {"asset_id": route.line_id, "date": day, "action": "paint"}
        for route in _ROUTES
        for day in _PAINTED
    ]
    pyarrow.csv.write_csv(pa.Table.from_pylist(works), files["works"])
    return files


def _places(north_km: Floats, east_km: Floats) -> Places:
    km_per_degree_east = KM_PER_DEGREE * np.cos(np.radians(_ORIGIN_NORTH))
    return Places(
        np.round(_ORIGIN_NORTH + north_km / KM_PER_DEGREE, 5),
        np.round(_ORIGIN_EAST + east_km / km_per_degree_east, 5),
    )


def _towers_of(route: _Route) -> _Towers:
    corners = np.array(route.corners_km)
    legs = [
        np.linspace(start, end, round(np.hypot(*(end - start)) / _SPAN_KM), endpoint=False)
        for start, end in pairwise(corners)
    ]
    legs.append(corners[-1:])
    is_corner = np.concatenate([np.arange(len(leg)) == 0 for leg in legs])
    return _Towers(route, _places(*np.vstack(legs).T), is_corner)


def _tower_id(line: _Towers, index: int) -> str:
    return f"{line.route.line_id.removeprefix('synthetic-')}-{index + 1}"


def _features(line: _Towers) -> Iterator[Row]:
    def feature(shape: str, coordinates: object, properties: Row) -> Row:
        geometry = {"type": shape, "coordinates": coordinates}
        return {"type": "Feature", "properties": properties, "geometry": geometry}

    points = np.column_stack([line.places.longitude, line.places.latitude])
    about = line.route._asdict() | {"caveat": _CAVEAT}
    about |= {"commissioned": _BUILT, "corrosion_category": _CORROSIVITY}
    del about["corners_km"]
    yield feature("LineString", points[line.is_corner].tolist(), about)
    for index, point in enumerate(points.tolist()):
        yield feature("Point", point, {"tower_id": _tower_id(line, index)})


def _tracks(random: np.random.Generator) -> dict[str, Track]:
    """An archive covers the years from its first storm to its last, so both ends have one."""
    between = random.choice(np.arange(FIRST_YEAR + 1, LAST_YEAR), _STORMS - 2, replace=False)
    years = [FIRST_YEAR, *sorted(between), LAST_YEAR]
    return {f"synthetic-{year}": _track(random, year) for year in years}


def _track(random: np.random.Generator, year: int) -> Track:
    landfall = np.datetime64(f"{year}-09-01T12", "s") + np.timedelta64(random.integers(75), "D")
    landfall_km, heading = random.uniform(-100, 100), np.radians(random.uniform(270, 320))
    travelled_km = random.uniform(14, 22) * _FIX_HOURS
    eye = _places(landfall_km + travelled_km * np.cos(heading), travelled_km * np.sin(heading))
    weakening = np.exp(-0.04 * np.maximum(_FIX_HOURS, 0))
    unknown = np.full(len(_FIX_HOURS), np.nan)
    return Track(
        times=landfall + _FIX_HOURS * np.timedelta64(1, "h"),
        latitude=eye.latitude.round(2),
        longitude=eye.longitude.round(2),
        wind_ms=np.round(random.uniform(30, 68) * weakening),
        pressure_hpa=unknown,
        radius_km=unknown,
    )


def _fixes(storm_id: str, track: Track) -> Iterator[Row]:
    for fix, time in enumerate(np.datetime_as_string(track.times, timezone="UTC")):
        yield {
            "storm_id": storm_id,
            "time": str(time),
            "latitude": track.latitude[fix],
            "longitude": track.longitude[fix],
            "wind_speed_ms": track.wind_ms[fix],
            "averaging_minutes": 1,
            "archive": "synthetic-coast",
        }


def _damage(
    random: np.random.Generator, storm_id: str, track: Track, lines: list[_Towers]
) -> Iterator[Row]:
    cyclone, wind_error = Cyclone(track), random.lognormal(0, _WIND_SD)
    for line in lines:
        design_wind_ms = (line.route.design_gust_ms or DESIGN_GUST_MS) / _GUST_FACTOR
        stated_ms = median_ms(design_wind_ms=design_wind_ms, utilisation=_UTILISATION)
        true_ms = TRUE_STRENGTH_FACTOR * stated_ms * np.where(line.is_corner, _ANCHOR_STRENGTH, 1)
        strength_ms = random.lognormal(np.log(true_ms), _DISPERSION)
        has_collapsed = wind_error * cyclone.peak_ms(line.places, 0) > strength_ms
        for index in np.flatnonzero(_with_pulled(random, has_collapsed)):
            yield {"storm_id": storm_id, "tower_id": _tower_id(line, int(index))}


def _with_pulled(random: np.random.Generator, has_collapsed: Bools) -> Bools:
    has_fallen = has_collapsed.copy()
    for index in np.flatnonzero(has_collapsed):
        behind, ahead = random.geometric(1 - DEFAULT_RUN_CHANCE, size=2) - 1
        has_fallen[max(index - behind, 0) : index + ahead + 1] = True
    return has_fallen
