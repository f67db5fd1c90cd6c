"""Wind and ice hazard from a weather record."""

from gridward.engine.weather.annual_maxima import AnnualMaxima
from gridward.engine.weather.climate import Climate, Gumbel, StormRate, Storms
from gridward.engine.weather.conversion import reference_wind
from gridward.engine.weather.extremes import ExtremeFit, ReturnLevel, fit_maxima
from gridward.engine.weather.hazard import Hazard, hazard_from_maxima, hazard_from_record
from gridward.engine.weather.ice import Ice, estimate_ice
from gridward.engine.weather.record import PrecipitationForm, WeatherRecord
from gridward.engine.weather.settings import FitMethod, HazardSettings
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
    "PrecipitationForm",
    "ReturnLevel",
    "StormRate",
    "Storms",
    "WeatherRecord",
    "estimate_ice",
    "fit_maxima",
    "hazard_from_maxima",
    "hazard_from_record",
    "reference_wind",
    "synthetic_record",
]
