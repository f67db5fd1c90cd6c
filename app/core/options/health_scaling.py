"""The options that scale the health model's failure rates to the outage log."""

from typing import Annotated

from annotated_types import Ge, Le

from gridward.app.core.instants import Moment
from gridward.app.core.options.base import FROM_BASIS, WHAT_IF, Otherwise
from gridward.app.core.options.health import HealthOptions
from gridward.app.core.options.outages import Causes
from gridward.app.core.options.quantities import Names


class ScalingOptions(HealthOptions):
    """Scaling to the outage log"""

    unscaled: Annotated[bool, "Keep the tables' failure rates, whatever the log says.", WHAT_IF] = (
        False
    )
    cause: Causes = None
    outside_cause: Annotated[
        Names | None,
        "A cause of failures that no work prevents. Repeat for several.",
        Otherwise("weather, animals, trees, people and other equipment"),
    ] = None
    start: Annotated[
        Moment | None, "The log's first day.", Otherwise("its first outage's"), FROM_BASIS
    ] = None
    end: Annotated[
        Moment | None, "The day after its last.", Otherwise("where it ends"), FROM_BASIS
    ] = None
    timezone: Annotated[str, "Of those two.", FROM_BASIS] = "UTC"
    momentary_seconds: Annotated[
        float, "Shorter outages are momentary, not failures.", Ge(0), Le(86_400), FROM_BASIS
    ] = 60
