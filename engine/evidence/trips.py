"""Lines' chances of a trip in one storm, hour by hour.

A line's rate is the mean of its curve along it. That is integrated over the time for which each
reading holds, so repeating a reading, or splitting it in two, changes nothing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.evidence.outage_curve import REFERENCE_SPEED_MS
from gridward.engine.evidence.trip_curves import TripCurve
from gridward.engine.hazard.footprint import HOUR_DECIMALS, Footprint, Places, reading_ends

MOST_PLACES = 24
_VALUES_AT_ONCE = 2_000_000


class Route(NamedTuple):
    """The places whose wind stands for a line's."""

    places: Places
    towers: Floats
    """How many each stands for."""
    factor: Floats
    """Turns its wind into the reference wind."""

    @classmethod
    def along(cls, towers: Places, site_factor: Floats | float = 1.0) -> Self:
        """Each listed site once, and evenly spaced places between the others.

        A `site_factor` is one that the storm's wind holds already. A curve must not get it twice.
        """
        named, free = np.flatnonzero(towers.site >= 0), np.flatnonzero(towers.site < 0)
        _, first, counts = np.unique(towers.site[named], return_index=True, return_counts=True)
        parts = np.array_split(free, min(len(free), MOST_PLACES)) if len(free) else []
        rows = np.array([*named[first], *(part[len(part) // 2] for part in parts)], np.int64)
        factor = 1 / np.broadcast_to(site_factor, len(towers))[rows]
        return cls(towers[rows], np.array([*counts, *map(len, parts)], float), factor)


@dataclass(frozen=True, kw_only=True, eq=False)
class Chances:
    hourly: Floats
    """Of a trip in each hour, for a line that is in service."""
    cumulative: Floats
    """Of at least one by each hour's end."""
    by_member: Floats
    """Over the whole storm."""
    unextrapolated: float
    """The same over all members, if the rate rises no further above the strongest wind seen."""

    def at_least(self, chance: float) -> "Chances":
        """Raised to a chance over the whole storm that is known otherwise, in the same hours."""
        own = self.cumulative[-1]
        if not 0 < own < chance:
            return replace(self, unextrapolated=max(self.unextrapolated, min(own, chance)))
        return Chances(
            hourly=(self.hourly / own * chance).clip(max=1),
            cumulative=self.cumulative / own * chance,
            by_member=1 - (1 - self.by_member) * (1 - chance) / (1 - own),
            unextrapolated=chance,
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class LineInStorm:
    wind_ms: Floats
    """By hour, the highest on the line, weighted over the members that give one; else NaN."""
    share_without_wind: float
    """Of its towers' hours. Where part of the line has a wind, the rest takes the same."""
    chances: Chances | None


def storm_trips(
    footprint: Footprint,
    routes: Sequence[Route],
    curves: Sequence[TripCurve | None],
    *,
    wind_factor: float = 1.0,
    wind_sd: float = 0.0,
) -> Iterator[LineInStorm]:
    """For each line in turn. `wind_sd` is of one error in the logarithm of all its wind."""
    pieces = _Pieces.of(footprint)
    width = max(len(pieces.hours), len(footprint.hour), footprint.hours * len(footprint.members))
    batch = np.cumsum([len(route.places) for route in routes]) * width // _VALUES_AT_ONCE
    for some in np.split(np.arange(len(routes)), np.flatnonzero(np.diff(batch)) + 1):
        own = [curves[number] for number in some]
        met = _met(footprint, pieces, [routes[number] for number in some], own, wind_factor)
        for curve, (wind_ms, with_wind, *powers) in zip(own, met, strict=True):
            weights = footprint.weights
            with np.errstate(invalid="ignore"):
                mean_ms = weights @ np.nan_to_num(wind_ms) / (weights @ ~np.isnan(wind_ms))
            yield LineInStorm(
                wind_ms=mean_ms,
                share_without_wind=max(1 - float(weights @ with_wind.mean(axis=1)), 0.0),
                chances=_chances(curve, weights, wind_sd, *powers) if curve else None,
            )


class _Pieces(NamedTuple):
    """The storm's time, cut wherever a reading or an hour ends."""

    reading: Ints
    hours: Floats
    """0 where no reading holds."""
    first: Ints
    """By hour."""

    @classmethod
    def of(cls, footprint: Footprint) -> Self:
        starts, ends = footprint.hour.round(HOUR_DECIMALS), reading_ends(footprint.hour)
        whole = np.arange(footprint.hours + 1)
        edges = np.unique(np.concatenate([starts, ends, whole]).clip(0, footprint.hours))
        reading = np.searchsorted(starts, edges[:-1], side="right") - 1
        holds = (reading >= 0) & (edges[:-1] < ends[reading])
        return cls(reading, np.diff(edges) * holds, np.searchsorted(edges, whole[:-1]))


def _met(
    footprint: Footprint,
    pieces: _Pieces,
    routes: Sequence[Route],
    curves: Sequence[TripCurve | None],
    wind_factor: float,
) -> Floats:
    """By [line, figure, member, hour]: the highest wind, the share with a wind, and the hours
    times (speed / 15 m/s) ^ exponent, as it blows and up to the strongest wind seen."""
    places = Places.joined([route.places for route in routes])
    sizes = [len(route.places) for route in routes]
    first = np.cumsum([0, *sizes[:-1]])
    share = np.concatenate([route.towers / route.towers.sum() for route in routes])[:, None]
    factor = wind_factor * np.concatenate([route.factor for route in routes])[:, None]
    shapes = [(each.exponent, each.strongest_ms) if each else (1.0, np.inf) for each in curves]
    exponent, strongest_ms = np.repeat(shapes, sizes, axis=0).T[:, :, None]
    parts = [(rows, places[rows]) for rows in footprint.parts(places)]
    met = np.empty((len(routes), 4, len(footprint.members), footprint.hours))
    for member in range(len(footprint.members)):
        speed_ms = np.full((len(places), len(pieces.hours)), np.nan)
        for rows, part in parts:
            speed_ms[rows] = footprint.held_ms(part, member)[:, pieces.reading]
        speed_ms *= np.where(pieces.hours > 0, factor, np.nan)
        highest = np.fmax.reduceat(speed_ms, first)
        met[:, 0, member] = np.fmax.reduceat(highest, pieces.first, axis=1)
        with_wind = np.add.reduceat(share * ~np.isnan(speed_ms), first)
        power = (np.nan_to_num(speed_ms) / REFERENCE_SPEED_MS) ** exponent
        capped = power.clip(max=(strongest_ms / REFERENCE_SPEED_MS) ** exponent)
        means = (np.add.reduceat(share * p, first) / with_wind.clip(1e-12) for p in (power, capped))
        for figure, values in enumerate([with_wind, *means], start=1):
            met[:, figure, member] = np.add.reduceat(values * pieces.hours, pieces.first, axis=1)
    return met


def _chances(
    curve: TripCurve, weights: Floats, wind_sd: float, power: Floats, capped: Floats
) -> Chances:
    elapsed = np.arange(1.0, power.shape[1] + 1)
    hours = np.array([np.ones(len(elapsed)), elapsed, elapsed])[:, None]
    powers = np.array([power, power.cumsum(axis=1), capped.cumsum(axis=1)])
    by_member = curve.chance(hours, powers, wind_sd)
    # The weights may add up to a hair over 1.
    hourly, cumulative, bounded = (weights @ by_member).clip(max=1)
    return Chances(
        hourly=hourly,
        cumulative=cumulative,
        by_member=by_member[1, :, -1],
        unextrapolated=float(bounded[-1]),
    )
