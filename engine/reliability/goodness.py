"""How well a life distribution matches the records."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from gridward.engine.arrays import Floats, Ints
from gridward.engine.reliability.distributions import LifeLaw
from gridward.engine.reliability.records import Lifetimes

_FAILURES_A_BAND = 8
_MOST_BANDS = 10


@dataclass(frozen=True, kw_only=True, eq=False)
class GoodnessOfFit:
    """Failures seen and expected in bands of age, which stays valid with late entry."""

    band_ends: Floats
    observed: Ints
    expected: Floats
    p_value: float
    """Of the chi-square test; a small value speaks against the distribution."""


def goodness_of_fit(
    data: Lifetimes, distribution: LifeLaw, *, parameters: int
) -> GoodnessOfFit | None:
    """`None` when there are too few failures to judge."""
    ages = np.sort(data.time[data.failed])
    bands = min(len(ages) // _FAILURES_A_BAND, _MOST_BANDS)
    if bands < parameters + 2:
        return None
    # Edges fall between failures, so that ages rounded to whole years sit inside a band.
    below = np.unique(ages[len(ages) * np.arange(1, bands) // bands - 1])
    below = below[below < ages[-1]]
    above = ages[np.searchsorted(ages, below, side="right")]
    ends = np.append((below + above) / 2, data.time.max())
    if len(ends) < parameters + 2:
        return None
    at_exit, at_entry = (
        distribution.cumulative_hazard(data.time),
        distribution.cumulative_hazard(data.entry),
    )
    by_end = [
        (np.minimum(at_exit, limit) - np.minimum(at_entry, limit)).sum()
        for limit in distribution.cumulative_hazard(ends)
    ]
    expected = np.maximum(np.diff(by_end, prepend=0), 1e-12)
    observed = np.diff(np.searchsorted(ages, ends, side="right"), prepend=0)
    statistic = ((observed - expected) ** 2 / expected).sum()
    p_value = float(special.chdtrc(len(ends) - parameters, statistic))
    return GoodnessOfFit(band_ends=ends, observed=observed, expected=expected, p_value=p_value)
