"""How the wind changes with height, terrain and averaging time."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.design.numbers import floats, positive
from gridward.engine.errors import InputError
from gridward.engine.weather.conversion import REFERENCE_HEIGHT_M
from gridward.engine.weather.settings import HazardSettings

Averaging = Literal["10-minute", "hourly", "gust"]

ROUGHEST_DRAG = 0.015
"""Up to which the drag coefficient and the roughness length give each other."""

_OPEN_DRAG, _OPEN_EXPONENT, _OPEN_GRADIENT_M, _OPEN_GUSTINESS = 0.005, 0.15, 300.0, 1.58
_GUST_EXPONENT = 0.075


def drag_of_roughness(roughness_length_m: float) -> float:
    return 1 / (2.5 * math.log(REFERENCE_HEIGHT_M / roughness_length_m)) ** 2


def roughness_of_drag_m(drag: float) -> float:
    return REFERENCE_HEIGHT_M * math.exp(-1 / (2.5 * math.sqrt(drag)))


def ratio_by_gradient(*, exponent: float, gradient_height_m: float) -> float:
    """A terrain's speed at 10 m over that of open terrain, under the same wind aloft."""
    aloft = (_OPEN_GRADIENT_M / REFERENCE_HEIGHT_M) ** _OPEN_EXPONENT
    return float(aloft * (REFERENCE_HEIGHT_M / gradient_height_m) ** exponent)


@dataclass(frozen=True, kw_only=True)
class Terrain:
    drag: float
    exponent: float
    """Of the mean wind's rise with height."""
    ratio_at_10_m: float
    """The mean speed at 10 m over the reference speed."""
    gustiness: float | None = None
    """A 2-second gust over the hourly mean."""
    roughness_length_m: float | None = None
    """If given, the wind rises with the logarithm of height and not by the exponent."""

    @classmethod
    def of_roughness(cls, roughness_length_m: float) -> Self:
        if not 0 < roughness_length_m < REFERENCE_HEIGHT_M:
            raise InputError(
                f"The roughness length is {roughness_length_m} m. Give one above 0 and below 10."
            )
        drag = drag_of_roughness(roughness_length_m)
        rougher = roughness_length_m / roughness_of_drag_m(_OPEN_DRAG)
        return cls(
            drag=drag,
            exponent=2.5 * math.sqrt(drag),  # the slope of the logarithmic law at 10 m
            ratio_at_10_m=rougher**0.1 * math.sqrt(_OPEN_DRAG / drag),
            roughness_length_m=roughness_length_m,
        )

    def speed_ratio(self, height_m: ArrayLike) -> Floats:
        """The mean speed at a height here, over the reference speed."""
        height = positive("The height", height_m)
        if (length := self.roughness_length_m) is None:
            return floats(self.ratio_at_10_m * (height / REFERENCE_HEIGHT_M) ** self.exponent)
        if height.min() <= length:
            raise InputError(f"A height of {height.min():g} m is not above the roughness length.")
        rise = np.log(height / length) / math.log(REFERENCE_HEIGHT_M / length)
        return floats(self.ratio_at_10_m * rise)

    def exposure(self, height_m: ArrayLike) -> Floats:
        """What multiplies the reference pressure.

        >>> print(TERRAINS["open"].exposure(25).round(3))
        1.316
        """
        return floats(self.speed_ratio(height_m) ** 2)


# The source's ratios for suburb and city are lost, so they are those of IEC 60826's C and D.
TERRAINS: Mapping[str, Terrain] = {
    "open": Terrain(
        drag=_OPEN_DRAG, exponent=_OPEN_EXPONENT, ratio_at_10_m=1, gustiness=_OPEN_GUSTINESS
    ),
    "rough-open": Terrain(
        drag=0.007,
        exponent=0.165,
        ratio_at_10_m=ratio_by_gradient(exponent=0.165, gradient_height_m=330),
        gustiness=1.69,
    ),
    "suburb": Terrain(drag=0.015, exponent=1 / 4.5, ratio_at_10_m=0.85),
    "city": Terrain(drag=0.05, exponent=1 / 3, ratio_at_10_m=0.67),
    "iec-b": Terrain(drag=_OPEN_DRAG, exponent=0.16, ratio_at_10_m=1, gustiness=_OPEN_GUSTINESS),
    "iec-c": Terrain(drag=0.015, exponent=0.22, ratio_at_10_m=0.85),
    "iec-d": Terrain(drag=0.05, exponent=0.28, ratio_at_10_m=0.67),
}


def to_reference(
    terrain: Terrain,
    *,
    height_m: float,
    averaging: Averaging,
    gust_factor: float = HazardSettings.gust_factor,
    hourly_factor: float = HazardSettings.hourly_factor,
) -> float:
    """What turns a speed, as it was measured or stated, into the reference speed."""
    if averaging != "gust":
        return (hourly_factor if averaging == "hourly" else 1) / float(
            terrain.speed_ratio(height_m)
        )
    if terrain.gustiness is None:
        raise InputError("Gusts can be converted only from open terrain. Give a mean speed.")
    rise = float(positive("The height", height_m) / REFERENCE_HEIGHT_M) ** _GUST_EXPONENT
    gustier = terrain.gustiness / _OPEN_GUSTINESS
    return float(1 / (rise * terrain.ratio_at_10_m * gustier * gust_factor))
