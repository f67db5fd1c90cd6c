"""Shapes in squares of the web's usual grid, of which a browser fetches and draws those in view.

Without a graphics card, deck.gl pays dearly for each dot, letter and segment, wherever it lies,
and far less for a polygon.
"""

import math
from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import shapely
from numpy.typing import ArrayLike

from gridward.app.ui.maps import texts
from gridward.app.ui.maps.camera import camera_on, degrees_per_px, latitude_of, northing, spaced

MOST_IN_A_TILE = 400
REACH_PX = 11
_ASTRAY = 0.85  # of the way from a line as it is drawn to the edge of its reach
_BOXES_UP_TO = (3.5, 4.5, 5.5, 6.5, 7.5, 8.5, 9.5)  # a box widens with the zoom, so each serves one
_PATHS_UP_TO = 11.5
_BOX_COST = 0.25  # of a segment's
_SEGMENTS_IN_A_PIECE = 16
_SUBSTATIONS_IN_VIEW, _SPOT_PX = 800, (22, 22)
_CLOSEST = 24


class Tile(NamedTuple):
    depth: int
    column: int
    row: int
    content: bytes

    @property
    def middle(self) -> tuple[float, float]:
        """Its longitude and latitude."""
        side = 360 / 2**self.depth
        return (self.column + 0.5) * side - 180, float(latitude_of(180 - (self.row + 0.5) * side))


class Tiles(NamedTuple):
    tiles: list[Tile]
    from_zoom: float = 0
    to_zoom: float = _CLOSEST


def of_points(
    items: texts.Texts, places: pd.DataFrame, zoom: float, costs: ArrayLike = 1
) -> list[Tile]:
    """At `zoom`, no tile is under 128 px wide, however much it then holds."""
    at = np.column_stack([places.longitude, northing(places.latitude.to_numpy(float))])
    return _quartered(items, np.hstack([at, at]).astype(float), costs, zoom + 2)


def of_stretches(stretches: pd.DataFrame) -> list[Tiles]:
    """For the pointer to find: in no more detail than each zoom needs. The worst must come last."""
    if stretches.empty:
        return []
    shapes = shapely.transform(
        stretches.course.to_numpy(), lambda at: np.column_stack([at[:, 0], northing(at[:, 1])])
    )
    fields = texts.fields(stretches[["id", "name", "figure", "note"]])
    if (shapely.get_num_coordinates(shapes) - 1).sum() <= MOST_IN_A_TILE:
        return [_detail(shapes, fields, 0, _CLOSEST)]
    pieces, owner = _cut(shapes)
    near = pairwise((_BOXES_UP_TO[-1], _PATHS_UP_TO, _CLOSEST))
    return [
        *(_detail(shapes, fields, *zooms) for zooms in pairwise((0, *_BOXES_UP_TO))),
        *(_detail(pieces, fields.take(owner), *zooms) for zooms in near),
    ]


def _detail(shapes: Any, fields: texts.Texts, wide: float, close: float) -> Tiles:
    is_far, bounds = close in _BOXES_UP_TO, shapely.bounds(shapes)
    margin = REACH_PX / 2 * degrees_per_px(close - 0.5 * is_far)
    kept = _outstanding(bounds, margin / 2)
    plain = shapely.simplify(shapes[kept], _ASTRAY * margin, preserve_topology=False)
    counts = shapely.get_num_coordinates(plain)
    if is_far:
        geometries = _boxed(plain, margin)
    else:
        places = _places(shapely.get_coordinates(plain), decimals=5)
        courses = texts.arrays(places, np.cumsum(counts) - counts)
        geometries = texts.joined('"LineString","coordinates":', courses)
    items = texts.joined('{"geometry":{"type":', geometries, "},", fields.take(kept), "}")
    costs, deepest = ((counts - 1) * _BOX_COST, wide) if is_far else (counts - 1, wide + 1)
    return Tiles(_quartered(items, bounds[kept], costs, deepest), wide, close)


def _cut(shapes: Any) -> tuple[Any, np.ndarray]:
    """Short pieces, and the shape of each, so that a long line weighs on no tile."""
    corners, owner = shapely.get_coordinates(shapes, return_index=True)
    first = np.flatnonzero(owner[:-1] == owner[1:])
    begins = (first - np.searchsorted(owner, owner[first])) % _SEGMENTS_IN_A_PIECE == 0
    starts, piece = np.flatnonzero(begins), np.cumsum(begins) - 1
    order = np.insert(first + 1, starts, first[starts])
    pieces = shapely.linestrings(corners[order], indices=np.insert(piece, starts, piece[starts]))
    return pieces, owner[first[starts]]


