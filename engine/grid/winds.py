"""The wind at one place through a storm, in readings of any step."""

import math
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from gridward.engine import limits
from gridward.engine.arrays import Floats, Ints
from gridward.engine.checks import require_finite, require_positive, require_whole
from gridward.engine.errors import InputError

# Ten minutes are no exact binary fraction of an hour, and must not spill into the next one.
_HOUR_DECIMALS = 6


@dataclass(frozen=True, kw_only=True, eq=False)
class WindSeries:
    """Each reading holds until the next, and the last for as long as the one before it.

    >>> WindSeries(hour=np.array([0, 0.5, 2]), speed_ms=np.array([10, 12, 11])).hourly_ms(5)
    array([12., 12., 11., 11.,  0.])
    """

    hour: Floats
    """From the storm's start. A reading from before it counts for as long as it holds."""
    speed_ms: Floats
    direction_deg: Floats = field(default_factory=lambda: np.array(np.nan))
    """NaN where unknown. It and the ice may be one value for all."""
    ice_mm: Floats = field(default_factory=lambda: np.array(0.0))

    def __post_init__(self) -> None:
        order = np.argsort(self.hour, kind="stable")
        for name in ("hour", "speed_ms", "direction_deg", "ice_mm"):
            values = np.broadcast_to(np.asarray(getattr(self, name), float), order.shape)
            object.__setattr__(self, name, values[order])
        if not (len(order) and np.isfinite(self.hour).all()):
            raise InputError("A storm needs at least one reading, and each reading its hour.")
        if not all(
            (np.isfinite(each) & (each >= 0)).all() for each in (self.speed_ms, self.ice_mm)
        ):
            raise InputError("Every wind speed and ice thickness must be known, and 0 or more.")

    def times(self, factor: float) -> Self:
        return replace(self, speed_ms=self.speed_ms * factor)

    @property
    def hours(self) -> int:
        """Whole hours from the storm's start until the last reading has ended."""
        return math.ceil(float(self._ends()[-1]))

    @property
    def longest_step_hours(self) -> float:
        return float(np.diff(self.hour).max(initial=0))

    def spans(self, hours: int) -> tuple[Ints, Ints]:
        """For each reading, the first of these hours that it reaches into and the first beyond."""
        first = np.floor(self.hour.round(_HOUR_DECIMALS)).clip(0, hours)
        return first.astype(np.int64), np.ceil(self._ends()).clip(0, hours).astype(np.int64)

    def hourly_ms(self, hours: int) -> Floats:
        """The highest wind that holds in any part of each hour; 0 where none does."""
        first, beyond = self.spans(hours)
        counts = beyond - first
        hour = np.arange(counts.sum()) + np.repeat(first - (counts.cumsum() - counts), counts)
        highest = np.zeros(hours)
        np.maximum.at(highest, hour, np.repeat(self.speed_ms, counts))
        return highest

    def _ends(self) -> Floats:
        starts, number = np.unique(self.hour, return_inverse=True)
        last_step = starts[-1] - starts[-2] if len(starts) > 1 else 1.0
        return np.append(starts[1:], starts[-1] + last_step)[number].round(_HOUR_DECIMALS)


def bell_shape(*, hours: int, peak_hour: float, width_hours: float) -> Floats:
    """A stand-in for a storm's wind in each hour, as a fraction of its peak.

    >>> bell_shape(hours=4, peak_hour=2, width_hours=2).round(3).tolist()
    [0.607, 0.882, 1.0, 0.882]
    """
    require_whole("The storm's length in hours", hours, least=1, most=limits.MOST_TIMELINE_HOURS)
    require_finite("The hour of the peak", peak_hour)
    require_positive("The storm's width", width_hours)
    if not 0 <= peak_hour <= hours - 1:
        raise InputError(
            f"The peak is at hour {peak_hour:g}, outside the storm. Give an hour from 0 to "
            f"{hours - 1}, or make the storm longer."
        )
    return np.asarray(np.exp(-0.5 * ((np.arange(hours) - peak_hour) / width_hours) ** 2))
