"""A year's outages and availability, in the tables that regulators ask for."""

from typing import Annotated

from annotated_types import Ge, Le

from gridward.app.core.options.base import OTHER_MEASURE, Otherwise
from gridward.app.core.options.exclusions import ExclusionOptions
from gridward.app.core.options.outages import AssetOptions
from gridward.app.core.options.performance import PerformanceOptions
from gridward.app.core.study import Study, StudyParams
from gridward.schema.results.performance import Performance


class Params(StudyParams, AssetOptions, PerformanceOptions, ExclusionOptions):
    """A year's outages and availability by voltage class, cause and month."""

    year: Annotated[
        Annotated[int, Ge(1800), Le(2999)] | None,
        "The calendar year to report.",
        Otherwise("the last that the log covers"),
        OTHER_MEASURE,
    ] = None


STUDY = Study(Params, Performance)
