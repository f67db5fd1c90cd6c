"""A line's outage rate against the wind: calm rate + wind rate · (speed / 15 m/s) ^ exponent.

Outages are a Poisson process. Its likelihood is that of their number, times that of their speeds,
which depends only on the exponent and on the wind's share of the outages. Those two are searched
on a grid, which cannot fail to converge, and gives profile-likelihood intervals as well. Weeks
are weighted for the scatter that a Poisson process lacks.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtri, lambertw

from gridward.engine.arrays import Bools, Floats
from gridward.engine.checks import require_fraction
from gridward.engine.evidence import scatter
from gridward.engine.evidence.history import WindHistory
from gridward.engine.reliability import Estimate

REFERENCE_SPEED_MS = 15.0
FEWEST_OUTAGES = 10
FEWEST_WIND_OUTAGES = 5
EXPONENTS = (1.0, 30.0)

_GRID_POINTS = 61
_REGION_ZOOMS, _PEAK_ZOOMS = 2, 3
_REWEIGHTINGS = 3
_WIND_EFFECT_DEVIANCE = float(chdtri(1, 0.01))
"""Chance alone passes this about once in a hundred; the confidence asked for does not move it."""

Finding = Literal["fitted", "no clear wind effect", "too few outages"]


@dataclass(frozen=True, kw_only=True, eq=False)
class OutageCurve:
    """Rates are per hour in service."""

    calm_per_hour: Estimate
    wind_per_hour: Estimate
    """What the wind adds at 15 m/s."""
    exponent: Estimate
    """An end is None where the history does not bound it within 1 to 30."""
    _plausible: Floats
    """Rows of calm rate, wind rate and exponent that the history allows, the best first."""

    def per_hour(self, speed_ms: ArrayLike) -> Floats:
        """The fitted outage rate at each speed."""
        return _rates(self._plausible[:1], speed_ms).ravel()

    def interval_per_hour(self, speed_ms: ArrayLike) -> tuple[Floats, Floats]:
        """Its lower and upper ends, speed by speed."""
        rates = _rates(self._plausible, speed_ms)
        return rates.min(axis=0), rates.max(axis=0)


def _rates(curves: Floats, speed_ms: ArrayLike) -> Floats:
    calm, wind, exponent = curves.T[:, :, None]
    return np.asarray(calm + wind * (np.atleast_1d(speed_ms) / REFERENCE_SPEED_MS) ** exponent)


@dataclass(frozen=True, kw_only=True, eq=False)
class OutageFit:
    finding: Finding
    curve: OutageCurve | None = None
    """Only if the finding is "fitted"."""
    wind_outages: Estimate | None = None
    """How many outages the curve puts down to the wind over the exposure."""
    separate_wind_outages: float = 0.0
    """How many independent ones they are worth."""
    bunching: float
    """Overdispersion, which multiplies the variance of every count; at least 1."""
    storm_variance: float = 0.0
    """Of the factor by which a week's wind brings more or fewer outages than the curve says."""

    def dispersion(self, history: WindHistory, among: Bools | bool = True) -> float:
        """The variance of the count at some of the history's speeds, over a Poisson count's."""
        if self.curve is None:
            return self.bunching
        rate = self.curve.per_hour(history.speed_ms)
        of_wind = scatter.weekly(history, among * (rate - self.curve.per_hour(0)))
        expected = max(float(history.exposure_hours @ (among * rate)), 1e-300)
        return self.bunching * (1 + self.storm_variance * float(of_wind @ of_wind) / expected)


@dataclass(frozen=True, kw_only=True, eq=False)
class _Grid:
    """The wind's share is the squared sine of `turn`, in which its error is about constant."""

    turn: Floats
    log_exponent: Floats
    log_likelihood: Floats

    @property
    def peak(self) -> tuple[float, float]:
        """The best share and exponent."""
        row, column = np.unravel_index(self.log_likelihood.argmax(), self.log_likelihood.shape)
        return float(np.sin(self.turn[row]) ** 2), float(np.exp(self.log_exponent[column]))


