"""The options of the wind climate and of its fit."""

from typing import Annotated, Literal

from annotated_types import Le, MaxLen
from typing_extensions import TypedDict

from gridward.app.core.options.quantities import Hours, Share, WindMs, WindMultiplier
from gridward.app.core.options.seed import Seed
from gridward.engine import limits


class ConversionOptions(TypedDict, total=False):
    """Wind climate"""

    as_measured: Annotated[bool, "Do not convert speeds to 10-minute means at 10 m."]
    height_exponent: Annotated[Share, "Of the wind's rise with height (0.2)."]
    hourly_factor: Annotated[float, "A 10-minute mean over an hourly one (1.06).", Le(2)]
    gust_factor: Annotated[float, "A gust over a 10-minute mean (1.4).", Le(3)]


class YearlyMaximaOptions(TypedDict, total=False):
    """Wind climate"""

    min_coverage: Annotated[Share, "The share of its readings that a year needs (0.9)."]
    year_start_month: Annotated[int, "The month in which a storm year starts (1).", Le(12)]
    confidence: Annotated[float, "The level of the intervals (0.95).", Le(0.999)]


class StationFitOptions(ConversionOptions, YearlyMaximaOptions):
    """Wind climate"""


class WindOptions(ConversionOptions, total=False):
    """Wind climate"""

    wind_multiplier: Annotated[
        WindMultiplier,
        "For a climate scenario: multiplies every speed, as in 1.05 for 5% more (1).",
    ]
    assume_liquid: Annotated[bool, "Count precipitation of unknown form in frost as freezing rain."]


class ClimateOptions(WindOptions, YearlyMaximaOptions, total=False):
    """Wind climate"""

    storm_rate: Annotated[
        Literal["poisson", "annual-maximum"],
        "How the Gumbel distribution gives storms a year (poisson).",
    ]
    threshold_ms: Annotated[WindMs, "Storms that peak below this do not count (15)."]
    storm_speed_ms: Annotated[WindMs, "Readings from this speed make up storms (10)."]
    storm_gap_hours: Annotated[Hours, "A longer lull ends a storm (24)."]


class FitOptions(TypedDict, total=False):
    """Fit"""

    method: Annotated[
        Literal["gumbel", "moments", "gev", "peaks"],
        "Gumbel by likelihood or by moments, GEV, or peaks over a threshold (gumbel).",
    ]
    peaks_threshold_ms: Annotated[WindMs, "For peaks (one that three storms a year exceed)."]
    return_periods_years: Annotated[
        list[Annotated[float, Le(10**9)]],
        "Repeat for each period to report (2 to 500).",
        MaxLen(1000),
    ]
    bootstrap_samples: Annotated[
        int, "For the intervals (2000).", Le(limits.MOST_BOOTSTRAP_SAMPLES)
    ]
    seed: Seed


class HazardFitOptions(ClimateOptions, FitOptions):
    pass