def _boxed(shapes: Any, margin: float) -> texts.Texts:
    """A rectangle around each segment."""
    corners, owner = shapely.get_coordinates(shapes, return_index=True)
    first = np.flatnonzero(owner[:-1] == owner[1:])
    start, end = (corners[at] @ [1, 1j] for at in (first, first + 1))
    along = margin * np.exp(1j * np.angle(end - start))
    back, front, aside = start - along / 2, end + along / 2, along * 1j
    rings = np.column_stack([back + aside, back - aside, front - aside, front + aside]).ravel()
    places = _places(np.column_stack([rings.real, rings.imag]), decimals=4)
    boxes = texts.joined("[", texts.arrays(places, np.arange(0, len(rings), 4)), "]")
    firsts = np.flatnonzero(np.diff(owner[first], prepend=-1))
    return texts.joined('"MultiPolygon","coordinates":', texts.arrays(boxes, firsts))


def _places(corners: np.ndarray, decimals: int) -> texts.Texts:
    at = np.column_stack([corners[:, 0], latitude_of(corners[:, 1])])
    return texts.places(at, decimals=decimals)


def of_substations(stations: pd.DataFrame, size_px: tuple[int, int]) -> tuple[Tiles, Tiles]:
    """All, from a zoom at which few are in view; and before it, the last in each spot."""
    if stations.empty:
        return Tiles([]), Tiles([])
    whole = camera_on(stations, *size_px).zoom
    crowding = math.log(len(stations) / _SUBSTATIONS_IN_VIEW, 4)
    tiles = of_points(texts.points(stations), stations, whole + max(crowding, 0))
    if crowding <= 0:
        return Tiles(tiles), Tiles([])
    apart = spaced(stations[::-1], whole, _SPOT_PX)[::-1]
    far = of_points(texts.points(apart), apart, whole - 1)
    return Tiles(tiles, whole + crowding), Tiles(far, 0, whole + crowding)


def _outstanding(boxes: np.ndarray, side: float) -> np.ndarray:
    """All but those that fit in a cell of this side, and have a later one that small in it."""
    is_small = (boxes[:, 2:] - boxes[:, :2]).max(axis=1) < side
    cells = pd.DataFrame((boxes[:, :2] + boxes[:, 2:]) / 2 // side).assign(is_small=is_small)
    return np.flatnonzero(~(cells.duplicated(keep="last") & is_small))


def _quartered(
    items: texts.Texts, boxes: np.ndarray, costs: ArrayLike, deepest: float
) -> list[Tile]:
    """Each square holds whatever reaches into it, whole, in the order given."""
    weights = np.broadcast_to(costs, len(boxes))
    west = (boxes[:, 0] + 180) % 360
    east = west + boxes[:, 2] - boxes[:, 0]
    top, bottom = (np.clip(180 - boxes[:, side], 0, 359.999) for side in (3, 1))

    def leaves(depth: int, column: int, row: int, own: np.ndarray) -> Iterator[tuple[Any, Any]]:
        if weights[own].sum() <= MOST_IN_A_TILE or depth >= math.floor(deepest):
            yield from [((depth, column, row), own)] * bool(len(own))
            return
        side, lows, highs = 180 / 2**depth, (west[own], top[own]), (east[own], bottom[own])
        within = [
            {n: (low < (n + 1) * side) & (high >= n * side) for n in (2 * at, 2 * at + 1)}
            for at, low, high in zip((column, row), lows, highs, strict=True)
        ]
        for n, is_in in within[0].items():
            is_in |= highs[0] - 360 >= n * side  # past the date line
        for x, y in product(*within):
            yield from leaves(depth + 1, x, y, own[within[0][x] & within[1][y]])

    if not len(boxes):
        return []
    squares, members = zip(*leaves(0, 0, 0, np.arange(len(boxes))), strict=True)
    counts = np.array([len(own) for own in members])
    contents = texts.arrays(items.take(np.concatenate(members)), np.cumsum(counts) - counts)
    pairs = zip(squares, contents.cast("binary").to_pylist(), strict=True)
    return [Tile(depth, column, row, content) for (depth, column, row), content in pairs]
