"""Fitting a life distribution, with an honest answer when the records cannot support one."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.reliability import checks
from gridward.engine.reliability.distributions import (
    DISTRIBUTION_NAMES,
    DistributionName,
    LifeLaw,
    check_distribution_name,
)
from gridward.engine.reliability.estimate import Estimate
from gridward.engine.reliability.goodness import GoodnessOfFit, goodness_of_fit
from gridward.engine.reliability.likelihood import Maximum, WeibullLikelihood, gaussian_maximum
from gridward.engine.reliability.records import Lifetimes

_FEW_FAILURES = 10
_POOR_FIT_P_VALUE = 0.01
_GOLDEN_FRACTION = (math.sqrt(5) - 1) / 2


@dataclass(frozen=True, kw_only=True, eq=False)
class LifeFit:
    law: LifeLaw
    """The fitted life distribution."""
    basis: Literal["estimated", "assumed shape", "bound"]
    """With `"bound"` nothing failed, and `law` is the shortest life that the records allow."""
    parameters: Mapping[str, Estimate]
    """shape and scale (Weibull), median and sigma (lognormal), rate and scale (exponential),
    or mean and deviation (normal)."""
    log_likelihood: float | None
    aic: float | None
    goodness: GoodnessOfFit | None
    covariance: Floats | None
    """Of the distribution's location and log spread; `None` when the shape was not estimated."""
    units: int
    failures: int
    oldest_age: float
    confidence: float
    warnings: tuple[Diagnostic, ...] = ()


def fit_life(
    data: Lifetimes,
    *,
    law: DistributionName = "weibull",
    shape: float | None = None,
    confidence: float = 0.95,
) -> LifeFit:
    """Fit the distribution that `law` names, by maximum likelihood. `shape` fixes a Weibull shape.

    Where the records cannot show how the rate changes with age, a constant rate is assumed and
    the result says so.

    >>> from gridward.engine.reliability import lifetimes
    >>> fit_life(lifetimes(time=[30, 40, 12], event=[0, 0, 1])).basis
    'assumed shape'
    """
    check_distribution_name(law)
    checks.fraction("confidence", confidence)
    if shape is not None:
        if law != "weibull":
            raise InputError(
                f"Only the Weibull distribution takes a shape, not the {law} distribution."
            )
        if not 0.1 <= shape <= 100:
            raise InputError(f"shape must lie between 0.1 and 100, not {shape:g}.")
        reason = Diagnostic(
            "shape_given",
            f"The shape {shape:g} was given, not estimated; the interval takes it as certain.",
            level=Level.NOTE,
        )
        return _fit_scale(data, "weibull", shape, confidence, reason)
    if law == "exponential":
        return _fit_scale(data, law, 1.0, confidence, None)

    sequel = ""
    if data.failures < 2:
        obstacle = "Fewer than two failures cannot show how the rate changes with time"
    elif np.ptp(data.time[data.failed]) == 0:
        obstacle = "Failures that all came after the same time cannot show how the rate changes"
    else:
        best = (
            WeibullLikelihood(data).maximum() if law == "weibull" else gaussian_maximum(data, law)
        )
        if best is not None:
            return _fit_both(data, best, confidence)
        obstacle = f"The {law} likelihood has no peak at believable values"
        if (fitted := fitted_shape(data, confidence=confidence)) and fitted.value:
            trend = "falls" if fitted.value < 1 else "rises"
            sequel = (
                f" The records themselves fit a shape of {fitted.value:.2g}, with which the rate "
                f"{trend} with time."
            )
    reason = Diagnostic(
        "shape_assumed",
        f"{obstacle}, so a constant rate (Weibull shape 1) is assumed.{sequel}",
        level=Level.DECISIVE,
    )
    return _fit_scale(data, law if law == "weibull" else "exponential", 1.0, confidence, reason)


def fitted_shape(data: Lifetimes, *, confidence: float = 0.95) -> Estimate | None:
    """The likeliest Weibull shape, even where its scale is too far off for `fit_life` to use it."""
    if data.failures < 2 or np.ptp(data.time[data.failed]) == 0:
        return None
    best = WeibullLikelihood(data).maximum(at_any_scale=True)
    return _fit_both(data, best, confidence).parameters["shape"] if best else None


