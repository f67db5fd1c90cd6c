"""A line's failure rate in two parts: one by terminal, and one by length."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gridward.engine.arrays import Floats
from gridward.engine.errors import InputError
from gridward.engine.reliability import checks

_SHARES = (np.arange(500) + 0.5) / 500


@dataclass(frozen=True, kw_only=True, eq=False)
class LineRateParts:
    terminal_per_year: float
    """Of a line, with all its terminals."""
    per_km_year: float
    relative_rate: Floats
    """Each line's sum of the two, over the mean of all."""


def line_rate_parts(
    *,
    failures: ArrayLike,
    terminal_failures: ArrayLike,
    exposure_years: ArrayLike,
    length_km: ArrayLike,
) -> LineRateParts:
    """Poisson rates of `terminal_per_year + per_km_year * length_km`, which give the total seen.

    `terminal_failures` are those of the failures that are known to be at a terminal. The rest are
    divided by how they grow with length, since logs mark few of those that come from relays or
    neighbours. That share is its posterior mean under a flat prior: its likeliest value is often
    0, which would say that a short line cannot fail.

    >>> parts = line_rate_parts(
    ...     failures=[3000, 12_000], terminal_failures=[0, 0], exposure_years=[1e4, 1e4],
    ...     length_km=[10, 100],
    ... )
    >>> round(parts.terminal_per_year, 3), round(parts.per_km_year, 4)
    (0.2, 0.01)
    """
    count = checks.counts("failures", failures)
    known = checks.counts("terminal_failures", terminal_failures)
    years = checks.amounts("exposure_years", exposure_years)
    km = checks.amounts("length_km", length_km)
    checks.same_length(failures=count, terminal_failures=known, exposure_years=years, length_km=km)
    if (known > count).any():
        raise InputError("terminal_failures are among the failures, so cannot exceed them.")
    if not (km_years := years @ km):
        raise InputError("No line has both a length and time in service.")
    relative_km, unmarked = km * years.sum() / km_years, count - known
    lengths, seen = relative_km[unmarked > 0], unmarked[unmarked > 0]
    share = special.softmax([seen @ np.log(s + (1 - s) * lengths) for s in _SHARES]) @ _SHARES
    if total := count.sum():
        share = (known.sum() + share * unmarked.sum()) / total
    return LineRateParts(
        terminal_per_year=float(share * total / years.sum()),
        per_km_year=float((1 - share) * total / km_years),
        relative_rate=share + (1 - share) * relative_km,
    )
