"""Lines' outage rates against the wind, beside the collapse rates that their curves give."""

from typing import Annotated

from annotated_types import Le, MaxLen
from pydantic import Field

from gridward.app.core.options.base import Flag, Options, Otherwise
from gridward.app.core.options.quantities import Names, WindMs
from gridward.app.core.options.towers import FailureOptions
from gridward.app.core.options.weather import ClimateOptions
from gridward.app.core.study import Study, StudyParams
from gridward.schema.results.evidence import WindOutages


class HistoryOptions(Options):
    """Outages and wind"""

    start: Annotated[
        str | None, "The first day that the log covers.", Otherwise("its first outage")
    ] = None
    end: Annotated[
        str | None, "The day after the last that it covers.", Otherwise("its last outage")
    ] = None
    timezone: Annotated[str | None, "Of those two.", Otherwise("UTC")] = None
    cause: Annotated[
        list[str] | None, "Count only outages with this cause. Repeat for several."
    ] = None
    min_outage_seconds: Annotated[
        float, "Count only outages this long; 60 drops momentary ones.", Le(10**9)
    ] = 0
    band_ms: Annotated[
        list[WindMs] | None,
        "Where a wind band begins. Repeat for each.",
        MaxLen(1000),
        Otherwise("5 10 15 20 25"),
    ] = None
    reach_minutes: Annotated[
        float, "A reading gives the wind this long before and after.", Le(1_000_000)
    ] = 30


class Params(StudyParams, HistoryOptions, ClimateOptions, FailureOptions):
    """Outage rates by wind band and a wind-outage curve, beside the modelled collapse rate."""

    lines: Annotated[Names | None, "Only these.", Otherwise("all"), Flag(metavar="[LINE]...")] = (
        Field(default=None, kw_only=False)
    )
    station: Annotated[str | None, "The weather station.", Otherwise("each line's own")] = None


STUDY = Study(Params, WindOutages)
