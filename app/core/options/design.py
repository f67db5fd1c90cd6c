"""The options of the design checks."""

from typing import Annotated, Literal

from typing_extensions import TypedDict

from gridward.app.core.options.costs import CostOptions
from gridward.app.core.options.quantities import WindMultiplier
from gridward.app.core.options.weather import StationFitOptions

Subject = Literal["tower", "span", "clearance", "line"]


class DesignFitOptions(StationFitOptions, total=False):
    """Wind climate"""

    wind_multiplier: Annotated[
        WindMultiplier, "Multiplies every wind speed, as in 1.05 for 5% more wind (1)."
    ]


class ObservedOptions(TypedDict, total=False):
    """The line's outages"""

    start: Annotated[str, "The first day that the log covers (where it begins)."]
    end: Annotated[str, "The day after its last (where it ends)."]
    cause: Annotated[list[str], "Count only outages with this cause. Repeat for several (all)."]


class DesignOptions(DesignFitOptions, ObservedOptions):
    pass


class DesignLineOptions(DesignOptions, CostOptions):
    pass
