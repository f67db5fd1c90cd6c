"""The built-in shape of a storm."""

import numpy as np

from gridward.engine import limits
from gridward.engine.arrays import Floats
from gridward.engine.checks import require_finite, require_positive, require_whole
from gridward.engine.errors import InputError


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
