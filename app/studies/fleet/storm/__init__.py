"""One storm, past or forecast, over all lines."""

from typing import Annotated

from pydantic import Field

from gridward.app.core.options.base import Otherwise
from gridward.app.core.options.costs import PriceOptions, ServedOptions
from gridward.app.core.options.towers import CascadeOptions
from gridward.app.core.options.weather import DistanceOptions, WindOptions
from gridward.app.core.study import Study, StudyParams
from gridward.app.studies.fleet import FleetStation, Lines
from gridward.engine import limits as limits
from gridward.schema.results.fleet import FleetStorm


class Params(
    StudyParams, DistanceOptions, WindOptions, CascadeOptions, PriceOptions, ServedOptions
):
    """Which lines and towers one storm, past or forecast, is likely to bring down.

    Name a storm in `winds`, or give `start` and `end` to replay the stored weather.
    """

    storm: Annotated[str | None, "An imported storm or forecast, of the kind winds."] = Field(
        default=None, kw_only=False
    )
    start: Annotated[str | None, "Replay the stored weather from this time."] = None
    end: Annotated[str | None, "Up to this time."] = None
    timezone: Annotated[str | None, "Of those two.", Otherwise("UTC")] = None
    lines: Lines = None
    station: FleetStation = None


STUDY = Study(Params, FleetStorm)
