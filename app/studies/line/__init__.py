"""Studies of a line."""

from typing import Annotated

from pydantic import Field

from gridward.app.core.options.base import WHAT_IF, Otherwise
from gridward.app.core.options.cyclones import CycloneClimateOptions
from gridward.app.core.options.towers import FailureOptions, SamplingOptions
from gridward.app.core.options.weather import FleetClimateOptions
from gridward.app.core.study import OnThreads

Strategy = Annotated[str | None, "Apply this strategy to the towers first.", WHAT_IF]


class AtStation(
    OnThreads, FleetClimateOptions, FailureOptions, SamplingOptions, CycloneClimateOptions
):
    line: str = Field(kw_only=False)
    station: Annotated[
        str | None, "The weather station.", Otherwise("the line's own, or the nearest"), WHAT_IF
    ] = None
