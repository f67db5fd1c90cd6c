"""Failure rates in normal, adverse and major weather."""

from typing import Annotated

from annotated_types import Gt, Le

from gridward.app.core.options.base import OTHER_MEASURE, Otherwise
from gridward.app.core.options.outages import AssetOptions
from gridward.app.core.options.supply import WeatherClassOptions
from gridward.app.core.options.weather import ConversionOptions, DistanceOptions
from gridward.app.core.study import Study, StudyParams
from gridward.schema.results.indices import WeatherRates


class Params(StudyParams, AssetOptions, WeatherClassOptions, ConversionOptions, DistanceOptions):
    """The share of time and of failures in normal, adverse and major weather, and their rates."""

    station: Annotated[
        str | None,
        "One weather station for all assets.",
        Otherwise("each line's own, or the nearest"),
        OTHER_MEASURE,
    ] = None
    reach_minutes: Annotated[
        float, "A reading gives the weather this long before and after.", Gt(0), Le(720)
    ] = 30


STUDY = Study(Params, WeatherRates)
