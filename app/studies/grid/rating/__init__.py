"""The thermal rating of a line."""

from typing import Annotated

from annotated_types import Le, MaxLen
from pydantic import Field

from gridward.app.core.options.base import Options, Otherwise
from gridward.app.core.options.conductors import ConductorOptions
from gridward.app.core.study import Study, StudyParams
from gridward.engine import limits as limits
from gridward.schema.results.grid_rating import GridRating

_Angle = Annotated[float, Le(360)]


class RatingWeatherOptions(Options):
    """Weather; with a station, a given value stands for all of its readings"""

    wind_speed_ms: Annotated[float | None, "At the conductor, in place of a station.", Le(100)] = (
        None
    )
    temperature_c: Annotated[float | None, "Of the air.", Le(60)] = None
    wind_angle_deg: Annotated[
        _Angle | None, "Between wind and line: 90 is across.", Otherwise("by bearing, or 0")
    ] = None
    irradiance_w_m2: Annotated[
        float | None, "Sun on the conductor.", Le(1500), Otherwise("a clear sky, or 1000")
    ] = None


class RatingPlaceOptions(Options):
    """Place and period"""

    bearing_deg: Annotated[
        list[_Angle] | None, "The line's, from north. Of several, the worst counts.", MaxLen(3600)
    ] = None
    latitude: Annotated[float | None, "For the sun.", Le(90), Otherwise("the station's")] = None
    longitude: Annotated[float | None, "For the sun.", Le(180), Otherwise("the station's")] = None
    elevation_m: Annotated[
        float | None, "Above the sea.", Le(6000), Otherwise("the station's, or 0")
    ] = None
    start: Annotated[str | None, "The first day, in UTC.", Otherwise("where the record begins")] = (
        None
    )
    end: Annotated[str | None, "The day after the last.", Otherwise("where the record ends")] = None


class StaticRatingOptions(Options):
    """The static rating to compare with; the defaults are stand-ins"""

    static_rating_a: Annotated[
        float | None, "Yours, in amperes.", Le(10**9), Otherwise("from the static weather")
    ] = None
    static_wind_ms: Annotated[float, "Across the line.", Le(100)] = 0.61
    static_temperature_c: Annotated[float, "Of the air.", Le(60)] = 40
    static_irradiance_w_m2: Annotated[float, "Sun on the conductor.", Le(1500)] = 1000


class Params(
    StudyParams, RatingWeatherOptions, RatingPlaceOptions, StaticRatingOptions, ConductorOptions
):
    """Dynamic line rating (ampacity): in given weather, or over a record.

    A stored `line` gives its bearings, its voltage and, unless a wind speed is given, its station.
    """

    station: Annotated[str | None, "Whose record to rate over."] = Field(
        default=None, kw_only=False
    )
    line: Annotated[str | None, "A stored line, for its bearings, voltage and station."] = None


STUDY = Study(Params, GridRating)
