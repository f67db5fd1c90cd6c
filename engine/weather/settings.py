"""The choices behind a hazard fit."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

from gridward.engine.errors import InputError
from gridward.engine.limits import MOST_BOOTSTRAP_SAMPLES
from gridward.engine.weather.climate import StormRate, rate_of_return_period

FitMethod = Literal["gumbel", "moments", "gev", "peaks"]


@dataclass(frozen=True, kw_only=True)
class HazardSettings:
    as_measured: bool = False
    """Convert no speed for height, averaging time or gusts."""
    height_exponent: float = 0.20
    hourly_factor: float = 1.06
    """An hourly mean times this is a 10-minute mean."""
    gust_factor: float = 1.4
    """A gust divided by this is a 10-minute mean."""

    min_coverage: float = 0.9
    year_start_month: int = 1

    method: FitMethod = "gumbel"
    """Gumbel by likelihood or by moments, GEV, or peaks over a threshold."""
    peaks_threshold_ms: float | None = None
    """By default, one that about three storms a year exceed."""
    return_periods_years: tuple[float, ...] = (2, 5, 10, 25, 50, 100, 150, 500)
    confidence: float = 0.95
    bootstrap_samples: int = 2000
    seed: int = 0

    storm_speed_ms: float = 10.0
    """Readings of at least this speed make up storms."""
    storm_gap_hours: float = 24.0
    assume_liquid: bool = False
    """Count precipitation of unknown or mixed form at or below 0 °C as freezing rain."""
    rose_sectors: int = 12

    storm_rate: StormRate = "poisson"
    threshold_ms: float = 15.0
    """The climate leaves out storms that peak below this."""

    def __post_init__(self) -> None:
        for label, value, lowest, highest in (
            ("height exponent", self.height_exponent, 0, 1),
            ("hourly factor", self.hourly_factor, 1, 2),
            ("gust factor", self.gust_factor, 1, 3),
            ("minimum coverage", self.min_coverage, 0, 1),
            ("first month of the year", self.year_start_month, 1, 12),
            ("confidence", self.confidence, 0.5, 0.999),
            ("number of bootstrap samples", self.bootstrap_samples, 100, MOST_BOOTSTRAP_SAMPLES),
            ("number of wind rose sectors", self.rose_sectors, 4, 72),
        ):
            if not lowest <= value <= highest:
                raise InputError(f"The {label} must be from {lowest} to {highest}, not {value}.")
        for label, amount in (
            ("threshold for peaks", self.peaks_threshold_ms),
            ("storm speed", self.storm_speed_ms),
            ("gap between storms", self.storm_gap_hours),
            ("storm threshold", self.threshold_ms),
        ):
            if amount is not None and not 0 < amount < math.inf:
                raise InputError(f"The {label} must be above 0, not {amount}.")
        for label, choice, choices in (
            ("fitting method", self.method, get_args(FitMethod)),
            ("storm rate", self.storm_rate, get_args(StormRate)),
        ):
            if choice not in choices:
                raise InputError(f'"{choice}" is not a {label}. Choose from {", ".join(choices)}.')
        if self.seed < 0:
            raise InputError(f"The seed must be 0 or more, not {self.seed}.")
        rate_of_return_period(self.return_periods_years)
