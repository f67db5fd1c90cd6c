"""The yearly risk of all lines, ranked."""

from typing import Annotated

from annotated_types import Le

from gridward.app.core.options.base import Options
from gridward.app.core.options.corrosion import YearsAheadOptions
from gridward.app.core.options.costs import CostOptions
from gridward.app.core.options.cyclones import CycloneClimateOptions
from gridward.app.core.options.quantities import Seed
from gridward.app.core.options.towers import FailureOptions
from gridward.app.core.options.weather import FleetClimateOptions
from gridward.app.core.study import OnCluster, OnThreads, Study
from gridward.app.studies.fleet import OverLines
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
    OverLines,
    CostOptions,
    FailureOptions,
    YearsAheadOptions,
    FleetCatalogueOptions,
    FleetClimateOptions,
    CycloneClimateOptions,
):
    """Rank lines, sections and towers by expected loss, and give the value at risk (VaR)."""


STUDY = Study(Params, FleetRisk)
