"""A fragility curve from counts of collapses in tests or structural analyses."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr

from gridward.engine.arrays import Floats
from gridward.engine.checks import require_not_negative
from gridward.engine.errors import InputError
from gridward.engine.line.fragility import Curve

_NOT_RISING = (
    "Collapses do not become more frequent with speed, so no curve fits. Check the columns."
)


@dataclass(frozen=True, kw_only=True)
class FittedCurve(Curve):
    """Its `dispersion` is the total, with the added ones."""

    fitted_dispersion: float
    """From the counts alone."""


def fit_curve(
    *,
    speed_ms: ArrayLike,
    trials: ArrayLike,
    collapses: ArrayLike,
    added_dispersions: Sequence[float] = (),
) -> FittedCurve:
    """Binomial maximum likelihood. Further dispersions are added in quadrature.

    >>> curve = fit_curve(speed_ms=[30, 35, 40], trials=20, collapses=[1, 9, 18])
    >>> round(curve.median_ms, 1), round(curve.dispersion, 2)
    (35.4, 0.1)
    """
    for added in added_dispersions:
        require_not_negative("An added dispersion", added)
    log_speed, fell, stood = _counts(speed_ms, trials, collapses)
    centre, spread = log_speed.mean(), log_speed.std()
    intercept, slope = _probit((log_speed - centre) / spread, fell, stood)
    if slope <= 1e-9 or abs(intercept / slope * spread) > 50:
        raise InputError(_NOT_RISING)
    dispersion = float(spread / slope)
    return FittedCurve(
        median_ms=math.exp(centre - intercept * dispersion),
        dispersion=math.hypot(dispersion, *added_dispersions),
        fitted_dispersion=dispersion,
    )


def _counts(
    speed_ms: ArrayLike, trials: ArrayLike, collapses: ArrayLike
) -> tuple[Floats, Floats, Floats]:
    speed, tried, fell = (np.asarray(each, dtype=float) for each in (speed_ms, trials, collapses))
    if speed.ndim != 1 or fell.shape != speed.shape or tried.shape not in ((), speed.shape):
        raise InputError("Give one number of trials and one of collapses for each speed.")
    if not np.all(np.isfinite(speed) & (speed > 0)):
        raise InputError("Every speed of a fragility fit must be above 0 m/s.")
    stood = tried - fell
    if not all(np.all((n >= 0) & np.isfinite(n) & (n == n.round())) for n in (fell, stood)):
        raise InputError("Collapses must be whole numbers from 0 up to the number of trials.")
    if not (fell.any() and stood.any()):
        raise InputError(
            "A fit needs trials that collapsed and trials that stood. Widen the range of speeds."
        )
    if speed[stood > 0].max() <= speed[fell > 0].min():
        raise InputError(
            f"Nothing collapsed below {speed[fell > 0].min():g} m/s and nothing stood above it, so "
            "the dispersion cannot be fitted. Add trials at speeds close to that."
        )
    if speed[fell > 0].max() <= speed[stood > 0].min():
        raise InputError(_NOT_RISING)
    return np.log(speed), fell, stood


def _probit(position: Floats, fell: Floats, stood: Floats) -> tuple[float, float]:
    """Newton's method, on a likelihood that is concave in the intercept and the slope."""
    design = np.column_stack([np.ones(len(position)), position])
    signed, count = np.vstack([design, -design]), np.concatenate([fell, stood])
    estimate = np.zeros(2)
    for _ in range(200):
        score = signed @ estimate
        ratio = np.exp(-(score**2) / 2 - log_ndtr(score)) / math.sqrt(2 * math.pi)
        curvature = (signed.T * (count * ratio * (ratio + score))) @ signed
        step = np.linalg.solve(curvature, signed.T @ (count * ratio))
        estimate += step
        if np.abs(step).max() < 1e-10 * (1 + np.abs(estimate).max()):
            return float(estimate[0]), float(estimate[1])
    raise InputError("The fit of the fragility curve did not settle. Add trials at more speeds.")
