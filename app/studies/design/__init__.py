"""Checks of towers, spans, clearances and lines from their design data."""

from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from gridward.app.core.options.base import FROM_BASIS, Flag, Otherwise
from gridward.app.core.options.outages import Causes, LogOptions
from gridward.app.core.options.quantities import WindMultiplier
from gridward.app.core.options.weather import StationFitOptions
from gridward.engine import limits as limits

Subject = Literal["tower", "span", "clearance", "line"]


def _content(description: Any) -> dict[str, Any]:
    """A result keeps what the file said, so that it can be computed again without the file."""
    from gridward.app.studies.design.description import Sheet

    return Sheet(description).values


Description = Annotated[Any, BeforeValidator(_content)]
"""The path of a TOML file, or its content as a mapping."""
DESCRIPTION_FILE = Flag("file", type=Path)
DesignedLine = Annotated[str | None, "Take what the register knows of this line."]
DesignStation = Annotated[
    str | None, "The weather station.", Otherwise("the description's wind, or the line's")
]


class DesignFitOptions(StationFitOptions):
    """Wind climate"""

    wind_multiplier: Annotated[
        WindMultiplier, "Multiplies every wind speed, as in 1.05 for 5% more wind.", FROM_BASIS
    ] = 1


class ObservedOptions(LogOptions):
    """The line's outages"""

    cause: Causes = None


class DesignOptions(DesignFitOptions, ObservedOptions):
    pass
