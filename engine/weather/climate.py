"""A site's wind climate, in the form that the line engine takes."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from gridward.engine.arrays import Floats, Ints

StormRate = Literal["poisson", "annual-maximum"]


@dataclass(frozen=True, kw_only=True)
class Gumbel:
    """The law of the yearly maximum wind speed."""

    loc_ms: float
    scale_ms: float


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

    def __len__(self) -> int:
        return len(self.weight)

    @property
    def peak_ms(self) -> Floats:
        return np.maximum.reduceat(self.speed_ms, self.offsets[:-1])


@dataclass(frozen=True, kw_only=True, eq=False)
class Climate:
    """How often storms reach each peak speed, and what they look like."""

    annual_maximum: Gumbel
    storms: Storms
    storm_rate: StormRate = "poisson"
    threshold_ms: float = 15.0
    """Storms that peak below this are not counted."""
