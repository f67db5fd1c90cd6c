"""The options of the fleet's studies."""

from typing import Annotated

from typing_extensions import TypedDict

from gridward.app.options.costs import CostOptions, PriceOptions, ServedOptions
from gridward.app.options.line import CascadeOptions, FailureOptions
from gridward.app.options.seed import Seed
from gridward.app.options.weather import ClimateOptions, WindOptions


class DistanceOptions(TypedDict, total=False):
    """Choice of stations"""

    far_km: Annotated[float, "Warn when a line is farther than this from its station (50)."]


class StationChoiceOptions(DistanceOptions, total=False):
    """Choice of stations"""

    station_years: Annotated[int, "Complete years that a station needs to be chosen (10)."]


class FleetCatalogueOptions(TypedDict, total=False):
    """Simulated years"""

    simulated_years: Annotated[int, "For the law of a year's loss (100,000)."]
    seed: Seed


class FleetRiskOptions(
    StationChoiceOptions,
    FleetCatalogueOptions,
    CostOptions,
    ServedOptions,
    ClimateOptions,
    FailureOptions,
):
    pass


class FleetStormOptions(DistanceOptions, WindOptions, CascadeOptions, PriceOptions, ServedOptions):
    pass
