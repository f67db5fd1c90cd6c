"""A day's forecast, and scenarios drawn around it."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np
from scipy.special import gamma

from gridward.engine.arrays import Floats, Ints
from gridward.engine.checks import (
    require_between,
    require_not_negative,
    require_positive,
    require_whole,
)
from gridward.engine.errors import InputError
from gridward.engine.grid.reduction import reduce_scenarios
from gridward.engine.limits import MOST_SCENARIOS

FULL_SUN_W_M2 = 1000.0
_LEAST_SPREAD = np.finfo(float).eps  # a smaller one changes no value, and its shapes overflow
_RANGES = {
    "load_factor": ("demand, as a multiple of the buses' loads,", 0, np.inf),
    "wind_speed_ms": ("wind speed in m/s", 0, 150),
    "wind_angle_deg": ("wind angle in degrees", -360, 360),
    "irradiance_w_m2": ("irradiance in W/m²", 0, 2000),
    "temperature_c": ("air temperature in °C", -90, 60),
    "price_per_mwh": ("price", -np.inf, np.inf),
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Forecast:
    """One value for each step of the day."""

    step_hours: float
    load_factor: Floats
    """Multiplies every bus's load."""
    wind_speed_ms: Floats
    """At the hubs of the wind turbines."""
    wind_angle_deg: Floats
    """From the direction in which the fire must move to reach the line."""
    irradiance_w_m2: Floats
    temperature_c: Floats
    price_per_mwh: Floats
    """Of power bought from the upstream grid, or sold to it."""

    def __post_init__(self) -> None:
        require_positive("The length of a step", self.step_hours)
        steps = np.size(self.load_factor)
        for name, (words, lowest, highest) in _RANGES.items():
            values = np.asarray(getattr(self, name), dtype=float)
            if not steps or values.shape not in ((), (steps,)):
                raise InputError(f"The forecast needs one {name} for each step, or one for all.")
            values = np.broadcast_to(values, (steps,))
            wrong = ~np.isfinite(values) | (values < lowest) | (values > highest)
            if wrong.any():
                raise InputError(
                    f"The {words} is {values[wrong][0]:g} in step {wrong.argmax() + 1} of the "
                    f"forecast. Give a finite number from {lowest:g} to {highest:g}."
                )
            object.__setattr__(self, name, values)


@dataclass(frozen=True, kw_only=True)
class Scatter:
    """The forecast's errors, independent from step to step. Spreads are shares of the mean."""

    wind_spread: float = 0.15
    irradiance_spread: float = 0.15
    demand_spread: float = 0.05
    direction_concentration: float = 2.0

    def __post_init__(self) -> None:
        require_between("The spread of the wind", self.wind_spread, 0, 1)
        require_between("The spread of the irradiance", self.irradiance_spread, 0, 1)
        require_between("The spread of the demand", self.demand_spread, 0, 1)
        require_not_negative("The concentration of directions", self.direction_concentration)


@dataclass(frozen=True, kw_only=True, eq=False)
class Scenarios:
    """Arrays by [scenario, step]. Air temperature and price are those of the forecast."""

    probability: Floats
    load_factor: Floats
    wind_speed_ms: Floats
    wind_angle_deg: Floats
    irradiance_w_m2: Floats

    def __len__(self) -> int:
        return len(self.probability)

    @classmethod
    def of(cls, forecast: Forecast) -> Self:
        """The forecast itself, as the one scenario."""
        series = {f.name: getattr(forecast, f.name)[None] for f in fields(cls)[1:]}
        return cls(probability=np.ones(1), **series)

    def only(self, kept: Ints, probability: Floats) -> Self:
        series = {f.name: getattr(self, f.name)[kept] for f in fields(self)[1:]}
        return replace(self, probability=probability, **series)


def weibull_parameters(*, mean: Floats, spread: float) -> tuple[float, Floats]:
    """The shape and the scale."""
    shape = spread**-1.086
    return shape, mean / gamma(1 + 1 / shape)


def beta_shapes(*, mean: Floats, spread: float) -> tuple[Floats, Floats]:
    """The two shapes, which are not positive where no such distribution exists."""
    size = np.divide(1 - mean, spread**2 * mean, out=np.zeros_like(mean), where=mean > 0) - 1
    return mean * size, np.where(mean < 1, (1 - mean) * size, 0)


def draw_scenarios(
    forecast: Forecast,
    scatter: Scatter | None = None,
    *,
    samples: int = 1000,
    seed: int = 0,
    fresh: bool = False,
) -> Scenarios:
    """Equally likely scenarios. Each quantity has its own random stream.

    `fresh` days are independent of the seed's others, and so a fair test of a plan made for those.
    """
    scatter = scatter or Scatter()
    require_whole("The number of samples", samples, least=1, most=MOST_SCENARIOS)
    require_whole("The seed", seed, least=0)
    demand, speed, direction, sun = np.random.default_rng(seed).spawn(4 + 4 * fresh)[-4:]
    size = (samples, len(forecast.load_factor))

    wind_ms = np.broadcast_to(forecast.wind_speed_ms, size)
    if scatter.wind_spread > _LEAST_SPREAD:
        shape, scale = weibull_parameters(mean=forecast.wind_speed_ms, spread=scatter.wind_spread)
        wind_ms = scale * speed.weibull(shape, size)
    irradiance = np.tile(forecast.irradiance_w_m2, (samples, 1))
    if scatter.irradiance_spread > _LEAST_SPREAD:
        mean = forecast.irradiance_w_m2 / FULL_SUN_W_M2
        first, second = beta_shapes(mean=mean, spread=scatter.irradiance_spread)
        drawn = second > 0
        shares = sun.beta(first[drawn], second[drawn], (samples, int(drawn.sum())))
        irradiance[:, drawn] = FULL_SUN_W_M2 * shares
    turn_deg = np.degrees(direction.vonmises(0, scatter.direction_concentration, size))
    error = demand.normal(1, scatter.demand_spread, size)
    return Scenarios(
        probability=np.full(samples, 1 / samples),
        load_factor=forecast.load_factor * np.maximum(0, error),
        wind_speed_ms=wind_ms,
        wind_angle_deg=forecast.wind_angle_deg + turn_deg,
        irradiance_w_m2=irradiance,
    )


def reduced_scenarios(drawn: Scenarios, *, keep: int, trip_step: Ints | None = None) -> Scenarios:
    """Backward reduction on standardised values. The likeliest scenario comes first.

    By the weather alone it keeps the days of least scatter, whose steady wind brings the fire too
    soon. Given each day's `trip_step`, a step of that counts for as much as all the weather.
    """
    require_whole("The number of scenarios", keep, least=1)
    if keep > len(drawn):
        raise InputError(
            f"{keep:,} scenarios cannot be kept of {len(drawn):,} samples. "
            "Raise the number of samples."
        )
    values = np.hstack([getattr(drawn, f.name) for f in fields(drawn)[1:]])
    deviation = np.where(np.ptp(values, axis=0) > 0, values.std(axis=0), np.inf)
    standard = (values - values.mean(axis=0)) / deviation
    if trip_step is not None:
        typical_distance = max(1.0, np.sqrt(2 * standard.var(axis=0).sum()))
        standard = np.column_stack([standard, typical_distance * trip_step])
    kept, probability = reduce_scenarios(standard, drawn.probability, keep=keep)
    order = np.argsort(-probability, kind="stable")
    return drawn.only(kept[order], probability[order])