class _Likelihood:
    """Of the outages and hours of each week, times its weight."""

    def __init__(self, history: WindHistory, weights: Floats) -> None:
        self.ratio = history.speed_ms / REFERENCE_SPEED_MS
        weight, tripped = weights[history.week], history.outage_reading
        self.hours = np.bincount(history.level, weight * history.hours).astype(float)
        self.outages = np.bincount(history.level[tripped], weight[tripped], len(self.ratio))
        self.whole = self.on([0, np.pi / 2], np.log(EXPONENTS))
        self.top = self.zoomed(self.whole, drop=0, times=_PEAK_ZOOMS)
        self.best = self.curves(*np.array([[*self.top.peak, self.outages.sum()]]).T)

    @property
    def best_rates(self) -> tuple[Floats, Floats]:
        """The whole rate at each speed, and the wind's part."""
        calm, wind, exponent = self.best[0]
        by_wind = wind * self.ratio**exponent
        return calm + by_wind, by_wind

    def power_hours(self, exponent: Floats, hours: Floats) -> Floats:
        """The outages that a wind rate of 1 would bring, for each exponent."""
        distinct, which = np.unique(exponent, return_inverse=True)
        return np.asarray(self.ratio ** distinct[:, None] @ hours)[which]

    def on(self, turns: ArrayLike, log_exponents: ArrayLike) -> _Grid:
        """Between two ends on each axis. A rate that ignores the wind has 0."""
        turn, log_exponent = (
            np.linspace(low, high, _GRID_POINTS) for low, high in np.array([turns, log_exponents])
        )
        exponent, seen = np.exp(log_exponent), self.outages > 0
        mean_power = self.power_hours(exponent, self.hours) / self.hours.sum()
        relative = self.ratio[seen] ** exponent[:, None] / mean_power[:, None]
        outages, terms, rows = self.outages[seen], np.empty_like(relative), []
        for share in np.sin(turn) ** 2:  # in place, as this loop is most of a fit's time
            np.multiply(relative, share, out=terms)
            terms += 1 - share
            if share == 1:
                np.maximum(terms, 1e-300, out=terms)
            rows.append(np.log(terms, out=terms) @ outages)
        return _Grid(turn=turn, log_exponent=log_exponent, log_likelihood=np.array(rows))

    def zoomed(self, grid: _Grid, *, drop: float, times: int) -> _Grid:
        """A finer grid around the points that are within `drop` of the best."""
        for _ in range(times):
            near = np.nonzero(grid.log_likelihood >= grid.log_likelihood.max() - drop)
            ends = [
                axis[np.clip([index.min() - 3, index.max() + 3], 0, _GRID_POINTS - 1)]
                for axis, index in zip((grid.turn, grid.log_exponent), near, strict=True)
            ]
            grid = self.on(*ends)
        return grid

    def curves(self, share: Floats, exponent: Floats, outages: Floats) -> Floats:
        """Rows of calm rate, wind rate and exponent, for these expected numbers of outages."""
        calm = outages * (1 - share) / self.hours.sum()
        wind = outages * share / self.power_hours(exponent, self.hours)
        return np.column_stack([calm, wind, exponent])

    def plausible(self, *, drop: float) -> Floats:
        """The best curve, then curves on the edge of the region within `drop` of it."""
        region = self.zoomed(self.whole, drop=drop, times=_REGION_ZOOMS)
        spare = region.log_likelihood - self.top.log_likelihood.max() + drop
        rows, columns = np.nonzero(spare > 0)
        share, exponent = np.sin(region.turn[rows]) ** 2, np.exp(region.log_exponent[columns])
        totals = _poisson_range(float(self.outages.sum()), spare[rows, columns])
        return np.vstack([self.best, *(self.curves(share, exponent, total) for total in totals)])


def fit_outage_curve(history: WindHistory, *, confidence: float = 0.95) -> OutageFit:
    """Maximum likelihood. There is no curve unless the history clearly shows one."""
    require_fraction("The confidence", confidence)
    count, everything = len(history.outage_reading), np.ones(len(history.speed_ms))
    weights = np.ones(history.week.max(initial=-1) + 1)
    steady = everything * count / max(history.hours.sum(), 1e-300)
    about_steady = scatter.bunching(history, steady, everything, weights)
    if count < FEWEST_OUTAGES:
        return _no_curve("too few outages", about_steady)
    if len(history.speed_ms) < 3:
        return _no_curve("no clear wind effect", about_steady)

    likelihood, variance = _Likelihood(history, weights), 0.0
    for _ in range(_REWEIGHTINGS):
        found = scatter.storm_variance(history, *likelihood.best_rates)
        if found == variance:
            break
        variance = found
        weights = scatter.week_weights(history, *likelihood.best_rates, variance)
        likelihood = _Likelihood(history, weights)
    rate, by_wind = likelihood.best_rates
    parts = (everything, by_wind / np.maximum(rate, 1e-300))
    bunching = max(scatter.bunching(history, rate, part, weights) for part in parts)
    if 2 * likelihood.top.log_likelihood.max() / bunching < _WIND_EFFECT_DEVIANCE:
        return _no_curve("no clear wind effect", about_steady)
    if (separate := by_wind @ likelihood.hours / bunching) < FEWEST_WIND_OUTAGES:
        return _no_curve("too few outages", about_steady)

    plausible = likelihood.plausible(drop=bunching * float(chdtri(1, 1 - confidence)) / 2)
    calm, wind, exponent = plausible.T

    def estimate(values: Floats, limits: tuple[float, ...] = ()) -> Estimate:
        low, high = (
            None if np.isclose(end, limits).any() else float(end)
            for end in (values.min(), values.max())
        )
        return Estimate(value=float(values[0]), low=low, high=high, confidence=confidence)

    return OutageFit(
        finding="fitted",
        curve=OutageCurve(
            calm_per_hour=estimate(calm),
            wind_per_hour=estimate(wind),
            exponent=estimate(exponent, EXPONENTS),
            _plausible=plausible,
        ),
        wind_outages=estimate(wind * likelihood.power_hours(exponent, history.exposure_hours)),
        separate_wind_outages=float(separate),
        bunching=bunching,
        storm_variance=variance,
    )


def _no_curve(finding: Finding, bunching: float) -> OutageFit:
    return OutageFit(finding=finding, bunching=bunching)


def _poisson_range(count: float, drop: Floats) -> list[Floats]:
    """The two means at which the log-likelihood of a count is `drop` below its best."""
    argument = -np.exp(-1 - np.maximum(drop / count, 1e-12))
    return [-count * lambertw(argument, branch).real for branch in (0, -1)]
