"""One storm on one page."""

from typing import Annotated

from annotated_types import Ge, Gt, Le
from pydantic import Field

from gridward.app.core.options.base import Options, Otherwise
from gridward.app.core.options.outages import TripOptions
from gridward.app.core.options.quantities import Hours
from gridward.app.core.options.storms import FootprintOptions, WindErrorOptions
from gridward.app.core.options.towers import CascadeOptions
from gridward.app.core.options.weather import DistanceOptions
from gridward.app.core.study import Study
from gridward.app.studies.fleet import SomeLines
from gridward.engine import limits
from gridward.schema.results.briefing import StormBriefing


class CrewOptions(Options):
    """Crews"""

    crew_hours_per_tower: Annotated[
        Hours | None,
        "How long one crew takes to replace a fallen tower.",
        Otherwise("72, a stand-in"),
        Ge(1),
    ] = None
    restore_within_hours: Annotated[
        Hours | None, "By when all are to stand again.", Otherwise("the outage hours"), Gt(0)
    ] = None


class LoadOptions(Options):
    """Load at risk"""

    grid: Annotated[
        str | None, "Whose load is at risk.", Otherwise("the basis's, or the one with most links")
    ] = None
    trials: Annotated[
        int, "Of the storm over that grid. 0 leaves it out.", Ge(0), Le(limits.MOST_BRIEFING_TRIALS)
    ] = 400


class Params(
    SomeLines,
    CrewOptions,
    LoadOptions,
    TripOptions,
    DistanceOptions,
    FootprintOptions,
    WindErrorOptions,
    CascadeOptions,
):
    """One page on a storm: when it peaks, what it may trip and fell, and what to hold ready.

    An output that ends in .html is that page, to print. It needs no outage history and no grid.
    """

    storm: Annotated[str, "An imported storm or forecast, of any kind."] = Field(kw_only=False)
    since: Annotated[
        str | None,
        "The forecast to compare it with.",
        Otherwise("its last version, or the one before it in its source"),
    ] = None
    timezone: Annotated[str, "In which to give times, as in Europe/Berlin."] = "UTC"


STUDY = Study(Params, StormBriefing)
