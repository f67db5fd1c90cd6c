"""Winds listed site by site: at stations, towers, buses or points, each at its own times."""

import math
from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy
from scipy.sparse import csr_array

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.geodesy import distance_m, in_space_m
from gridward.engine.hazard.footprint import (
    HOUR_DECIMALS,
    Footprint,
    Places,
    Sample,
    Wind,
    reading_spans,
)

BLENDED_POINTS = 4
_LEAST_DISTANCE_M = 0.001
_ICE_DECIMALS = 2


class Listing(NamedTuple):
    """A row for each reading, in any order. Members and sites count from 0."""

    member: Ints
    site: Ints
    hour: Floats
    """From the storm's start. A reading from before it counts for as long as it holds."""
    speed_ms: Floats
    direction_deg: Floats
    """NaN where unknown."""
    ice_mm: Floats

    @classmethod
    def of(
        cls,
        *,
        speed_ms: Floats,
        member: Ints | int = 0,
        site: Ints | int = 0,
        hour: Floats | float = 0.0,
        direction_deg: Floats | float = np.nan,
        ice_mm: Floats | float = 0.0,
    ) -> "Listing":
        """From columns that broadcast."""
        columns = np.broadcast_arrays(member, site, hour, speed_ms, direction_deg, ice_mm)
        types = (np.int64, np.int64, float, float, float, float)
        return cls(*(each.astype(kind).ravel() for each, kind in zip(columns, types, strict=True)))

    @classmethod
    def joined(cls, parts: Sequence["Listing"]) -> "Listing":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def take(self, rows: Ints) -> "Listing":
        return Listing._make(column[rows] for column in self)


class Located:
    """Sites that have a place."""

    def __init__(self, sites: Ints, places: Places) -> None:
        self.sites, self._coordinates = sites, places.coordinates
        self._tree = scipy.spatial.KDTree(in_space_m(self._coordinates))

    def nearest(self, places: Places, count: int = 1) -> tuple[Ints, Floats]:
        """By [place, rank]: so many sites, or all there are, and their distances in metres."""
        ranks = list(range(1, min(count, len(self.sites)) + 1))
        _, found = self._tree.query(in_space_m(places.coordinates), ranks)
        return self.sites[found], distance_m(places.coordinates[:, None], self._coordinates[found])


