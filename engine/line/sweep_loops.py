"""The compiled loops of a sweep. A row holds one chance in each of sixteen storms."""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import NDArray
from scipy.special import log_ndtr

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.compiled import inner_kernel, kernel
from gridward.engine.lanes import (
    LANES,
    ROUNDER,
    Singles,
    by_sign,
    filled,
    higher,
    load,
    lower,
    store,
    times_two_to,
)
from gridward.engine.line.patterns import FARTHEST_SCORE

LEAST_TRIAL_CHANCE = 2e-19
"""Added to every trial, so that no product of two underflows: many processors crawl on those."""
LEAST_CURVE_CHANCE = 2e-33
"""Φ at the farthest score, below which it is held."""
_CALM = -1e4
"""As the logarithm of a speed."""
_LONGEST_SUM = 64
"""Single precision would drop the small terms of a longer one."""


def _fitted(at: Floats, values: Floats, degree: int, weight: Floats | None = None) -> Singles:
    return np.array(Polynomial.fit(at, values, degree, w=weight).convert().coef, np.float32)


# Φ(−z) is 2 to the power of a polynomial. Its error is least at the scores that decide most rates.
_SPREAD = np.polynomial.chebyshev.chebpts1(48) / 2
_SCORES = (_SPREAD + 0.5) * FARTHEST_SCORE
_LOG2_TAIL = _fitted(_SCORES, log_ndtr(-_SCORES) / math.log(2), 11, 1 / (1 + (_SCORES / 8) ** 8))
_EVEN_TERMS, _ODD_TERMS = _LOG2_TAIL.reshape(-1, 2).T.copy()
_TWO_TO = _fitted(_SPREAD, np.exp2(_SPREAD), 5)


_Flags = NDArray[np.uint8]
_Unsigned = NDArray[np.uint64]


class SweptLine(NamedTuple):
    trial_offsets: _Unsigned
    """So that indexing need not test for a place that counts from the end."""
    member_curve: _Unsigned
    member_towers: Ints
    stops: Bools
    """Empty under the runs rule, as the next two are with sections."""
    from_behind: Singles
    from_ahead: Singles


class SweptStorms(NamedTuple):
    offsets: Ints
    weather: Ints
    log_share: Singles
    profile: Ints
    weight: Singles
    crowd: Ints
    """Neighbours with the same peak reading share a number. It is -1 for a pattern alone."""
    score_lines: Singles
    """By weather and curve: the slope and the intercept."""
    log_peaks: Singles
    """By block of nodes, profile, curve and lane. Without a local wind, one curve serves all."""
    lowest: np.float32
    highest: np.float32


