"""Where one strategy overtakes another: in years, and in people or load served."""

import math
from collections.abc import Sequence

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.cost.results import BestRange


def steady_break_even(
    *, extra_cost: float, yearly_saving: float, discount_rate: float
) -> float | None:
    """The years after which a steady saving has repaid an extra cost, if it ever does."""
    if yearly_saving <= 0 or extra_cost * discount_rate >= yearly_saving:
        return None
    annuity = extra_cost / yearly_saving
    if discount_rate == 0:
        return annuity
    return -math.log1p(-annuity * discount_rate) / math.log1p(discount_rate)


def last_break_even(extra_cost_by_year: Floats) -> float | None:
    """From when an extra cost, which starts at 0 or more, stays below 0."""
    if extra_cost_by_year[-1] >= 0:
        return None
    year = int(np.flatnonzero(extra_cost_by_year >= 0)[-1])
    before, after = extra_cost_by_year[year : year + 2]
    return year + float(before / (before - after))


def best_ranges(
    names: Sequence[str], fixed: Sequence[float], per_served: Sequence[float]
) -> tuple[BestRange, ...]:
    """The lower envelope of the lines `fixed + per_served × served`. Ties go to the first."""
    best = min(range(len(names)), key=lambda each: (fixed[each], per_served[each]))
    ranges, low = [], 0.0
    while overtaking := [
        ((fixed[other] - fixed[best]) / (per_served[best] - slope), slope, other)
        for other, slope in enumerate(per_served)
        if slope < per_served[best] * (1 - 1e-12)
    ]:
        high, _, following = min(overtaking)
        if math.isinf(high):  # a price so small that no number of people makes up for it
            break
        if high > low:
            ranges.append(BestRange(strategy=names[best], low=low, high=high))
        best, low = following, max(low, high)
    return (*ranges, BestRange(strategy=names[best], low=low, high=None))
