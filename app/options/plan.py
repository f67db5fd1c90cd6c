"""The options of a plan."""

from gridward.app.options.costs import CostOptions, ServedOptions
from gridward.app.options.fleet import StationChoiceOptions
from gridward.app.options.grid_shed import GridPriceOptions
from gridward.app.options.line import FailureOptions
from gridward.app.options.weather import ClimateOptions


class PlanOptions(
    ServedOptions,
    CostOptions,
    GridPriceOptions,
    StationChoiceOptions,
    ClimateOptions,
    FailureOptions,
):
    pass
