"""Time and outages in normal, adverse and major weather.

Both follow the same spells of weather, so a rate needs no share of time that somebody estimated.
"""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.evidence.history import StationWind
from gridward.engine.weather.conversion import reference_wind
from gridward.engine.weather.ice import NEARBY_SECONDS, estimate_ice
from gridward.engine.weather.record import DAY, HOUR, WeatherRecord, seconds_of
from gridward.engine.weather.settings import HazardSettings

WEATHERS = ("normal", "adverse", "major", "unknown")
NORMAL, ADVERSE, MAJOR, UNKNOWN = range(len(WEATHERS))
WEEK = 7 * DAY
LONGEST_READING = 3 * HOUR
"""The highest wind of a longer time does not say when it blew."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Spells:
    """Stretches of known wind, in order and apart, in seconds since 1970. The rest may be NaN."""

    since: Floats
    until: Floats
    wind_ms: Floats
    ice_mm: Floats
    temperature_c: Floats

    @classmethod
    def of_record(cls, record: WeatherRecord, wind: StationWind, settings: HazardSettings) -> Self:
        seconds, middle = seconds_of(record.time), (wind.since + wind.until) / 2
        speed_ms = reference_wind(record, settings).speed_ms
        ice = estimate_ice(record, speed_ms, assume_liquid=settings.assume_liquid)
        ice_mm = np.full(len(record), np.nan) if ice.source == "none" else ice.thickness_mm
        return cls(
            since=wind.since,
            until=wind.until,
            wind_ms=wind.speed_ms[wind.level],
            ice_mm=_nearest(seconds, ice_mm, middle),
            temperature_c=_nearest(seconds, record.temperature_c, middle),
        )

    @classmethod
    def of_readings(cls, start: Floats, end: Floats, wind_ms: Floats, *, reach: float) -> Self:
        """Of a model's wind, at instants or as the highest from start to end."""
        gaps = np.concatenate([[np.inf], start[1:] - end[:-1], [np.inf]])
        further = np.clip(gaps / 2, 0, reach)
        until = end + further[1:] * (start == end)
        since = np.maximum(start - further[:-1] * (start == end), np.append(-np.inf, until[:-1]))
        nothing = np.full(len(start), np.nan)
        spells = cls(
            since=since, until=until, wind_ms=wind_ms, ice_mm=nothing, temperature_c=nothing
        )
        is_usable = (until > since) & (end - start <= LONGEST_READING) & ~np.isnan(wind_ms)
        return spells.take(np.flatnonzero(is_usable))

    def __len__(self) -> int:
        return len(self.since)

    def take(self, rows: Ints) -> Self:
        return type(self)(**{f.name: getattr(self, f.name)[rows] for f in fields(self)})

    def holding(self, seconds: Floats) -> Ints:
        """The spell of each instant, or -1."""
        if not len(self):
            return np.full(len(seconds), -1)
        row = np.searchsorted(self.since, seconds, side="right") - 1
        return np.where(seconds < self.until[row], row, -1)

    def without(self, other: "Spells") -> Self:
        """The parts for which the other says nothing."""
        if not len(self):
            return self
        first = np.searchsorted(other.until, self.since[0], side="right")
        near = slice(first, np.searchsorted(other.since, self.until[-1]))
        if near.start >= near.stop:
            return self
        ends = self.since, self.until, other.since[near], other.until[near]
        edges = np.unique(np.concatenate(ends))
        own = self.holding(edges[:-1])
        stays = (own >= 0) & (other.holding(edges[:-1]) < 0)
        return replace(self.take(own[stays]), since=edges[:-1][stays], until=edges[1:][stays])


@dataclass(frozen=True, kw_only=True)
class WeatherLimits:
    adverse_wind_ms: float
    major_wind_ms: float
    adverse_ice_mm: float
    major_ice_mm: float
    adverse_cold_c: float
    adverse_heat_c: float

    def __post_init__(self) -> None:
        pairs = (
            ("adverse_wind_ms", "major_wind_ms"),
            ("adverse_ice_mm", "major_ice_mm"),
            ("adverse_cold_c", "adverse_heat_c"),
        )
        for lower, upper in pairs:
            if (low := getattr(self, lower)) >= (high := getattr(self, upper)):
                raise InputError(
                    f"The limits of the weather are out of order: {low:g} is not below {high:g}.",
                    fix=f"Pass {{{lower}}} below {{{upper}}}.",
                )

    def classes(self, spells: Spells) -> Ints:
        """The worst that wind, ice or temperature makes of each."""
        wind_ms, ice_mm, air_c = spells.wind_ms, spells.ice_mm, spells.temperature_c
        is_major = (wind_ms >= self.major_wind_ms) | (ice_mm >= self.major_ice_mm)
        is_adverse = (wind_ms >= self.adverse_wind_ms) | (ice_mm >= self.adverse_ice_mm)
        is_adverse |= (air_c <= self.adverse_cold_c) | (air_c >= self.adverse_heat_c)
        return np.where(is_major, MAJOR, np.where(is_adverse, ADVERSE, NORMAL))


def unit_seconds(spells: Spells, *, since: Floats, until: Floats) -> Floats:
    """In each spell, the time in service of units that each serve from `since` to `until`."""
    times = np.concatenate([since, until])
    order = np.argsort(times, kind="stable")
    times, serving = times[order], np.cumsum(np.where(order < len(since), 1, -1))
    served = np.append(0, np.cumsum(serving[:-1] * np.diff(times)))
    return np.asarray(
        np.interp(spells.until, times, served) - np.interp(spells.since, times, served)
    )


def dispersion(counts: Floats, exposure: Floats) -> float:
    """By how much the counts of weeks vary more than independent failures would, if they do.

    >>> dispersion(np.array([8, 0, 0, 0]), np.ones(4)), dispersion(np.full(4, 2), np.ones(4))
    (8.0, 1.0)
    """
    total, weeks = counts.sum(), np.count_nonzero(exposure)
    if not total or not weeks:
        return 1.0
    if weeks == 1:  # one storm is one observation
        return float(total)
    spread = np.sum((counts - total * exposure / exposure.sum()) ** 2)
    return float(np.clip(spread / total * weeks / (weeks - 1), 1, total))


def _nearest(seconds: Ints, values: Floats, at: Floats) -> Floats:
    known = ~np.isnan(values)
    if not known.any():
        return np.full(len(at), np.nan)
    times = seconds[known]
    row = np.searchsorted((times[:-1] + times[1:]) / 2, at)
    return np.where(np.abs(times[row] - at) <= NEARBY_SECONDS, values[known][row], np.nan)
