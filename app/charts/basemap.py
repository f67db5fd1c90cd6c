"""Land, borders and towns around a place, with no network.

Made with Natural Earth at 1:10 million, which is public domain, by `tests.app.charts.make_basemap`.
"""

from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow.compute as pc
import pyarrow.parquet as pq
import shapely

FILE = Path(__file__).with_name("basemap.parquet")
STEP_DEG = 0.001
CREDIT = "Coasts, borders and towns: Natural Earth."
SEA, LAND, COAST, BORDER, PROVINCE = "#DAE7F0", "#FAF9F6", "#A9C0D1", "#A39AA5", "#DDD7DA"
_FINEST_SHARE = 1 / 6000
"""Of the width of the area: smaller bends are left out."""

Shapes = Any  # an array of shapely's geometries
Area = tuple[float, float, float, float]
"""South, north, west and east. Across the date line, west or east lies beyond 180 degrees."""


class Surroundings(NamedTuple):
    land: Shapes
    coasts: Shapes
    borders: Shapes
    provinces: Shapes
    towns: pd.DataFrame
    """Name, latitude and longitude, the most populous first."""


def surroundings(area: Area, *, is_unwrapped: bool = False) -> Surroundings:
    """Longitudes run from -180 to 180, or on past the date line as the area's do."""
    tolerance = (area[3] - area[2]) * _FINEST_SHARE

    def cut(layer: str, *, as_outlines: bool = False) -> Shapes:
        found = []
        # Where land is cut at the date line, there is no coast.
        for box, shift in _boxes(area, edge=180 - STEP_DEG * as_outlines):
            shapes = _layer(layer)[0]
            shapes = shapes[_reach(shapes, box)]
            shapes = shapely.clip_by_rect(
                shapely.get_rings(shapes) if as_outlines else shapes, *box
            )
            shapes = shapely.simplify(shapes, tolerance, preserve_topology=False)
            found.append(_moved(shapely.get_parts(shapes), shift * is_unwrapped))
        parts = np.concatenate(found)
        return parts[~shapely.is_empty(parts)]

    points, names = _layer("towns")
    towns = pd.DataFrame(
        {"name": names, "latitude": shapely.get_y(points), "longitude": shapely.get_x(points)}
    )
    east = area[2] + (towns.longitude - area[2]) % 360
    is_inside = towns.latitude.between(area[0], area[1]) & (east <= area[3])
    towns = (towns.assign(longitude=east) if is_unwrapped else towns)[is_inside]
    coasts = cut("land", as_outlines=True)
    return Surroundings(cut("land"), coasts, cut("borders"), cut("provinces"), towns)


def land_beyond(area: Area) -> Shapes:
    """The rest of the world, roughly, for whoever zooms out."""
    shapes = shapely.clip_by_rect(_layer("world")[0], -180, -85, 180, 85)
    for box, _ in _boxes(area):
        shapes = shapely.difference(shapely.make_valid(shapes), shapely.box(*box))
    parts = shapely.get_parts(shapes)
    return parts[shapely.area(parts) > 0]


def _boxes(area: Area, edge: float = 180) -> list[tuple[tuple[float, float, float, float], float]]:
    """The area's part in each turn of the globe, and how far east that turn lies."""
    south, north, west, east = area
    parts = [(max(west - turn, -edge), min(east - turn, edge), turn) for turn in (-360, 0, 360)]
    return [((low, south, high, north), turn) for low, high, turn in parts if low < high]


def _reach(shapes: Shapes, box: tuple[float, float, float, float]) -> Any:
    bounds = shapely.bounds(shapes)
    return (bounds[:, :2] <= box[2:]).all(axis=1) & (bounds[:, 2:] >= box[:2]).all(axis=1)


def _moved(shapes: Shapes, east_deg: float) -> Shapes:
    return shapely.transform(shapes, lambda corners: corners + np.array([east_deg, 0]))


@cache
def _layer(name: str) -> tuple[Shapes, list[str]]:
    rows = _table().filter(pc.field("layer") == name).combine_chunks()
    east, north = rows["east"].chunk(0), rows["north"].chunk(0)
    corners = STEP_DEG * np.column_stack([each.flatten().flatten() for each in (east, north)])
    parts, shapes = np.array(east.flatten().offsets), np.array(east.offsets)
    if name == "towns":
        return shapely.points(corners), rows["name"].to_pylist()
    if name in ("land", "world"):
        return shapely.from_ragged_array(shapely.GeometryType.POLYGON, corners, (parts, shapes)), []
    return shapely.from_ragged_array(shapely.GeometryType.LINESTRING, corners, (parts,)), []


@cache
def _table() -> Any:
    return pq.ParquetFile(FILE).read()
