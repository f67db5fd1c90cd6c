"""The options of the wind climate, and of the choice of stations."""

from typing import Annotated, Literal

from annotated_types import Le

from gridward.app.core.options.base import Options, Otherwise
from gridward.app.core.options.quantities import Hours, Length, Share, WindMs, WindMultiplier


class ConversionOptions(Options):
    """Wind climate"""

    section = "hazard"

    as_measured: Annotated[bool, "Do not convert speeds to 10-minute means at 10 m."] = False
    height_exponent: Annotated[Share, "Of the wind's rise with height."] = 0.2
    hourly_factor: Annotated[float, "A 10-minute mean over an hourly one.", Le(2)] = 1.06
    gust_factor: Annotated[float, "A gust over a 10-minute mean.", Le(3)] = 1.4


class YearlyMaximaOptions(Options):
    """Wind climate"""

    section = "hazard"

    min_coverage: Annotated[Share, "The share of its readings that a year needs."] = 0.9
    year_start_month: Annotated[int, "The month in which a storm year starts.", Le(12)] = 1
    confidence: Annotated[float, "The level of the intervals.", Le(0.999)] = 0.95


class StationFitOptions(ConversionOptions, YearlyMaximaOptions):
    """Wind climate"""


class WindOptions(ConversionOptions):
    """Wind climate"""

    section = "hazard"

    wind_multiplier: Annotated[
        WindMultiplier, "For a climate scenario: multiplies every speed, as in 1.05 for 5% more."
    ] = 1
    assume_liquid: Annotated[
        bool, "Count precipitation of unknown form in frost as freezing rain."
    ] = False


class ClimateOptions(WindOptions, YearlyMaximaOptions):
    """Wind climate"""

    section = "hazard"

    storm_rate: Annotated[
        Literal["poisson", "annual-maximum"] | None,
        "How the Gumbel distribution gives storms a year.",
        Otherwise("the station's own, or poisson"),
    ] = None
    threshold_ms: Annotated[WindMs, "Storms that peak below this do not count."] = 15
    storm_speed_ms: Annotated[WindMs, "Readings from this speed make up storms."] = 10
    storm_gap_hours: Annotated[Hours, "A longer lull ends a storm."] = 24


class DistanceOptions(Options):
    """Choice of stations"""

    section = "hazard"

    far_km: Annotated[Length, "Warn when a tower is farther than this from its station."] = 50


class StationChoiceOptions(DistanceOptions):
    """Choice of stations"""

    section = "hazard"

    station_years: Annotated[
        int, "Complete years that a station needs to be chosen, and stations in common.", Le(10_000)
    ] = 10
    interpolate_stations: Annotated[
        bool, "On a line that names no station, each tower's climate is from the four nearest."
    ] = False


class FleetClimateOptions(StationChoiceOptions, ClimateOptions):
    pass
