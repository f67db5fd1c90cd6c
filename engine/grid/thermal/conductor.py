"""The heat balance of a bare overhead conductor, after IEEE Std 738. Heat is in W per metre."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.checks import (
    require_between,
    require_finite,
    require_not_negative,
    require_positive,
    require_whole,
)

KELVIN_AT_0_C = 273.15


@dataclass(frozen=True, kw_only=True)
class Conductor:
    """One conductor of a phase. A bundle shares the current equally."""

    diameter_mm: float
    max_temperature_c: float
    resistance_ohm_per_km: float
    """To alternating current, at `resistance_at_c`."""
    resistance_at_c: float
    resistance_rise_per_k: float
    emissivity: float
    absorptivity: float
    heat_capacity_j_per_m_k: float
    conductors_per_phase: int = 1

    def __post_init__(self) -> None:
        require_between("The conductor's diameter in mm", self.diameter_mm, 1, 200)
        require_between("The conductor's highest temperature in °C", self.max_temperature_c, 0, 300)
        require_finite("The temperature of the conductor's resistance", self.resistance_at_c)
        require_not_negative("The rise of the conductor's resistance", self.resistance_rise_per_k)
        require_positive("The conductor's resistance", self.resistance_ohm_per_km)
        require_positive("The conductor's resistance when hot", self.hot_ohm_per_m)
        require_between("The conductor's emissivity", self.emissivity, 0, 1)
        require_between("The conductor's absorptivity", self.absorptivity, 0, 1)
        require_positive("The conductor's heat capacity", self.heat_capacity_j_per_m_k)
        require_whole("The number of conductors per phase", self.conductors_per_phase, least=1)

    @property
    def diameter_m(self) -> float:
        return self.diameter_mm / 1000

    @property
    def hot_ohm_per_m(self) -> float:
        """The resistance at the highest temperature."""
        rise = self.resistance_rise_per_k * (self.max_temperature_c - self.resistance_at_c)
        return self.resistance_ohm_per_km * (1 + rise) / 1000


DRAKE = Conductor(
    diameter_mm=28.14,
    max_temperature_c=100.0,
    resistance_ohm_per_km=0.07283,
    resistance_at_c=25.0,
    resistance_rise_per_k=0.003858,
    emissivity=0.8,
    absorptivity=0.8,
    heat_capacity_j_per_m_k=1310.0,
)
"""795 kcmil 26/7 ACSR, as in the standard's worked example."""

FEEDER_CONDUCTOR = Conductor(
    diameter_mm=21.0,
    max_temperature_c=79.85,
    resistance_ohm_per_km=0.14,
    resistance_at_c=79.85,
    resistance_rise_per_k=0.0032,
    emissivity=0.5,
    absorptivity=0.5,
    heat_capacity_j_per_m_k=800.0,
)
"""The diameter and the limit of 353 K are those of Trakas (2018). The rest is a stand-in."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Cooling:
    """The heat that a conductor loses at its highest temperature."""

    reynolds: Floats
    light_wind_w_per_m: Floats
    strong_wind_w_per_m: Floats
    still_air_w_per_m: Floats
    radiation_w_per_m: Floats

    @property
    def convection_w_per_m(self) -> Floats:
        forced = np.maximum(self.light_wind_w_per_m, self.strong_wind_w_per_m)
        return np.maximum(forced, self.still_air_w_per_m)

    @property
    def total_w_per_m(self) -> Floats:
        return self.convection_w_per_m + self.radiation_w_per_m


def cooling(
    conductor: Conductor,
    *,
    air_c: ArrayLike,
    wind_ms: ArrayLike,
    wind_angle_deg: ArrayLike,
    elevation_m: float = 0.0,
) -> Cooling:
    """The angle lies between wind and conductor, in any quadrant. Hotter air cools nothing."""
    hot_c, diameter_m = conductor.max_temperature_c, conductor.diameter_m
    air = np.minimum(np.asarray(air_c, dtype=float), hot_c)
    rise_k, film_c = hot_c - air, (hot_c + air) / 2
    viscosity = 1.458e-6 * (film_c + 273) ** 1.5 / (film_c + 383.4)
    density = (1.293 - 1.525e-4 * elevation_m + 6.379e-9 * elevation_m**2) / (1 + 0.00367 * film_c)
    conductivity = 2.424e-2 + 7.477e-5 * film_c - 4.407e-9 * film_c**2
    reynolds = diameter_m * density * np.asarray(wind_ms, dtype=float) / viscosity
    along = np.abs(np.cos(np.radians(np.asarray(wind_angle_deg, dtype=float))))
    direction = 1.194 - along + 0.194 * (2 * along**2 - 1) + 0.736 * along * np.sqrt(1 - along**2)
    forced = direction * conductivity * rise_k
    fourth_powers = ((hot_c + KELVIN_AT_0_C) / 100) ** 4 - ((air + KELVIN_AT_0_C) / 100) ** 4
    return Cooling(
        reynolds=reynolds,
        light_wind_w_per_m=forced * (1.01 + 1.35 * reynolds**0.52),
        strong_wind_w_per_m=forced * 0.754 * reynolds**0.6,
        still_air_w_per_m=3.645 * np.sqrt(density) * diameter_m**0.75 * rise_k**1.25,
        radiation_w_per_m=17.8 * diameter_m * conductor.emissivity * fourth_powers,
    )


def solar_heat_w_per_m(conductor: Conductor, irradiance_w_m2: ArrayLike) -> Floats:
    absorbed: Floats = conductor.absorptivity * np.asarray(irradiance_w_m2, dtype=float)
    return absorbed * conductor.diameter_m


def rating_a(conductor: Conductor, *, lost_w_per_m: Floats, gained_w_per_m: Floats) -> Floats:
    """The steady current of a phase that holds the conductor at its highest temperature."""
    spare_w_per_m = np.maximum(0, lost_w_per_m - gained_w_per_m)
    each_a = np.sqrt(spare_w_per_m / conductor.hot_ohm_per_m)
    phase_a: Floats = conductor.conductors_per_phase * each_a
    return phase_a


def line_rating_a(
    conductor: Conductor,
    *,
    air_c: ArrayLike,
    wind_ms: ArrayLike,
    wind_angle_deg: ArrayLike,
    irradiance_w_m2: ArrayLike,
    elevation_m: float = 0.0,
) -> Floats:
    """The dynamic line rating (DLR) in amperes, for arrays of weather. NaN in gives NaN out.

    >>> weather = {"air_c": 40, "wind_ms": 0.61, "wind_angle_deg": 90, "irradiance_w_m2": 1000}
    >>> round(float(line_rating_a(DRAKE, **weather)))
    1025
    """
    lost = cooling(
        conductor,
        air_c=air_c,
        wind_ms=wind_ms,
        wind_angle_deg=wind_angle_deg,
        elevation_m=elevation_m,
    )
    gained = solar_heat_w_per_m(conductor, irradiance_w_m2)
    return rating_a(conductor, lost_w_per_m=lost.total_w_per_m, gained_w_per_m=gained)


def megavolt_amperes(current_a: float, *, voltage_kv: float) -> float:
    """
    >>> round(megavolt_amperes(1000, voltage_kv=400))
    693
    """
    return float(np.sqrt(3) * voltage_kv * current_a / 1000)
