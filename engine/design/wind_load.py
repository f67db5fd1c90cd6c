"""The wind's load on conductors and towers, and its scatter."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.design import wind
from gridward.engine.design.distributions import dispersion_of, variation_of
from gridward.engine.design.numbers import floats, not_negative, positive
from gridward.engine.weather.climate import Gumbel


@dataclass(frozen=True, kw_only=True)
class Scatter:
    """Variations of the factors that turn a reference pressure into a load."""

    exposure: float
    drag: float
    gust: float
    exposure_gust_correlation: float

    @property
    def mean_factor(self) -> float:
        """The mean load over the product of the means."""
        return 1 + self.exposure_gust_correlation * self.exposure * self.gust

    def dispersion(self, *, pressure_dispersion: float = 0.0, span_variation: float = 0.0) -> float:
        """Of the load. With none in the pressure, what is left is the scatter of the model."""
        together = self.exposure**2 + self.gust**2 + 2 * (self.mean_factor - 1)
        others = dispersion_of([self.drag, math.sqrt(together), span_variation])
        return math.hypot(pressure_dispersion, *others.tolist())


BARE_CONDUCTOR = Scatter(exposure=0.11, drag=0.075, gust=0.08, exposure_gust_correlation=-0.55)
ICED_CONDUCTOR = replace(BARE_CONDUCTOR, drag=0.15)
TOWER = Scatter(exposure=0.10, drag=0.10, gust=0.11, exposure_gust_correlation=-0.87)


@dataclass(frozen=True, kw_only=True)
class Spans:
    """The spans of a line's towers, against the nominal span that they were designed for."""

    mean_share: float
    wind_variation: float
    weight_variation: float
    correlation: float = 0.82


SPANS_400_KV = Spans(mean_share=0.9, wind_variation=0.10, weight_variation=0.13)
SPANS_110_KV = Spans(mean_share=0.85, wind_variation=0.15, weight_variation=0.17)


def unit_load_pa(
    *, speed_ms: ArrayLike, exposure: ArrayLike, gust_factor: ArrayLike, drag: ArrayLike = 1.0
) -> Floats:
    return floats(
        wind.pressure_pa(speed_ms)
        * positive("The exposure", exposure)
        * positive("The gust factor", gust_factor)
        * positive("The drag coefficient", drag)
    )


def across_share(angle_to_line_deg: ArrayLike) -> Floats:
    """Of a conductor's load in a wind square to it."""
    return floats(np.sin(np.radians(floats(angle_to_line_deg))) ** 2)


def conductor_load_n(
    *,
    unit_load_pa: ArrayLike,
    diameter_mm: ArrayLike,
    wind_span_m: ArrayLike,
    angle_to_line_deg: ArrayLike = 90.0,
) -> Floats:
    face_m2 = positive("The diameter", diameter_mm) / 1000 * positive("The wind span", wind_span_m)
    load = not_negative("The wind load", unit_load_pa)
    return floats(load * face_m2 * across_share(angle_to_line_deg))


def resultant_n_per_m(*, weight_n_per_m: ArrayLike, wind_n_per_m: ArrayLike) -> Floats:
    """The weight is that of the conductor and its ice."""
    return floats(np.hypot(floats(weight_n_per_m), floats(wind_n_per_m)))


def pressure_dispersion(gumbel: Gumbel) -> float:
    """Of the body of the distribution. It says nothing of the tail."""
    return float(dispersion_of(2 * wind.variation(gumbel)))


def with_all_scatter(
    pressure: wind.WindPressure, *, span_variation: float = 0.0
) -> wind.WindPressure:
    """That of an equivalent speed, which carries all the scatter of a conductor's load."""
    mean_ms = pressure.loc_ms + np.euler_gamma * pressure.scale_ms
    own = dispersion_of(2 * wind.SD_PER_SCALE * pressure.scale_ms / np.abs(mean_ms))
    whole = np.hypot(own, BARE_CONDUCTOR.dispersion(span_variation=span_variation))
    scale_ms = np.abs(mean_ms) * variation_of(whole) / 2 / wind.SD_PER_SCALE
    return wind.WindPressure(loc_ms=mean_ms - np.euler_gamma * scale_ms, scale_ms=scale_ms)
