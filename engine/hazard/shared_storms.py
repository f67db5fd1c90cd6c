"""The storms that sites share, from records that overlap in time. A site is a station or a cell.

Storms come `exp(−u)` a year above the level u. Each takes a recorded profile b at random, and gives
a site the peak `loc + scale (u + ln b)`. As b has a mean of 1, the site keeps its distribution.
"""

import bisect
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial, reduce
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gridward.engine.arrays import Floats, Ints, Times
from gridward.engine.errors import InputError
from gridward.engine.hazard.site_storms import SiteProfiles
from gridward.engine.weather.climate import Gumbel
from gridward.engine.weather.record import HOUR, seconds_of
from gridward.engine.wording import counted, named

STORM_HOURS = 36
"""To either side of its height."""
LOWEST_LEVEL = -1.0
FEWEST_STORMS = 20
_DAYS_PER_YEAR = 365.25


@dataclass(frozen=True, kw_only=True, eq=False)
class SiteRecord:
    """The strongest reading of each hour that has one. It is small, as many are held at once."""

    hour: NDArray[np.int32]
    """Since 1970, rising."""
    level: NDArray[np.float32]
    """The speed reduced by the site's own distribution: z = (v − loc) / scale."""
    direction_deg: NDArray[np.float32]
    ice_mm: NDArray[np.float32]

    @classmethod
    def of(
        cls,
        time: Times,
        speed_ms: Floats,
        gumbel: Gumbel,
        *,
        direction_deg: ArrayLike = np.nan,
        ice_mm: ArrayLike = 0.0,
    ) -> Self:
        """From readings in any order, with NaN where one is missing."""
        hour, is_known = seconds_of(time) // HOUR, ~np.isnan(speed_ms)
        kept: Ints | slice = slice(None)
        if not (is_known.all() and (hour[1:] > hour[:-1]).all()):
            rows = np.flatnonzero(is_known)[np.argsort(hour[is_known], kind="stable")]
            starts = np.flatnonzero(np.diff(hour[rows], prepend=-np.inf))
            kept = rows[_tops(speed_ms[rows], starts)]
        reduced = (speed_ms - gumbel.loc_ms) / gumbel.scale_ms
        level, direction, ice = (
            np.broadcast_to(np.asarray(column, np.float32), time.shape)[kept]
            for column in (reduced, direction_deg, ice_mm if np.any(ice_mm) else 0.0)
        )
        return cls(
            hour=hour[kept].astype(np.int32), level=level, direction_deg=direction, ice_mm=ice
        )

    @property
    def days(self) -> NDArray[np.int32]:
        """Those that have a reading, since 1970."""
        day = self.hour // 24
        return np.append(day[:1], day[1:][day[1:] != day[:-1]])


@dataclass(frozen=True, kw_only=True, eq=False)
class SharedStorms:
    sites: tuple[str, ...]
    """In order of name."""
    time: Times
    """Of each storm's height, the strongest first."""
    b: Floats
    """By storm and site, as are the next two. Each site's has a mean of 1."""
    direction_deg: Floats
    ice_mm: Floats
    dropped: int
    """Further storms, in which some site has no reading."""
    common_years: float
    """The days on which every site has a reading, in years."""

    def __len__(self) -> int:
        return len(self.time)

    def at(self, site: str) -> SiteProfiles:
        column = self.sites.index(site)
        return SiteProfiles(
            b=self.b[:, column],
            direction_deg=self.direction_deg[:, column],
            ice_mm=self.ice_mm[:, column],
        )


def extremal_coefficient(b: Floats) -> float:
    """The mean of the largest b: 1 if sites share every storm, their number if they share none.

    >>> extremal_coefficient(np.array([[2.0, 0.0], [0.0, 2.0]]))
    2.0
    """
    return float(b.max(axis=1).mean())