def compare_laws(
    data: Lifetimes,
    *,
    laws: Sequence[DistributionName] = DISTRIBUTION_NAMES,
    confidence: float = 0.95,
) -> tuple[LifeFit, ...]:
    """The distributions that the records support, lowest AIC first; or else the one fallback."""
    if not laws:
        raise InputError(f"Name at least one distribution out of {', '.join(DISTRIBUTION_NAMES)}.")
    fits = [fit_life(data, law=law, confidence=confidence) for law in laws]
    estimated = [fit for fit in fits if fit.basis == "estimated"]
    return tuple(sorted(estimated, key=lambda fit: fit.aic or 0.0)) or (fits[0],)


def rank_regression(*, failure_ages: ArrayLike) -> LifeLaw:
    """The Weibull line through a probability plot (median ranks), for units that all failed."""
    ages = np.sort(checks.amounts("failure_ages", failure_ages))
    if len(np.unique(ages)) < 2 or ages[0] == 0:
        raise InputError("Rank regression needs ages above zero, two of them different.")
    share_failed = (np.arange(1, len(ages) + 1) - 0.3) / (len(ages) + 0.4)
    slope, intercept = np.polyfit(np.log(ages), np.log(-np.log1p(-share_failed)), 1)
    return LifeLaw.weibull(shape=float(slope), scale=math.exp(-intercept / slope))


def plausible_distributions(fit: LifeFit, *, count: int) -> list[LifeLaw]:
    """Equally likely distributions over a fit's uncertainty, on a lattice so that runs agree."""
    levels = (np.arange(count) + 0.5) / count
    distribution = fit.law
    if fit.covariance is None:
        # The same half failure that the 2n and 2n + 2 bounds straddle; a whole one if none failed.
        fitted = fit.failures or -math.log(checks.tail_probability(fit.confidence))
        failures = special.gammaincinv(max(fit.failures + 0.5, 1), levels)
        shifts = distribution.spread * np.log(fitted / failures)
        return [replace(distribution, location=distribution.location + shift) for shift in shifts]
    across = special.ndtri(levels)
    along = special.ndtri((0.5 + np.arange(count) * _GOLDEN_FRACTION) % 1)
    # Drawn in the intercept and slope of the probability plot, where errors are nearly normal
    # even when few units have failed; in location and spread they lie along a curve.
    location_variance, covariance = fit.covariance[0]
    spread_variance = fit.covariance[1, 1]
    pivot = distribution.location - covariance / spread_variance
    pivot_deviation = math.sqrt(location_variance - covariance**2 / spread_variance)
    stretches = np.exp(np.clip(along * math.sqrt(spread_variance), -5, 5))
    return [
        replace(
            distribution,
            location=pivot + (distribution.location - pivot + pivot_deviation * offset) * stretch,
            spread=distribution.spread * stretch,
        )
        for offset, stretch in zip(across, stretches, strict=True)
    ]


