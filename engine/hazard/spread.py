"""How the members of a storm differ."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Floats


class Spread(NamedTuple):
    """Over the members that give a wind. NaN where none does."""

    mean_ms: Floats
    lowest_ms: Floats
    highest_ms: Floats


def spread_of(by_member: Iterable[Floats], weights: Floats) -> Spread:
    """It holds one member at a time.

    >>> found = spread_of(np.array([[10, 20], [30, np.nan]]), np.array([0.75, 0.25]))
    >>> [each.tolist() for each in found]
    [[15.0, 20.0], [10.0, 20.0], [30.0, 20.0]]
    """
    total = share = np.zeros(())
    lowest = highest = np.full((), np.nan)
    for speed_ms, weight in zip(by_member, weights, strict=True):
        if weight > 0:
            total = total + weight * np.nan_to_num(speed_ms)
            share = share + weight * ~np.isnan(speed_ms)
            lowest, highest = np.fmin(lowest, speed_ms), np.fmax(highest, speed_ms)
    return Spread(total / np.where(share > 0, share, np.nan), lowest, highest)
