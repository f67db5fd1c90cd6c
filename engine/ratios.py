"""Ratios to an average, and their split into effects that multiply."""

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats, Ints


def ratio(above: ArrayLike, below: ArrayLike) -> Floats:
    """NaN where there is none.

    >>> ratio([1, 0, 1], [2, 2, 0]).tolist()
    [0.5, 0.0, nan]
    """
    with np.errstate(all="ignore"):
        found = np.divide(above, below, dtype=float)
    return np.where(np.isfinite(found), found, np.nan)


def group_means(values: Floats, group: Ints) -> Floats:
    """For each row, that of its group."""
    return ratio(np.bincount(group, values), np.bincount(group))[group]


def step_effect(after: Floats, before: Floats, group: Ints | None = None) -> Floats:
    """How much more a step multiplies each row than it does the sum of its group, or of all.

    >>> step_effect(np.array([6.0, 2.0]), np.array([1.0, 1.0])).tolist()
    [1.5, 0.5]
    """
    group = np.zeros(len(after), np.int64) if group is None else group
    of_group = ratio(group_means(after, group), group_means(before, group))
    return ratio(ratio(after, before), of_group)


def where_all_known(effects: dict[str, Floats]) -> dict[str, Floats]:
    """A row keeps its effects only if all are above 0, since a part would not multiply out."""
    is_known = np.all([each > 0 for each in effects.values()], axis=0)
    return {name: np.where(is_known, each, np.nan) for name, each in effects.items()}
