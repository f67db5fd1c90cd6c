"""Storms reduced to what matters once they are scaled to a peak, in an order of their own."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self
from weakref import WeakKeyDictionary

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.compiled import kernel
from gridward.engine.errors import InputError
from gridward.engine.line.fragility import CurveGrid
from gridward.engine.line.layout import distinct_rows
from gridward.engine.line.options import OverStorm
from gridward.engine.weather.climate import Storms

TRIAL_MINUTES = 10.0
FARTHEST_SCORE = 12.0
"""This many dispersions from the median, collapse counts as impossible or as certain."""
_MOST_KEPT = 16
"""For one station's storms: the sets of curves whose patterns are kept."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Patterns:
    """Pattern `i` holds the readings `offsets[i]:offsets[i + 1]`. Like storms share a pattern.

    A weather is a distinct pair of direction and ice.
    """

    offsets: Ints
    log_share: Floats
    """The logarithm of each reading's speed as a share of the peak."""
    trials: Floats
    """How many fresh trials each reading stands for. Empty with one strength a storm."""
    weather: Ints
    weather_direction_deg: Floats
    weather_ice: Ints
    """Indexes `ice_mm`."""
    ice_mm: Floats
    weight: Floats
    profile: Ints
    """For each pattern: which of a local wind's profiles it has."""
    storm_pattern: Ints
    """For each storm of the record, as are the next two."""
    storm_peak_ms: Floats
    storm_weight: Floats

    def __len__(self) -> int:
        return len(self.weight)

    def in_profiles(self, count: int) -> Self:
        """Every pattern in each of so many equally likely profiles, unless it is so already."""
        if self.profile[-1] + 1 == count:
            return self
        copy = np.arange(count)[:, None]
        return replace(
            self,
            offsets=np.append(0, self.offsets[1:] + copy * self.offsets[-1]),
            log_share=np.tile(self.log_share, count),
            trials=np.tile(self.trials, count),
            weather=np.tile(self.weather, count),
            weight=np.tile(self.weight / count, count),
            profile=np.arange(count).repeat(len(self)),
            storm_pattern=(self.storm_pattern + copy * len(self)).ravel(),
            storm_peak_ms=np.tile(self.storm_peak_ms, count),
            storm_weight=np.tile(self.storm_weight / count, count),
        )


_FOUND: WeakKeyDictionary[Storms, dict[Hashable, Patterns]] = WeakKeyDictionary()


def find_patterns(storms: Storms, grids: Sequence[CurveGrid], over_storm: OverStorm) -> Patterns:
    """Kept for as long as the storms are, since every line on a station asks for the same."""
    found, key = _FOUND.setdefault(storms, {}), (frozenset(grids), over_storm)
    if (patterns := found.get(key)) is None:
        if len(found) >= _MOST_KEPT:
            found.clear()
        patterns = found[key] = _patterns(storms, grids, over_storm)
    return patterns


def _patterns(storms: Storms, grids: Sequence[CurveGrid], over_storm: OverStorm) -> Patterns:
    peak_ms, weight = storms.peak_ms, np.asarray(storms.weight, float)
    storm = np.repeat(np.arange(len(storms)), np.diff(storms.offsets))
    used = np.flatnonzero((storms.speed_ms > 0) & (weight[storm] > 0))
    storm, direction_deg = storm[used], np.asarray(storms.direction_deg[used] % 180, float)
    log_share = np.log(storms.speed_ms[used] / peak_ms[storm], dtype=float)
    ice_mm, ice = np.unique(np.asarray(storms.ice_mm[used], float), return_inverse=True)

    # Strongest first within each storm, and equal readings as one.
    kept, kind = distinct_rows(storm, -log_share, direction_deg, ice)
    trials = _sums(kind, storms.duration_minutes[used] / TRIAL_MINUTES)
    if over_storm == "maximum":
        if (log_share < 0).any():
            columns = storm[kept], log_share[kept], direction_deg[kept], ice[kept]
            kept = kept[_may_govern(*columns, *tabulate(grids, ice_mm))]
        trials = np.zeros(len(kept))
    readings = np.column_stack([log_share[kept], direction_deg[kept], ice[kept], trials])

    present, starts = np.unique(storm[kept], return_index=True)
    packed, width = readings.tobytes(), readings.itemsize * readings.shape[1]
    contents = [packed[a:b] for a, b in pairwise([*(starts * width).tolist(), len(packed)])]
    number = {content: index for index, content in enumerate(sorted(set(contents)))}
    pattern = np.array([number[content] for content in contents])
    log_share, direction_deg, ice_row, trials = (
        np.frombuffer(b"".join(number)).reshape(-1, readings.shape[1]).T.copy()
    )
    example, weather = distinct_rows(direction_deg, ice_row)
    in_order = np.lexsort([weight[present], peak_ms[present], pattern])
    return Patterns(
        offsets=np.cumsum([0, *map(len, number)]) // width,
        log_share=log_share,
        trials=trials[:0] if over_storm == "maximum" else trials,
        weather=weather,
        weather_direction_deg=direction_deg[example],
        weather_ice=ice_row[example].astype(np.int64),
        ice_mm=ice_mm,
        weight=_sums(pattern, weight[present]),
        profile=np.zeros(len(number), np.int64),
        storm_pattern=pattern[in_order],
        storm_peak_ms=np.asarray(peak_ms[present[in_order]], float),
        storm_weight=weight[present[in_order]],
    )


