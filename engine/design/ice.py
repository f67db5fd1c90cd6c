"""Ice on a conductor, and the wind that comes with it. The defaults are for lowland Poland."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.design.distributions import LogNormal
from gridward.engine.design.numbers import floats, not_negative, positive
from gridward.engine.errors import InputError
from gridward.engine.weather.conversion import REFERENCE_HEIGHT_M

GRAVITY = 9.81
REFERENCE_DIAMETER_MM = 31.5
THINNEST_MM = 9.0
GLAZE_DENSITY = 900.0
RIG_HEIGHT_M = 2.0

LOWLAND_MASS = LogNormal(median=0.245, dispersion=0.758)
"""The yearly maximum in kg/m, on the reference conductor at 10 m."""
MASS_IN_HIGHEST_WIND = LogNormal(median=0.0468, dispersion=1.150)
UNEVEN_CHANCE, UNEVEN_SHARE = 0.1, 0.4
"""That an icing is uneven, and the share of it that the lighter spans then carry."""

_DIAMETERS_MM = (THINNEST_MM, 10, 15, 20, REFERENCE_DIAMETER_MM)
_SPEED_RATIOS = (7.65 / 6.59, 1.15, 1.07, 1.04, 1)


@dataclass(frozen=True, kw_only=True)
class IceType:
    median_kg_per_m: float
    size_dispersion: float
    density_dispersion: float
    yearly_chance: float
    density_kg_per_m3: float

    @property
    def mass(self) -> LogNormal:
        dispersion = math.hypot(self.size_dispersion, self.density_dispersion)
        # To the two digits printed, with which the source fitted the medians.
        return LogNormal(median=self.median_kg_per_m, dispersion=round(dispersion, 2))


ICE_TYPES: Mapping[str, IceType] = {
    name: IceType(
        median_kg_per_m=median,
        size_dispersion=size,
        density_dispersion=scatter,
        yearly_chance=chance,
        density_kg_per_m3=density,
    )
    for name, median, size, scatter, chance, density in (
        ("soft-rime", 0.0579, 0.668, 0.50, 0.875, 50),
        ("hard-rime", 0.0814, 0.779, 0.45, 0.287, 150),
        ("glaze", 0.165, 0.827, 0.25, 0.712, 650),
        ("wet-snow", 0.282, 0.604, 0.40, 0.450, 250),
    )
}


@dataclass(frozen=True, kw_only=True)
class MixedIce:
    """The heaviest of several types, each of which comes in some years only."""

    types: tuple[IceType, ...]
    factor: float = 1.0

    def exceedance(self, level: ArrayLike, /) -> Floats:
        mass = floats(level) / self.factor
        spared = sum(np.log1p(-ice.yearly_chance * ice.mass.exceedance(mass)) for ice in self.types)
        return floats(-np.expm1(spared))


def mass_factor(*, diameter_mm: ArrayLike, height_m: ArrayLike) -> Floats:
    """From the reference conductor at 10 m to another. Below 10 m the ice is as at 10 m."""
    thicker = positive("The diameter", diameter_mm) / REFERENCE_DIAMETER_MM
    higher = np.maximum(positive("The height", height_m) / REFERENCE_HEIGHT_M, 1)
    return floats(thicker**0.4 * higher**0.5)


def on_conductor(
    ice: LogNormal | MixedIce, *, diameter_mm: float, height_m: float
) -> LogNormal | MixedIce:
    factor = float(mass_factor(diameter_mm=diameter_mm, height_m=height_m))
    if isinstance(ice, MixedIce):
        return replace(ice, factor=ice.factor * factor)
    return replace(ice, median=ice.median * factor)


def mass_from_rig(mass_kg_per_m: ArrayLike, *, height_m: float = REFERENCE_HEIGHT_M) -> Floats:
    """From a weather station's rig at 2 m."""
    mass = positive("The ice mass", mass_kg_per_m)
    damping = 1 - 0.4 * np.log10(mass / 0.2)
    if damping.min() < 0.4 / math.log(10):  # beyond which more ice would give less
        raise InputError(f"{mass.max():g} kg/m is more than the formula for a rig can take.")
    return floats(mass * math.sqrt(height_m / RIG_HEIGHT_M) * damping)


def mass_kg_per_m(
    *, thickness_mm: ArrayLike, diameter_mm: ArrayLike, density_kg_per_m3: float = GLAZE_DENSITY
) -> Floats:
    thickness = not_negative("The ice thickness", thickness_mm)
    section_mm2 = math.pi * thickness * (positive("The diameter", diameter_mm) + thickness)
    return floats(density_kg_per_m3 * section_mm2 / 1e6)


def thickness_mm(
    *, mass_kg_per_m: ArrayLike, diameter_mm: ArrayLike, density_kg_per_m3: float = GLAZE_DENSITY
) -> Floats:
    section_mm2 = 1e6 * not_negative("The ice mass", mass_kg_per_m) / density_kg_per_m3
    radius = positive("The diameter", diameter_mm) / 2
    return floats(np.sqrt(radius**2 + section_mm2 / math.pi) - radius)


def widening(*, thickness_mm: ArrayLike, diameter_mm: float) -> Floats:
    """The iced diameter over the bare one. Its root turns a wind into the equivalent speed."""
    thickness = not_negative("The ice thickness", thickness_mm)
    return floats(1 + 2 * thickness / positive("The diameter", diameter_mm))


def highest_wind_on_ice(*, diameter_mm: float) -> LogNormal:
    """The yearly maximum of the speed that loads the bare conductor as the wind does the iced."""
    return LogNormal(
        median=6.59 * float(np.interp(diameter_mm, _DIAMETERS_MM, _SPEED_RATIOS)),
        dispersion=float(np.interp(diameter_mm, _DIAMETERS_MM[:2], (0.390, 0.399))),
    )


def wind_in_heaviest_ice(*, diameter_mm: float) -> LogNormal:
    """That equivalent speed while the year's heaviest ice is on."""
    ratio = float(np.interp(diameter_mm, _DIAMETERS_MM, _SPEED_RATIOS))
    thinness = (ratio - 1) / (_SPEED_RATIOS[0] - 1)
    return LogNormal(
        median=6.27 + thinness * (7.12 - 6.27), dispersion=0.363 + thinness * (0.391 - 0.363)
    )
