"""Lines' outage rates against the wind, beside the collapse rates that their curves give."""

from typing import Annotated

from annotated_types import Ge, Gt, Le, MaxLen
from pydantic import Field

from gridward.app.core.options.base import Flag, Otherwise
from gridward.app.core.options.outages import (
    Causes,
    HistoryStationOptions,
    PeriodOptions,
    ShortestOutage,
)
from gridward.app.core.options.quantities import Names, WindMs
from gridward.app.core.options.towers import FailureOptions
from gridward.app.core.options.weather import ClimateOptions, DistanceOptions
from gridward.app.core.study import Study, StudyParams
from gridward.schema.results.evidence import WindOutages


class HistoryOptions(PeriodOptions):
    """Outages and wind"""

    cause: Causes = None
    min_outage_seconds: ShortestOutage = 0
    band_ms: Annotated[
        list[Annotated[WindMs, Ge(0)]], "Where a wind band begins. Repeat for each.", MaxLen(1000)
    ] = Field(default=[5, 10, 15, 20, 25])
    reach_minutes: Annotated[
        float, "A reading gives the wind this long before and after.", Gt(0), Le(1_000_000)
    ] = 30


class Params(
    StudyParams,
    HistoryOptions,
    HistoryStationOptions,
    DistanceOptions,
    ClimateOptions,
    FailureOptions,
):
    """Outage rates by wind band and a wind-outage curve, beside the modelled collapse rate."""

    lines: Annotated[Names | None, "Only these.", Otherwise("all"), Flag(metavar="[LINE]...")] = (
        Field(default=None, kw_only=False)
    )
    station: Annotated[
        str | None, "The weather station.", Otherwise("each line's own, or the nearest")
    ] = None


STUDY = Study(Params, WindOutages)
