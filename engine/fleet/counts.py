"""How many towers one storm fells, over its members, its shifts and chance. It is simulated."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy.special import log_ndtr, ndtr

from gridward.engine.arrays import Floats, Ints
from gridward.engine.compiled import inner_kernel, kernel
from gridward.engine.fleet.collapses import SECTIONS, storm_counts
from gridward.engine.fleet.flat import Marks, Network, Winds
from gridward.engine.fleet.network import network_of
from gridward.engine.fleet.structures import Structures
from gridward.engine.hazard.failure import Scores
from gridward.engine.line import FailureModel, Line
from gridward.engine.line.fragility import CERTAIN_HAZARD
from gridward.engine.line.layout import Layout
from gridward.engine.streams import generator
from gridward.engine.strength.shifts import Shifts, StormUncertainty, is_shifted
from gridward.engine.strength.uncertainty import DRAWS
from gridward.engine.workers import slices

_TRIALS = 10_000
_FEWEST_TRIALS = 20
_MOST_FALLS = 20_000_000
"""In all trials. A member that fells many towers varies little by chance, and needs fewer."""
_MOST_FALLS_IF_SHIFTED = 2_000_000
"""The shifts then make most of the range, and they are stratified."""
_HAZARDS_AT_ONCE = 500_000
_COUNT_STREAM = 70
_LOWEST_SCORE, _HIGHEST_SCORE, _STEPS_A_SCORE = -7, 9, 256
_HAZARD_BY_SCORE = -log_ndtr(
    -np.arange(_LOWEST_SCORE * _STEPS_A_SCORE, _HIGHEST_SCORE * _STEPS_A_SCORE + 1) / _STEPS_A_SCORE
).clip(min=-CERTAIN_HAZARD)
# In this wind, on a curve of median 1 and dispersion 1, a tower's log factor is its score.
UNIT_WIND = Winds(
    log_speed=np.zeros(1),
    direction_deg=np.zeros(1),
    ice=np.zeros(1, np.int64),
    trials=np.zeros(0),
    angle_deg=np.array([0.0, 90.0]),
    median_ms=np.ones((1, 1, 2)),
    dispersion=np.ones((1, 1, 2)),
)


class Outcomes(NamedTuple):
    """Of the trials."""

    towers: Ints
    weight: Floats
    """They add up to 1."""


@dataclass(frozen=True, kw_only=True, eq=False)
class TowersLost:
    """A shared tower counts on the line on which it is likeliest to fall."""

    lines: Sequence[Line]
    layouts: Sequence[Layout]
    model: FailureModel
    structures: Structures
    scores: Scores
    uncertainty: StormUncertainty
    weights: Floats
    expected: Floats
    """By member."""

    def quantiles(self, shares: Sequence[float]) -> list[int]:
        """For each share, the least count that is not exceeded with that chance."""
        if self.weights @ self.expected < 1 - max(shares):  # the chance of any is no higher
            return [0] * len(shares)
        towers, weight = self.outcomes
        found = np.quantile(towers, shares, weights=weight, method="inverted_cdf")
        return [int(count) for count in found]

    def if_wind_were_known(self) -> Self:
        """With no error, and of an ensemble the member of the median count."""
        order = self.expected.argsort(kind="stable")
        median = order[np.searchsorted(self.weights[order].cumsum(), 0.5)]
        weights = (np.arange(len(order)) == median).astype(float)
        return replace(self, uncertainty=replace(self.uncertainty, wind_sd=0), weights=weights)

    def if_strength_were_known(self) -> Self:
        return replace(self, uncertainty=replace(self.uncertainty, strength=None))

    @cached_property
    def outcomes(self) -> Outcomes:
        network = network_of(self.layouts, self.structures.of_row, self.model)
        network = network._replace(log_unbalanced=0.0)
        kinds, kind = self.uncertainty.kinds(self.lines)
        shifts = Shifts(np.zeros((len(kinds), 1)), np.ones(1))
        if is_shifted(kinds):
            at_risk = np.bincount(kind, self.weights @ ndtr(self.scores.direct)).astype(float)
            shifts = self.uncertainty.draws(kinds, at_risk + 1e-9)
        towers, weights = [], []
        for member in np.flatnonzero(self.weights).tolist():
            own, repeats = self._trials_of(member, shifts)
            found = np.concatenate(list(self._counts(member, network, kind, own, repeats)))
            towers.append(found)
            weights.append(np.full(len(found), self.weights[member] / len(found)))
        return Outcomes(np.concatenate(towers), np.concatenate(weights))

    def _trials_of(self, member: int, shifts: Shifts) -> tuple[Floats, int]:
        """The member's stratified share of the shifts, and how many trials each one gets."""
        weight, expected = self.weights[member], max(self.expected[member], 1)
        falls = _MOST_FALLS_IF_SHIFTED if len(shifts.weight) > 1 else _MOST_FALLS
        trials = max(weight * min(_TRIALS, falls / expected), _FEWEST_TRIALS)
        own = shifts.thinned(max(math.ceil(weight * DRAWS), _FEWEST_TRIALS), member)
        return own.by_kind, math.ceil(trials / len(own.weight))

    def _counts(
        self, member: int, network: Network, kind: Ints, shifts: Floats, repeats: int
    ) -> Iterator[Ints]:
        units, rows = len(network.unit_line), len(network.row_unit)
        size = np.bincount(network.row_unit[self.structures.leading_row], minlength=units)
        random = generator(0, str(member), _COUNT_STREAM)
        intercept, slope = self.scores.intercept[member], self.scores.slope[member]
        tangents = np.ascontiguousarray(intercept), np.ascontiguousarray(slope)
        harmless_shift = ((_LOWEST_SCORE - intercept) / slope).min(axis=1)
        is_tried = (network.unit_rule == SECTIONS) & (network.unit_is_anchor > 0)
        anchors = np.flatnonzero(is_tried[network.row_unit])
        for some in slices(shifts.shape[1], max(_HAZARDS_AT_ONCE // rows, 1)):
            own = np.ascontiguousarray(shifts[:, some].T)
            at_risk = np.flatnonzero(harmless_shift < own.max())
            hazard_ends, unbalanced = np.zeros((len(own), units)), np.empty((len(own), rows))
            _hazard_ends(
                *tangents, kind, own, at_risk, network.row_unit, _HAZARD_BY_SCORE, hazard_ends
            )
            _scores(*tangents, kind, own + self.scores.unbalanced_shift, anchors, unbalanced)
            found = np.zeros(len(own) * repeats, np.int64)
            storm_counts(
                UNIT_WIND,
                np.zeros(rows, np.int64),
                np.zeros(rows),
                unbalanced,
                network,
                hazard_ends,
                size,
                random,
                unmarked(rows + units),
                found,
            )
            yield found


def unmarked(size: int) -> Marks:
    fallen, early, tried, lines, lost, drawn, queue = np.full((7, size), -1, np.int64)
    return Marks(fallen, early, tried, lines, lost, drawn, np.zeros(size), queue)


@kernel
def _hazard_ends(
    intercept: Floats,
    slope: Floats,
    kind: Ints,
    shifts: Floats,
    rows: Ints,
    row_unit: Ints,
    table: Floats,
    ends: Floats,
) -> None:
    """For each case of the shifts, the hazards of these rows, added up unit by unit from zeros."""
    for case in range(len(shifts)):
        own, total = ends[case], 0.0
        for row in rows:
            score = _score(intercept, slope, row, shifts[case, kind[row]])
            own[row_unit[row]] += _hazard(table, score)
        for unit in range(len(own)):
            total += min(own[unit], CERTAIN_HAZARD)
            own[unit] = total


@kernel
def _scores(
    intercept: Floats, slope: Floats, kind: Ints, shifts: Floats, rows: Ints, found: Floats
) -> None:
    for case in range(len(shifts)):
        for row in rows:
            found[case, row] = _score(intercept, slope, row, shifts[case, kind[row]])


@inner_kernel
def _score(intercept: Floats, slope: Floats, row: int, shift: float) -> float:
    score = -math.inf
    for tangent in range(intercept.shape[1]):
        score = max(score, intercept[row, tangent] + slope[row, tangent] * shift)
    return score


@inner_kernel
def _hazard(table: Floats, score: float) -> float:
    """Read from the table to 1e-4 of itself, which is far quicker than working it out."""
    if score <= _LOWEST_SCORE:
        return 0.0
    place = min((score - _LOWEST_SCORE) * _STEPS_A_SCORE, len(table) - 1.5)
    below = int(place)
    return float(table[below] + (place - below) * (table[below + 1] - table[below]))