class Listed(Footprint):
    """A site's reading holds until its next, and its last for as long as the one before it.

    A place that names no site takes the wind of the nearest that are `located`, as many as are
    `blended`, by inverse distance squared. One whose readings have ended yields to the others,
    unless none has a second: in a list of peaks, each may have its own time.

    >>> wind = Listed(Listing.of(hour=np.array([0, 0.5, 2]), speed_ms=np.array([10, 12, 11])))
    >>> wind.hourly_ms(Places.at_sites([0]), 0).tolist()
    [[12.0, 12.0, 11.0, 11.0]]
    """

    members: tuple[str, ...] = ("",)
    start_time: datetime | None = None

    def __init__(
        self,
        listing: Listing,
        *,
        weights: dict[str, float] | None = None,
        start_time: datetime | None = None,
        hours: int | None = None,
        located: Located | None = None,
        blended: int = BLENDED_POINTS,
        ends: Floats | None = None,
    ) -> None:
        """`weights` are by member, and need not add up to 1. `hours` and `ends` are the storm's
        length and when each reading ceases to hold, where the rule above is not to decide."""
        if not (len(listing.hour) and np.isfinite(listing.hour).all()):
            raise InputError("A storm needs at least one reading, and each reading its hour.")
        if not all((np.isfinite(v) & (v >= 0)).all() for v in (listing.speed_ms, listing.ice_mm)):
            raise InputError("Every wind speed and ice thickness must be known, and 0 or more.")
        self._weights = weights or {"": 1.0}
        self.members, self.start_time = tuple(self._weights), start_time
        self.located, self._blended = located, blended
        self.sites = int(listing.site.max()) + 1
        cell = listing.member * self.sites + listing.site
        hour = listing.hour.round(HOUR_DECIMALS)
        order = np.lexsort([listing.speed_ms, hour, cell])
        self.listing = listing._replace(hour=hour).take(order)
        self._cell = cell[order]
        self._offsets = np.searchsorted(self._cell, np.arange(len(self.members) * self.sites + 1))
        self._ends = _ends(self._cell, self.listing.hour) if ends is None else ends[order]
        self._hours = math.ceil(self._ends.max()) if hours is None else hours
        self._blend: tuple[Places, Ints, csr_array] | None = None

    @property
    def weights(self) -> Floats:
        given = np.array(list(self._weights.values()), float)
        return np.asarray(given / given.sum())

    @property
    def hours(self) -> int:
        return self._hours

    @property
    def hour(self) -> Floats:
        """Every site's times. The last is when all readings have ended."""
        return self._slots[0]

    @property
    def longest_step_hours(self) -> float:
        return float(np.diff(self.listing.hour)[np.diff(self._cell) == 0].max(initial=0))

    def with_unions(self, unions: Sequence[Sequence[int]]) -> "Listed":
        """With a further site for each of these, which has the readings of all its sites."""
        if not unions:
            return self
        of = np.concatenate(unions)
        cells = np.add.outer(np.arange(len(self.members)) * self.sites, of).ravel()
        rows, counts = _ranges(self._offsets[cells], self._offsets[cells + 1])
        sites = self.sites + np.repeat(np.arange(len(unions)), list(map(len, unions)))
        copies = self.listing.take(rows)
        copies = copies._replace(site=np.tile(sites, len(self.members)).repeat(counts))
        return Listed(
            Listing.joined([self.listing, copies]),
            weights=self._weights,
            start_time=self.start_time,
            hours=self.hours,
            located=self.located,
            blended=self._blended,
            ends=np.append(self._ends, self._ends[rows]),
        )

    def parts(self, places: Places) -> Iterator[Ints]:
        if (named := places.site >= 0).any():
            yield np.flatnonzero(named)
        others = np.flatnonzero(~named & places.is_located)
        if len(others):
            yield from (others[chunk] for chunk in self.chunks(len(others)))

    def sample(self, places: Places, member: int, *, timed: bool) -> Sample:
        if places.site.min() < 0:
            return super().sample(places, member, timed=timed)
        offsets = self._offsets[member * self.sites :][: self.sites + 1]
        own = slice(offsets[0], offsets[-1])
        first, beyond = reading_spans(self.listing.hour[own], self.hours, self._ends[own])
        return Sample(
            first=offsets[places.site] - offsets[0],
            beyond=offsets[places.site + 1] - offsets[0],
            speed_ms=self.listing.speed_ms[own],
            direction_deg=self.listing.direction_deg[own],
            ice_mm=self.listing.ice_mm[own],
            hour=np.where(first < beyond, first, -1) if timed else first[:0],
        )

    def held_ms(self, places: Places, member: int) -> Floats:
        if places.site.min() < 0:
            return super().held_ms(places, member)
        rows, holds = self._holding(member * self.sites + places.site)
        return np.where(holds, self.listing.speed_ms[rows], np.nan)

    def hourly_ms(self, places: Places, member: int) -> Floats:
        if places.site.min() < 0:
            return super().hourly_ms(places, member)
        sites, site = np.unique(places.site, return_inverse=True)
        cells = member * self.sites + sites
        rows, counts = _ranges(self._offsets[cells], self._offsets[cells + 1])
        hour, held = _ranges(*reading_spans(self.listing.hour[rows], self.hours, self._ends[rows]))
        highest = np.full((len(sites), self.hours), np.nan)
        where = np.arange(len(sites)).repeat(counts).repeat(held), hour
        np.fmax.at(highest, where, self.listing.speed_ms[rows].repeat(held))
        return highest[site]

    def series(self, places: Places, member: int) -> Wind:
        if self.located is None:
            return Wind(speed_ms=np.full((len(places), len(self.hour)), np.nan))
        if self._blend is None or self._blend[0] is not places:
            near, metres = self.located.nearest(places, self._blended)
            sites, site = np.unique(near, return_inverse=True)
            weight = metres.clip(_LEAST_DISTANCE_M).ravel() ** -2
            starts = np.arange(len(places) + 1) * near.shape[1]
            self._blend = places, sites, csr_array((weight, site.ravel(), starts))
        _, sites, weights = self._blend
        cells = member * self.sites + sites
        rows, holds = self._holding(cells)
        is_silent = weights @ holds.astype(float) == 0
        counts = np.diff(self._offsets).reshape(-1, self.sites)[member]
        if counts[self.located.sites].max() == 1:
            given = counts[sites] == 1
            rows[given], holds[given] = self._offsets[cells[given], None], True

        def summed(by_site: Floats | Bools) -> Floats:
            return np.asarray(weights @ np.where(holds, by_site, 0.0))

        speed_ms, angle = self.listing.speed_ms[rows], np.radians(self.listing.direction_deg[rows])
        total, direction_deg, ice_mm = summed(holds), np.array(np.nan), np.array(0.0)
        total[is_silent] = np.nan
        if not np.isnan(angle).all():
            angle[speed_ms == 0] = 0  # a calm needs no direction
            east, north = (summed(speed_ms * part(angle)) for part in (np.sin, np.cos))
            direction_deg = 180 + np.degrees(np.arctan2(-east, -north))
        if (ice := self.listing.ice_mm[rows]).any():  # rounded, since curves are tabulated by ice
            ice_mm = np.nan_to_num(summed(ice) / total).round(_ICE_DECIMALS)
        return Wind(speed_ms=summed(speed_ms) / total, direction_deg=direction_deg, ice_mm=ice_mm)

    def _holding(self, cells: Ints) -> tuple[Ints, Bools]:
        """By [cell, slot]: the latest reading, and whether it is the cell's own and still holds."""
        hour, keys = self._slots
        wanted = np.add.outer(cells * len(hour), np.arange(len(hour)))
        rows = np.searchsorted(keys, wanted, side="right") - 1
        return rows, (rows >= self._offsets[cells, None]) & (hour < self._ends[rows])

    @cached_property
    def _slots(self) -> tuple[Floats, Ints]:
        """The hour of each slot, and a rising key for each reading's cell and slot.

        An hour has as many slots as any one site has readings for it.
        """
        is_new = _is_new(self._cell, self.listing.hour)
        rank = np.arange(len(is_new)) - np.flatnonzero(is_new)[is_new.cumsum() - 1]
        hours = np.union1d(self.listing.hour, self._ends)
        number, counts = np.searchsorted(hours, self.listing.hour), np.ones(len(hours), np.int64)
        np.maximum.at(counts, number, rank + 1)
        slot = (counts.cumsum() - counts)[number] + rank
        return hours.repeat(counts), self._cell * counts.sum() + slot


def nearest_listed(listed: Ints, count: int) -> Ints:
    """For each of so many towers along a line, which of these rising ones is nearest.

    >>> nearest_listed(np.array([1, 4]), 6).tolist()
    [0, 0, 0, 1, 1, 1]
    """
    return np.searchsorted((listed[1:] + listed[:-1]) / 2, np.arange(count))


def _is_new(cell: Ints, hour: Floats) -> Bools:
    return np.append(True, (np.diff(cell) != 0) | (np.diff(hour) != 0))


def _ends(cell: Ints, hour: Floats) -> Floats:
    is_new = _is_new(cell, hour)
    starts, goes_on = hour[is_new], np.diff(cell[is_new]) == 0
    steps = np.where(goes_on, np.diff(starts), 1.0)
    held = np.where(np.append(goes_on, False), np.append(steps, 0), np.append(1.0, steps))
    ends: Floats = (starts + held).round(HOUR_DECIMALS)[is_new.cumsum() - 1]
    return ends


def _ranges(first: Ints, beyond: Ints) -> tuple[Ints, Ints]:
    """These ranges end to end, and their lengths."""
    counts = beyond - first
    return np.arange(counts.sum()) + np.repeat(first - (counts.cumsum() - counts), counts), counts
