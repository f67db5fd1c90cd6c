"""Which strategy is cheapest over a line's life."""

from typing import Annotated

from pydantic import Field

from gridward.app.core.options.base import WHAT_IF, Otherwise
from gridward.app.core.options.costs import CostOptions, LoadLostMw, PeopleServed
from gridward.app.core.options.grid_supply import GridPriceOptions
from gridward.app.core.options.towers import FailureOptions, SamplingOptions
from gridward.app.core.options.weather import ClimateOptions
from gridward.app.core.study import OnThreads, Study
from gridward.app.studies.line import LineStation
from gridward.engine import limits as limits
from gridward.schema.results.line import LineCompare


class Params(
    OnThreads, CostOptions, GridPriceOptions, ClimateOptions, FailureOptions, SamplingOptions
):
    """Which strategy is cheapest over the line's life.

    `station`, `people` and `load_mw` default to the line's row in `lines`. With `grid`, the load
    is what that grid sheds without the line. With `renewal`, fallen towers are rebuilt as new.
    """

    line: str = Field(kw_only=False)
    station: LineStation = None
    people: PeopleServed = None
    load_mw: LoadLostMw = None
    strategies: Annotated[
        list[str] | None, "Repeat to compare only these.", Otherwise("all"), WHAT_IF
    ] = None
    renewal: Annotated[bool, "Rebuild fallen towers as new. Uses the catalogue.", WHAT_IF] = False


STUDY = Study(Params, LineCompare)
