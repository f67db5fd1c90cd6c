"""The climate between stations, by inverse distance squared from the four nearest."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.geodesy import distance_m

NEAREST = 4
_CLOSEST_M = 1e-3


@dataclass(frozen=True, eq=False)
class Neighbours:
    """A row for each place, and a column for each of its stations, the nearest first."""

    station: Ints
    distance_m: Floats

    @classmethod
    def of(cls, places: Floats, stations: Floats) -> Self:
        """Both have rows of latitude and longitude. Of two equally far, the earlier counts."""
        # No station beyond these can be among the nearest of any place, and a map has very many.
        centre, count = places[len(places) // 2], min(NEAREST, len(stations))
        away = distance_m(centre, stations)
        reach = np.partition(away, count - 1)[count - 1] + 2 * distance_m(centre, places).max()
        near = np.flatnonzero(away <= reach + 1)
        metres = distance_m(places[:, None], stations[near])
        order = np.argsort(metres, axis=1, kind="stable")[:, :count]
        return cls(near[order], np.take_along_axis(metres, order, axis=1))

    @property
    def weight(self) -> Floats:
        closeness = np.maximum(self.distance_m, _CLOSEST_M) ** -2.0
        shares: Floats = closeness / closeness.sum(axis=1, keepdims=True)
        return shares

    def mean(self, by_station: Floats) -> Floats:
        """The last axis runs over the stations, and comes back running over the places.

        It serves a Gumbel's location and scale, and b, whose mean over the storms thus stays 1.

        >>> stations = np.array([[50.0, 8.0], [53.0, 8.0]])
        >>> Neighbours.of(np.array([[50.0, 8.0], [51.0, 8.0]]), stations).mean(np.array([20, 30]))
        array([20., 22.])
        """
        found: Floats = (by_station[..., self.station] * self.weight).sum(axis=-1)
        return found
