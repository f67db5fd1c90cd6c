"""Two groups of points, by hierarchical clustering along the edges of a connected graph."""

from typing import Literal

import numpy as np
from scipy.spatial.distance import cdist

from gridward.engine.arrays import Floats, Ints

Linkage = Literal["average", "single", "complete"]

# How each pools the distances between two groups' points, and what it starts from.
_POOLING: dict[Linkage, tuple[np.ufunc, float]] = {
    "average": (np.add, 0.0),
    "single": (np.minimum, np.inf),
    "complete": (np.maximum, 0.0),
}


def two_groups(points: Floats, starts: Ints, ends: Ints, linkage: Linkage = "average") -> Ints:
    """Each point's group, named by its first point.

    Of the groups that an edge joins, the nearest two merge, until two are left.
    A distance is pooled only when its groups first meet, so no full table is held.
    """
    count, (pool, nothing) = len(points), _POOLING[linkage]
    group, size = np.arange(count), np.ones(count)
    low, high = np.unique(np.sort([starts, ends], axis=0)[:, starts != ends], axis=1)
    total = np.linalg.norm(points[low] - points[high], axis=1)
    for _ in range(count - 2):
        nearest = np.argmin(total / (size[low] * size[high]) if linkage == "average" else total)
        kept, merged = low[nearest], high[nearest]
        known, touched = np.full((2, count), np.nan), np.zeros(len(low), dtype=bool)
        for sums, own in zip(known, (kept, merged), strict=True):
            edges = (low == own) | (high == own)
            sums[low[edges] + high[edges] - own] = total[edges]
            touched |= edges
        known[:, [kept, merged]] = np.nan
        is_neighbour = ~np.isnan(known).all(axis=0)
        for sums, own in zip(known, (kept, merged), strict=True):
            if (strangers := is_neighbour & np.isnan(sums)).any():
                theirs = strangers[group]
                sums[strangers] = nothing
                pool.at(
                    sums, group[theirs], pool.reduce(cdist(points[group == own], points[theirs]))
                )
        neighbours = np.flatnonzero(is_neighbour)
        low = np.append(low[~touched], np.minimum(neighbours, kept))
        high = np.append(high[~touched], np.maximum(neighbours, kept))
        total = np.append(total[~touched], pool.reduce(known[:, neighbours]))
        group[group == merged] = kept
        size[kept] += size[merged]
    return group
