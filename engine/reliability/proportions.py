"""The exact binomial (Clopper-Pearson) interval of a proportion."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gridward.engine.arrays import Floats
from gridward.engine.reliability.checks import tail_probability


def proportion_interval(
    seen: ArrayLike, others: ArrayLike, *, confidence: float
) -> tuple[Floats, Floats]:
    """Of `seen` among `seen` and `others` together.

    >>> [end.round(3).tolist() for end in proportion_interval([0, 5], [5, 0], confidence=0.9)]
    [[0.0, 0.549], [0.451, 1.0]]
    """
    seen, others, tail = np.asarray(seen), np.asarray(others), tail_probability(confidence)
    return (
        np.where(seen > 0, special.betaincinv(seen, others + 1, tail), 0.0),
        np.where(others > 0, special.betaincinv(seen + 1, others, 1 - tail), 1.0),
    )
