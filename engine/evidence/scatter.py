"""Overdispersion: how much more outages scatter from week to week than independent ones would.

Outages come in bunches, which multiplies every count's variance. And a storm hits the line harder
or more softly than it hits the station, which matters most in the windiest weeks.
"""

import numpy as np
from scipy.special import gammaln

from gridward.engine.arrays import Floats, Ints
from gridward.engine.evidence.history import WindHistory

_VARIANCES = np.geomspace(0.01, 20, 34)


def weekly(history: WindHistory, per_hour: Floats) -> Floats:
    """The outages to expect in each week, from a rate at each speed."""
    return np.bincount(history.week, history.hours * per_hour[history.level]).astype(float)


def storm_variance(history: WindHistory, per_hour: Floats, by_wind: Floats) -> float:
    """The variance of a weekly factor on the wind's part, by negative binomial likelihood."""
    expected, of_wind = weekly(history, per_hour), weekly(history, by_wind)
    seen = np.bincount(history.week[history.outage_reading], minlength=len(expected))
    return factor_variance(expected, of_wind, seen)


def factor_variance(expected: Floats, of_wind: Floats, seen: Floats | Ints) -> float:
    """The same, from each week's outages: all that are expected, the wind's, and those seen."""
    windy = of_wind > 1e-3 * np.maximum(expected, 1e-9)
    expected, of_wind, seen = expected[windy], of_wind[windy], seen[windy]
    shape = (expected / of_wind) ** 2 / _VARIANCES[:, None]
    over_poisson = (
        gammaln(seen + shape)
        - gammaln(shape)
        - seen * np.log(shape)
        - (seen + shape) * np.log1p(expected / shape)
        + expected
    ).sum(axis=1)
    return float(_VARIANCES[over_poisson.argmax()]) if over_poisson.max() > 0 else 0.0


def week_weights(
    history: WindHistory, per_hour: Floats, by_wind: Floats, variance: float
) -> Floats:
    """Each week's Poisson variance over its whole variance, so that no one storm sets the curve."""
    expected = np.maximum(weekly(history, per_hour), 1e-300)
    return 1 / (1 + variance * weekly(history, by_wind) ** 2 / expected)


def bunching(history: WindHistory, per_hour: Floats, part: Floats, weights: Floats) -> float:
    """The scatter that the weights leave, over that of lone outages; at least 1.

    `part` is how much an outage at each speed counts.
    """
    week, counts = history.week[history.outage_reading], part[history.level[history.outage_reading]]
    if not (alone := weights[week] @ counts**2):
        return 1.0
    residual = np.bincount(week, counts, len(weights)) - weekly(history, part * per_hour)
    return max(float(((weights * residual) ** 2).sum() / alone), 1.0)
