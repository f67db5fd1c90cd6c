"""The options of a plan."""

from typing import Annotated

from typing_extensions import TypedDict

from gridward.app.fleet_options import StationChoiceOptions
from gridward.app.grid_shed_options import GridPriceOptions
from gridward.app.options import ClimateOptions, CostOptions, FailureOptions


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
