"""The chances of collapse on a line, for many storms at once.

A storm is a pattern and the logarithm of its peak speed. Results have a column for each storm,
so that the innermost loops run over storms and use the processor's vector instructions.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial
from scipy.special import erfcx, log_ndtr

from gridward.engine.arrays import Floats, Ints
from gridward.engine.compiled import kernel
from gridward.engine.line.layout import Layout
from gridward.engine.line.patterns import FARTHEST_SCORE, Patterns, tabulate

_STEPS_PER_SCORE = 128
_BATCH_VALUES = 1 << 17
"""Keeps a batch's chances in the processor's cache."""
_MOST_STORED_CURVES = 1 << 23
_FEW_STORMS = 16


def _polynomial(function: Callable[[Floats], Floats], low: float, high: float) -> Floats:
    """The coefficients of a near-best polynomial, lowest power first."""
    fit = Chebyshev.interpolate(function, 11, domain=(low, high))
    return np.array(fit.convert(kind=Polynomial).coef, float)


# The library's Φ cannot be vectorised. Its tail is exp(−z²/2) times a smooth function of
# 1 / (4 + z), and polynomials give both to a relative error of 1e-9.
_EXP_OF_32ND = _polynomial(np.exp, -(FARTHEST_SCORE**2) / 64, 0)
_TAIL_FACTOR = _polynomial(
    lambda t: erfcx((1 / t - 4) / math.sqrt(2)) / (2 * t), 1 / (4 + FARTHEST_SCORE), 1 / 4
)


def _hazard_table() -> Floats:
    """−ln(1 − Φ) as a cubic in each small step: four coefficients a step, end to end."""
    steps = int(2 * FARTHEST_SCORE * _STEPS_PER_SCORE)
    score = np.linspace(-FARTHEST_SCORE, FARTHEST_SCORE, steps + 1)
    hazard = -log_ndtr(-score)
    slope = np.exp(hazard - score**2 / 2) / math.sqrt(2 * math.pi) / _STEPS_PER_SCORE
    rise, start, end = np.diff(hazard), slope[:-1], slope[1:]
    table = np.column_stack(
        [hazard[:-1], start, 3 * rise - 2 * start - end, start + end - 2 * rise]
    )
    table[0] = 0
    return np.append(table, [hazard[-1], 0, 0, 0])


_HAZARD = _hazard_table()


class _Curves(NamedTuple):
    grid: Ints
    bearing_deg: Floats
    log_factor: Floats
    direction_deg: Floats
    ice: Ints
    angle_deg: Floats
    median_ms: Floats
    dispersion: Floats


class Exposure:
    """One line in one set of storm patterns."""

    def __init__(self, layout: Layout, patterns: Patterns) -> None:
        if layout.curve_wind:
            patterns = patterns.in_profiles(layout.curve_wind.profiles)
        self.layout, self.patterns = layout, patterns
        angle_deg, self.median_ms, self.dispersion = tabulate(layout.grids, patterns.ice_mm)
        self._curves = _Curves(
            layout.curve_grid,
            layout.curve_bearing_deg,
            layout.curve_log_factor,
            patterns.weather_direction_deg,
            patterns.weather_ice,
            angle_deg,
            self.median_ms,
            self.dispersion,
        )
        curves, weathers = len(layout.curve_grid), len(patterns.weather_ice)
        self.score_lines = np.empty((min(weathers, _MOST_STORED_CURVES // curves), curves, 2))
        """By weather and curve: the slope and intercept of the score. Too many are cut short."""
        _store(self._curves, self.score_lines)
        self.batch_size = min(max(_BATCH_VALUES // (curves + layout.trials), 256), 8192)

    def __reduce__(self) -> tuple[type["Exposure"], tuple[Layout, Patterns]]:
        """The stored curves are quicker to work out again than to send."""
        return Exposure, (self.layout, self.patterns)

    def curve_chances(self, pattern: Ints, log_peak: Floats) -> Floats:
        """A row for each distinct curve. It is fastest when like patterns stand together."""
        chance = np.empty((len(self.layout.curve_grid), len(pattern)))
        patterns = self.patterns
        readings = patterns.offsets, patterns.weather, patterns.log_share, patterns.trials
        local = self.layout.curve_wind
        log_peaks = local.log_peak(log_peak, patterns.profile[pattern]) if local else log_peak[None]
        best = np.empty(len(chance))
        _over_storms(self._curves, self.score_lines, *readings, pattern, log_peaks, best, chance)
        if len(patterns.trials):
            return -np.expm1(-chance)
        scores_to_chances(chance.ravel())
        return chance

    def chances(self, pattern: Ints, log_peak: Floats) -> Floats:
        """A row for each trial of the layout."""
        return self.trial_chances(self.curve_chances(pattern, log_peak))

    def trial_chances(self, by_curve: Floats) -> Floats:
        layout, storms = self.layout, by_curve.shape[1]
        chance = np.empty((layout.trials, storms))
        members = layout.trial_offsets, layout.member_curve, layout.member_towers
        any_member(*members, by_curve, np.empty(storms), chance)
        return chance


@kernel
def _score_line(curves: _Curves, weather: int, curve: int) -> tuple[float, float]:
    """The normal score's slope against the logarithm of the wind speed, and that of the median."""
    angle = 90 - abs(abs(curves.direction_deg[weather] - curves.bearing_deg[curve]) - 90)
    knots, low = curves.angle_deg, 0
    while low + 2 < len(knots) and angle > knots[low + 1]:
        low += 1
    share = (angle - knots[low]) / (knots[low + 1] - knots[low])
    median = curves.median_ms[curves.grid[curve], curves.ice[weather]]
    dispersion = curves.dispersion[curves.grid[curve], curves.ice[weather]]
    slope = 1 / (dispersion[low] + share * (dispersion[low + 1] - dispersion[low]))
    return slope, math.log(median[low] + share * (median[low + 1] - median[low]))


