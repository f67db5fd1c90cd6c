"""The options of the fleet's studies."""

from typing import Annotated

from annotated_types import Le
from typing_extensions import TypedDict

from gridward.app.core.options.costs import CostOptions, PriceOptions, ServedOptions
from gridward.app.core.options.line import CascadeOptions, FailureOptions
from gridward.app.core.options.quantities import Length
from gridward.app.core.options.seed import Seed
from gridward.app.core.options.weather import ClimateOptions, WindOptions
from gridward.engine import limits


class DistanceOptions(TypedDict, total=False):
    """Choice of stations"""

    far_km: Annotated[Length, "Warn when a line is farther than this from its station (50)."]


class StationChoiceOptions(DistanceOptions, total=False):
    """Choice of stations"""

    station_years: Annotated[
        int, "Complete years that a station needs to be chosen (10).", Le(10_000)
    ]


class FleetCatalogueOptions(TypedDict, total=False):
    """Simulated years"""

    simulated_years: Annotated[
        int, "For the distribution of a year's loss (100,000).", Le(limits.MOST_FLEET_YEARS)
    ]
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
