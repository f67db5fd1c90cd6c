"""The yearly risk of all lines, ranked."""

from typing import Annotated

from annotated_types import Le

from gridward.app.core.options.base import Options
from gridward.app.core.options.costs import CostOptions, ServedOptions
from gridward.app.core.options.quantities import Seed
from gridward.app.core.options.towers import FailureOptions
from gridward.app.core.options.weather import ClimateOptions, StationChoiceOptions
from gridward.app.core.study import OnCluster, OnThreads, Study
from gridward.app.studies.fleet import FleetStation, Lines
from gridward.engine import limits
from gridward.schema.results.fleet import FleetRisk


class FleetCatalogueOptions(Options):
    """Simulated years"""

    simulated_years: Annotated[
        int, "For the distribution of a year's loss.", Le(limits.MOST_FLEET_YEARS)
    ] = 100_000
    seed: Seed = 0


class Params(
    OnCluster,
    OnThreads,
    StationChoiceOptions,
    CostOptions,
    ServedOptions,
    FailureOptions,
    FleetCatalogueOptions,
    ClimateOptions,
):
    """Rank lines, sections and towers by expected loss, and give the value at risk (VaR).

    Each line takes `station`, or else its own, or else the nearest that is suitable. `scheduler`
    is the address of a Dask scheduler; the result is the same with or without one.
    """

    lines: Lines = None
    station: FleetStation = None


STUDY = Study(Params, FleetRisk)
