"""The air temperature in each state of load."""

from numpy.typing import ArrayLike

from gridward.engine.design.distributions import LogNormal, dispersion_of
from gridward.engine.design.numbers import floats
from gridward.engine.errors import InputError

IN_STRONG_WIND_C = 6.4
IN_ICING_C = -5.0
"""Within the means of the types of ice, which run from -0.2 to -9.2."""
YEARLY_MINIMUM_SD_C = 4.5


def frost_of_minima(minima_c: ArrayLike) -> LogNormal:
    """The distribution of the yearly minimum, in degrees below zero."""
    if floats(minima_c).max(initial=-1) >= 0:
        raise InputError("Every yearly minimum temperature must be below 0 °C for this fit.")
    return LogNormal.fitted("The yearly minima", -floats(minima_c))


def frost_of_median(median_c: float, *, sd_c: float = YEARLY_MINIMUM_SD_C) -> LogNormal:
    if not median_c < 0:
        raise InputError(f"The median yearly minimum is {median_c} °C. Give one below 0.")
    # The mean is the median times sqrt(1 + v²), so v² (1 + v²) = (sd / median)².
    squared = ((1 + 4 * (sd_c / median_c) ** 2) ** 0.5 - 1) / 2
    return LogNormal(median=-median_c, dispersion=float(dispersion_of(squared**0.5)))
