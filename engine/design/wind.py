"""Wind statistics. The reference speed is the 10-minute mean at 10 m in open terrain."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.checks import require_positive
from gridward.engine.design.distributions import level_exceeded
from gridward.engine.design.numbers import floats, not_negative
from gridward.engine.weather.climate import Gumbel, rate_of_return_period

HALF_AIR_DENSITY = 0.615
USUAL_VARIATION = 0.12
IEC_RETURN_PERIODS_YEARS = (50, 150, 500)
"""Of the loads at the three reliability levels of IEC 60826."""

SD_PER_SCALE = math.pi / math.sqrt(6)
_INDEPENDENT_KM = 50.0
_POOLED_YEARS = (50, 5000)


def pressure_pa(speed_ms: ArrayLike) -> Floats:
    return floats(HALF_AIR_DENSITY * not_negative("The wind speed", speed_ms) ** 2)


def speed_at_pressure_ms(pressure: ArrayLike) -> Floats:
    return floats(np.sqrt(floats(pressure) / HALF_AIR_DENSITY))


@dataclass(frozen=True, kw_only=True, eq=False)
class WindPressure:
    """The load of a Gumbel yearly maximum speed. A column of parameters is many distributions."""

    loc_ms: float | Floats
    scale_ms: float | Floats

    @classmethod
    def of(cls, gumbel: Gumbel) -> Self:
        return cls(loc_ms=gumbel.loc_ms, scale_ms=gumbel.scale_ms)

    def times(self, speed_factor: float) -> Self:
        return type(self)(loc_ms=self.loc_ms * speed_factor, scale_ms=self.scale_ms * speed_factor)

    def exceedance(self, level: ArrayLike, /) -> Floats:
        variate = (speed_at_pressure_ms(level) - self.loc_ms) / self.scale_ms
        return floats(-np.expm1(-np.exp(-np.maximum(variate, -10))))


def mean_ms(gumbel: Gumbel) -> float:
    return gumbel.loc_ms + np.euler_gamma * gumbel.scale_ms


def variation(gumbel: Gumbel) -> float:
    return SD_PER_SCALE * gumbel.scale_ms / mean_ms(gumbel)


def gumbel_of_moments(*, mean_ms: float, variation: float) -> Gumbel:
    scale_ms = mean_ms * variation / SD_PER_SCALE
    return Gumbel(loc_ms=mean_ms - np.euler_gamma * scale_ms, scale_ms=scale_ms)


def gumbel_of_return_level(*, speed_ms: float, years: float, variation: float) -> Gumbel:
    """For a site known only by a wind map."""
    unit = gumbel_of_moments(mean_ms=1, variation=variation)
    return scaled(unit, speed_ms / float(unit.return_level_ms(years)))


def scaled(gumbel: Gumbel, speed_factor: float) -> Gumbel:
    return Gumbel(loc_ms=gumbel.loc_ms * speed_factor, scale_ms=gumbel.scale_ms * speed_factor)


def maximum_of(gumbel: Gumbel, *, count: float) -> Gumbel:
    """The distribution of the largest of so many independent readings."""
    require_positive("The number of readings", count)
    return Gumbel(
        loc_ms=gumbel.loc_ms + gumbel.scale_ms * math.log(count), scale_ms=gumbel.scale_ms
    )


def along_line_shift_ms(gumbel: Gumbel, *, length_km: float) -> float:
    """By how much the highest wind anywhere on a line is above that at one point."""
    require_positive("The line's length", length_km)
    return maximum_of(gumbel, count=max(length_km / _INDEPENDENT_KM, 1)).loc_ms - gumbel.loc_ms


def along_line_load_factor(*, length_km: float) -> float:
    """The allowance on loads that serves in place of that shift, for lines up to 300 km."""
    return 1.0 if length_km < 50 else 1.1 if length_km <= 150 else 1.2


@dataclass(frozen=True)
class _Average:
    gumbels: Sequence[Gumbel]

    def exceedance(self, level: ArrayLike, /) -> Floats:
        return floats(
            np.mean([WindPressure.of(gumbel).exceedance(level) for gumbel in self.gumbels], 0)
        )


def pooled(gumbels: Sequence[Gumbel]) -> Gumbel:
    """The Gumbel that meets the average of a zone's stations at 50 and 5,000 years."""
    levels = [level_exceeded(_Average(gumbels), chance=1 / years) for years in _POOLED_YEARS]
    variates = -np.log(rate_of_return_period(_POOLED_YEARS))
    scale_ms, loc_ms = np.polyfit(variates, speed_at_pressure_ms(levels), 1).tolist()
    return Gumbel(loc_ms=loc_ms, scale_ms=scale_ms)
