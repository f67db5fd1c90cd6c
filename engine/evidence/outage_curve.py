"""A line's outage rate against the wind: calm rate + wind rate · (speed / 15 m/s) ^ exponent.

Outages are a Poisson process. Its likelihood is that of their number, times that of their speeds,
which depends only on the exponent and on the wind's share of the outages. Those two are searched
on a grid, which cannot fail to converge, and gives profile-likelihood intervals as well.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtri, lambertw

from gridward.engine.arrays import Floats
from gridward.engine.evidence.history import WindHistory
from gridward.engine.line.checks import require_fraction
from gridward.engine.reliability import Estimate

REFERENCE_SPEED_MS = 15.0
FEWEST_OUTAGES = 10
FEWEST_WIND_OUTAGES = 5
EXPONENTS = (1.0, 30.0)

_GRID_POINTS = 61
_REGION_ZOOMS, _PEAK_ZOOMS = 3, 4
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
    curve: OutageCurve | None
    """Only if the finding is "fitted"."""
    wind_outages: Estimate | None
    """How many of the counted outages the wind is expected to bring. None without a curve."""
    dispersion: float
    """How much more the weekly counts scatter than independent outages would; at least 1."""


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
    def __init__(self, history: WindHistory) -> None:
        self.ratio = history.speed_ms / REFERENCE_SPEED_MS
        self.hours, self.outages = history.exposure_hours, history.outages()

    def mean_power(self, exponent: Floats | float) -> Floats:
        powers = self.ratio ** np.asarray(exponent)[..., None]
        return np.asarray(powers @ self.hours / self.hours.sum())

    def on(self, turns: ArrayLike, log_exponents: ArrayLike) -> _Grid:
        """Between two ends on each axis. A rate that ignores the wind has 0."""
        turn, log_exponent = (
            np.linspace(*np.asarray(e), _GRID_POINTS) for e in (turns, log_exponents)
        )
        exponent, seen = np.exp(log_exponent), self.outages > 0
        relative = self.ratio[seen] ** exponent[:, None] / self.mean_power(exponent)[:, None]
        rows = [
            np.log(np.maximum(1 - share + share * relative, 1e-300)) @ self.outages[seen]
            for share in np.sin(turn) ** 2
        ]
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
        mean_rate = outages / self.hours.sum()
        distinct, which = np.unique(exponent, return_inverse=True)
        wind_rate = mean_rate * share / self.mean_power(distinct)[which]
        return np.column_stack([mean_rate * (1 - share), wind_rate, exponent])


def fit_outage_curve(history: WindHistory, *, confidence: float = 0.95) -> OutageFit:
    """Maximum likelihood. There is no curve unless the history clearly shows one."""
    require_fraction("The confidence", confidence)
    count = len(history.outage_reading)
    flat = np.ones(len(history.speed_ms))
    dispersion = _dispersion(history, flat * count / max(history.hours.sum(), 1e-300), flat)
    if count < FEWEST_OUTAGES:
        return _no_curve("too few outages", dispersion)
    if len(history.speed_ms) < 3:
        return _no_curve("no clear wind effect", dispersion)

    likelihood = _Likelihood(history)
    whole = likelihood.on([0, np.pi / 2], np.log(EXPONENTS))
    top = likelihood.zoomed(whole, drop=0, times=_PEAK_ZOOMS)
    (share, exponent), highest = top.peak, float(top.log_likelihood.max())
    best = likelihood.curves(np.array([share]), np.array([exponent]), np.array([float(count)]))
    by_wind = best[0, 1] * likelihood.ratio**exponent
    rate = best[0, 0] + by_wind
    dispersion = max(
        _dispersion(history, rate, weight) for weight in (flat, by_wind / np.maximum(rate, 1e-300))
    )
    if 2 * highest / dispersion < _WIND_EFFECT_DEVIANCE:
        return _no_curve("no clear wind effect", dispersion)
    if share * count / dispersion < FEWEST_WIND_OUTAGES:
        return _no_curve("too few outages", dispersion)

    drop = dispersion * float(chdtri(1, 1 - confidence)) / 2
    region = likelihood.zoomed(whole, drop=drop, times=_REGION_ZOOMS)
    spare = region.log_likelihood - max(highest, region.log_likelihood.max()) + drop
    rows, columns = np.nonzero(spare > 0)
    shares = np.concatenate([[share], np.tile(np.sin(region.turn[rows]) ** 2, 2)])
    exponents = np.concatenate([[exponent], np.tile(np.exp(region.log_exponent[columns]), 2)])
    totals = np.concatenate([[count], *_poisson_range(count, spare[rows, columns])])
    plausible = likelihood.curves(shares, exponents, totals)

    def estimate(values: Floats, limits: tuple[float, ...] = ()) -> Estimate:
        low, high = (
            None if np.isclose(end, limits).any() else float(end)
            for end in (values.min(), values.max())
        )
        return Estimate(value=float(values[0]), low=low, high=high, confidence=confidence)

    return OutageFit(
        finding="fitted",
        curve=OutageCurve(
            calm_per_hour=estimate(plausible[:, 0]),
            wind_per_hour=estimate(plausible[:, 1]),
            exponent=estimate(exponents, EXPONENTS),
            _plausible=plausible,
        ),
        wind_outages=estimate(shares * totals),
        dispersion=dispersion,
    )


def _no_curve(finding: Finding, dispersion: float) -> OutageFit:
    return OutageFit(finding=finding, curve=None, wind_outages=None, dispersion=dispersion)


def _poisson_range(count: int, drop: Floats) -> list[Floats]:
    """The two means at which the log-likelihood of a count is `drop` below its best."""
    argument = -np.exp(-1 - np.maximum(drop / count, 1e-12))
    return [-count * lambertw(argument, branch).real for branch in (0, -1)]


def _dispersion(history: WindHistory, rate_per_hour: Floats, weight: Floats) -> float:
    """The scatter of the weighted weekly counts about their fit, over that of lone outages."""
    of_outages = weight[history.level[history.outage_reading]]
    if not (alone := of_outages @ of_outages):
        return 1.0
    expected = np.bincount(history.week, history.hours * (weight * rate_per_hour)[history.level])
    seen = np.bincount(history.week[history.outage_reading], of_outages, len(expected))
    return max(float(((seen - expected) ** 2).sum() / alone), 1.0)
