"""Studies of a line."""

from typing import Annotated

from gridward.app.core.options.base import WHAT_IF, Otherwise
from gridward.engine import limits as limits

LineStation = Annotated[str | None, "The weather station.", Otherwise("the line's own"), WHAT_IF]
Strategy = Annotated[str | None, "Apply this strategy to the towers first.", WHAT_IF]
