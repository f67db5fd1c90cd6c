"""One storm's wind by member, time and place, whatever its source."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple, Protocol, Self

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.diagnostics import Diagnostic

_READINGS_AT_ONCE = 1_000_000
# Ten minutes are no exact binary fraction of an hour, and must not spill into the next one.
HOUR_DECIMALS = 6


@dataclass(frozen=True, eq=False)
class Places:
    """Where wind is wanted, in degrees north and east. A source's `series` is given no NaN."""

    latitude: Floats
    longitude: Floats
    site: Ints = field(default_factory=lambda: np.array(-1))
    """In a storm that is listed by sites, the one whose wind a place takes. -1 for none."""

    def __post_init__(self) -> None:
        for name in ("latitude", "longitude"):
            object.__setattr__(self, name, np.array(getattr(self, name), float, ndmin=1))
        object.__setattr__(self, "site", np.broadcast_to(self.site, len(self)).astype(np.int64))

    @classmethod
    def at_sites(cls, sites: Sequence[int] | Ints) -> Self:
        nowhere = np.full(len(sites), np.nan)
        return cls(nowhere, nowhere, np.array(sites, np.int64))

    @classmethod
    def joined(cls, parts: Sequence["Places"]) -> Self:
        none: list[Places] = [cls.at_sites([])]
        columns = ((each.latitude, each.longitude, each.site) for each in [*none, *parts])
        return cls(*map(np.concatenate, zip(*columns, strict=True)))

    def __len__(self) -> int:
        return len(self.latitude)

    def __getitem__(self, which: slice | Ints | Bools) -> Self:
        return type(self)(self.latitude[which], self.longitude[which], self.site[which])

    @property
    def is_located(self) -> Bools:
        return ~np.isnan(self.latitude + self.longitude)

    @property
    def coordinates(self) -> Floats:
        """A row for each place, as `geodesy` takes them."""
        return np.column_stack([self.latitude, self.longitude])


@dataclass(frozen=True, kw_only=True, eq=False)
class Wind:
    """The reference wind, a 10-minute mean at 10 m, by [place, reading]."""

    speed_ms: Floats
    """NaN where the source says nothing, as outside a grid. That is never a calm, which is 0."""
    direction_deg: Floats = field(default_factory=lambda: np.array(np.nan))
    """Where it comes from; NaN where unknown. It and the ice may be one value for all."""
    ice_mm: Floats = field(default_factory=lambda: np.array(0.0))

    def __post_init__(self) -> None:
        for name in ("direction_deg", "ice_mm"):
            values = np.broadcast_to(getattr(self, name), self.speed_ms.shape)
            object.__setattr__(self, name, values)

    @property
    def peak_ms(self) -> Floats:
        """By place; NaN where there is no wind at any time."""
        peak: Floats = np.fmax.reduce(self.speed_ms, axis=1, initial=np.nan)
        return peak


class Sample(NamedTuple):
    """One member's readings, of which place `i` meets `first[i]:beyond[i]`. A speed may be NaN."""

    first: Ints
    beyond: Ints
    speed_ms: Floats
    direction_deg: Floats
    ice_mm: Floats
    hour: Ints
    """The first that each reaches into, or -1 if none. Empty unless it was asked for."""


