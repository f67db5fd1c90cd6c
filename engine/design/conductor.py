"""A conductor's tension and sag, from one known state to any other."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.checks import require_finite, require_not_negative, require_positive
from gridward.engine.design.distributions import Load
from gridward.engine.design.numbers import floats, positive

_NEWTON_STEPS = 100


@dataclass(frozen=True, kw_only=True, eq=False)
class Span:
    """A level, parabolic span of a linearly elastic conductor.

    A *load ratio* is the resultant load over the bare weight.
    """

    length_m: float | Floats
    weight_n_per_m: float
    section_mm2: float
    modulus_mpa: float
    expansion_per_k: float
    known_stress_mpa: float
    known_temperature_c: float
    known_load_ratio: float = 1.0
    creep_strain: float = 0.0
    """Since the known state."""

    def __post_init__(self) -> None:
        positive("The span", self.length_m)
        require_positive("The conductor's weight", self.weight_n_per_m)
        require_positive("The conductor's section", self.section_mm2)
        require_positive("The modulus", self.modulus_mpa)
        require_positive("The known stress", self.known_stress_mpa)
        require_positive("The known load ratio", self.known_load_ratio)
        require_finite("The known temperature", self.known_temperature_c)
        require_not_negative("The expansion", self.expansion_per_k)
        require_not_negative("The creep strain", self.creep_strain)

    @property
    def _stiffness(self) -> Floats:
        return floats(24 * (self.section_mm2 / (self.length_m * self.weight_n_per_m)) ** 2)

    def _slack(self, temperature_c: ArrayLike) -> Floats:
        """(load ratio / stress)², less the elastic stretch that the new stress adds."""
        heat = self.expansion_per_k * (floats(temperature_c) - self.known_temperature_c)
        strain = heat + self.creep_strain - self.known_stress_mpa / self.modulus_mpa
        return (self.known_load_ratio / self.known_stress_mpa) ** 2 + self._stiffness * strain

    def stress_mpa(self, *, load_ratio: ArrayLike, temperature_c: ArrayLike) -> Floats:
        """The one positive root of the equation of state."""
        load = positive("The load ratio", load_ratio) ** 2
        cubic, square = self._stiffness / self.modulus_mpa, self._slack(temperature_c)
        # From above the root the cubic is convex and rising, so Newton's steps cannot overshoot.
        stress = np.maximum(-square / cubic, 0) + np.cbrt(load / cubic)
        for _ in range(_NEWTON_STEPS):
            slope = stress * (3 * cubic * stress + 2 * square)
            step = (stress**2 * (cubic * stress + square) - load) / slope
            stress = stress - step
            if np.all(np.abs(step) <= 1e-13 * stress):
                break
        return floats(stress)

    def load_ratio(self, *, stress_mpa: ArrayLike, temperature_c: ArrayLike) -> Floats:
        """The inverse; 0 where even a weightless conductor would be tighter."""
        stress = floats(stress_mpa)
        squared = self._slack(temperature_c) + self._stiffness * stress / self.modulus_mpa
        return floats(stress * np.sqrt(np.maximum(squared, 0)))

    def sag_m(self, *, load_ratio: ArrayLike, stress_mpa: ArrayLike) -> Floats:
        """In the plane of the resultant load."""
        moment = floats(load_ratio) * self.weight_n_per_m * self.length_m**2 / 8
        return floats(moment / (floats(stress_mpa) * self.section_mm2))

    def elasticity(self, *, load_ratio: ArrayLike, stress_mpa: ArrayLike) -> Floats:
        """The relative change of stress over that of the added load (load ratio - 1)."""
        ratio = floats(load_ratio)
        stretch = self._stiffness * floats(stress_mpa) ** 3 / self.modulus_mpa
        return floats(2 * ratio * (ratio - 1) / (stretch + 2 * ratio**2))

    def tension_dispersion(
        self, *, load_ratio: ArrayLike, stress_mpa: ArrayLike, dispersion: float, is_wind: bool
    ) -> Floats:
        """From the dispersion of the ice, which adds to the weight, or of the wind across it."""
        across = 1 + 1 / floats(load_ratio) if is_wind else 1
        return self.elasticity(load_ratio=load_ratio, stress_mpa=stress_mpa) * dispersion * across


def tension_under(
    tension: ArrayLike, *, load_factor: ArrayLike, tension_dispersion: float, load_dispersion: float
) -> Floats:
    """The tension when the load is so many times higher, as at another height."""
    return floats(floats(tension) * floats(load_factor) ** (tension_dispersion / load_dispersion))


@dataclass(frozen=True, kw_only=True, eq=False)
class Tension:
    """The yearly maximum tension in newtons, from a load per metre that acts down or across."""

    span: Span
    load: Load
    n_per_m_per_unit: float
    """Of the load's own unit."""
    is_wind: bool
    temperature_c: float
    ice_n_per_m: float = 0.0
    wind_n_per_m: float = 0.0
    """The other action, which is held steady."""

    def exceedance(self, level: ArrayLike, /) -> Floats:
        span = self.span
        stress = floats(level) / span.section_mm2
        ratio = span.load_ratio(stress_mpa=stress, temperature_c=self.temperature_c)
        steady = span.weight_n_per_m + self.ice_n_per_m if self.is_wind else self.wind_n_per_m
        rest = np.sqrt(np.maximum((ratio * span.weight_n_per_m) ** 2 - steady**2, 0))
        added = rest if self.is_wind else np.maximum(rest - span.weight_n_per_m, 0)
        return np.where(added > 0, self.load.exceedance(added / self.n_per_m_per_unit), 1.0)
