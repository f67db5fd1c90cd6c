"""The chance that a yearly maximum load exceeds a lognormal strength: over years, and over parts.

Integrals run over the strength, and take the load's exceedance, so small risks keep their digits.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from scipy.special import log_ndtr, ndtr

from gridward.engine.arrays import Floats
from gridward.engine.checks import require_finite, require_positive, require_whole
from gridward.engine.design.distributions import Load, LogNormal, level_exceeded, reliability_index
from gridward.engine.design.numbers import floats, positive

TOWERS_IN_ONE_EVENT = {"flat": 50, "hilly": 10, "mountains": 2}
"""Under one extreme of wind or ice. The source gives 10 to 50 for flat and hilly land alike."""

_LOWEST, _HIGHEST, _STEP = -12.0, 8.0, 0.05
_DEVIATES = np.arange(_LOWEST, _HIGHEST + _STEP / 2, _STEP)
_WEIGHTS = np.exp(-(_DEVIATES**2) / 2) * _STEP / math.sqrt(2 * math.pi)
_PARTS_AT_ONCE = 256  # so that the work on a long line stays in the processor's cache


def _strengths(median: ArrayLike, dispersion: ArrayLike) -> Floats:
    spread = positive("The strength's dispersion", dispersion)[..., None]
    return floats(positive("The median strength", median)[..., None] * np.exp(spread * _DEVIATES))


def at_least_once(risk: ArrayLike, *, times: float) -> Floats:
    """In so many independent trials. A fraction 1/n undoes n of them."""
    require_positive("The number of trials", times)
    return floats(-np.expm1(-times * rate_per_year(risk)))


def rate_per_year(risk: ArrayLike) -> Floats:
    return floats(-np.log1p(-np.minimum(floats(risk), 1 - 1e-16)))


def any_of(risks: ArrayLike) -> Floats:
    """Of independent events, along the first axis."""
    return floats(-np.expm1(-rate_per_year(risks).sum(axis=0)))


def failure_risk(
    load: Load, *, median: ArrayLike, dispersion: ArrayLike, years: float = 1.0
) -> Floats:
    """A part keeps its strength through the years, and each year has a load of its own.

    >>> load = LogNormal(median=146.2, dispersion=0.456)
    >>> print(f"{failure_risk(load, median=900, dispersion=0.075):.2e}")
    4.20e-05
    """
    medians, dispersions = np.broadcast_arrays(floats(median), floats(dispersion))
    if medians.ndim == 1 and len(medians) > _PARTS_AT_ONCE:
        pieces = -(-len(medians) // _PARTS_AT_ONCE)
        pairs = zip(*(np.array_split(each, pieces) for each in (medians, dispersions)), strict=True)
        return np.concatenate(
            [failure_risk(load, median=m, dispersion=d, years=years) for m, d in pairs]
        )
    exceeded = load.exceedance(_strengths(medians, dispersions))
    in_period = exceeded if years == 1 else at_least_once(exceeded, times=years)
    return floats(np.minimum(in_period @ _WEIGHTS, 1))


def risk_slope(load: Load, *, median: ArrayLike, dispersion: ArrayLike) -> Floats:
    """The fall of the yearly risk with the logarithm of the strength."""
    exceeded = load.exceedance(_strengths(median, dispersion))
    return floats(-(exceeded @ (_DEVIATES * _WEIGHTS)) / floats(dispersion))


def fails_first(load: Load, part: LogNormal, other: LogNormal) -> float:
    """The yearly chance that `part` gives way before `other` does, under one load."""
    strengths = _strengths(part.median, part.dispersion)
    return float((load.exceedance(strengths) * other.exceedance(strengths)) @ _WEIGHTS)


def required_strength(load: Load, *, beta: float, dispersion: float) -> float:
    """The median strength that has this reliability index."""
    require_finite("The reliability index", beta)
    if isinstance(load, LogNormal):
        return load.median * math.exp(beta * math.hypot(load.dispersion, dispersion))

    def excess(log_median: float) -> float:
        risk = failure_risk(load, median=math.exp(log_median), dispersion=dispersion)
        return float(reliability_index(risk)) - beta

    near = math.log(level_exceeded(load, chance=float(ndtr(-beta))))
    reach = 1 + 2 * abs(beta) * dispersion
    return math.exp(brentq(excess, near - reach, near + reach, xtol=1e-10))


@dataclass(frozen=True, kw_only=True, eq=False)
class Weakest:
    """The strength of the weakest of some parts, as levels with their chances."""

    levels: Floats
    chances: Floats

    def risk(self, load: Load) -> Floats:
        """That any of the parts fails, when all meet the same load."""
        return floats(np.minimum(load.exceedance(self.levels) @ self.chances, 1))


def weakest_group(load: Load, *, median: ArrayLike, dispersion: ArrayLike, size: int) -> Weakest:
    """Of all runs of `size` neighbours in a row of parts, the likeliest to fail."""
    require_whole("The number of parts under one load", size, least=1)
    logs, spread = np.broadcast_arrays(
        np.atleast_1d(np.log(positive("The median strength", median))),
        positive("The strength's dispersion", dispersion),
    )
    step = min(spread.min() / 8, 0.02)
    nodes = np.arange((logs + _LOWEST * spread).min(), (logs + _HIGHEST * spread).min(), step)
    size, levels = min(size, len(logs)), np.exp(nodes)
    # Running sums along the row of each part's log survival and hazard, at every level.
    sums = np.zeros((2, len(logs) + 1, len(nodes)))
    for first in range(0, len(logs), _PARTS_AT_ONCE):
        some = slice(first, first + _PARTS_AT_ONCE)
        deviates = (nodes - logs[some, None]) / spread[some, None]
        survival = log_ndtr(-deviates)
        hazard = np.exp(-(deviates**2) / 2 - survival) / spread[some, None]
        sums[:, 1:][:, some] = sums[:, first, None] + np.cumsum([survival, hazard], axis=1)
    exceeded, best = load.exceedance(levels), np.zeros(len(nodes))
    for first in range(0, len(logs) + 1 - size, _PARTS_AT_ONCE):
        ends = sums[:, first + size : first + size + _PARTS_AT_ONCE]
        survival, hazard = ends - sums[:, first : first + ends.shape[1]]
        chances = np.vstack([best, np.exp(survival) * hazard * step / math.sqrt(2 * math.pi)])
        best = chances[np.argmax(chances @ exceeded)]
    return Weakest(levels=levels, chances=best)
