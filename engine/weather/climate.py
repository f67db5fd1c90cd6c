"""A site's wind climate, in the form that the line engine takes."""

import math
from dataclasses import dataclass
from typing import Literal, Self, get_args

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats, Ints
from gridward.engine.errors import InputError

StormRate = Literal["poisson", "annual-maximum"]


def rate_of_return_period(years: ArrayLike) -> Floats:
    """Storms a year above the level that one yearly maximum in `years` exceeds."""
    periods = np.asarray(years, dtype=float)
    if not np.all(np.isfinite(periods) & (periods > 1)):
        raise InputError(f"A return period must be longer than 1 year, not {periods.tolist()}.")
    rate: Floats = -np.log1p(-1 / periods)
    return rate


@dataclass(frozen=True, kw_only=True)
class Gumbel:
    """The distribution of the yearly maximum wind speed."""

    loc_ms: float
    scale_ms: float

    def __post_init__(self) -> None:
        for name, value in (("location", self.loc_ms), ("scale", self.scale_ms)):
            if not 0 < value < math.inf:
                raise InputError(f"The Gumbel {name} must be a speed above 0 m/s, not {value}.")

    def return_level_ms(self, years: ArrayLike) -> Floats:
        """The speed that a year's maximum exceeds with a chance of 1 in `years`.

        >>> print(Gumbel(loc_ms=17, scale_ms=2).return_level_ms(50).round(2))
        24.8
        """
        return self.loc_ms - self.scale_ms * np.log(rate_of_return_period(years))


@dataclass(frozen=True, kw_only=True, eq=False)
class Storms:
    """Storms as readings laid end to end: storm `i` holds `offsets[i]:offsets[i + 1]`."""

    offsets: Ints
    speed_ms: Floats
    direction_deg: Floats
    ice_mm: Floats
    duration_minutes: Floats
    """How long each reading stands for."""
    weight: Floats
    """Each storm's chance of being picked; the weights sum to 1."""

    def __post_init__(self) -> None:
        if len(self.weight) == 0:
            raise InputError("A climate needs at least one storm.")
        readings = len(self.speed_ms)
        if {len(self.direction_deg), len(self.ice_mm), len(self.duration_minutes)} != {readings}:
            raise InputError("Every storm reading needs a speed, a direction, ice and a duration.")
        if (
            len(self.offsets) != len(self.weight) + 1
            or (self.offsets[0], self.offsets[-1]) != (0, readings)
            or np.any(np.diff(self.offsets) <= 0)
        ):
            raise InputError(
                "Storm offsets must rise from 0 to the number of readings, one step a storm."
            )
        _require(self.speed_ms, self.speed_ms >= 0, "speed must be 0 m/s or more")
        _require(self.peak_ms, self.peak_ms > 0, "peak must be above 0 m/s")
        _require(self.direction_deg, True, "direction must be a number of degrees")
        _require(self.ice_mm, self.ice_mm >= 0, "ice must be 0 mm or more")
        _require(self.duration_minutes, self.duration_minutes > 0, "readings must last some time")
        _require(self.weight, self.weight >= 0, "weight must be 0 or more")
        if not math.isclose(self.weight.sum(), 1, rel_tol=1e-6):
            raise InputError(f"The storms' weights must sum to 1, not {self.weight.sum():g}.")

    @classmethod
    def from_readings(
        cls,
        *,
        speed_ms: ArrayLike,
        direction_deg: ArrayLike,
        storm_id: ArrayLike | None = None,
        ice_mm: ArrayLike = 0.0,
        duration_minutes: ArrayLike = 10.0,
        weight: ArrayLike | None = None,
    ) -> Self:
        """Group readings by `storm_id`; without ids, each reading is a storm.

        A single number stands for every reading. Storms come in the order of their sorted ids,
        as must `weight`, which has one value a storm, on any scale (default: all equal).

        >>> storms = Storms.from_readings(
        ...     storm_id=["a", "b", "a"], speed_ms=[12, 20, 16], direction_deg=270, weight=[3, 1]
        ... )
        >>> storms.peak_ms.tolist(), storms.weight.tolist()
        ([16.0, 20.0], [0.75, 0.25])
        """
        columns = [
            np.atleast_1d(np.asarray(column, dtype=float))
            for column in (speed_ms, direction_deg, ice_mm, duration_minutes)
        ]
        ids = np.arange(max(map(len, columns))) if storm_id is None else np.atleast_1d(storm_id)
        if any(column.shape not in ((1,), ids.shape) for column in columns):
            raise InputError("Give each storm column one value a reading, or one value for all.")
        order = np.argsort(ids, kind="stable")
        speed, direction, ice, duration = (np.broadcast_to(c, ids.shape)[order] for c in columns)
        _, sizes = np.unique(ids, return_counts=True)
        weights = np.ones(len(sizes)) if weight is None else np.asarray(weight, dtype=float)
        if weights.shape != sizes.shape:
            raise InputError(f"There are {len(sizes)} storms but {weights.size} weights.")
        _require(weights, weights >= 0, "weight must be 0 or more")
        if len(weights) and not weights.any():
            raise InputError("At least one storm needs a weight above 0.")
        return cls(
            offsets=np.concatenate(([0], np.cumsum(sizes))),
            speed_ms=speed,
            direction_deg=direction,
            ice_mm=ice,
            duration_minutes=duration,
            weight=weights / weights.sum(),
        )

    def __len__(self) -> int:
        return len(self.weight)

    @property
    def peak_ms(self) -> Floats:
        return np.maximum.reduceat(self.speed_ms, self.offsets[:-1])


def _require(values: Floats, in_range: ArrayLike, rule: str) -> None:
    wrong = ~(np.isfinite(values) & np.asarray(in_range))
    if wrong.any():
        raise InputError(f"A storm's {rule}; found {values[wrong][0]:g}.")


@dataclass(frozen=True, kw_only=True, eq=False)
class Climate:
    """How often storms reach each peak speed, and what they look like."""

    annual_maximum: Gumbel
    storms: Storms
    storm_rate: StormRate = "poisson"
    threshold_ms: float = 15.0
    """Storms that peak below this are not counted."""

    def __post_init__(self) -> None:
        if self.storm_rate not in get_args(StormRate):
            raise InputError(
                f'"{self.storm_rate}" is not a storm rate. Choose poisson or annual-maximum.'
            )
        if not 0 < self.threshold_ms < math.inf:
            raise InputError(f"The storm threshold must be above 0 m/s, not {self.threshold_ms}.")

    def rate_above(self, speed_ms: ArrayLike) -> Floats:
        """Storms a year that peak above each speed, whatever the threshold."""
        gumbel = self.annual_maximum
        with np.errstate(over="ignore"):
            rate: Floats = np.exp(
                (gumbel.loc_ms - np.asarray(speed_ms, dtype=float)) / gumbel.scale_ms
            )
        return rate if self.storm_rate == "poisson" else -np.expm1(-rate)

    def speed_at_rate(self, per_year: ArrayLike) -> Floats:
        """The inverse of `rate_above`; infinite at the ends of its range."""
        rate = np.asarray(per_year, dtype=float)
        highest = math.inf if self.storm_rate == "poisson" else 1.0
        if not np.all((rate >= 0) & (rate <= highest)):
            raise InputError(f"The {self.storm_rate} storm rate runs from 0 to {highest:g} a year.")
        with np.errstate(divide="ignore"):
            poisson_rate: Floats = rate if self.storm_rate == "poisson" else -np.log1p(-rate)
            return self.annual_maximum.loc_ms - self.annual_maximum.scale_ms * np.log(poisson_rate)
