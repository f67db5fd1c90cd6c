"""The options of the wind climate and of its fit."""

from typing import Annotated, Literal

from typing_extensions import TypedDict

from gridward.app.options.seed import Seed


class ConversionOptions(TypedDict, total=False):
    """Wind climate"""

    as_measured: Annotated[bool, "Do not convert speeds to 10-minute means at 10 m."]
    height_exponent: Annotated[float, "Of the wind's rise with height (0.2)."]
    hourly_factor: Annotated[float, "A 10-minute mean over an hourly one (1.06)."]
    gust_factor: Annotated[float, "A gust over a 10-minute mean (1.4)."]


class YearlyMaximaOptions(TypedDict, total=False):
    """Wind climate"""

    min_coverage: Annotated[float, "The share of its readings that a year needs (0.9)."]
    year_start_month: Annotated[int, "The month in which a storm year starts (1)."]
    confidence: Annotated[float, "The level of the intervals (0.95)."]


class StationFitOptions(ConversionOptions, YearlyMaximaOptions):
    """Wind climate"""


class WindOptions(ConversionOptions, total=False):
    """Wind climate"""

    wind_multiplier: Annotated[float, "For a climate scenario: multiplies every wind speed (1)."]
    assume_liquid: Annotated[bool, "Count precipitation of unknown form in frost as freezing rain."]


class ClimateOptions(WindOptions, YearlyMaximaOptions, total=False):
    """Wind climate"""

    storm_rate: Annotated[
        Literal["poisson", "annual-maximum"], "How the Gumbel law gives storms a year (poisson)."
    ]
    threshold_ms: Annotated[float, "Storms that peak below this do not count (15)."]
    storm_speed_ms: Annotated[float, "Readings from this speed make up storms (10)."]
    storm_gap_hours: Annotated[float, "A longer lull ends a storm (24)."]


class FitOptions(TypedDict, total=False):
    """Fit"""

    method: Annotated[
        Literal["gumbel", "moments", "gev", "peaks"],
        "Gumbel by likelihood or by moments, GEV, or peaks over a threshold (gumbel).",
    ]
    peaks_threshold_ms: Annotated[float, "For peaks (one that three storms a year exceed)."]
    return_periods_years: Annotated[list[float], "Repeat for each period to report (2 to 500)."]
    bootstrap_samples: Annotated[int, "For the intervals (2000)."]
    seed: Seed


class HazardFitOptions(ClimateOptions, FitOptions):
    pass
