"""A mean over random trials, with its standard error."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from gridward.engine.arrays import Floats, Ints


@dataclass(frozen=True, kw_only=True)
class Mean:
    """NaN marks what too few trials cannot give."""

    value: float
    error: float
    """The standard error."""

    @classmethod
    def of(cls, samples: Floats | Ints) -> Self:
        """Over the samples that are not NaN.

        >>> Mean.of(np.array([1, 3, np.nan]))
        Mean(value=2.0, error=1.0)
        >>> Mean.of(np.array([5]))
        Mean(value=5.0, error=nan)
        """
        known = np.asarray(samples, float)[~np.isnan(samples)]
        if not (trials := len(known)):
            return cls(value=math.nan, error=math.nan)
        # Shifted, so that equal samples have an error of exactly 0.
        deviation = float((known - known[0]).std(ddof=1)) if trials > 1 else math.nan
        return cls(value=float(known.mean()), error=deviation / math.sqrt(trials))
