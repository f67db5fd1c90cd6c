"""Backward scenario reduction (Trakas, 2018, section 3.4)."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.distance import pdist, squareform

from gridward.engine.arrays import Floats, Ints
from gridward.engine.checks import require_whole
from gridward.engine.errors import InputError
from gridward.engine.limits import MOST_SCENARIOS

Metric = Literal["euclidean", "cityblock"]


# Products and sums that are equal on paper differ in their last digits.
_TIE = 1 + 1e-12


def reduce_scenarios(
    vectors: ArrayLike, probabilities: ArrayLike, *, keep: int, metric: Metric = "euclidean"
) -> tuple[Ints, Floats]:
    """The rows of `vectors` to keep, rising, and the probabilities that they then carry.

    Until `keep` remain, the scenario with the least probability times distance to its
    nearest neighbour is deleted, and that neighbour takes its probability. Every tie goes to the
    earliest in lexicographic order, so the order of the rows does not matter.

    >>> kept, chances = reduce_scenarios(
    ...     [[0, 0], [0, 1], [1, 0], [1, 1]], [0.72, 0.08, 0.18, 0.02], keep=3
    ... )
    >>> kept.tolist(), chances.round(2).tolist()
    ([0, 1, 2], [0.72, 0.1, 0.18])
    """
    points, weights = np.asarray(vectors, dtype=float), np.array(probabilities, dtype=float)
    _check(points, weights, keep)
    if len(weights) <= keep:
        return np.arange(len(weights)), weights

    order = np.lexsort((weights, *points.T[::-1]))
    weights = weights[order]
    distance = squareform(pdist(points[order], metric))
    np.fill_diagonal(distance, np.inf)
    gap = distance.min(axis=1)
    remains = np.ones(len(weights), dtype=bool)
    for _ in range(len(weights) - keep):
        deleted = _first_least(np.where(remains, weights * gap, np.inf))
        weights[_first_least(distance[deleted])] += weights[deleted]
        remains[deleted] = False
        bereft = np.flatnonzero(remains & (distance[deleted] == gap))
        distance[:, deleted] = np.inf
        if remains.sum() > keep:
            gap[bereft] = distance[bereft].min(axis=1)

    rising = np.argsort(order[remains])
    return order[remains][rising], weights[remains][rising]


def _first_least(values: Floats) -> int:
    return int(np.argmax(values <= values.min() * _TIE))


def _check(points: Floats, weights: Floats, keep: int) -> None:
    require_whole("The number of scenarios to keep", keep, least=1)
    if points.ndim != 2 or weights.shape != points.shape[:1]:
        raise InputError("Give one row of values and one probability for each scenario.")
    if not (np.isfinite(points).all() and np.isfinite(weights).all() and (weights >= 0).all()):
        raise InputError("Scenarios need finite values, and probabilities of 0 or more.")
    if len(weights) > max(keep, MOST_SCENARIOS):
        raise InputError(
            f"{len(weights):,} scenarios are too many to reduce. Draw {MOST_SCENARIOS:,} or fewer."
        )
