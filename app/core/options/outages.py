"""The options that select from the outage log."""

from typing import Annotated

from annotated_types import Ge, Gt, Le
from pydantic import Field

from gridward.app.core.instants import Moment
from gridward.app.core.options.base import OTHER_MEASURE, WHAT_IF, Options, Otherwise
from gridward.app.core.options.quantities import Fraction, Names

Confidence = Annotated[Fraction, "The level of the intervals.", Gt(0)]
Causes = Annotated[
    Names | None, "Count only outages with this cause. Repeat for several.", Otherwise("all")
]
ShortestOutage = Annotated[
    float, "Count only outages this long; 60 drops momentary ones.", Ge(0), Le(10**9)
]


class PeriodOptions(Options):
    """Window"""

    section = "outages"

    start: Annotated[Moment | None, "The window's first day.", Otherwise("the log's first")] = None
    end: Annotated[Moment | None, "The day after its last.", Otherwise("where the log ends")] = None
    as_of: Annotated[Moment | None, "When the data end. Open outages count up to it."] = None
    timezone: Annotated[str, "Of those three, and of the days that events belong to."] = "UTC"


class LogOptions(PeriodOptions):
    """Window"""

    section = "outages"

    momentary_seconds: Annotated[
        float, "Shorter outages are momentary, not failures.", Ge(0), Le(86_400)
    ] = 60


class WindowOptions(LogOptions):
    """Window"""

    confidence: Confidence = 0.95


class HistoryStationOptions(Options):
    """History of trips"""

    section = "outages"

    history_station: Annotated[
        str | None,
        "The station whose weather is joined to the outages of assets that have none.",
    ] = None


class TripOptions(HistoryStationOptions):
    """History of trips"""

    cause: Causes = None
    min_outage_seconds: ShortestOutage = 0
    history_start: Annotated[
        Moment | None, "Fit only on the log from this day.", Otherwise("all of it"), WHAT_IF
    ] = None
    history_end: Annotated[
        Moment | None, "And before this day.", Otherwise("all of it"), WHAT_IF
    ] = None


class FilterOptions(Options):
    """Selection"""

    asset_class: Annotated[Names | None, "Only this class. Repeat for several.", OTHER_MEASURE] = (
        None
    )
    substation: Annotated[Names | None, "Only this substation's assets.", OTHER_MEASURE] = None
    where: Annotated[
        Names | None,
        "As in insulation=oil|sf6, cause!=unknown, voltage_kv>=150 or month=7|8.",
        OTHER_MEASURE,
    ] = None


class AssetOptions(WindowOptions, FilterOptions):
    pass


class SelectionOptions(AssetOptions):
    """Selection"""

    by: Annotated[
        list[str], "A column of the register or the log, year, month, or all.", OTHER_MEASURE
    ] = Field(default=["asset_class"])
