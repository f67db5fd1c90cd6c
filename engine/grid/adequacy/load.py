"""A load that repeats."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.checks import require_positive
from gridward.engine.errors import InputError
from gridward.engine.units import HOURS_PER_YEAR

_SHORTEST_YEAR_HOURS, _LONGEST_YEAR_HOURS = 364 * 24, 366 * 24
_SHORTEST_STEP_HOURS = 1e-9


@dataclass(frozen=True, kw_only=True, eq=False)
class LoadCycle:
    """What multiplies every bus's load, step by step. By default the load is constant."""

    factors: Floats = field(default_factory=lambda: np.ones(1))
    step_hours: float = HOURS_PER_YEAR

    def __post_init__(self) -> None:
        require_positive("The length of a step of the load", self.step_hours)
        if self.step_hours < _SHORTEST_STEP_HOURS:
            raise InputError(
                f"A step of the load lasts {self.step_hours:g} h, too short to count a year in. "
                f"Give steps of {_SHORTEST_STEP_HOURS:g} h or more."
            )
        if not len(self.factors) or not (np.isfinite(self.factors) & (self.factors >= 0)).all():
            raise InputError("The load needs at least one factor, and each must be 0 or more.")

    @property
    def hours(self) -> float:
        return len(self.factors) * self.step_hours

    @property
    def year_hours(self) -> float:
        """A cycle of 364 to 366 days is the year, as in the published test systems."""
        is_year = _SHORTEST_YEAR_HOURS <= round(self.hours) <= _LONGEST_YEAR_HOURS
        return self.hours if is_year else HOURS_PER_YEAR

    @property
    def trial_steps(self) -> int:
        """A trial lasts the whole number of cycles that comes nearest to a year."""
        return len(self.factors) * max(1, round(HOURS_PER_YEAR / self.hours))

    def highest(self, first: Ints, count: Ints) -> Floats:
        """The largest factor in each run of `count` steps from step `first`."""
        first, count = first % len(self.factors), np.minimum(count, len(self.factors))
        level = np.log2(count).astype(np.int64)
        return np.maximum(self._peaks[level, first], self._peaks[level, first + count - 2**level])

    @cached_property
    def _peaks(self) -> Floats:
        """Row k holds the largest of the 2^k factors from each step on, over two cycles."""
        rows = [np.tile(self.factors, 2)]
        for level in range(len(self.factors).bit_length() - 1):
            rows.append(np.maximum(rows[-1], np.roll(rows[-1], -(2**level))))
        return np.array(rows)
