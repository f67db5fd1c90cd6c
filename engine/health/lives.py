"""A part's age, and what its site does to its expected life."""

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.health.lookups import Lookups

_INDOOR_EXPOSURE = 0.25


def years_between(start: ArrayLike, end: ArrayLike) -> Floats:
    """By the calendar, so that each anniversary is a whole age. NaN where a date is unknown.

    >>> years_between(["1970-03-15", "2024-09-15", "NaT"], "2025-03-15").tolist()
    [55.0, 0.5, nan]
    """
    (first, first_rest), (last, last_rest) = _month_and_rest(start), _month_and_rest(end)
    return np.asarray((last - first + (last_rest - first_rest)) / 12)


def _month_and_rest(dates: ArrayLike) -> tuple[Floats, Floats]:
    moments = np.asarray(dates, dtype="datetime64[us]")
    months = moments.astype("datetime64[M]")
    return months.astype(np.int64).astype(float), (moments - months) / np.timedelta64(31, "D")


def location_factor(
    lookups: Lookups,
    family: str,
    *,
    coast_distance_km: ArrayLike,
    altitude_m: ArrayLike,
    corrosion_category: ArrayLike,
    is_indoor: ArrayLike = False,
) -> Floats:
    """By how much the site shortens a life. What is unknown, as NaN, has the factor 1."""
    sites = {
        f"{family}_coast_km": coast_distance_km,
        f"{family}_altitude_m": altitude_m,
        f"{family}_corrosion": corrosion_category,
    }
    factors = np.array([lookups(name, values, unknown=1) for name, values in sites.items()])
    harsh = (factors > 1).sum(axis=0)
    worst = factors.max(axis=0) + (harsh - 1) * lookups.constant(f"{family}_increment")
    outdoors = np.where(harsh > 0, worst, factors.min(axis=0))
    lowest = min(1, *(lookups.values(name).min() for name in sites))
    indoors = lowest + _INDOOR_EXPOSURE * (outdoors - lowest)
    return np.asarray(np.where(is_indoor, indoors, outdoors))
