"""Each asset's health, failure rate and risk."""

from typing import Annotated

from annotated_types import Ge, Le

from gridward.app.core.options.base import OTHER_MEASURE, Flag, Otherwise
from gridward.app.core.options.costs import ConsequenceOptions
from gridward.app.core.options.health_scaling import ScalingOptions
from gridward.app.core.options.outages import Confidence
from gridward.app.core.options.quantities import Names
from gridward.app.core.study import Study, StudyParams
from gridward.engine import limits
from gridward.schema.results.health import Health

Only = Annotated[Names | None, Otherwise("all"), OTHER_MEASURE]


class Params(StudyParams, ScalingOptions, ConsequenceOptions):
    """Each asset's health score, failure rate and risk, now and ahead, and what its gases say."""

    asset_class: Annotated[Only, "Only this class. Repeat for several."] = None
    substation: Annotated[Only, "Only this substation's assets."] = None
    lines: Annotated[Only, "Only this line and its towers."] = None
    asset: Annotated[
        str | None, "Only this asset, with its score over time.", Flag(metavar="ID"), OTHER_MEASURE
    ] = None
    years_ahead: Annotated[int, "How far to look ahead.", Ge(1), Le(limits.MOST_FORECAST_YEARS)] = (
        10
    )
    confidence: Confidence = 0.95


STUDY = Study(Params, Health)