def shared_storms(records: Mapping[str, SiteRecord], *, fewest_years: float = 0) -> SharedStorms:
    """Refuses records that overlap too little to tell. Their order changes nothing."""
    if not records:
        raise InputError("There is no record.")
    sites = tuple(sorted(records))
    ordered, who = [records[site] for site in sites], named("station", sites)
    days = reduce(partial(np.intersect1d, assume_unique=True), (each.days for each in ordered))
    if (years := len(days) / _DAYS_PER_YEAR) < fewest_years:
        raise InputError(
            f"The records of {who} have {years:.1f} years in common, and {fewest_years:g} are "
            "needed."
        )
    heights, first, last = _windows(ordered)
    by_time = np.argsort(heights)
    peaks = np.array([_peaks(record, first[by_time], last[by_time]) for record in ordered])
    peaks = peaks[:, :, np.argsort(by_time)]
    whole = ~np.isnan(peaks[:, 0]).any(axis=0)
    if (storms := int(whole.sum())) < FEWEST_STORMS:
        raise InputError(
            f"The records of {who} have {counted(storms, 'storm')} in common, and {FEWEST_STORMS} "
            "are needed."
        )
    level, direction_deg, ice_mm = peaks[:, :, whole].transpose(1, 2, 0)
    b = np.exp(np.maximum(level - level.max(axis=1, keepdims=True), -200))
    # A site whose storms all fall outside the common time would owe its b to a few calm days.
    if calm := [s for s, top in zip(sites, level.max(axis=0), strict=True) if top <= LOWEST_LEVEL]:
        raise InputError(
            f"The time that the records have in common holds no storm of {named('station', calm)}."
        )
    return SharedStorms(
        sites=sites,
        time=heights[whole].astype("datetime64[h]").astype("datetime64[s]"),
        b=b / b.mean(axis=0),
        direction_deg=direction_deg,
        ice_mm=ice_mm,
        dropped=len(whole) - storms,
        common_years=years,
    )


def _windows(records: list[SiteRecord]) -> Ints:
    """Three rows: the hour of each storm's height, and the first and last that it takes up."""
    hour = np.concatenate([each.hour[each.level > LOWEST_LEVEL] for each in records])
    level = np.concatenate([each.level[each.level > LOWEST_LEVEL] for each in records])
    taken, windows = [-(1 << 40), 1 << 40], []
    for height in hour[np.lexsort([hour, -level])].tolist():
        place = bisect.bisect(taken, height)
        first, last = taken[place - 1] + STORM_HOURS + 1, taken[place] - STORM_HOURS - 1
        if first <= height <= last:
            taken.insert(place, height)
            reach = max(first, height - STORM_HOURS), min(last, height + STORM_HOURS)
            windows.append((height, *reach))
    return np.array(windows, np.int64).reshape(-1, 3).T


def _peaks(record: SiteRecord, first: Ints, last: Ints) -> Floats:
    """Three rows: each storm's highest level, the direction then, and its ice. NaN if unread."""
    starts = np.searchsorted(record.hour, first.astype(np.int32))
    sizes = np.searchsorted(record.hour, last.astype(np.int32), side="right") - starts
    offsets = sizes.cumsum() - sizes
    rows = np.arange(sizes.sum()) + (starts - offsets).repeat(sizes)
    top = rows[_tops(record.level[rows], offsets[sizes > 0])]
    ice_mm = np.nan_to_num(np.fmax.reduceat(record.ice_mm[rows], offsets[sizes > 0]))
    peaks = np.full((3, len(first)), np.nan)
    peaks[:, sizes > 0] = record.level[top], record.direction_deg[top], ice_mm
    return peaks


def _tops(values: NDArray[np.floating], starts: Ints) -> Ints:
    """Where each run of values first has its highest."""
    highest = np.maximum.reduceat(values, starts).repeat(np.diff(starts, append=len(values)))
    places = np.flatnonzero(values == highest)
    return places[np.searchsorted(places, starts)]