def _fit_both(data: Lifetimes, best: Maximum, confidence: float) -> LifeFit:
    distribution = best.distribution
    # Student's quantile, since the normal one covers too seldom when failures are few.
    reach = -special.stdtrit(data.failures - 1, checks.tail_probability(confidence))
    location_margin, spread_margin = reach * np.sqrt(np.diag(best.covariance))

    def ratio_interval(log_value: float, margin: float) -> Estimate:
        bounded = margin < math.log(1e6)
        return Estimate(
            value=math.exp(log_value),
            low=math.exp(log_value - margin) if bounded else None,
            high=math.exp(log_value + margin) if bounded else None,
            confidence=confidence,
        )

    log_spread = math.log(distribution.spread)
    if distribution.name == "weibull":
        parameters = {
            "shape": ratio_interval(-log_spread, spread_margin),
            "scale": ratio_interval(distribution.location, location_margin),
        }
    elif distribution.name == "lognormal":
        parameters = {
            "median": ratio_interval(distribution.location, location_margin),
            "sigma": ratio_interval(log_spread, spread_margin),
        }
    else:
        low, high = (
            float(distribution.location - location_margin),
            float(distribution.location + location_margin),
        )
        parameters = {
            "mean": Estimate(
                value=distribution.location, low=low, high=high, confidence=confidence
            ),
            "deviation": ratio_interval(log_spread, spread_margin),
        }
    goodness = goodness_of_fit(data, distribution, parameters=2)
    warnings = [*data.warnings, *_poor_fit(goodness, distribution)]
    if data.failures < _FEW_FAILURES:
        warnings.append(
            Diagnostic(
                "few_failures",
                f"With only {data.failures} failures the fit and its intervals are rough.",
                severity=-data.failures,
                values={"failures": data.failures},
            )
        )
    if any(parameter.low is None for parameter in parameters.values()):
        warnings.append(
            Diagnostic(
                "unbounded_fit",
                "The records do not bound every parameter: do not rely on this fit.",
                level=Level.DECISIVE,
            )
        )
    return LifeFit(
        law=distribution,
        basis="estimated",
        parameters=parameters,
        log_likelihood=best.log_likelihood,
        aic=4 - 2 * best.log_likelihood,
        goodness=goodness,
        covariance=best.covariance,
        units=len(data),
        failures=data.failures,
        oldest_age=float(data.time.max()),
        confidence=confidence,
        warnings=tuple(warnings),
    )


def _fit_scale(
    data: Lifetimes,
    name: DistributionName,
    shape: float,
    confidence: float,
    assumption: Diagnostic | None,
) -> LifeFit:
    """With the shape fixed, the count of failures is Poisson and the chi-square bounds apply."""
    tail, failures = checks.tail_probability(confidence), data.failures
    likelihood = WeibullLikelihood(data)

    def scale_for(expected_failures: float) -> float:
        return math.exp(likelihood.location(shape=shape, failures=expected_failures))

    shortest = scale_for(float(special.gammaincinv(failures + 1, 1 - tail)))
    scale = scale_for(failures) if failures else None
    longest = scale_for(float(special.gammaincinv(failures, tail))) if failures else None
    parameters = {"scale": Estimate(value=scale, low=shortest, high=longest, confidence=confidence)}
    if name == "weibull":
        fixed = Estimate(value=shape, low=None, high=None, confidence=confidence)
        parameters = {"shape": fixed, **parameters}
    else:
        parameters["rate"] = Estimate(
            value=1 / scale if scale else None,
            low=1 / longest if longest else 0.0,
            high=1 / shortest,
            confidence=confidence,
        )
    distribution = LifeLaw(name=name, location=math.log(scale or shortest), spread=1 / shape)
    goodness = goodness_of_fit(data, distribution, parameters=1)
    warnings = [
        *data.warnings,
        *([assumption] if assumption else []),
        *_poor_fit(goodness, distribution),
    ]
    if not failures:
        warnings.append(
            Diagnostic(
                "scale_lower_bound_only",
                f"Nothing has failed, so the scale has only a lower bound: {shortest:.4g}.",
            )
        )
    log_likelihood = likelihood.log_likelihood(shape) if failures else None
    return LifeFit(
        law=distribution,
        basis=("assumed shape" if assumption else "estimated") if failures else "bound",
        parameters=parameters,
        log_likelihood=log_likelihood,
        aic=None if log_likelihood is None else 2 - 2 * log_likelihood,
        goodness=goodness,
        covariance=None,
        units=len(data),
        failures=failures,
        oldest_age=float(data.time.max()),
        confidence=confidence,
        warnings=tuple(warnings),
    )


def _poor_fit(goodness: GoodnessOfFit | None, distribution: LifeLaw) -> list[Diagnostic]:
    if goodness is None or goodness.p_value >= _POOR_FIT_P_VALUE:
        return []
    return [
        Diagnostic(
            "poor_fit",
            f"The records depart from the {distribution.name} distribution by more than chance "
            f"(p below {_POOR_FIT_P_VALUE}). Compare it with the Kaplan-Meier curve before relying "
            "on it.",
        )
    ]