@kernel
def move_origin(lines: Floats, origin: float, moved: Singles) -> None:
    """Of slopes and intercepts in turn. NumPy would take several passes and copies."""
    for line in range(len(lines) // 2):
        moved[2 * line] = lines[2 * line]
        moved[2 * line + 1] = lines[2 * line + 1] + lines[2 * line] * origin


@kernel
def trials_in_storms(
    line: SweptLine,
    storms: SweptStorms,
    pattern: Ints,
    log_peak: Floats,
    met: Ints,
    chance: Singles,
    log_speeds: Singles,
    by_curve: Singles,
    log2_tail: Singles,
    unused: Singles,
) -> None:
    """A block goes through the weathers of all its storms. One that lacks a weather is calm."""
    last_block, weathers = met[0], met[1]
    for block in range(len(chance)):
        count = 0
        for lane in range(LANES):
            own, peak = pattern[block * LANES + lane], log_peak[block * LANES + lane]
            for reading in range(storms.offsets[own], storms.offsets[own + 1]):
                weather = storms.weather[reading]
                if last_block[weather] != block:
                    last_block[weather], weathers[count], count = block, weather, count + 1
                    store(log_speeds, weather, filled(_CALM))
                log_speed = peak + storms.log_share[reading]
                log_speeds[weather, lane] = max(log_speeds[weather, lane], log_speed)
        for turn in range(count):
            lines, speeds = storms.score_lines[weathers[turn]], load(log_speeds, weathers[turn])
            for curve in range(len(by_curve)):
                score = lines[curve, 0] * speeds + lines[curve, 1]
                store(by_curve, curve, higher(score, load(by_curve, curve)) if turn else score)
        _log2_tails(by_curve, log2_tail)
        _to_chances(by_curve, log2_tail, filled(0.0), unused)
        _trials(line, by_curve, 0, chance[block])


@kernel
def sweep_patterns(
    line: SweptLine,
    storms: SweptStorms,
    first: int,
    rivalled: _Flags,
    failure: Singles,
    totals: Floats,
    at_peak: Singles,
    by_curve: Singles,
    log2_tail: Singles,
    by_trial: Singles,
    waves: Singles,
    sums: Singles,
) -> None:
    """Most curves are governed by a storm's peak reading, whose chances serve its whole crowd."""
    blocks, count, _ = failure.shape
    units, curves = len(waves), len(by_curve)
    for place in range(count):
        _mark_rivalled(storms, first + place, rivalled[place])
    for block in range(blocks):
        crowd = -1
        for start in range(0, count, _LONGEST_SUM):
            for row in range(len(sums)):
                store(sums, row, filled(0.0))
            for place in range(start, min(start + _LONGEST_SUM, count)):
                pattern, flags = first + place, rivalled[place]
                weight = filled(storms.weight[pattern])
                peaks = storms.log_peaks[block, storms.profile[pattern]]
                peak, end = storms.offsets[pattern], storms.offsets[pattern + 1]
                if 0 <= storms.crowd[pattern] != crowd:
                    crowd = storms.crowd[pattern]
                    _scores(storms, peak, peak + 1, peaks, 0, at_peak)
                    _log2_tails(at_peak, log2_tail)
                    _to_chances(at_peak, log2_tail, filled(0.0), sums)
                low = 0
                while low < curves:
                    while low < curves and not flags[np.uint64(low)]:
                        chance = load(at_peak, low)
                        store(by_curve, low, chance)
                        _add(sums, units + low, weight, chance)
                        low += 1
                    high = low if storms.crowd[pattern] >= 0 else curves
                    while high < curves and flags[np.uint64(high)]:
                        high += 1
                    stretch = by_curve[low:high]
                    _scores(storms, peak, end, peaks, low, stretch)
                    _log2_tails(stretch, log2_tail)
                    _to_chances(stretch, log2_tail, weight, sums[units + low :])
                    low = high
                store(failure[block], place, _trials(line, by_curve, units, by_trial))
                if len(line.stops):
                    _sections(line.stops, by_trial, waves, weight, sums)
                else:
                    _runs(line, by_trial, waves, weight, sums)
            for row in range(len(sums)):
                for lane in range(LANES):
                    totals[row, np.uint64(block * LANES + lane)] += sums[row, lane]


@inner_kernel
def _either(one: Singles, other: Singles) -> Singles:
    return one + (1 - one) * other


@inner_kernel
def _add(sums: Singles, row: int, weight: Singles, value: Singles) -> None:
    store(sums, row, load(sums, row) + weight * value)


@inner_kernel
def _mark_rivalled(storms: SweptStorms, pattern: int, flags: _Flags) -> None:
    """The curves on which another reading may outdo the peak. Scores are straight lines."""
    if storms.crowd[pattern] < 0:
        flags[:] = 1
        return
    first, lowest, highest = storms.offsets[pattern], storms.lowest, storms.highest
    peak = storms.score_lines[storms.weather[first]]
    for reading in range(first + 1, storms.offsets[pattern + 1]):
        lines, share = storms.score_lines[storms.weather[reading]], storms.log_share[reading]
        for curve in range(len(flags)):
            gain = lines[curve, 0] - peak[curve, 0]
            lead = lines[curve, 0] * share + (lines[curve, 1] - peak[curve, 1])
            flags[curve] |= (gain * lowest > -lead) | (gain * highest > -lead)


@inner_kernel
def _scores(
    storms: SweptStorms, first: int, end: int, log_peaks: Singles, low: int, by_curve: Singles
) -> None:
    """The highest score over these readings, for the curves from `low` on."""
    for reading in range(first, end):
        lines, share = storms.score_lines[storms.weather[reading], low:], storms.log_share[reading]
        log_speed = load(log_peaks, 0) + share
        for curve in range(len(by_curve)):
            if len(log_peaks) > 1:
                log_speed = load(log_peaks, low + curve) + share
            score = lines[curve, 0] * log_speed + lines[curve, 1]
            if reading > first:
                score = higher(score, load(by_curve, curve))
            store(by_curve, curve, score)


@inner_kernel
def _six_terms(terms: Singles, at: Singles) -> Singles:
    high = terms[3] + at * (terms[4] + at * terms[5])
    total: Singles = terms[0] + at * (terms[1] + at * (terms[2] + at * high))
    return total


@inner_kernel
def _log2_tails(by_curve: Singles, log2_tail: Singles) -> None:
    """A loop of its own, and in odd and even powers: one long chain of steps would run slower."""
    for curve in range(len(by_curve)):
        distance = lower(abs(load(by_curve, curve)), FARTHEST_SCORE)
        square = distance * distance
        even, odd = _six_terms(_EVEN_TERMS, square), _six_terms(_ODD_TERMS, square)
        store(log2_tail, curve, even + odd * distance)


@inner_kernel
def _to_chances(by_curve: Singles, log2_tail: Singles, weight: Singles, sums: Singles) -> None:
    for curve in range(len(by_curve)):
        power = load(log2_tail, curve)
        whole = power + ROUNDER
        tail = times_two_to(_six_terms(_TWO_TO, power - (whole - ROUNDER)), whole)
        chance = by_sign(load(by_curve, curve), tail, 1 - tail)
        store(by_curve, curve, chance)
        _add(sums, curve, weight, chance)


@inner_kernel
def _trials(line: SweptLine, by_curve: Singles, units: int, by_trial: Singles) -> Singles:
    """Gives the chance that the line fails."""
    failure = of_stretch = filled(0.0)
    for trial in range(len(by_trial)):
        chance = filled(LEAST_TRIAL_CHANCE)
        for member in range(line.trial_offsets[trial], line.trial_offsets[trial + 1]):
            each, towers = load(by_curve, line.member_curve[member]), line.member_towers[member]
            while towers > 1:
                if towers & 1:
                    chance = _either(chance, each)
                each, towers = each * (2 - each), towers >> 1
            chance = _either(chance, each)
        store(by_trial, trial, chance)
        if trial < units:
            of_stretch = _either(of_stretch, chance)
            if trial % _LONGEST_SUM == 0:
                failure, of_stretch = _either(failure, of_stretch), filled(0.0)
    return _either(failure, of_stretch)


@inner_kernel
def _sections(
    stops: Bools, chance: Singles, waves: Singles, weight: Singles, sums: Singles
) -> None:
    units, first_spared, nothing = len(waves), len(sums) - len(stops), filled(0.0)
    wave = nothing
    for anchor in range(0, units - 1, 2):
        store(waves, anchor, wave)
        weak = nothing if stops[anchor >> 1] else load(chance, units + (anchor >> 1))
        wave = _either(_either(load(chance, anchor + 1), load(chance, anchor)), weak * wave)
    store(waves, units - 1, wave)
    wave = down_right = nothing
    for anchor in range(units - 1, -1, -2):
        own, left_wave = load(chance, anchor), load(waves, anchor)
        weak = nothing if stops[anchor >> 1] else load(chance, units + (anchor >> 1))
        hit_left = load(chance, anchor - 1) if anchor else nothing
        down_left = _either(hit_left, load(chance, anchor - 2)) if anchor else nothing
        balanced = down_left * down_right
        _add(sums, anchor, weight, _either(own, weak * (_either(left_wave, wave) - balanced)))
        _add(sums, first_spared + (anchor >> 1), weight * weak, balanced)
        falls_left = _either(own, weak * wave)
        if anchor:
            _add(sums, anchor - 1, weight, _either(left_wave, falls_left))
        wave, down_right = _either(hit_left, falls_left), _either(hit_left, own)


@inner_kernel
def _runs(line: SweptLine, chance: Singles, waves: Singles, weight: Singles, sums: Singles) -> None:
    wave = filled(0.0)
    for tower in range(len(waves)):
        wave = _either(load(chance, tower), line.from_behind[tower] * wave)
        store(waves, tower, wave)
    for tower in range(len(waves) - 1, -1, -1):
        pulled = line.from_ahead[tower] * wave
        _add(sums, tower, weight, _either(load(waves, tower), pulled))
        wave = _either(load(chance, tower), pulled)
