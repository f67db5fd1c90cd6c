"""Studies of all lines together."""

from typing import Annotated

from gridward.app.core.options.base import WHAT_IF, Otherwise
from gridward.app.core.options.quantities import Names
from gridward.engine import limits as limits

Lines = Annotated[Names | None, "Repeat to study only these.", Otherwise("all")]
FleetStation = Annotated[
    str | None, "One station for all lines.", Otherwise("each line's own, or the nearest"), WHAT_IF
]
