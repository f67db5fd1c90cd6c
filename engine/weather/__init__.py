"""Wind and ice hazard from a weather record."""

from gridward.engine.weather.annual_maxima import AnnualMaxima
from gridward.engine.weather.climate import Climate, Gumbel, StormRate, Storms
from gridward.engine.weather.conversion import ReferenceWind, reference_wind
from gridward.engine.weather.extremes import (
    ExtremeFit,
    Peaks,
    PlottingPositions,
    ReturnLevel,
    fit_maxima,
)
from gridward.engine.weather.hazard import Hazard, hazard_from_maxima, hazard_from_record
from gridward.engine.weather.ice import Ice, estimate_ice
from gridward.engine.weather.record import PrecipitationForm, WeatherRecord
from gridward.engine.weather.rose import WindRose
from gridward.engine.weather.settings import FitMethod, HazardSettings
from gridward.engine.weather.storms import RecordedStorms, storms_from_all_sides
from gridward.engine.weather.synthetic import synthetic_record

__all__ = [
    "AnnualMaxima",
    "Climate",
    "ExtremeFit",
    "FitMethod",
    "Gumbel",
    "Hazard",
    "HazardSettings",
    "Ice",
    "Peaks",
    "PlottingPositions",
    "PrecipitationForm",
    "RecordedStorms",
    "ReferenceWind",
    "ReturnLevel",
    "StormRate",
    "Storms",
    "WeatherRecord",
    "WindRose",
    "estimate_ice",
    "fit_maxima",
    "hazard_from_maxima",
    "hazard_from_record",
    "reference_wind",
    "storms_from_all_sides",
    "synthetic_record",
]
