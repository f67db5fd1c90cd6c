"""Which points of spend and gain some budget could make the best."""

import numpy as np

from gridward.engine.arrays import Floats, Ints

_MOST_POINTS = 800
_FINEST_STEP = 0.002


def undominated(spend: Ints, gain: Floats) -> Ints:
    """The points that gain more than any that costs no more, cheapest first. Ties go to the first.

    >>> undominated(np.array([0, 5, 3, 5]), np.array([0.0, 2.0, 2.0, 4.0])).tolist()
    [0, 2, 3]
    """
    order = spend.argsort(kind="stable")  # quick for sorted runs, which most callers join
    best = np.maximum.accumulate(np.concatenate([[-np.inf], gain[order]]))
    records = order[best[1:] > best[:-1]]
    is_last_at_its_spend = np.ones(len(records), bool)
    is_last_at_its_spend[:-1] = spend[records[1:]] > spend[records[:-1]]
    kept: Ints = records[is_last_at_its_spend]
    return kept


def thinned(spend: Ints, gain: Floats, *, detail: float) -> Ints:
    """The undominated points; of very many, the last in each small step of spend."""
    kept = undominated(spend, gain)
    if len(kept) <= detail * _MOST_POINTS:
        return kept
    step = np.floor(detail * np.log(spend[kept] + 0.5) / _FINEST_STEP)
    last: Ints = kept[np.diff(step, append=np.inf) > 0]
    return last
