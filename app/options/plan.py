"""The options of a plan."""

from typing import Annotated

from typing_extensions import TypedDict

from gridward.app.options.costs import CostOptions
from gridward.app.options.fleet import StationChoiceOptions
from gridward.app.options.grid_shed import GridPriceOptions
from gridward.app.options.line import FailureOptions
from gridward.app.options.weather import ClimateOptions


class ServedOptions(TypedDict, total=False):
    """Lines with no people or load on record"""

    default_people: Annotated[float, "Who lose supply when such a line fails (nobody)."]
    default_load_mw: Annotated[float, "Or the load lost. Needs --value-of-lost-load-per-mwh."]


class PlanOptions(
    ServedOptions,
    CostOptions,
    GridPriceOptions,
    StationChoiceOptions,
    ClimateOptions,
    FailureOptions,
):
    pass
