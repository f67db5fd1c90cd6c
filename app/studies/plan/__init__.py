"""Planning a budget across the fleet."""

from typing import Annotated

from gridward.app.core.options.base import WHAT_IF, Otherwise
from gridward.app.core.options.costs import Budget, BudgetOptions, CostOptions, ServedOptions
from gridward.app.core.options.grid_supply import GridPriceOptions
from gridward.app.core.options.quantities import Names
from gridward.app.core.options.towers import FailureOptions
from gridward.app.core.options.weather import ClimateOptions, StationChoiceOptions
from gridward.app.core.study import OnThreads, Study
from gridward.app.studies.fleet import FleetStation, Lines
from gridward.engine import limits as limits
from gridward.schema.results.plan import Plan


class Params(
    OnThreads,
    BudgetOptions,
    ServedOptions,
    CostOptions,
    GridPriceOptions,
    StationChoiceOptions,
    ClimateOptions,
    FailureOptions,
):
    """What to strengthen across the fleet, within a budget.

    The treatments and their prices are those of the strategies, or of the named ones. Each line
    takes `station`, or else its own, or else the nearest that is suitable. With `grid`, the
    outages of the lines linked to it are priced by the load that it sheds.
    """

    budget: Budget
    lines: Lines = None
    station: FleetStation = None
    strategies: Annotated[
        Names | None, "Repeat to use only these ones' treatments.", Otherwise("all"), WHAT_IF
    ] = None


STUDY = Study(Params, Plan)