def tabulate(grids: Sequence[CurveGrid], ice_mm: Floats) -> tuple[Floats, Floats, Floats]:
    """The angles at which any curve bends, and medians and dispersions by grid, ice and angle."""
    angle_deg = np.array(sorted({0.0, 90.0}.union(*(grid.angle_deg.tolist() for grid in grids))))
    with np.errstate(over="ignore"):
        median_ms, dispersion = zip(*(grid.at(ice_mm, angle_deg) for grid in grids), strict=True)
    medians = np.array(median_ms)
    if not 1e-100 < medians.min() <= medians.max() < 1e100:
        raise InputError(
            f"The fragility curves cannot be extrapolated to {ice_mm.max():g} mm of ice. "
            "Check the ice for a wrong unit or a missing-value marker."
        )
    return angle_deg, medians, np.array(dispersion)


def _sums(group: Ints, values: Floats) -> Floats:
    """Added smallest first, so that the order of the input cannot change the last digit."""
    order = np.argsort(values)
    return np.bincount(group[order], values[order]).astype(float)


def _may_govern(
    storm: Ints,
    log_share: Floats,
    direction_deg: Floats,
    ice: Ints,
    angle_deg: Floats,
    median_ms: Floats,
    dispersion: Floats,
) -> Bools:
    """False for readings that a stronger one outdoes for every curve, bearing and peak."""
    lower_median = np.minimum(median_ms[..., 1:], median_ms[..., :-1])
    change = np.abs(np.diff(median_ms)) / lower_median + FARTHEST_SCORE * np.abs(
        np.diff(dispersion)
    )
    steepest = float((change / np.diff(angle_deg)).max())
    keep = np.zeros(len(storm), bool)
    rivals = np.empty(len(storm), np.int64)
    _mark(
        storm, log_share, direction_deg, ice, np.log(median_ms), dispersion, steepest, rivals, keep
    )
    return keep


@kernel
def _mark(
    storm: Ints,
    log_share: Floats,
    direction_deg: Floats,
    ice: Ints,
    log_median: Floats,
    dispersion: Floats,
    steepest_per_deg: float,
    rivals: Ints,
    keep: Bools,
) -> None:
    count = 0
    for reading in range(len(storm)):
        if reading and storm[reading] != storm[reading - 1]:
            count = 0
        outdone = False
        for rival in rivals[:count]:
            apart_deg = 90 - abs(abs(direction_deg[rival] - direction_deg[reading]) - 90)
            lead = log_share[rival] - log_share[reading] - steepest_per_deg * apart_deg
            if lead >= 0 and lead >= _ice_gain(log_median, dispersion, ice[rival], ice[reading]):
                outdone = True
                break
        if not outdone:
            keep[reading] = True
            rivals[count] = reading
            count += 1


@kernel
def _ice_gain(log_median: Floats, dispersion: Floats, ice: int, other_ice: int) -> float:
    """The most by which any tower is stronger under `ice` than under `other_ice`."""
    if ice == other_ice:
        return 0.0
    median, spread = -np.inf, 0.0
    for grid in range(log_median.shape[0]):
        for angle in range(log_median.shape[2]):
            median = max(median, log_median[grid, ice, angle] - log_median[grid, other_ice, angle])
            gap = dispersion[grid, ice, angle] - dispersion[grid, other_ice, angle]
            spread = max(spread, abs(gap))
    return median + FARTHEST_SCORE * spread
