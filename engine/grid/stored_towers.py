"""A line whose towers are known one by one, each with one strength through a storm."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.fleet.collapses import Winds, tower_chances
from gridward.engine.fleet.network import towers_of
from gridward.engine.grid.winds import WindSeries
from gridward.engine.line import Fragility, Line
from gridward.engine.line.fragility import coverage_warnings
from gridward.engine.line.layout import Layout, lay_out
from gridward.engine.line.options import DEFAULT_MODEL
from gridward.engine.line.patterns import tabulate

_ALL_DIRECTIONS_DEG = np.arange(0.0, 180, 5)


@dataclass(frozen=True, kw_only=True, eq=False)
class StoredTowers:
    """Cascades decide how many towers fall but not whether any does, so they play no part."""

    line: Line
    fragility: Fragility
    winds: Sequence[WindSeries]
    """Every tower meets them all, unless `at_towers` is given."""
    at_towers: Ints | None = None
    """The tower of each of the winds, rising. Such a wind takes no site factor, and a tower
    without one takes the nearest."""

    def failed_by(self, hours: int, *, robustness: float = 1.0) -> Floats:
        """The chance that some tower has fallen by the end of each hour."""
        grids, towers = towers_of([self._layout])
        slot, speed_ms, direction_deg, ice_mm = self._readings(hours)
        if not len(slot):
            return np.zeros(hours)
        ices_mm, ice = np.unique(ice_mm, return_inverse=True)
        curves = map(np.ascontiguousarray, tabulate(grids, ices_mm))
        with np.errstate(divide="ignore"):
            winds = Winds(np.log(speed_ms), direction_deg % 180, ice, np.zeros(0), *curves)
        first_slot = self._wind_of_tower() * hours
        chances = np.empty((hours, len(self.line)))
        for hour in range(hours):
            first, beyond = (np.searchsorted(slot, first_slot + hour + end) for end in (0, 1))
            tower_chances(winds, first, beyond, towers, -math.log(robustness), chances[hour])
        with np.errstate(divide="ignore"):
            standing = np.log1p(-np.maximum.accumulate(chances)).sum(axis=1)
        return np.asarray(-np.expm1(standing) + 0.0)

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        ice_mm = np.concatenate([wind.ice_mm for wind in self.winds])
        return coverage_warnings(self._layout.grids, np.unique(ice_mm))

    @cached_property
    def _layout(self) -> Layout:
        line = self.line
        if self.at_towers is not None:
            line = replace(line, site_factor=np.ones(len(line)))
        return lay_out(line, self.fragility, DEFAULT_MODEL)

    def _wind_of_tower(self) -> Ints:
        if (listed := self.at_towers) is None:
            return np.zeros(len(self.line), np.int64)
        return np.searchsorted((listed[1:] + listed[:-1]) / 2, np.arange(len(self.line)))

    def _readings(self, hours: int) -> tuple[Ints, Floats, Floats, Floats]:
        """In order of slot, which is the wind's number times `hours` plus the reading's hour."""
        found = []
        for number, wind in enumerate(self.winds):
            first, beyond = wind.spans(hours)
            slot = first + (0 if self.at_towers is None else number * hours)
            columns = slot, wind.speed_ms, wind.direction_deg, wind.ice_mm
            found.append(np.column_stack(columns)[first < beyond])
        rows = np.vstack(found)
        # A reading without a direction comes from all, so that the worst governs.
        aimless = np.isnan(rows[:, 2])
        copies = np.repeat(rows[aimless], len(_ALL_DIRECTIONS_DEG), axis=0)
        copies[:, 2] = np.tile(_ALL_DIRECTIONS_DEG, aimless.sum())
        slots, speed_ms, direction_deg, ice_mm = np.unique(
            np.vstack([rows[~aimless], copies]), axis=0
        ).T.copy()
        return slots.astype(np.int64), speed_ms, direction_deg, ice_mm
