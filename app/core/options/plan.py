"""The options of a plan."""

from gridward.app.core.options.costs import CostOptions, ServedOptions
from gridward.app.core.options.fleet import StationChoiceOptions
from gridward.app.core.options.grid_shed import GridPriceOptions
from gridward.app.core.options.line import FailureOptions
from gridward.app.core.options.weather import ClimateOptions


class PlanOptions(
    ServedOptions,
    CostOptions,
    GridPriceOptions,
    StationChoiceOptions,
    ClimateOptions,
    FailureOptions,
):
    pass
