"""A fire front that moves towards a line, and what it does to the conductor's temperature."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.checks import require_between, require_not_negative, require_positive
from gridward.engine.errors import InputError
from gridward.engine.grid.thermal.conductor import Conductor, cooling, solar_heat_w_per_m
from gridward.engine.grid.wildfire.weather import Forecast, Scenarios

_STEFAN_BOLTZMANN = 5.67e-8
_SPREAD_KG_M3 = 0.07


@dataclass(frozen=True, kw_only=True)
class Fire:
    """A front parallel to the line. The distance is from Trakas (2018); the rest are stand-ins."""

    distance_m: float = 1200.0
    fuel_density_kg_m3: float = 40.0
    flame_length_m: float = 10.0
    flame_tilt_deg: float = 20.0
    flame_temperature_k: float = 1200.0
    flame_emissivity: float = 0.5
    transmissivity: float = 1.0
    line_height_m: float = 10.0
    hub_height_m: float = 60.0
    height_exponent: float = 0.143

    def __post_init__(self) -> None:
        require_not_negative("The fire's distance", self.distance_m)
        require_positive("The fuel's density", self.fuel_density_kg_m3)
        require_positive("The flame's length", self.flame_length_m)
        require_between("The flame's tilt in degrees", self.flame_tilt_deg, 0, 89)
        require_between("The flame's temperature in kelvin", self.flame_temperature_k, 300, 3000)
        require_between("The flame's emissivity", self.flame_emissivity, 0, 1)
        require_between("The air's transmissivity", self.transmissivity, 0, 1)
        require_positive("The line's height", self.line_height_m)
        require_positive("The height of the forecast's wind", self.hub_height_m)
        require_between("The exponent of the wind's height", self.height_exponent, 0, 1)

    def flux_w_m2(self, distance_m: Floats) -> Floats:
        """The radiation that reaches the line.

        >>> Fire().flux_w_m2(np.array([100.0, 0.0])).round().tolist()
        [2846.0, 29393.0]
        """
        tilt = np.radians(self.flame_tilt_deg)
        beyond_tip_m = np.maximum(0, distance_m - self.flame_length_m * np.sin(tilt))
        view = np.arctan2(self.flame_length_m * np.cos(tilt), beyond_tip_m)
        emitted = self.flame_emissivity * _STEFAN_BOLTZMANN * self.flame_temperature_k**4
        flux: Floats = self.transmissivity * emitted / 2 * np.sin(view)
        return flux


@dataclass(frozen=True, kw_only=True, eq=False)
class Heating:
    """The conductor's heat balance by [scenario, step], which is linear in the current's heat."""

    conductor: Conductor
    distance_m: Floats
    """At the start of the step."""
    air_c: Floats
    sun_w_per_m: Floats
    fire_w_per_m: Floats
    loss_w_per_m_k: Floats
    """Convection and radiation, along the chord from the air's temperature to the highest."""
    memory: Floats
    """The share of a departure from the steady temperature that outlasts the step."""

    def temperature_c(self, current_a: Floats | float = 0.0) -> Floats:
        """At the end of each step, solved exactly. The conductor starts as warm as the air."""
        each_a = current_a / self.conductor.conductors_per_phase
        gained = self.conductor.hot_ohm_per_m * each_a**2 + self.sun_w_per_m + self.fire_w_per_m
        steady_c = self.air_c + gained / self.loss_w_per_m_k
        ends = np.empty_like(steady_c)
        now = np.full(len(ends), self.air_c[0])
        for step, (steady, memory) in enumerate(zip(steady_c.T, self.memory.T, strict=True)):
            ends[:, step] = now = steady + (now - steady) * memory
        return ends

    @property
    def kelvin_per_a2(self) -> Floats:
        """What the square of a step's current adds to the temperature at that step's end."""
        ohm_per_m = self.conductor.hot_ohm_per_m / self.conductor.conductors_per_phase**2
        return ohm_per_m * (1 - self.memory) / self.loss_w_per_m_k

    def first_too_hot(self, current_a: Floats | float = 0.0, *, tolerance_k: float = 0.0) -> Ints:
        """By scenario, the first step that ends above the limit, or else the number of steps."""
        too_hot = self.temperature_c(current_a) > self.conductor.max_temperature_c + tolerance_k
        steps: Ints = np.where(too_hot.any(axis=1), too_hot.argmax(axis=1), too_hot.shape[1])
        return steps

    def without_fire(self) -> Self:
        return replace(self, fire_w_per_m=np.zeros_like(self.fire_w_per_m))


def heating(fire: Fire, conductor: Conductor, forecast: Forecast, scenarios: Scenarios) -> Heating:
    air_c, seconds = forecast.temperature_c, 3600 * forecast.step_hours
    if air_c.max() >= conductor.max_temperature_c:
        raise InputError(
            f"The air reaches {air_c.max():g} °C, so the conductor cannot stay below "
            f"{conductor.max_temperature_c:g} °C even with no fire. Raise its highest temperature."
        )
    to_line = (fire.line_height_m / fire.hub_height_m) ** fire.height_exponent
    wind_ms = scenarios.wind_speed_ms * to_line
    spread_ms = _SPREAD_KG_M3 * (1 + wind_ms) / fire.fuel_density_kg_m3
    advance_m = spread_ms * seconds * np.cos(np.radians(scenarios.wind_angle_deg))
    distance_m = np.full_like(advance_m, fire.distance_m)
    for step in range(1, len(air_c)):
        distance_m[:, step] = np.maximum(0, distance_m[:, step - 1] - advance_m[:, step - 1])
    angle_deg = 90 - scenarios.wind_angle_deg
    lost = cooling(conductor, air_c=air_c, wind_ms=wind_ms, wind_angle_deg=angle_deg)
    loss_w_per_m_k = lost.total_w_per_m / (conductor.max_temperature_c - air_c)
    return Heating(
        conductor=conductor,
        distance_m=distance_m,
        air_c=air_c,
        sun_w_per_m=solar_heat_w_per_m(conductor, scenarios.irradiance_w_m2),
        fire_w_per_m=conductor.diameter_m * fire.flux_w_m2(distance_m),
        loss_w_per_m_k=loss_w_per_m_k,
        memory=np.exp(-loss_w_per_m_k * seconds / conductor.heat_capacity_j_per_m_k),
    )
