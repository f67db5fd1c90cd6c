"""Numbers that may come one at a time or by the array."""

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.checks import require_not_negative, require_positive


def floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=float)


def positive(name: str, values: ArrayLike) -> Floats:
    array = floats(values)
    for extreme in (array.min(initial=1), array.max(initial=1)):
        require_positive(name, float(extreme))
    return array


def not_negative(name: str, values: ArrayLike) -> Floats:
    array = floats(values)
    for extreme in (array.min(initial=0), array.max(initial=0)):
        require_not_negative(name, float(extreme))
    return array