class Footprint(Protocol):
    """A source derives from this, and gives `members`, `start_time`, `hour` and `series`.

    It is asked for one member and one of its `chunks` of places at a time, and for all members of
    a chunk, with the same `Places` object, before the next chunk. So it may keep what it has
    worked out for the last places, and never needs the whole storm in memory.
    """

    @property
    def members(self) -> tuple[str, ...]:
        """Their names. A storm that is no ensemble has one, which may be empty."""

    @property
    def start_time(self) -> datetime | None:
        """Of hour 0, in UTC with no zone. None if the storm has no date."""

    @property
    def hour(self) -> Floats:
        """When each reading starts to hold, rising, in hours from the start.

        It holds until the next, and the last for as long as the one before it.
        """

    def series(self, places: Places, member: int) -> Wind:
        """With a reading for each `hour`."""

    @property
    def weights(self) -> Floats:
        """Of the members. They add up to 1."""
        return np.full(len(self.members), 1 / len(self.members))

    @property
    def given_factor(self) -> float:
        """Times the reference wind, this is the wind in the source's own measure."""
        return 1.0

    @property
    def hours(self) -> int:
        """Whole hours from the start until the last reading has ended."""
        return math.ceil(float(reading_ends(self.hour)[-1]))

    def governing(self, places: Places, member: int) -> Wind:
        """The readings that can govern a tower at each place, in any order, filled up with NaN.

        A tower's strength depends on the wind's angle and on ice. So a source with many readings
        and no ice may give the highest from each narrow sector, in which opposite directions
        count as one. The peak is among them.
        """
        return self.series(places, member)

    def peak_ms(self, places: Places, member: int) -> Floats:
        """By place; NaN where the storm gives no wind."""
        return self.governing(places, member).peak_ms

    def held_ms(self, places: Places, member: int) -> Floats:
        """For one of the `parts`, by [place, reading]: the wind from each `hour` on, or NaN."""
        return self.series(places, member).speed_ms

    def hourly_ms(self, places: Places, member: int) -> Floats:
        """By [place, hour]: the highest wind that holds in any part of the hour, or NaN."""
        speed_ms = self.series(places, member).speed_ms
        first, beyond = reading_spans(self.hour, self.hours)
        highest = np.empty((len(places), self.hours))
        for hour in range(self.hours):
            held = speed_ms[:, (first <= hour) & (hour < beyond)]
            highest[:, hour] = np.fmax.reduce(held, axis=1, initial=np.nan)
        return highest

    def warnings(self, places: Places) -> list[Diagnostic]:
        """The doubts that depend on where the wind is wanted. It is given all places at once."""
        return []

    def chunks(self, count: int) -> Iterator[slice]:
        """Parts of so many places, each small enough for its series to take some tens of MB."""
        size = max(_READINGS_AT_ONCE // len(self.hour), 1)
        return (slice(start, min(start + size, count)) for start in range(0, count, size))

    def parts(self, places: Places) -> Iterator[Ints]:
        """The rising numbers of the places that may have a wind, a chunk at a time."""
        located = np.flatnonzero(places.is_located)
        return (located[chunk] for chunk in self.chunks(len(located)))

    def sample(self, places: Places, member: int, *, timed: bool) -> Sample:
        """For one of the `parts`: all readings in order of time, or those that can govern."""
        wind = self.series(places, member) if timed else self.governing(places, member)
        hour = np.zeros(0, np.int64)
        if timed:
            first, beyond = reading_spans(self.hour, self.hours)
            hour = np.tile(np.where(first < beyond, first, -1), len(places))
        offsets = np.arange(len(places) + 1) * wind.speed_ms.shape[1]
        speed_ms, direction_deg, ice_mm = (
            np.require(each, float, ["C", "W"]).ravel()
            for each in (wind.speed_ms, wind.direction_deg, wind.ice_mm)
        )
        return Sample(offsets[:-1], offsets[1:], speed_ms, direction_deg, ice_mm, hour)


def peaks_ms(footprint: Footprint, places: Places) -> Floats:
    """By [member, place]; NaN where the storm gives no wind."""
    peaks = np.empty((len(footprint.members), len(places)))
    for chunk in footprint.chunks(len(places)):
        part = places[chunk]
        for member, row in enumerate(peaks):
            row[chunk] = footprint.peak_ms(part, member)
    return peaks


def reading_ends(hour: Floats) -> Floats:
    """When each reading ceases to hold. A lone one holds for an hour.

    >>> reading_ends(np.array([0, 0.5, 2])).tolist()
    [0.5, 2.0, 3.5]
    """
    starts, number = np.unique(hour, return_inverse=True)
    last_step = starts[-1] - starts[-2] if len(starts) > 1 else 1.0
    return np.append(starts[1:], starts[-1] + last_step)[number].round(HOUR_DECIMALS)


def reading_spans(hour: Floats, hours: int, ends: Floats | None = None) -> tuple[Ints, Ints]:
    """For each reading, the first of these hours that it reaches into and the first beyond."""
    first = np.floor(hour.round(HOUR_DECIMALS)).clip(0, hours)
    beyond = np.ceil(reading_ends(hour) if ends is None else ends).clip(0, hours)
    return first.astype(np.int64), beyond.astype(np.int64)
