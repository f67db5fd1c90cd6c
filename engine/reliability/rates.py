"""Failure rates, mean repair times and unavailability from totals, one row a group."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.reliability import checks
from gridward.engine.reliability.estimate import Estimates
from gridward.engine.units import HOURS_PER_YEAR

NO_EXPOSURE = Diagnostic(
    "no_exposure", "With no time in service in the window, there is no figure to give."
)
_HEAVY_TAIL = Diagnostic(
    "heavy_tail",
    "Where a few long outages dominate the total, the interval has been widened "
    "and may still be too narrow.",
)
_HEAVY_TAIL_VARIATION = 2.0


def failure_rates(
    *,
    failures: ArrayLike,
    exposure_years: ArrayLike,
    confidence: float = 0.95,
    degrees_of_freedom: Literal["2n+2", "2n"] = "2n+2",
    dispersion: float = 1.0,
) -> Estimates:
    """Failures a unit-year with chi-square bounds.

    For a rate per 100 km-years, give the exposure in hundreds of km-years. `"2n"` suits a test
    that stopped at a failure. A `dispersion` above 1 (see `clustering`) widens the bounds.

    >>> rate = failure_rates(failures=12, exposure_years=400)[0]
    >>> rate.value, round(rate.low, 5), round(rate.high, 5)
    (0.03, 0.0155, 0.0524)
    """
    count = checks.counts("failures", failures)
    exposure = checks.amounts("exposure_years", exposure_years)
    checks.same_length(failures=count, exposure_years=exposure)
    tail = checks.tail_probability(confidence)
    checks.positive(dispersion=dispersion)
    if degrees_of_freedom not in ("2n+2", "2n"):
        raise InputError(f'degrees_of_freedom must be "2n+2" or "2n", not "{degrees_of_freedom}".')

    cluster_size = max(dispersion, 1.0)
    clusters = count / cluster_size
    upper_shape = (
        clusters + 1 if degrees_of_freedom == "2n+2" else np.where(count > 0, clusters, 1.0)
    )
    years = _zero_as_gap(exposure)
    widened = f", widened for a dispersion of {dispersion:.3g}" if dispersion > 1 else ""
    return Estimates(
        value=count / years,
        low=np.where(count > 0, _gamma_quantile(clusters, tail), 0) * cluster_size / years,
        high=_gamma_quantile(upper_shape, 1 - tail) * cluster_size / years,
        confidence=confidence,
        method=f"chi-square bounds ({degrees_of_freedom}){widened}",
        doubts={
            NO_EXPOSURE: exposure == 0,
            Diagnostic(
                "no_failure_seen",
                "Where no failure was seen the rate is not known to be zero: use its upper bound.",
            ): ((count == 0) & (exposure > 0)),
        },
    )


def mean_repair_times(
    *,
    closed: ArrayLike,
    outage_hours: ArrayLike,
    still_open: ArrayLike | None = None,
    squared_hours: ArrayLike | None = None,
    confidence: float = 0.95,
) -> Estimates:
    """MTTR in hours: all outage hours, open outages' too, over the closed outages.

    The bounds are exact for exponential durations. Real ones scatter more: give `squared_hours`,
    the sum of each duration squared, and the bounds widen to match.

    >>> mean_repair_times(closed=2, still_open=1, outage_hours=44)[0].value
    22.0
    """
    ended = checks.counts("closed", closed)
    hours = checks.amounts("outage_hours", outage_hours)
    ongoing = 0 * ended if still_open is None else checks.counts("still_open", still_open)
    checks.same_length(closed=ended, outage_hours=hours, still_open=ongoing)
    tail = checks.tail_probability(confidence)

    variation = _squared_variation(ended, hours, squared_hours)
    shape = _zero_as_gap(ended) / variation
    mean = hours / _zero_as_gap(ended)
    only_open = (ended == 0) & (hours + ongoing > 0)
    return Estimates(
        value=mean,
        low=np.where(
            only_open, hours / -np.log(tail), mean * shape / _gamma_quantile(shape, 1 - tail)
        ),
        high=mean * shape / _gamma_quantile(shape, tail),
        confidence=confidence,
        method="chi-square bounds" + ("" if squared_hours is None else ", widened for long tails"),
        doubts={
            Diagnostic(
                "no_repair_time", "With no outage there is no repair time.", level=Level.NOTE
            ): (ended == 0) & ~only_open,
            Diagnostic(
                "all_outages_open",
                "Where every outage is still open, the repair time has only a lower bound.",
            ): only_open,
            Diagnostic(
                "open_outages_approximate",
                "Open outages count for their hours so far, which makes the bounds approximate.",
                level=Level.NOTE,
            ): ((ended > 0) & (ongoing > 0)),
            _HEAVY_TAIL: variation > _HEAVY_TAIL_VARIATION,
        },
    )


def unavailabilities(
    *,
    outages: ArrayLike,
    downtime_hours: ArrayLike,
    exposure_years: ArrayLike,
    still_open: ArrayLike | None = None,
    squared_hours: ArrayLike | None = None,
    confidence: float = 0.95,
) -> Estimates:
    """The share of service time spent out, with the doubt in both the count and the durations.

    `outages` counts the sustained outages behind the downtime, `still_open` those of them that
    have not ended, and `squared_hours` sums their durations squared.
    """
    count = checks.counts("outages", outages)
    hours = checks.amounts("downtime_hours", downtime_hours)
    exposure = checks.amounts("exposure_years", exposure_years)
    ongoing = 0 * count if still_open is None else checks.counts("still_open", still_open)
    checks.same_length(
        outages=count, downtime_hours=hours, exposure_years=exposure, still_open=ongoing
    )
    if (ongoing > count).any():
        raise InputError("still_open exceeds outages, of which it is a part. Count them in both.")
    tail = checks.tail_probability(confidence)

    share = hours / (_zero_as_gap(exposure) * HOURS_PER_YEAR)
    impossible = share > 1 + 1e-9
    share = np.where(impossible, np.nan, np.minimum(share, 1))
    variation = _squared_variation(count, hours, squared_hours)
    low, high = np.where(np.isnan(share), np.nan, 0.0), np.full(len(share), np.nan)

    # Rate and mean duration are each known as a gamma variable; their product is a beta ratio.
    sides = ((low, count, count, tail), (high, count + 1, count - ongoing, 1 - tail))
    for bound, rate_shape, durations, level in sides:
        rows = (durations > 0) & (hours > 0)
        rest = special.betaincinv((durations / variation)[rows], rate_shape[rows], 1 - level)
        ratio = (1 - rest) / np.maximum(rest, 1e-100) / variation[rows]
        bound[rows] = np.minimum(share[rows] * ratio, 1)
    return Estimates(
        value=share,
        low=low,
        high=high,
        confidence=confidence,
        method="F bounds on rate times mean duration",
        doubts={
            NO_EXPOSURE: exposure == 0,
            Diagnostic(
                "downtime_exceeds_service",
                "Downtime exceeds the time in service: merge overlapping outages first.",
                level=Level.DECISIVE,
            ): impossible,
            Diagnostic(
                "unavailability_unbounded",
                "Until a sustained outage has ended to show how long one lasts, unavailability "
                "has no upper bound.",
            ): ((count == ongoing) | (hours == 0)) & (exposure > 0),
            _HEAVY_TAIL: variation > _HEAVY_TAIL_VARIATION,
        },
    )


def _zero_as_gap(values: Floats) -> Floats:
    return np.where(values > 0, values, np.nan)


def _gamma_quantile(shape: Floats, level: float) -> Floats:
    # Many groups share few distinct counts, and the inverse is slow.
    distinct, position = np.unique(_zero_as_gap(shape), return_inverse=True)
    return np.asarray(special.gammaincinv(distinct, level)[position], dtype=np.float64)


def _squared_variation(count: Floats, hours: Floats, squared_hours: ArrayLike | None) -> Floats:
    """Variance of the durations over their squared mean, never below an exponential's 1."""
    if squared_hours is None:
        return np.ones(len(count))
    squares = checks.amounts("squared_hours", squared_hours)
    checks.same_length(hours=hours, squared_hours=squares)
    concentration = np.minimum(squares / _zero_as_gap(hours) ** 2, 1)
    return np.fmax((count * concentration - 1) * count / np.maximum(count - 1, 1), 1.0)
