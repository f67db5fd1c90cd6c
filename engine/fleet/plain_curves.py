"""Each tower's strength as one curve, and a station's directions and ice as gains on the wind."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.fleet.inputs import Member
from gridward.engine.line import FailureModel, Fragility
from gridward.engine.line.fragility import CurveGrid
from gridward.engine.line.layout import strength_sources
from gridward.engine.line.patterns import find_patterns, tabulate
from gridward.engine.line.towers import ROLES
from gridward.engine.weather.climate import Storms

LOG_STEP = 0.02
LOG_WIND = np.arange(np.log(4), np.log(200), LOG_STEP)
"""The logarithms of the speeds, in m/s, at which winds are counted."""
_BEARINGS_DEG = np.arange(0, 180, 15.0)


class PlainCurves(NamedTuple):
    """By row, with the lines end to end: at the tower's weakest angle, and with no ice."""

    grids: list[CurveGrid]
    grid: Ints
    log_median: Floats
    dispersion: Floats


def plain_curves(
    members: Sequence[Member], fragility: Fragility, model: FailureModel
) -> PlainCurves:
    number: dict[tuple[str, bool], int] = {}
    of_row, factors = [], []
    for line in (member.line for member in members):
        source = strength_sources(line, model)
        is_anchor = line.is_anchor & (model.cascade_of(line) != "simplified")
        conditions = map(line.conditions.__getitem__, source.tolist())
        keys = zip(conditions, is_anchor.tolist(), strict=True)
        of_row += [number.setdefault(key, len(number)) for key in keys]
        factors.append(line.strength_factor[source])
    grids = [fragility.grid(condition, ROLES[is_anchor]) for condition, is_anchor in number]
    grid = np.array(of_row)
    median_ms, dispersion = np.array([*map(_weakest, grids)])[grid].T
    return PlainCurves(grids, grid, np.log(median_ms * np.concatenate(factors)), dispersion)


def _weakest(grid: CurveGrid) -> tuple[float, float]:
    median_ms, dispersion = grid.at(np.zeros(1), grid.angle_deg)
    return median_ms.min(), dispersion.flat[median_ms.argmin()]


def bearing_class(bearing_deg: Floats) -> Ints:
    return np.asarray(np.rint(bearing_deg / _BEARINGS_DEG[1]).astype(np.int64) % len(_BEARINGS_DEG))


class Gains(NamedTuple):
    """A storm does to a tower what a wind so many steps stronger does on its plain curve."""

    steps: Ints
    share: Floats
    """Of the storms, by grid, class of bearing and step."""

    def shifted(self, by_wind: Floats) -> Floats:
        """Adds an axis of the steps, before that of the winds."""
        return by_wind.take(np.arange(len(LOG_WIND)) + self.steps[:, None], axis=-1, mode="clip")


def gains_of(storms: Storms, grids: Sequence[CurveGrid]) -> Gains:
    shape = len(grids), len(_BEARINGS_DEG)
    if all(grid.median_ms.size == 1 for grid in grids):
        return Gains(np.zeros(1, np.int64), np.ones((*shape, 1)))
    patterns = find_patterns(storms, grids, "maximum")
    knots_deg, median_ms, _ = tabulate(grids, patterns.ice_mm)
    angle_deg = 90 - abs(abs(patterns.weather_direction_deg - _BEARINGS_DEG[:, None]) - 90)
    place = np.interp(angle_deg, knots_deg, np.arange(len(knots_deg)))
    knot, ice = np.minimum(place.astype(np.int64), len(knots_deg) - 2), patterns.weather_ice
    low, high = median_ms[:, ice, knot], median_ms[:, ice, knot + 1]
    plain_ms = np.array([_weakest(grid)[0] for grid in grids])[:, None, None]
    by_weather = np.log(plain_ms / (low + (place - knot) * (high - low)))
    by_reading = by_weather[..., patterns.weather] + patterns.log_share
    gain = np.maximum.reduceat(by_reading, patterns.offsets[:-1], axis=-1) / LOG_STEP
    gain = gain.clip(-len(LOG_WIND), len(LOG_WIND))
    below = np.floor(gain).astype(np.int64)
    steps = np.arange(below.min(), below.max() + 2)
    cell = (np.arange(np.prod(shape)).reshape(*shape, 1) * len(steps) + below - steps[0]).ravel()
    upper, cells = (gain - below) * patterns.weight, np.prod(shape) * len(steps)
    share = np.bincount(cell, (patterns.weight - upper).ravel(), cells)
    share += np.bincount(cell + 1, upper.ravel(), cells)
    return Gains(steps, share.reshape(*shape, -1).astype(float))
