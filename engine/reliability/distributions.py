"""Life distributions in one form: a location and a spread of the age or of its logarithm."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gridward.engine.arrays import Floats
from gridward.engine.errors import InputError
from gridward.engine.reliability import checks

DistributionName = Literal["weibull", "lognormal", "exponential", "normal"]
DISTRIBUTION_NAMES: tuple[DistributionName, ...] = get_args(DistributionName)

_LARGEST_EXPONENT = 600.0


@dataclass(frozen=True, kw_only=True)
class LifeLaw:
    """A life distribution: that of the age at failure. The normal one is cut off at age zero.

    >>> round(float(LifeLaw.weibull(shape=2, scale=40).survival(40)), 4)
    0.3679
    """

    name: DistributionName
    location: float
    """The log of the scale (Weibull, exponential) or median (lognormal), or the mean (normal)."""
    spread: float
    """One over the shape (Weibull, exponential), or the standard deviation."""

    def __post_init__(self) -> None:
        check_distribution_name(self.name)
        checks.positive(spread=self.spread)

    @classmethod
    def weibull(cls, *, shape: float, scale: float) -> "LifeLaw":
        checks.positive(shape=shape, scale=scale)
        return cls(name="weibull", location=math.log(scale), spread=1 / shape)

    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        ages = np.asarray(age, dtype=np.float64)
        with np.errstate(divide="ignore"):
            position = ages if self.name == "normal" else np.log(ages)
        score = (position - self.location) / self.spread
        if self.name in ("weibull", "exponential"):
            return np.asarray(np.exp(np.minimum(score, _LARGEST_EXPONENT)))
        return np.asarray(self._log_mass_above_zero() - special.log_ndtr(-score))

    def survival(self, age: ArrayLike) -> Floats:
        return np.exp(-self.cumulative_hazard(age))

    def quantile(self, share_failed: ArrayLike) -> Floats:
        """The age by which this share of new units has failed."""
        return self.age_at_hazard(-np.log1p(-np.asarray(share_failed, dtype=np.float64)))

    def age_at_hazard(self, cumulative_hazard: Floats) -> Floats:
        if self.name in ("weibull", "exponential"):
            with np.errstate(divide="ignore"):
                score = np.log(cumulative_hazard)
        else:
            score = -special.ndtri_exp(self._log_mass_above_zero() - cumulative_hazard)
        position = self.location + self.spread * score
        if self.name == "normal":
            return np.asarray(np.maximum(position, 0))
        return np.asarray(np.exp(np.minimum(position, _LARGEST_EXPONENT)))

    @property
    def mean(self) -> float:
        if self.name == "normal":
            log_density = -((self.location / self.spread) ** 2 + math.log(2 * math.pi)) / 2
            return self.location + self.spread * math.exp(log_density - self._log_mass_above_zero())
        lift = self.spread**2 / 2 if self.name == "lognormal" else math.lgamma(1 + self.spread)
        return math.exp(min(self.location + lift, _LARGEST_EXPONENT))

    def _log_mass_above_zero(self) -> float:
        return float(special.log_ndtr(self.location / self.spread)) if self.name == "normal" else 0


def weibull_chance_by_year(*, shape: Floats, scale: Floats, age: Floats, years: int) -> Floats:
    """For each unit (row), the chance of failing in each year, if it has lasted until then.

    >>> one = np.ones(1)
    >>> weibull_chance_by_year(shape=2 * one, scale=10 * one, age=4 * one, years=2).round(4)
    array([[0.0861, 0.1042]])
    """
    with np.errstate(divide="ignore"):
        log_ages = np.log((age[:, None] + np.arange(years + 1)) / scale[:, None])
    exponent = shape[:, None] * log_ages
    within = np.diff(np.exp(np.minimum(exponent, _LARGEST_EXPONENT)))
    return np.where(exponent[:, 1:] < _LARGEST_EXPONENT, -np.expm1(-within), 1.0)


def check_distribution_name(name: str) -> None:
    if name not in DISTRIBUTION_NAMES:
        raise InputError(
            f'There is no distribution "{name}". Choose from {", ".join(DISTRIBUTION_NAMES)}.'
        )
