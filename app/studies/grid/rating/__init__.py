"""The thermal rating of a line."""

from typing import Annotated

from annotated_types import Ge, Gt, Le, MaxLen
from pydantic import AfterValidator, Field

from gridward.app.core.options.base import Options, Otherwise
from gridward.app.core.options.conductors import ConductorOptions
from gridward.app.core.options.weather import DistanceOptions
from gridward.app.core.study import Study, StudyParams
from gridward.schema.results.grid_rating import GridRating

_Angle = Annotated[float, Le(360)]
_Bearings = Annotated[list[_Angle], MaxLen(3600), AfterValidator(sorted)]
_Wind = Annotated[float, Ge(0), Le(100)]


class RatingWeatherOptions(Options):
    """Weather; with a station, a given value stands for all of its readings"""

    wind_speed_ms: Annotated[_Wind | None, "At the conductor, in place of a station."] = None
    temperature_c: Annotated[float | None, "Of the air.", Le(60)] = None
    wind_angle_deg: Annotated[
        _Angle | None, "Between wind and line: 90 is across.", Otherwise("by bearing, or 0")
    ] = None
    irradiance_w_m2: Annotated[
        float | None, "Sun on the conductor.", Le(1500), Otherwise("a clear sky, or 1000")
    ] = None


class RatingPlaceOptions(Options):
    """Place and period"""

    bearing_deg: Annotated[_Bearings | None, "The line's, from north. The worst one counts."] = None
    latitude: Annotated[float | None, "For the sun.", Le(90), Otherwise("the station's")] = None
    longitude: Annotated[float | None, "For the sun.", Le(180), Otherwise("the station's")] = None
    elevation_m: Annotated[
        float | None, "Above the sea.", Le(6000), Otherwise("the station's, or 0")
    ] = None
    start: Annotated[str | None, "The first day, in UTC.", Otherwise("the record's first")] = None
    end: Annotated[str | None, "The day after the last.", Otherwise("where the record ends")] = None


class StaticRatingOptions(Options):
    """The static rating to compare with; the defaults are stand-ins"""

    static_rating_a: Annotated[
        float | None, "Yours, in amperes.", Gt(0), Le(10**9), Otherwise("from the static weather")
    ] = None
    static_wind_ms: Annotated[_Wind, "Across the line."] = 0.61
    static_temperature_c: Annotated[float, "Of the air.", Ge(-90), Le(60)] = 40
    static_irradiance_w_m2: Annotated[float, "Sun on the conductor.", Ge(0), Le(1500)] = 1000


class Params(
    StudyParams,
    RatingWeatherOptions,
    RatingPlaceOptions,
    StaticRatingOptions,
    ConductorOptions,
    DistanceOptions,
):
    """Dynamic line rating (ampacity) by IEEE Std 738: in given weather, or over a record."""

    station: Annotated[str | None, "Whose record to rate over."] = Field(None, kw_only=False)
    line: Annotated[str | None, "A stored line, for its bearings, voltage and station."] = None


STUDY = Study(Params, GridRating)
