"""The formats in which weather services publish their records."""

from gridward.etl.formats.weather.annual_maxima import ANNUAL_MAXIMA
from gridward.etl.formats.weather.asos import ASOS
from gridward.etl.formats.weather.dwd import DWD
from gridward.etl.formats.weather.dwd_stations import DWD_STATIONS
from gridward.etl.formats.weather.isd import ISD
from gridward.etl.formats.weather.isd_lite import ISD_LITE
from gridward.etl.formats.weather.knmi import KNMI
from gridward.etl.formats.weather.lcd import LCD
from gridward.etl.formats.weather.weatherlink import WEATHERLINK

FORMATS = (DWD, DWD_STATIONS, ISD, ISD_LITE, LCD, KNMI, ASOS, WEATHERLINK, ANNUAL_MAXIMA)

__all__ = ["FORMATS"]
