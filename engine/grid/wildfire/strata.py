"""Means over random days, made sharper by knowing how often the fire comes at each hour.

That hour explains most of a day's outcome, and is found far faster than a dispatch. So the few
days that are dispatched are weighted to match the many that are only drawn (post-stratification).
"""

import numpy as np

from gridward.engine.arrays import Floats, Ints

_DAYS_PER_STRATUM = 8


class Strata:
    """The first `count` of the drawn days are the sample. Neighbouring steps share a stratum."""

    def __init__(self, trip_step: Ints, count: int) -> None:
        drawn, sampled = np.bincount(trip_step), np.bincount(trip_step[:count])
        sampled = np.pad(sampled, (0, len(drawn) - len(sampled)))
        of_step, first, closed = np.zeros(len(drawn), dtype=np.int64), 0, 0
        for end in range(1, len(drawn) + 1):
            # By the expected count, as strata cut to fit the sample would bias the mean.
            expected = count * drawn[first:end].sum() / len(trip_step)
            if expected >= _DAYS_PER_STRATUM and sampled[first:end].sum() >= 2:
                of_step[first:end], first, closed = closed, end, closed + 1
        of_step[first:] = max(0, closed - 1)
        self._trip_step, self._stratum = trip_step, of_step[trip_step[:count]]
        self._share = np.bincount(of_step, drawn) / len(trip_step)
        self._size = np.bincount(self._stratum)
        self.weight: Floats = (self._share / self._size)[self._stratum]

    def share_before(self, step: int, actual_step: Ints) -> float:
        """Of all the drawn days, corrected by those of the sample whose line went sooner."""
        is_before = self._trip_step < step
        sooner = (actual_step < step) & ~is_before[: len(actual_step)]
        return min(1.0, float(is_before.mean() + self.weight @ sooner))

    def error(self, values: Floats) -> float:
        """The standard error of `weight @ values`, with that of the strata's own shares."""
        means = np.bincount(self._stratum, values) / self._size
        squares = np.bincount(self._stratum, (values - means[self._stratum]) ** 2)
        within = self._share**2 @ (squares / (self._size - 1) / self._size)
        between = self._share @ (means - self._share @ means) ** 2 / len(self._trip_step)
        return float(np.sqrt(within + between))
