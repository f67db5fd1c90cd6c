"""The options of every study that scores assets' health."""

from typing import Annotated

from gridward.app.core.instants import Moment
from gridward.app.core.options.base import Options, Otherwise


class HealthOptions(Options):
    """Condition"""

    as_of: Annotated[
        Moment | None, "The day of the ages and scores. Later records wait.", Otherwise("today")
    ] = None
