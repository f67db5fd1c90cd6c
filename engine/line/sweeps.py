"""The recursion summed over many patterns, for sixteen peak speeds at once, in single precision.

It is `Exposure.chances` and `recursion.expect` in one pass, and agrees with them to a few parts
in a million, on x86 with and without vector extensions and on emulated ARM.
"""

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.lanes import (
    LANES,
    Singles,
    empty_rows,
)
from gridward.engine.line.exposure import Exposure
from gridward.engine.line.layout import Pulls
from gridward.engine.line.patterns import Patterns
from gridward.engine.line.runs import Runs
from gridward.engine.line.sweep_loops import (
    LEAST_CURVE_CHANCE,
    LEAST_TRIAL_CHANCE,
    SweptLine,
    SweptStorms,
    move_origin,
    sweep_patterns,
    trials_in_storms,
)

_LOG_USUAL_MS = np.log(35.0)
"""Speeds count from here. From 1 m/s, a score would be the small difference of two large terms."""
_LEAST_DISPERSION = 0.002
"""On a steeper curve, the rounding of a speed would show in the rates."""
_ABOVE_LEAST = 1e6
"""Every rate must be this far above what the least chances add to it."""
_MOST_SPARED = 300
"""How often balance may spare an anchor, for each fall. Its falls are a difference from that,
whose error of 3e-7 must stay within the 1e-4 that a tower's rate is held to."""


def can_sweep(exposure: Exposure) -> bool:
    is_one_strength = not len(exposure.patterns.trials)
    is_stored = len(exposure.score_lines) == len(exposure.patterns.weather_ice)
    pulls = exposure.layout.pulls
    has_ranges = isinstance(pulls, Pulls) and (pulls.first < pulls.last).any()
    is_smooth = bool(exposure.dispersion.min() >= _LEAST_DISPERSION)
    return is_one_strength and is_stored and is_smooth and not has_ranges


class Sweep:
    """One line at these peaks, whose number is a multiple of `LANES`."""

    def __init__(self, exposure: Exposure, log_peak: Floats) -> None:
        layout, patterns = exposure.layout, exposure.patterns
        runs = layout.pulls
        if isinstance(runs, Pulls):
            runs = Runs.of(np.zeros(layout.units, bool), 0.0)
        self._layout, self._nodes = layout, len(log_peak)
        self._line = SweptLine(
            layout.trial_offsets.astype(np.uint64),
            layout.member_curve.astype(np.uint64),
            layout.member_towers,
            layout.anchor_stops,
            np.array(runs.from_behind if runs else (), np.float32),
            np.array(runs.from_ahead if runs else (), np.float32),
        )
        log_peaks = log_peak[None, None]
        if local := layout.curve_wind:
            each = (np.full(len(log_peak), profile) for profile in range(local.profiles))
            log_peaks = np.array([local.log_peak(log_peak, profile) for profile in each])
        log_peaks = log_peaks - _LOG_USUAL_MS
        lines = np.empty(exposure.score_lines.shape, np.float32)
        move_origin(exposure.score_lines.ravel(), _LOG_USUAL_MS, lines.ravel())
        by_block = np.moveaxis(log_peaks.reshape(*log_peaks.shape[:2], -1, LANES), 2, 0)
        self._storms = SweptStorms(
            patterns.offsets,
            patterns.weather,
            patterns.log_share.astype(np.float32),
            patterns.profile,
            patterns.weight.astype(np.float32),
            _crowds(patterns),
            lines,
            by_block.astype(np.float32, order="C"),
            np.float32(log_peaks.min()),
            np.float32(log_peaks.max()),
        )

    def over(self, patterns: slice) -> tuple[Singles, Floats]:
        """By node: each pattern's chance of failure, and these weighted sums over the patterns.

        Each unit's chance of falling; each curve's of collapse; and with sections, each anchor's
        of standing only because it is balanced.
        """
        layout, curves = self._layout, len(self._layout.curve_grid)
        count = patterns.stop - patterns.start
        failure = np.empty((self._nodes // LANES, count, LANES), np.float32)
        totals = np.zeros((layout.trials + curves, self._nodes))
        sizes = curves, curves, curves, layout.trials, layout.units, len(totals)
        rows, rivalled = map(empty_rows, sizes), np.zeros((count, curves), np.uint8)
        sweep_patterns(self._line, self._storms, patterns.start, rivalled, failure, totals, *rows)
        return np.hstack(tuple(failure)), totals

    def rates(self, per_year: Floats, storms_per_year: float) -> tuple[Floats, Floats] | None:
        """By unit and by tower, from the sums' yearly rates. None if they need more precision."""
        layout = self._layout
        first_spared = layout.units + len(layout.curve_grid)
        falls, spared = per_year[: layout.units], per_year[first_spared:]
        direct, least = per_year[layout.units + layout.tower_curve], storms_per_year * _ABOVE_LEAST
        is_sound = (
            falls.min() > least * LEAST_TRIAL_CHANCE
            and direct.min() > least * LEAST_CURVE_CHANCE
            and (spared <= _MOST_SPARED * falls[: 2 * len(spared) : 2]).all()
        )
        return (falls, direct) if is_sound else None

    def holds(self, failure_chance: float) -> bool:
        """Whether single precision can give so small a chance that the line fails."""
        return failure_chance > _ABOVE_LEAST * LEAST_TRIAL_CHANCE * self._layout.units

    def trial_chances(self, pattern: Ints, log_peak: Floats) -> Singles:
        """By block, trial and lane, in any storms that fill whole blocks. Not for a local wind."""
        blocks, trials = len(pattern) // LANES, self._layout.trials
        chance = empty_rows(blocks * trials).reshape(blocks, trials, LANES)
        weathers, curves, _ = self._storms.score_lines.shape
        rows = *map(empty_rows, (weathers, curves, curves)), np.zeros((curves, LANES), np.float32)
        met, log_peak = np.full((2, weathers), -1), log_peak - _LOG_USUAL_MS
        trials_in_storms(self._line, self._storms, pattern, log_peak, met, chance, *rows)
        return chance


def _crowds(patterns: Patterns) -> Ints:
    peak = patterns.weather[patterns.offsets[:-1]] + len(patterns.weather_ice) * patterns.profile
    is_new = np.ones(len(peak) + 1, bool)
    is_new[1:-1] = peak[1:] != peak[:-1]
    return np.where(is_new[:-1] & is_new[1:], -1, peak)
