"""The options of the studies that fit curves to evidence."""

from typing import Annotated

from annotated_types import Le, MaxLen
from typing_extensions import TypedDict

from gridward.app.core.options.line import FailureOptions
from gridward.app.core.options.quantities import Factor, Fraction, WindMs
from gridward.app.core.options.weather import ClimateOptions


class TrialOptions(TypedDict, total=False):
    """Fit"""

    added_dispersion: Annotated[
        list[Factor],
        "For scatter that the trials leave out, as of strength. Repeat for several.",
        MaxLen(1000),
    ]
    confidence: Annotated[Fraction, "The level of the intervals (0.95)."]


class HistoryOptions(TypedDict, total=False):
    """Outages and wind"""

    start: Annotated[str, "The first day that the log covers (its first outage)."]
    end: Annotated[str, "The day after the last that it covers (its last outage)."]
    timezone: Annotated[str, "Of those two (UTC)."]
    cause: Annotated[list[str], "Count only outages with this cause. Repeat for several."]
    min_outage_seconds: Annotated[
        float, "Count only outages this long; 60 drops momentary ones (0).", Le(10**9)
    ]
    band_ms: Annotated[
        list[WindMs], "Where a wind band begins. Repeat for each (5 10 15 20 25).", MaxLen(1000)
    ]
    reach_minutes: Annotated[
        float, "A reading gives the wind this long before and after (30).", Le(1_000_000)
    ]


class WindOutageOptions(HistoryOptions, ClimateOptions, FailureOptions):
    pass
