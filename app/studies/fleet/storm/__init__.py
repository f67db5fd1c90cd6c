"""One storm, past or forecast, over all lines."""

from typing import Annotated

from pydantic import Field

from gridward.app.core.instants import Moment
from gridward.app.core.options.storms import FootprintOptions, WindErrorOptions
from gridward.app.core.options.towers import CascadeOptions
from gridward.app.core.options.weather import DistanceOptions
from gridward.app.core.study import Study, StudyParams
from gridward.app.studies.fleet import OverLines
from gridward.schema.results.fleet_storm import FleetStorm


class OneStorm(StudyParams, FootprintOptions):
    storm: Annotated[str | None, "An imported storm or forecast, of any kind."] = Field(
        default=None, kw_only=False
    )
    start: Annotated[Moment | None, "Replay the stored weather from this time."] = None
    end: Annotated[Moment | None, "Up to this time."] = None
    timezone: Annotated[str, "Of those two."] = "UTC"


class Params(OneStorm, OverLines, DistanceOptions, WindErrorOptions, CascadeOptions):
    """Which lines and towers one storm, past or forecast, is likely to bring down.

    Name an imported storm, or give a period of the stored weather to replay.
    """


STUDY = Study(Params, FleetStorm)
