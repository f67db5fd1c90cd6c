"""The chances of some variants of a line, in the terms of its station's storms and its cyclones."""

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.lanes import LANES, Singles
from gridward.engine.line.exposure import Exposure
from gridward.engine.line.sweeps import Sweep, can_sweep
from gridward.engine.plan.cyclones import Replays
from gridward.engine.plan.tree import in_blocks
from gridward.engine.plan.variants import Rows

_FEWEST_SWEPT_PATTERNS = 64
"""Fewer are quick in any case, and are spared the error of single precision in the curves."""


class Chances:
    """A cyclone's term has −1 less the replay as its pattern, and the error as its peak."""

    def __init__(self, rows: Rows, station: Exposure | None, replays: Replays | None) -> None:
        self._rows, self._station, self._replays, self._sweep = rows, station, replays, None
        is_long = station and len(station.patterns) >= _FEWEST_SWEPT_PATTERNS
        if station and is_long and can_sweep(station) and not station.layout.curve_wind:
            self._sweep = Sweep(station, np.zeros(LANES))

    def __call__(self, pattern: Ints, log_peak: Floats) -> Singles:
        """By block, trial and lane."""
        if self._sweep and pattern.min() >= 0:
            return self._sweep.trial_chances(pattern, log_peak)
        return in_blocks(self._by_trial(pattern, log_peak))

    def _by_trial(self, pattern: Ints, log_peak: Floats) -> Floats:
        station, replays, is_own = self._station, self._replays, pattern >= 0
        if station and is_own.all():
            return station.chances(pattern, log_peak)
        if replays and len(replays.storm):
            errors, replay = np.where(is_own, -np.inf, log_peak), np.maximum(-1 - pattern, 0)
            chance = replays.chances(self._rows, replay, np.array([errors, errors]))
        else:
            chance = np.zeros((self._rows.trial.max() + 1, len(pattern)))
        if station and is_own.any():
            chance[:, is_own] = station.chances(pattern[is_own], log_peak[is_own])
        return chance
