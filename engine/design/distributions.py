"""Distributions of a load's yearly maximum, and the scales on which risk and scatter are told.

A *dispersion* is the standard deviation of the logarithm, and a *variation* the standard
deviation over the mean.
"""

import math
from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri

from gridward.engine.arrays import Floats
from gridward.engine.checks import require_fraction, require_positive
from gridward.engine.design.numbers import floats, not_negative, positive
from gridward.engine.errors import InputError

LEAST_RISK = 1e-300
_TAIL = (1e-4, 1e-6)
_FEWEST_VALUES = 5
_LOG_REACH = 30.0


class Load(Protocol):
    def exceedance(self, level: ArrayLike, /) -> Floats:
        """The chance that a year's maximum is above each level."""


@dataclass(frozen=True, kw_only=True)
class LogNormal:
    median: float
    dispersion: float

    def __post_init__(self) -> None:
        require_positive("The median", self.median)
        require_positive("The dispersion", self.dispersion)

    @classmethod
    def fitted(cls, name: str, values: ArrayLike) -> Self:
        logs = np.log(positive(name, values))
        if logs.size < _FEWEST_VALUES or np.ptp(logs) == 0:
            raise InputError(f"{name}: a fit needs {_FEWEST_VALUES} years, not all the same.")
        return cls(median=math.exp(logs.mean()), dispersion=float(logs.std(ddof=1)))

    def exceedance(self, level: ArrayLike, /) -> Floats:
        with np.errstate(divide="ignore"):
            return floats(ndtr(np.log(self.median / floats(level)) / self.dispersion))


@dataclass(frozen=True)
class AnyOf:
    """The highest of independent loads in one unit."""

    loads: tuple[Load, ...]

    def exceedance(self, level: ArrayLike, /) -> Floats:
        either = floats(0)
        for load in self.loads:
            either = either + (1 - either) * load.exceedance(level)
        return either


def dispersion_of(variation: ArrayLike) -> Floats:
    return floats(np.sqrt(np.log1p(not_negative("The variation", variation) ** 2)))


def variation_of(dispersion: ArrayLike) -> Floats:
    return floats(np.sqrt(np.expm1(not_negative("The dispersion", dispersion) ** 2)))


def reliability_index(risk: ArrayLike) -> Floats:
    """Beta, which stays finite for a risk of 0 or 1.

    >>> print(reliability_index(4.8e-5).round(2))
    3.9
    """
    return floats(-ndtri(np.clip(floats(risk), LEAST_RISK, 1 - 1e-15)))


def risk_of_index(beta: ArrayLike) -> Floats:
    return floats(ndtr(-floats(beta)))


def level_exceeded(load: Load, *, chance: float) -> float:
    """The level that a year's maximum exceeds with this chance; 0 if no level is that likely."""
    require_fraction("The chance of exceedance", chance)

    def excess(log_level: float) -> float:
        return float(reliability_index(load.exceedance(math.exp(log_level))) + ndtri(chance))

    if excess(-_LOG_REACH) >= 0:
        return 0.0
    if excess(_LOG_REACH) < 0:
        raise InputError("A load scatters too widely to have a rare level. Check its records.")
    return math.exp(brentq(excess, -_LOG_REACH, _LOG_REACH, xtol=1e-12))


def tail_fit(load: Load) -> LogNormal:
    """The lognormal distribution that meets this one at exceedances of 1e-4 and 1e-6.

    A wind load's own dispersion describes its body, and understates the risk some twentyfold.
    """
    low, high = (math.log(level_exceeded(load, chance=chance)) for chance in _TAIL)
    near, far = reliability_index(_TAIL).tolist()
    dispersion = (high - low) / (far - near)
    return LogNormal(median=math.exp(low - near * dispersion), dispersion=dispersion)
