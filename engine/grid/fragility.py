"""From wind to each branch's chance of failing in an hour (Trakas, 2018, chapter 2)."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.special import ndtr

from gridward.engine.arrays import Bools, Floats
from gridward.engine.checks import require_not_negative, require_positive
from gridward.engine.errors import InputError
from gridward.engine.grid.network import Network


class HourlyCurve(Protocol):
    def probability(self, wind_ms: Floats) -> Floats:
        """Of failing within an hour of each wind."""


@dataclass(frozen=True)
class PointCurve:
    """Straight lines between (wind, probability) points: 0 below the first, level after the last.

    >>> PointCurve(((30, 0), (60, 1))).probability(np.array([29, 45, 70])).tolist()
    [0.0, 0.5, 1.0]
    """

    points: tuple[tuple[float, float], ...]

    def __post_init__(self) -> None:
        if len(self.points) < 2:
            raise InputError("A fragility curve needs at least two points.")
        for wind_ms, probability in self.points:
            require_not_negative("The wind at a point of the curve", wind_ms)
            if not 0 <= probability <= 1:
                raise InputError(
                    f"The curve's probability at {wind_ms:g} m/s is {probability:g}. "
                    "Give a fraction from 0 to 1."
                )
        for (wind_ms, probability), (next_ms, following) in zip(
            self.points, self.points[1:], strict=False
        ):
            if next_ms <= wind_ms:
                raise InputError(
                    f"The curve has {next_ms:g} m/s after {wind_ms:g} m/s. "
                    "Give each wind once, in rising order."
                )
            if following < probability:
                raise InputError(
                    f"The curve falls from {probability:g} at {wind_ms:g} m/s to {following:g} at "
                    f"{next_ms:g} m/s. More wind cannot be safer: check those points."
                )

    def probability(self, wind_ms: Floats) -> Floats:
        winds_ms, probabilities = np.array(self.points, float).T
        return np.interp(wind_ms, winds_ms, probabilities, left=0.0)


@dataclass(frozen=True, kw_only=True)
class LognormalCurve:
    """0 below the critical wind and 1 from the collapse wind. The defaults are a stand-in."""

    median_ms: float = 90.0
    dispersion: float = 0.15
    critical_ms: float = 45.0
    collapse_ms: float = 150.0

    def __post_init__(self) -> None:
        require_positive("The tower curve's median", self.median_ms)
        require_positive("The tower curve's dispersion", self.dispersion)
        require_not_negative("The tower curve's critical wind", self.critical_ms)
        if not self.critical_ms < self.median_ms < self.collapse_ms:
            raise InputError(
                f"The tower curve's median ({self.median_ms:g} m/s) must lie between its critical "
                f"wind ({self.critical_ms:g}) and its collapse wind ({self.collapse_ms:g}). "
                "Set those as well."
            )

    def probability(self, wind_ms: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            between = ndtr(np.log(wind_ms / self.median_ms) / self.dispersion)
        return np.select([wind_ms < self.critical_ms, wind_ms < self.collapse_ms], [0, between], 1)


@dataclass(frozen=True, kw_only=True)
class BranchFragility:
    """The curves of a circuit's conductors and of one tower. Both defaults are stand-ins."""

    conductor: HourlyCurve = PointCurve(((30.0, 0.0), (60.0, 1.0)))
    tower: HourlyCurve = LognormalCurve()
    fair_weather_probability: float = 0.0
    """An hour, for the conductors: their curve never goes below it."""
    span_m: float = 300.0
    """Gives the number of towers of a branch that has only a length."""

    def __post_init__(self) -> None:
        require_positive("The span", self.span_m)
        if not 0 <= self.fair_weather_probability <= 1:
            raise InputError(
                f"The fair-weather probability is {self.fair_weather_probability}. "
                "Give a fraction from 0 to 1."
            )


STAND_IN_FRAGILITY = BranchFragility()


@dataclass(frozen=True, kw_only=True, eq=False)
class FailureChances:
    """By [hour, branch]: the chance of failing in that hour, for a branch that works until then."""

    conductor: Floats
    towers: Floats
    shared_towers: tuple[str | None, ...] = ()
    """For each branch, if any share: a name that is the same for circuits on the same towers."""

    @property
    def branch(self) -> Floats:
        """By [hour, branch]: that either part fails."""
        return self.conductor + self.towers - self.conductor * self.towers

    @property
    def over_storm(self) -> Floats:
        """By branch: that it fails in any of the hours."""
        with np.errstate(divide="ignore"):
            return np.asarray(-np.expm1(np.log1p(-self.branch.clip(0, 1)).sum(axis=0)) + 0.0)


def failure_chances(
    network: Network, wind_ms: Floats, fragility: BranchFragility = STAND_IN_FRAGILITY
) -> FailureChances:
    """`wind_ms` is by [hour, branch]. Only overhead branches in service can fail.

    One whose towers cannot be counted (see `tower_counts`) fails by its conductors alone.
    """
    wind_ms = np.asarray(wind_ms, float)
    if wind_ms.ndim != 2 or wind_ms.shape[1] != len(network.branches):
        raise InputError("Give the wind as a row for each hour and a column for each branch.")
    if not (np.isfinite(wind_ms) & (wind_ms >= 0)).all():
        raise InputError("Every wind speed must be known, and 0 or more.")
    exposed = can_fail(network)
    towers = np.nan_to_num(tower_counts(network, span_m=fragility.span_m)) * exposed
    conductor = fragility.conductor.probability(wind_ms).clip(fragility.fair_weather_probability)
    with np.errstate(divide="ignore", invalid="ignore"):
        any_tower = -np.expm1(towers * np.log1p(-fragility.tower.probability(wind_ms)))
    return FailureChances(
        conductor=conductor * exposed, towers=np.where(towers > 0, any_tower, 0.0) + 0.0
    )


def can_fail(network: Network) -> Bools:
    """Wind spares cables and transformers."""
    branches = network.branches
    return np.logical_and(branches.in_service, [kind == "overhead" for kind in branches.kind])


def tower_counts(network: Network, *, span_m: float) -> Floats:
    """Each branch's own count, or else its length in spans; NaN if it has neither."""
    branches = network.branches
    spans = np.ceil(np.round(branches.length_km * 1000 / span_m, 9))
    return np.where(np.isnan(branches.towers), spans, branches.towers)


def branch_winds(network: Network, by_bus_ms: Floats) -> Floats:
    """From [hour, bus] to [hour, branch]: the higher of its ends' winds."""
    branches = network.branches
    return np.maximum(by_bus_ms[:, branches.from_bus], by_bus_ms[:, branches.to_bus])


def hourly_chances(so_far: Floats) -> Floats:
    """From the chance of having failed by the end of each hour, to that of failing in it.

    >>> hourly_chances(np.array([0.2, 0.6, 0.6, 1, 1])).round(9).tolist()
    [0.2, 0.5, 0.0, 1.0, 0.0]
    """
    before = np.concatenate([np.zeros_like(so_far[:1]), so_far[:-1]])
    chances = np.divide(so_far - before, 1 - before, out=np.zeros_like(so_far), where=before < 1)
    return chances.clip(0, 1)
