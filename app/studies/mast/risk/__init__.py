"""How often masts fail, and whether their sites are windier than they were designed for."""

from typing import Annotated

from annotated_types import Le
from pydantic import Field

from gridward.app.core.options.base import Flag, Options, Otherwise
from gridward.app.core.options.quantities import Names, WindMs
from gridward.app.core.options.weather import StationFitOptions
from gridward.app.core.study import Study, StudyParams
from gridward.engine import limits
from gridward.schema.results.masts import MastRisk


class DesignWindOptions(Options):
    """Design wind"""

    coastal_wind_ms: Annotated[
        WindMs | None, "Of masts in the coastal zone.", Otherwise("33, as in Greece")
    ] = None
    inland_wind_ms: Annotated[
        WindMs | None, "Of masts in the inland zone.", Otherwise("27, as in Greece")
    ] = None
    design_wind_ms: Annotated[WindMs | None, "Of masts that have neither a zone nor their own."] = (
        None
    )


class Params(StudyParams, DesignWindOptions, StationFitOptions):
    """How often each mast fails, and its 50-year wind against the design wind."""

    masts: Annotated[Names | None, "Only these.", Otherwise("all"), Flag(metavar="[MAST]...")] = (
        Field(default=None, kw_only=False)
    )
    years: Annotated[
        float, "The horizon of the chance of failure.", Le(limits.MOST_HORIZON_YEARS)
    ] = 50


STUDY = Study(Params, MastRisk)
