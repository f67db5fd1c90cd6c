"""The gust factor: a load's peak in ten minutes over its mean."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.design.numbers import floats, positive
from gridward.engine.design.terrain import Terrain
from gridward.engine.errors import InputError

LATTICE_TOWER = 2.2
SPANS_M = (100.0, 500.0)
"""For which both formulas were made."""
OPEN_TURBULENCE_SCALE_M = 60.0

_DECAY_BY_SPAN = ((100, 200, 300, 400, 500), (7.2, 9.2, 10.2, 10.8, 11.3))
_SECONDS = 600


def gust_factor(*, span_m: ArrayLike, exposure: ArrayLike) -> Floats:
    """For a conductor in open terrain. It is never below 1, however long the span.

    >>> print(gust_factor(span_m=400, exposure=1).round(3))
    1.487
    """
    excess = np.maximum(0.83 - 0.57 * np.log10(positive("The span", span_m) / 100), 0)
    return floats(1 + excess / np.sqrt(positive("The exposure", exposure)))


@dataclass(frozen=True, kw_only=True, eq=False)
class GustResponse:
    """Of the force with which two equal spans load the tower between them."""

    variation: Floats
    peak_factor: Floats
    """The expected peak, in standard deviations above the mean."""
    peak_factor_sd: Floats

    @property
    def gust_factor(self) -> Floats:
        return 1 + self.peak_factor * self.variation


def background_share(*, span_m: ArrayLike, turbulence_scale_m: float) -> Floats:
    """How much of the turbulence two spans feel together."""
    ratio = positive("The span", span_m) / positive("The turbulence scale", turbulence_scale_m)
    ends, shape = 1 + np.exp(-ratio), (1 + (ratio / math.pi) ** 2) ** -2
    return floats(1 / (8 / ratio + 8 * ratio / math.pi**2) + shape * (ends / 4 + ends**2 / 8))


def gust_response(
    terrain: Terrain,
    *,
    span_m: ArrayLike,
    height_m: ArrayLike,
    speed_ms: ArrayLike,
    mass_kg_per_m: ArrayLike,
    tension_n: ArrayLike,
    diameter_mm: ArrayLike,
    drag: float = 1.0,
    turbulence_scale_m: float = OPEN_TURBULENCE_SCALE_M,
) -> GustResponse:
    """The detailed method: a background response, and resonance in the first mode."""
    span, mass = positive("The span", span_m), positive("The conductor's mass", mass_kg_per_m)
    hertz = np.sqrt(positive("The tension", tension_n) / mass) / (2 * span)
    if np.min(_SECONDS * hertz / 2) <= math.e:
        raise InputError("The span swings too slowly for a gust factor. Check its tension.")
    peaks = np.sqrt(2 * np.log(_SECONDS * hertz / 2))
    intensity = (
        24 * terrain.drag * (10 / positive("The height", height_m)) ** (2 * terrain.exponent)
    )
    spectrum = (1200 * hertz / positive("The wind speed", speed_ms)) ** (-2 / 3)
    face_m2 = drag * positive("The diameter", diameter_mm) / 1000 * span
    resonance = spectrum * 6.6 * mass / (np.interp(span, *_DECAY_BY_SPAN) * face_m2)
    background = background_share(span_m=span, turbulence_scale_m=turbulence_scale_m)
    return GustResponse(
        variation=np.sqrt(intensity * (background + resonance)),
        peak_factor=peaks + np.euler_gamma / peaks,
        peak_factor_sd=math.pi / math.sqrt(6) / peaks,
    )
