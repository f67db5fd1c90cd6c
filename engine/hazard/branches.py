"""A footprint's wind along a grid's branches, hour by hour."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.geodesy import distance_m
from gridward.engine.hazard.footprint import Footprint, Places

STRETCH_KM = 2.0
_MOST_STRETCHES = 500
_CERTAIN_HAZARD = 1e9


def stretches(start: Places, end: Places) -> int:
    """Into how many equal parts the way between two places is cut, to sample its wind."""
    length_km = float(distance_m(start.coordinates[0], end.coordinates[0])) / 1000
    return int(np.clip(np.ceil(length_km / STRETCH_KM), 1, _MOST_STRETCHES))


def between(start: Places, end: Places, count: int) -> Places:
    """So many places at even steps, the two ends among them, the short way round.

    >>> between(Places([10], [179]), Places([12], [-179]), 3).coordinates.tolist()
    [[10.0, 179.0], [11.0, -180.0], [12.0, -179.0]]
    """
    share = np.linspace(0, 1, count)
    east_deg = (end.longitude - start.longitude + 180) % 360 - 180
    return Places(
        start.latitude + share * (end.latitude - start.latitude),
        (start.longitude + share * east_deg + 180) % 360 - 180,
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class SampledBranches:
    footprint: Footprint
    places: Places
    branch: Ints
    """Of each place, rising."""
    branches: int
    """How many the grid has."""

    @classmethod
    def of(cls, footprint: Footprint, along: Mapping[int, Places], branches: int) -> Self:
        """From the places of some branches. One place is enough for each site."""
        kept = {branch: _distinct(along[branch]) for branch in sorted(along)}
        return cls(
            footprint=footprint,
            places=Places.joined(list(kept.values())),
            branch=np.array([b for b, own in kept.items() for _ in range(len(own))], np.int64),
            branches=branches,
        )

    def highest_ms(self) -> tuple[Floats, Floats]:
        """By [member, hour, branch], or NaN. With the share of each branch's places and members
        that have a wind."""
        members = len(self.footprint.members)
        highest = np.full((members, self.footprint.hours, self.branches), np.nan)
        covered = np.zeros(self.branches)
        for member, rows, starts, wind_ms in self._winds():
            own, branch = highest[member].T, self.branch[rows[starts]]
            own[branch] = np.fmax(own[branch], np.fmax.reduceat(wind_ms, starts))
            covered += np.bincount(self.branch[rows], ~np.isnan(wind_ms).all(axis=1), self.branches)
        return highest, covered / members / np.bincount(self.branch, None, self.branches).clip(1)

    def any_tower_falls(self, curve: Callable[[Floats], Floats], towers: Floats) -> Floats:
        """By [member, hour, branch that has places], its `towers` being shared evenly among them.

        `curve` gives one tower's chance within an hour of a wind.
        """
        sampled, column, places = np.unique(self.branch, return_inverse=True, return_counts=True)
        hazard = np.zeros((len(self.footprint.members), self.footprint.hours, len(sampled)))
        for member, rows, starts, wind_ms in self._winds():
            chance = np.where(np.isnan(wind_ms), 0, curve(np.nan_to_num(wind_ms)))
            with np.errstate(divide="ignore"):
                own = np.minimum(-np.log1p(-chance), _CERTAIN_HAZARD)
            hazard[member].T[column[rows[starts]]] += np.add.reduceat(own, starts)
        return np.asarray(-np.expm1(-hazard * towers[sampled] / places) + 0.0)

    def _winds(self) -> Iterator[tuple[int, Ints, Ints, Floats]]:
        """Each member's hourly wind at some places, and where each branch starts among them."""
        for rows in self.footprint.parts(self.places):
            places = self.places[rows]
            starts = np.flatnonzero(np.diff(self.branch[rows], prepend=-1))
            for member in range(len(self.footprint.members)):
                yield member, rows, starts, self.footprint.hourly_ms(places, member)


def _distinct(places: Places) -> Places:
    kept = places.site < 0
    kept[np.unique(places.site, return_index=True)[1]] = True
    return places[kept]
