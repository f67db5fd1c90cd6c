"""A fragility curve from collapse trials, with its intervals and a test of its shape.

The curve is a probit line, score = intercept + slope · ln(speed / median). Its likelihood region
is convex, so the profile interval of any figure is that figure's range on the region's edge.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtri, log_ndtr, ndtr, xlogy

from gridward.engine.arrays import Floats
from gridward.engine.checks import require_fraction, require_whole
from gridward.engine.line.fitting import FittedCurve, fit_curve

_RAYS = 360
_HALVINGS = 28
_SIMULATIONS = 1000
_SCORING_STEPS = 25
_FARTHEST_LOG_RATIO = 10.0
"""A median further than this from the fitted one is as good as unbounded."""

Bounds = tuple[float | None, float | None]


@dataclass(frozen=True, kw_only=True, eq=False)
class TrialFit:
    """An end of an interval is None where the trials do not bound it."""

    curve: FittedCurve
    median_interval_ms: Bounds
    dispersion_interval: Bounds
    """Of the total, with the added dispersions taken as known."""
    deviance: float
    goodness_p_value: float | None
    """How often a true lognormal curve would fit as badly. None with under three speeds."""
    _edge: Floats

    def band(self, speed_ms: ArrayLike) -> tuple[Floats, Floats, Floats]:
        """The chance of collapse in a trial, without added dispersions, and its interval."""
        position = np.log(np.atleast_1d(speed_ms) / self.curve.median_ms)
        scores = _scores(self._edge, position)
        fitted = position / self.curve.fitted_dispersion
        return ndtr(fitted), ndtr(scores.min(axis=0)), ndtr(scores.max(axis=0))


def fit_trials(
    *,
    speed_ms: ArrayLike,
    trials: ArrayLike,
    collapses: ArrayLike,
    added_dispersions: Sequence[float] = (),
    confidence: float = 0.95,
    seed: int = 0,
) -> TrialFit:
    """Binomial maximum likelihood, profile-likelihood intervals and a simulated deviance test.

    >>> fit = fit_trials(speed_ms=[30, 35, 40], trials=20, collapses=[1, 9, 18])
    >>> [round(speed, 1) for speed in (fit.curve.median_ms, *fit.median_interval_ms)]
    [35.4, 33.9, 36.8]
    """
    require_fraction("The confidence", confidence)
    require_whole("The seed", seed, least=0)
    curve = fit_curve(
        speed_ms=speed_ms, trials=trials, collapses=collapses, added_dispersions=added_dispersions
    )
    speeds, level = np.unique(np.asarray(speed_ms, dtype=float), return_inverse=True)
    tried = np.bincount(level, np.broadcast_to(trials, level.shape)).astype(float)
    fell = np.bincount(level, collapses).astype(float)
    counts = _Counts(np.log(speeds / curve.median_ms)[tried > 0], tried[tried > 0], fell[tried > 0])
    best = np.array([[0.0, 1 / curve.fitted_dispersion]])
    deviance = float(counts.deviance(best)[0])

    edge = _region_edge(counts, best, deviance + float(chdtri(1, 1 - confidence)))
    intercept, slope = edge.T
    added = math.hypot(*added_dispersions)
    return TrialFit(
        curve=curve,
        median_interval_ms=_median_bounds(curve.median_ms, intercept, slope),
        dispersion_interval=(
            math.hypot(1 / slope.max(), added),
            math.hypot(1 / slope.min(), added) if slope.min() > 0 else None,
        ),
        deviance=deviance,
        goodness_p_value=_goodness(counts, best, deviance, seed),
        _edge=edge,
    )


def _scores(lines: Floats, position: Floats) -> Floats:
    return lines[:, :1] + lines[:, 1:] * position


@dataclass(frozen=True, eq=False)
class _Counts:
    """By rising speed. `fell` may have a row for each of several probit lines."""

    position: Floats
    tried: Floats
    fell: Floats

    def deviance(self, lines: Floats) -> Floats:
        score, stood = _scores(lines, self.position), self.tried - self.fell
        saturated = xlogy(self.fell, self.fell / self.tried) + xlogy(stood, stood / self.tried)
        fitted = self.fell * log_ndtr(score) + stood * log_ndtr(-score)
        return np.asarray(np.maximum(2 * (saturated - fitted).sum(axis=1), 0))

    def gradient_and_curvature(self, lines: Floats) -> tuple[Floats, Floats]:
        score, stood = _scores(lines, self.position), self.tried - self.fell
        log_density = -(score**2 + math.log(2 * math.pi)) / 2
        up, down = (np.exp(log_density - log_ndtr(side)) for side in (score, -score))
        bend = self.fell * up * (up + score) + stood * down * (down - score)
        design = np.column_stack([np.ones(len(self.position)), self.position])
        products = design[:, :, None] * design[:, None, :]
        return (self.fell * up - stood * down) @ design, np.tensordot(bend, products, 1)


def _region_edge(counts: _Counts, best: Floats, most_deviance: float) -> Floats:
    """The lines at which the deviance reaches its limit, by bisection along rays from the best."""
    curvature = counts.gradient_and_curvature(best)[1][0]
    turn = np.linspace(0, 2 * np.pi, _RAYS, endpoint=False)
    rays = np.linalg.solve(np.linalg.cholesky(curvature).T, [np.cos(turn), np.sin(turn)]).T
    low, high = np.full((_RAYS, 1), -10.0), np.full((_RAYS, 1), 10.0)  # logarithms of the distance
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        inside = counts.deviance(best + np.exp(middle) * rays)[:, None] < most_deviance
        low, high = np.where(inside, middle, low), np.where(inside, high, middle)
    return np.asarray(best + np.exp(low) * rays)


def _median_bounds(median_ms: float, intercept: Floats, slope: Floats) -> Bounds:
    """A flat curve in the region leaves the median unbounded: below, if it lies above a half."""
    rising = slope > 0
    log_ratio = -intercept[rising] / slope[rising]
    flat = intercept[~rising]
    low, high = log_ratio.min(), log_ratio.max()
    return (
        None if np.any(flat > 0) or low < -_FARTHEST_LOG_RATIO else median_ms * math.exp(low),
        None if np.any(flat < 0) or high > _FARTHEST_LOG_RATIO else median_ms * math.exp(high),
    )


def _goodness(counts: _Counts, best: Floats, deviance: float, seed: int) -> float | None:
    """By simulation, as counts near none or all do not follow the chi-square distribution."""
    levels = len(counts.tried)
    if levels < 3:
        return None
    chance = ndtr(_scores(best, counts.position))
    random = np.random.default_rng(seed)
    fell = random.binomial(counts.tried.astype(np.int64), chance, (_SIMULATIONS, levels))
    # Only counts that can be fitted are compared, since the real ones could be.
    down, up = fell > 0, fell < counts.tried
    overlap = [
        np.any(np.logical_or.accumulate(first, axis=1)[:, :-1] & then[:, 1:], axis=1)
        for first, then in ((down, up), (up, down))
    ]
    simulated = _Counts(counts.position, counts.tried, fell[overlap[0] & overlap[1]].astype(float))
    lines = np.zeros((len(simulated.fell), 2))
    for _ in range(_SCORING_STEPS):
        gradient, curvature = simulated.gradient_and_curvature(lines)
        step = np.linalg.solve(curvature, gradient[..., None])[..., 0]
        lines += step
        if np.all(np.abs(step) < 1e-4 * (1 + np.abs(lines))):
            break
    as_bad = np.count_nonzero(simulated.deviance(lines) >= deviance - 1e-6)
    return float((1 + as_bad) / (1 + len(lines)))
