"""How often masts fail, and whether their sites are windier than they were designed for."""

from typing import Annotated

from annotated_types import Gt, Le
from pydantic import Field

from gridward.app.core.options.base import Flag, Options, Otherwise
from gridward.app.core.options.quantities import Names, WindMs
from gridward.app.core.options.weather import StationFitOptions
from gridward.app.core.study import Study, StudyParams
from gridward.engine import limits
from gridward.schema.results.masts import MastRisk

_DesignWind = Annotated[WindMs, Gt(0)]


class DesignWindOptions(Options):
    """Design wind"""

    # The basic wind speeds of the Greek annex to EN 1991-1-4.
    coastal_wind_ms: Annotated[_DesignWind, "Of the coastal zone; by default Greece's."] = 33
    inland_wind_ms: Annotated[_DesignWind, "Of the inland zone; by default Greece's."] = 27
    design_wind_ms: Annotated[_DesignWind | None, "Of masts without a zone or their own."] = None


class Params(StudyParams, DesignWindOptions, StationFitOptions):
    """How often each mast fails, and its 50-year wind against the design wind."""

    masts: Annotated[Names | None, "Only these.", Otherwise("all"), Flag(metavar="[MAST]...")] = (
        Field(default=None, kw_only=False)
    )
    years: Annotated[
        float, "The horizon of the chance of failure.", Gt(0), Le(limits.MOST_HORIZON_YEARS)
    ] = 50


STUDY = Study(Params, MastRisk)