@kernel
def _store(curves: _Curves, stored: Floats) -> None:
    """Curves that differ only by a factor stand together, and share their dear part."""
    grid, bearing_deg = curves.grid, curves.bearing_deg
    for weather in range(stored.shape[0]):
        slope = log_median = 0.0
        for curve in range(stored.shape[1]):
            last = max(curve - 1, 0)
            if not curve or bearing_deg[curve] != bearing_deg[last] or grid[curve] != grid[last]:
                slope, log_median = _score_line(curves, weather, curve)
            stored[weather, curve, 0] = slope
            stored[weather, curve, 1] = slope * (curves.log_factor[curve] - log_median)


@kernel
def _hazard(score: float) -> float:
    place = (min(max(score, -FARTHEST_SCORE), FARTHEST_SCORE) + FARTHEST_SCORE) * _STEPS_PER_SCORE
    step = int(place)
    return _cubic(_HAZARD, 4 * step, place - step)


@kernel
def _cubic(terms: Floats, first: int, at: float) -> float:
    return float(
        terms[first] + at * terms[first + 1] + at * at * (terms[first + 2] + at * terms[first + 3])
    )


@kernel
def _degree_11(terms: Floats, at: float) -> float:
    """Spelt out, because a loop inside would keep the caller's loop from being vectorised."""
    fourth = at**4
    return _cubic(terms, 0, at) + fourth * (_cubic(terms, 4, at) + fourth * _cubic(terms, 8, at))


@kernel
def scores_to_chances(values: Floats) -> None:
    for index in range(len(values)):
        score = values[index]
        distance = min(abs(score), FARTHEST_SCORE)
        bell = _degree_11(_EXP_OF_32ND, distance * distance * (-1 / 64)) ** 32
        t = 1 / (4 + distance)
        tail = bell * t * _degree_11(_TAIL_FACTOR, t) * (distance < FARTHEST_SCORE)
        values[index] = tail if score < 0 else 1 - tail


@kernel
def _over_storms(
    curves: _Curves,
    stored: Floats,
    offsets: Ints,
    weather: Ints,
    log_share: Floats,
    trials: Floats,
    pattern: Ints,
    log_peaks: Floats,
    best: Floats,
    chance: Floats,
) -> None:
    """Each curve's highest score over a storm's readings, or with trials its summed hazard.

    `log_peaks` has a row for each curve, or one for all.
    """
    independent = len(trials) > 0
    chance[:] = 0.0 if independent else -np.inf
    start = 0
    while start < len(pattern):
        end = start + 1
        while end < len(pattern) and pattern[end] == pattern[start]:
            end += 1
        # With few storms of a pattern, the vector instructions must run over the curves instead.
        is_alone = end - start < _FEW_STORMS and len(log_peaks) == 1 and not independent
        if is_alone and len(stored) == len(curves.ice):
            best[:], peak = -np.inf, log_peaks[0, start]
            for reading in range(offsets[pattern[start]], offsets[pattern[start] + 1]):
                lines, share = stored[weather[reading]], log_share[reading]
                for curve in range(len(best)):
                    slope = lines[curve, 0]
                    score = slope * peak + (lines[curve, 1] + slope * share)
                    best[curve] = np.fmax(best[curve], score)
            for curve in range(len(best)):
                chance[curve, start] = best[curve]
            start += 1
            continue
        for reading in range(offsets[pattern[start]], offsets[pattern[start] + 1]):
            kind = weather[reading]
            for curve in range(len(chance)):
                if kind < len(stored):
                    slope, intercept = stored[kind, curve, 0], stored[kind, curve, 1]
                else:
                    slope, log_median = _score_line(curves, kind, curve)
                    intercept = slope * (curves.log_factor[curve] - log_median)
                intercept += slope * log_share[reading]
                row = chance[curve, start:end]
                peaks = log_peaks[min(curve, len(log_peaks) - 1), start:end]
                if independent:
                    repeats = trials[reading]
                    for storm in range(len(row)):
                        row[storm] += repeats * _hazard(slope * peaks[storm] + intercept)
                else:
                    for storm in range(len(row)):
                        row[storm] = np.fmax(row[storm], slope * peaks[storm] + intercept)
        start = end


@kernel
def any_member(
    offsets: Ints, curve: Ints, towers: Ints, by_curve: Floats, doubled: Floats, chance: Floats
) -> None:
    """1 − Π(1 − p) by repeated squaring, in a form that keeps the digits of a tiny p."""
    for trial in range(len(chance)):
        row = chance[trial]
        row[:] = 0.0
        for member in range(offsets[trial], offsets[trial + 1]):
            single, count = by_curve[curve[member]], towers[member]
            if count == 1:
                for storm in range(len(row)):
                    row[storm] += (1 - row[storm]) * single[storm]
                continue
            for storm in range(len(row)):
                row[storm], doubled[storm] = _four_bits(row[storm], single[storm], count)
            while count := count >> 4:
                for storm in range(len(row)):
                    row[storm], doubled[storm] = _four_bits(row[storm], doubled[storm], count)


@kernel
def _four_bits(chance: float, each: float, count: int) -> tuple[float, float]:
    """Adds `count % 16` trials of `each` to the chance. Also gives the chance of 16 of them."""
    chance, each = chance + (1 - chance) * each * (count & 1), each * (2 - each)
    chance, each = chance + (1 - chance) * each * (count >> 1 & 1), each * (2 - each)
    chance, each = chance + (1 - chance) * each * (count >> 2 & 1), each * (2 - each)
    return chance + (1 - chance) * each * (count >> 3 & 1), each * (2 - each)
