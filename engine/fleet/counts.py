"""How many towers one storm fells, over its members and chance. It is simulated."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr

from gridward.engine.arrays import Floats
from gridward.engine.fleet.collapses import CERTAIN_HAZARD, Marks, Winds, storm_counts
from gridward.engine.fleet.network import network_of
from gridward.engine.fleet.structures import Structures
from gridward.engine.hazard.failure import Scores
from gridward.engine.line import FailureModel
from gridward.engine.line.layout import Layout, Towers
from gridward.engine.streams import generator

_TRIALS = 10_000
_FEWEST_TRIALS = 20
_MOST_FALLS = 20_000_000
"""In all trials. A member that fells many towers varies little, and needs fewer trials."""
_COUNT_STREAM = 70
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


@dataclass(frozen=True, kw_only=True, eq=False)
class TowersLost:
    """A shared tower counts on the line on which it is likeliest to fall."""

    layouts: Sequence[Layout]
    model: FailureModel
    structures: Structures
    scores: Scores
    weights: Floats
    expected: Floats
    """By member."""

    def quantiles(self, shares: Sequence[float]) -> list[int]:
        """For each share, the least count that is not exceeded with that chance."""
        if self.weights @ self.expected < 1 - max(shares):  # the chance of any is no higher
            return [0] * len(shares)
        network = network_of(self.layouts, self.structures.of_row, self.model)
        network = network._replace(log_unbalanced=0.0)
        units, rows = len(network.unit_line), len(network.row_unit)
        size = np.bincount(network.row_unit[self.structures.leading_row], minlength=units)
        counts, weights = [], []
        for member, weight in enumerate(self.weights):
            most = min(_TRIALS, _MOST_FALLS / max(self.expected[member], 1))
            found = np.zeros(max(math.ceil(weight * most), _FEWEST_TRIALS), np.int64)
            hazard = np.bincount(network.row_unit, -log_ndtr(-self.scores.direct[member]), units)
            unbalanced = np.ascontiguousarray(self.scores.unbalanced[member])
            storm_counts(
                UNIT_WIND,
                Towers(np.zeros(rows, np.int64), np.zeros(rows), unbalanced),
                network,
                hazard.clip(max=CERTAIN_HAZARD).cumsum(),
                size,
                generator(0, str(member), _COUNT_STREAM),
                unmarked(rows + units),
                found,
            )
            counts.append(found)
            weights.append(np.full(len(found), weight / len(found)))
        found = np.quantile(
            np.concatenate(counts), shares, weights=np.concatenate(weights), method="inverted_cdf"
        )
        return [int(count) for count in found]


def unmarked(size: int) -> Marks:
    fallen, early, tried, lines, lost, drawn, queue = np.full((7, size), -1, np.int64)
    return Marks(fallen, early, tried, lines, lost, drawn, np.zeros(size), queue)
