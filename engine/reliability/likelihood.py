"""Maximum likelihood with censoring and late entry."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from gridward.engine.arrays import Floats
from gridward.engine.reliability.distributions import DistributionName, LifeLaw
from gridward.engine.reliability.records import Lifetimes

_SHAPE_RANGE = (0.05, 200.0)
_FARTHEST_LOG_SCALE = math.log(1e7)
"""A scale this many times above or below the oldest age is a runaway, not an estimate."""
_FARTHEST_SCORE = 6.0
_HALF_LOG_TWO_PI = math.log(2 * math.pi) / 2


@dataclass(frozen=True, kw_only=True, eq=False)
class Maximum:
    distribution: LifeLaw
    log_likelihood: float
    covariance: Floats
    """Of the location and the logarithm of the spread."""


class WeibullLikelihood:
    """Given the shape the best scale has a closed form, and what remains is concave."""

    def __init__(self, data: Lifetimes) -> None:
        watched = data.time > data.entry
        late = data.entry[watched & (data.entry > 0)]
        # Ages are taken relative to the oldest, so that no power of them overflows.
        self._log_oldest = math.log(data.time[watched].max())
        self._log_ages = np.log(np.concatenate([data.time[watched], late])) - self._log_oldest
        self._signs = np.repeat([1.0, -1.0], [int(watched.sum()), len(late)])
        self._failures = data.failures
        self._log_failure_ages = float((np.log(data.time[data.failed]) - self._log_oldest).sum())

    def _powers(self, shape: float) -> Floats:
        return np.asarray(self._signs * np.exp(shape * self._log_ages))

    def _slope(self, log_shape: float) -> float:
        shape = math.exp(log_shape)
        powers = self._powers(shape)
        weighted = float((powers * self._log_ages).sum() / powers.sum())
        return 1 / shape + self._log_failure_ages / self._failures - weighted

    def location(self, *, shape: float, failures: float) -> float:
        """The log of the scale at which the records would be expected to hold so many failures."""
        return self._log_oldest + math.log(self._powers(shape).sum() / failures) / shape

    def log_likelihood(self, shape: float) -> float:
        log_rate = math.log(shape * self._failures / self._powers(shape).sum()) - self._log_oldest
        return self._failures * (log_rate - 1) + (shape - 1) * self._log_failure_ages

    def maximum(self, *, at_any_scale: bool = False) -> Maximum | None:
        """`at_any_scale` is for the shape, which early failures show while the scale runs away."""
        lowest, highest = (math.log(limit) for limit in _SHAPE_RANGE)
        if not self._slope(lowest) > 0 > self._slope(highest):
            return None
        shape = math.exp(optimize.brentq(self._slope, lowest, highest, xtol=1e-11))
        location = self.location(shape=shape, failures=self._failures)
        if not at_any_scale and abs(location - self._log_oldest) > _FARTHEST_LOG_SCALE:
            return None
        scores = shape * (self._log_ages + self._log_oldest - location)
        hazards = self._signs * np.exp(scores)
        cross = shape * (hazards * scores).sum()
        spread_term = self._failures + (hazards * scores**2).sum()
        information = np.array([[self._failures * shape**2, cross], [cross, spread_term]])
        distribution = LifeLaw(name="weibull", location=location, spread=1 / shape)
        return _maximum_if_peaked(distribution, self.log_likelihood(shape), information)


def gaussian_maximum(data: Lifetimes, name: DistributionName) -> Maximum | None:
    """The best normal or lognormal distribution, or `None` where the likelihood has no peak."""
    watched = data.time > data.entry
    groups = [data.time[data.failed], data.time[watched & ~data.failed], data.entry[watched]]
    if name == "lognormal":
        groups = [np.log(ages[ages > 0]) for ages in groups]
    centre, unit = float(groups[0].mean()), float(np.concatenate(groups[:2]).std())
    failed, censored, entered = ((ages - centre) / unit for ages in groups)
    ends, position = np.unique(np.concatenate([censored, entered]), return_inverse=True)
    weights = np.bincount(position, np.repeat([1.0, -1.0], [len(censored), len(entered)]))
    count, squares = len(failed), float((failed**2).sum())

    def cost(point: Floats) -> tuple[float, Floats]:
        location, spread = point[0], math.exp(point[1])
        scores = (ends - location) / spread
        log_survival = special.log_ndtr(-scores)
        hazard = weights * math.sqrt(2 / math.pi) / special.erfcx(scores / math.sqrt(2))
        scatter = (squares + count * location**2) / spread**2
        value = count * point[1] + scatter / 2 - (weights * log_survival).sum()
        gradient = [
            count * location / spread**2 - hazard.sum() / spread,
            count - scatter - (hazard * scores).sum(),
        ]
        return float(value) / count, np.array(gradient) / count

    # Not L-BFGS-B: it wakes the BLAS threads, which on a busy machine takes far longer.
    point, _, _ = optimize.fmin_tnc(
        cost,  # type: ignore[arg-type]  # The stubs forget that it may return its gradient.
        np.zeros(2),
        bounds=[(-500, 500), (-8, 6)],
        scale=np.ones(2),
        messages=0,
        maxfun=1000,
        ftol=0,
        xtol=1e-10,
        pgtol=1e-9,
    )
    value, gradient = cost(point)
    # With every failure far out in the distribution's tail, the search is running off to a limit.
    if np.abs(gradient).max() > 1e-4 or -point[0] > _FARTHEST_SCORE * math.exp(point[1]):
        return None
    distribution = LifeLaw(
        name=name, location=float(centre + unit * point[0]), spread=unit * math.exp(point[1])
    )
    if (
        name == "lognormal"
        and abs(distribution.location - math.log(data.time.max())) > _FARTHEST_LOG_SCALE
    ):
        return None
    step = 1e-5
    curvature = np.array(
        [cost(point + move)[1] - cost(point - move)[1] for move in step * np.eye(2)]
    )
    units = np.array([unit, 1.0])
    information = count * (curvature + curvature.T) / (4 * step) / np.outer(units, units)
    log_likelihood = -count * (value + math.log(unit) + _HALF_LOG_TWO_PI)
    if name == "lognormal":
        log_likelihood -= count * centre
    return _maximum_if_peaked(distribution, log_likelihood, information)


def _maximum_if_peaked(
    distribution: LifeLaw, log_likelihood: float, information: Floats
) -> Maximum | None:
    (first, cross), (_, second) = information
    if first <= 0 or cross**2 >= first * second * (1 - 1e-9):
        return None
    covariance = np.linalg.inv(information).astype(np.float64)
    return Maximum(distribution=distribution, log_likelihood=log_likelihood, covariance=covariance)
