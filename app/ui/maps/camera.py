"""Where a map looks when it opens."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gridward.app.charts.basemap import Area
from gridward.app.charts.map import unwrapped
from gridward.engine.geodesy import KM_PER_DEGREE

_MERCATOR_LIMIT_DEG = 85.05
_WORLD_PX = 512  # at zoom 0; each step doubles it
_FILLED, _CLOSEST = 0.88, 14
_LEAST_MARGIN_DEG = 3
_AROUND = list(product((0, -1, 1), repeat=2))


class Camera(NamedTuple):
    latitude: float
    longitude: float
    zoom: float

    def zoom_at(self, metres_per_px: float) -> float:
        around_m = 360_000 * KM_PER_DEGREE * math.cos(math.radians(self.latitude))
        return math.log2(around_m / _WORLD_PX / metres_per_px)


def camera_on(places: pd.DataFrame, width_px: int, height_px: int) -> Camera:
    """
    >>> fiji = pd.DataFrame({"latitude": [-17, -17], "longitude": [178, -176]})
    >>> [round(each, 1) for each in camera_on(fiji, 800, 500)]
    [-17.0, -179.0, 6.4]
    """
    south, north, west, east = bounds_of(places)
    low, high = northing(np.array([south, north]))
    fit = min(width_px / max(east - west, 1e-9), height_px / max(high - low, 1e-9))
    latitude = float(latitude_of((low + high) / 2))
    zoom = min(math.log2(_FILLED * fit * 360 / _WORLD_PX), _CLOSEST)
    return Camera(latitude, ((west + east) / 2 + 180) % 360 - 180, max(zoom, 0))


def bounds_of(places: pd.DataFrame) -> Area:
    rows = unwrapped(places[["latitude", "longitude"]].astype(float))
    north, east = rows.latitude, rows.longitude
    return float(north.min()), float(north.max()), float(east.min()), float(east.max())


def area_around(places: pd.DataFrame) -> Area:
    """What is drawn in detail. In whole degrees, so that maps of one network share it."""
    south, north, west, east = bounds_of(places)
    margin = max(_LEAST_MARGIN_DEG, north - south, (east - west) / 2)
    across = min(1.5 * margin, (358 - (east - west)) / 2)
    return (
        max(math.floor(south - margin), -85),
        min(math.ceil(north + margin), 85),
        math.floor(west - across),
        math.ceil(east + across),
    )


def spaced(places: pd.DataFrame, zoom: float, gap_px: tuple[int, int]) -> pd.DataFrame:
    """The rows whose labels have room at this zoom, those before having the first claim.

    >>> towns = pd.DataFrame({"latitude": 0, "longitude": [0.9, 1.1, 2.0, 1.95]})
    >>> spaced(towns, math.log2(360 / 512), (1, 1)).longitude.tolist()
    [0.9, 2.0]
    """
    degrees = np.column_stack([places.longitude, northing(places.latitude.to_numpy(float))])
    cells = degrees / degrees_per_px(zoom) / gap_px
    taken: dict[tuple[float, float], tuple[float, float]] = {}  # a cell has room for one
    kept = []
    for row, (x, y) in enumerate(cells.tolist()):
        around = (taken.get((x // 1 + across, y // 1 + up)) for across, up in _AROUND)
        if not any(abs(x - at[0]) < 1 and abs(y - at[1]) < 1 for at in around if at):
            taken[x // 1, y // 1] = x, y
            kept.append(row)
    return places.iloc[kept]


def degrees_per_px(zoom: float) -> float:
    return 360 / _WORLD_PX / math.pow(2, zoom)


def latitude_of(northings: ArrayLike) -> np.ndarray:
    return np.asarray(np.degrees(np.arctan(np.sinh(np.radians(northings)))))


def northing(latitude: np.ndarray) -> np.ndarray:
    """On Mercator's projection, in the length of a degree of longitude."""
    radians = np.radians(np.clip(latitude, -_MERCATOR_LIMIT_DEG, _MERCATOR_LIMIT_DEG))
    return np.asarray(np.degrees(np.arcsinh(np.tan(radians))))
