"""The forces in a tower's members, and how its loads go together."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.design.distributions import variation_of
from gridward.engine.design.numbers import floats, not_negative
from gridward.engine.design.wind_load import Spans
from gridward.engine.errors import InputError


@dataclass(frozen=True, kw_only=True, eq=False)
class Forces:
    mean: Floats
    covariance: Floats

    @property
    def sd(self) -> Floats:
        return floats(np.sqrt(np.maximum(self.covariance.diagonal(), 0)))


def member_forces(
    *, influence: ArrayLike, mean: ArrayLike, sd: ArrayLike, correlation: ArrayLike
) -> Forces:
    """`influence` has a row for each member and a column for each load.

    >>> forces = member_forces(
    ...     influence=[2, 0.5], mean=[10, 30], sd=[3, 8], correlation=[[1, 0.92], [0.92, 1]]
    ... )
    >>> forces.mean.tolist(), forces.sd.round(3).tolist()
    ([35.0], [9.806])
    """
    weights, means = np.atleast_2d(floats(influence)), floats(mean)
    spread, matrix = not_negative("A load's standard deviation", sd), floats(correlation)
    count = weights.shape[1]
    if {means.shape, spread.shape} != {(count,)} or matrix.shape != (count, count):
        raise InputError(f"Give a mean, a deviation and correlations for each of {count} loads.")
    if not (np.isfinite(weights).all() and np.isfinite(means).all()):
        raise InputError("Influences and mean loads must be finite numbers.")
    if not (np.allclose(matrix, matrix.T) and np.allclose(matrix.diagonal(), 1)):
        raise InputError("The correlation matrix must be symmetric, with 1 on its diagonal.")
    if np.linalg.eigvalsh(matrix).min(initial=0) < -1e-9:
        raise InputError(
            "No loads can have these correlations together: the matrix is not positive "
            "semidefinite. Two loads that each follow a third closely must follow each other."
        )
    scaled = weights * spread
    return Forces(mean=weights @ means, covariance=scaled @ matrix @ scaled.T)


def angle_factor(*, lowest_deg: float, highest_deg: float) -> tuple[float, float]:
    """The mean and variation of the resultant of two equal tensions, over one of them.

    The interior angle is uniform over the range, and 180 degrees is a straight line.
    """
    if not 0 <= lowest_deg <= highest_deg <= 180 or lowest_deg == 180:
        raise InputError(
            f"The interior angle runs from {lowest_deg:g}° to {highest_deg:g}°. Give the lower "
            "first, from 0 to below 180."
        )
    middle, half = math.radians(lowest_deg + highest_deg) / 2, (highest_deg - lowest_deg) / 360
    mean = 2 * math.cos(middle / 2) * float(np.sinc(half / 2))
    square = 2 + 2 * math.cos(middle) * float(np.sinc(half))
    return mean, math.sqrt(max(square / mean**2 - 1, 0))


def weight_wind_correlation(spans: Spans, *, wind_dispersion: float) -> float:
    """Of a conductor's weight and its wind load, which share only their spans."""
    return spans.correlation * spans.wind_variation / float(variation_of(wind_dispersion))


def weight_ice_correlation(spans: Spans, *, ice_weight_dispersion: float) -> float:
    return spans.weight_variation / float(variation_of(ice_weight_dispersion))


def ice_tension_correlation(
    spans: Spans, *, ice_dispersion: float, tension_dispersion: float, angle_dispersion: float = 0.0
) -> float:
    """Of the weight of ice on a tower and the tension, or its resultant at an angle."""
    weight = math.hypot(ice_dispersion, math.sqrt(math.log1p(spans.weight_variation**2)))
    pull = math.hypot(tension_dispersion, angle_dispersion)
    return math.expm1(ice_dispersion * tension_dispersion) / float(
        variation_of([weight, pull]).prod()
    )
