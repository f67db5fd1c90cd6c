"""The places at which a weather model gives its values, and the values between them."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, Self

import numpy as np
import scipy

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.geodesy import EARTH_RADIUS_M, in_space_m
from gridward.engine.hazard.footprint import Places

Layout = Literal["regular", "curved", "points"]

POINT_REACH_KM = 200.0
"""Scattered points say nothing of a place that is farther from them all."""

_DEGREE_M = math.radians(EARTH_RADIUS_M)
_EDGE_CELLS = 1e-3  # files round their coordinates, and a place on the edge is still inside
_NEWTON_STEPS = 6
_NEAREST = 4


class Shares(NamedTuple):
    """By [place, neighbour]. A place's weights add up to 1, or to 0 if it lies outside."""

    nodes: Ints
    weights: Floats


class Window(NamedTuple):
    rows: Ints
    columns: Ints


@dataclass(frozen=True, eq=False)
class Mesh:
    """Its nodes are numbered row by row.

    A regular grid has an axis of latitudes and one of longitudes. A curved one, which is rotated
    or projected, has both by [row, column]. Points have a latitude and a longitude each.

    >>> mesh = Mesh(np.array([1.0, 0]), np.array([0.0, 90, 180, 270]), "regular")
    >>> [part.round(9).tolist() for part in mesh.shares(Places([0.75], [-45]))]
    [[[3, 0, 7, 4]], [[0.375, 0.375, 0.125, 0.125]]]
    """

    latitude: Floats
    longitude: Floats
    layout: Layout

    @classmethod
    def of(cls, latitude: Floats, longitude: Floats, layout: Layout) -> Self:
        """From a file's coordinates. A single row or column has no cells, and becomes points."""
        latitude, longitude = np.asarray(latitude, float), np.asarray(longitude, float)
        if not (latitude.size and longitude.size):
            raise InputError("It has no places.")
        if not (np.all(np.abs(latitude) <= 90.001) and np.all(np.abs(longitude) <= 720)):
            raise InputError("Its latitudes and longitudes are not all degrees north and east.")
        if layout == "regular":
            longitude = np.unwrap(longitude, period=360)
            if any(len(set(np.sign(np.diff(axis)))) > 1 for axis in (latitude, longitude)):
                raise InputError("Its latitudes or longitudes are out of order, or repeated.")
        mesh = cls(latitude, longitude, layout)
        return mesh if min(mesh.shape) > 1 else cls(mesh.nodes[:, 0], mesh.nodes[:, 1], "points")

    @property
    def shape(self) -> tuple[int, int]:
        if self.layout == "regular":
            return len(self.latitude), len(self.longitude)
        rows, columns = np.atleast_2d(self.latitude).shape
        return rows, columns

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def nodes(self) -> Floats:
        """A row for each, with its latitude and longitude."""
        latitude = self.latitude[:, None] if self.layout == "regular" else self.latitude
        return np.stack(np.broadcast_arrays(latitude, self.longitude), axis=-1).reshape(-1, 2)

    def shares(self, places: Places) -> Shares:
        """Bilinear in a grid, and by inverse distance squared from the four nearest points."""
        if self.layout == "points":
            ranks = list(range(1, min(_NEAREST, self.size) + 1))
            metres, nodes = map(np.asarray, self._tree.query(in_space_m(places.coordinates), ranks))
            weights = np.maximum(metres, 1e-3) ** -2
            weights *= (metres[:, :1] <= 1000 * POINT_REACH_KM) / weights.sum(axis=1, keepdims=True)
            return Shares(nodes, weights)
        row, column = self._positions(places)
        is_inside = ~np.isnan(row + column)
        shares = self._bilinear(np.where(is_inside, row, 0), np.where(is_inside, column, 0))
        return Shares(shares.nodes, shares.weights * is_inside[:, None])

    def covers(self, places: Places) -> Bools:
        return np.asarray(self.shares(places).weights.any(axis=1))

    def nearest(self, places: Places) -> Ints:
        return np.asarray(self._tree.query(in_space_m(places.coordinates))[1], np.int64)

    def nearest_km(self, places: Places) -> Floats:
        return np.asarray(self._tree.query(in_space_m(places.coordinates))[0] / 1000)

    def window(self, places: Places | None = None, *, margin_deg: float = 0) -> Window:
        """The least part of a grid that holds those of the places that it covers; or all of it."""
        rows, columns = self.shape
        if places is None or self.layout == "points":
            return Window(np.arange(rows), np.arange(columns))
        nodes = self.shares(places[self.covers(places)]).nodes
        down, across = (math.ceil(margin_deg / step) for step in self._steps_deg)
        row, column = np.unique(nodes // columns), np.unique(nodes % columns)
        kept_rows = np.arange(max(row[0] - down, 0), min(row[-1] + down + 1, rows))
        if not self._goes_round:
            last = min(column[-1] + across, columns - 1)
            return Window(kept_rows, np.arange(max(column[0] - across, 0), last + 1))
        gaps = np.diff(column, prepend=column[-1] - columns)
        count = min(columns - gaps.max() + 1 + 2 * across, columns)
        return Window(kept_rows, (column[gaps.argmax()] - across + np.arange(count)) % columns)

    def cut(self, window: Window) -> Self:
        if self.layout == "points":
            return self
        if self.layout == "regular":
            return self.of(self.latitude[window.rows], self.longitude[window.columns], "regular")
        part = np.ix_(*window)
        return type(self)(self.latitude[part], self.longitude[part], "curved")

    def row_angles(self) -> Floats:
        """By node, how far its row is turned anticlockwise from east, in radians."""
        latitude, longitude = self.nodes.T.reshape(2, *self.shape)
        north = np.gradient(latitude, axis=1)
        east = np.gradient(np.unwrap(longitude, period=360, axis=1), axis=1)
        angles: Floats = np.arctan2(north, east * np.cos(np.radians(latitude))).ravel()
        return angles

    @cached_property
    def _tree(self) -> "scipy.spatial.KDTree":
        return scipy.spatial.KDTree(in_space_m(self.nodes), balanced_tree=False)

    @property
    def _steps_deg(self) -> tuple[float, float]:
        """From row to row, and from column to column."""
        if self.layout == "regular":
            down, across = (np.abs(np.diff(a)).mean() for a in (self.latitude, self.longitude))
            return down, across
        nodes = self._tree.data.reshape(*self.shape, 3)
        middle = nodes[:, self.shape[1] // 2], nodes[self.shape[0] // 2]
        down, across = (np.linalg.norm(np.diff(a, axis=0), axis=1).mean() for a in middle)
        return down / _DEGREE_M, across / _DEGREE_M

    @property
    def _goes_round(self) -> bool:
        return self.layout == "regular" and abs(360 / self._steps_deg[1] - self.shape[1]) < 0.5

    def _positions(self, places: Places) -> tuple[Floats, Floats]:
        """In rows and columns, with fractions. NaN outside."""
        if self.layout == "curved":
            return self._curved_positions(places)
        axis = self.longitude
        if self._goes_round:
            axis = np.append(axis, axis[0] + math.copysign(360, axis[1] - axis[0]))
        west = axis.min() - _EDGE_CELLS * self._steps_deg[1]
        longitude = (places.longitude - west) % 360 + west
        return _along(self.latitude, places.latitude), _along(axis, longitude)

    def _curved_positions(self, places: Places) -> tuple[Floats, Floats]:
        """By Newton's method, from the nearest node."""
        nodes, wanted = self._tree.data, in_space_m(places.coordinates)
        metres, nearest = self._tree.query(wanted)
        at = np.column_stack(np.divmod(nearest, self.shape[1])).astype(float)
        for _ in range(_NEWTON_STEPS):
            corners = nodes[self._bilinear(*at.T).nodes]
            down, across = (at - np.floor(at).clip(0, np.array(self.shape) - 2)).T[..., None]
            first, right, below, last = corners.swapaxes(0, 1)
            top, bottom = first + across * (right - first), below + across * (last - below)
            slopes = np.stack([bottom - top, right - first + down * (last - below - right + first)])
            missed = wanted - top - down * (bottom - top)
            products = np.einsum("ipx,jpx->pij", slopes, slopes) + 1e-6 * np.eye(2)
            at += np.linalg.solve(products, np.einsum("ipx,px->pi", slopes, missed)[..., None])[
                ..., 0
            ]
            at = at.clip(-1, self.shape)
        most = np.array(self.shape) - 1
        is_inside = np.all((at > -_EDGE_CELLS) & (at < most + _EDGE_CELLS), axis=1)
        is_inside &= metres <= np.linalg.norm(slopes, axis=2).sum(axis=0)  # not the far side
        row, column = np.where(is_inside, at.clip(0, most).T, np.nan)
        return row, column

    def _bilinear(self, row: Floats, column: Floats) -> Shares:
        rows, columns = self.shape
        top = np.floor(row).clip(0, rows - 2).astype(np.int64)
        left = np.floor(column).clip(0, columns - 2 + self._goes_round).astype(np.int64)
        down, across = row - top, column - left
        sides = np.column_stack([left, (left + 1) % columns])
        nodes = np.hstack([top[:, None] * columns + sides, (top[:, None] + 1) * columns + sides])
        weights = [y * x for y in (1 - down, down) for x in (1 - across, across)]
        return Shares(nodes, np.column_stack(weights))


def _along(axis: Floats, values: Floats) -> Floats:
    order = np.argsort(axis)
    rising, edge = axis[order], _EDGE_CELLS * abs(axis[1] - axis[0])
    is_inside = (values >= rising[0] - edge) & (values <= rising[-1] + edge)
    return np.where(is_inside, np.interp(values, rising, order), np.nan)
