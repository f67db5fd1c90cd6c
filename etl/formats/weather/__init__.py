"""The formats in which weather services publish their records."""

from gridward.etl.formats.weather.dwd import DWD
from gridward.etl.formats.weather.dwd_stations import DWD_STATIONS
from gridward.etl.formats.weather.isd import ISD
from gridward.etl.formats.weather.isd_lite import ISD_LITE
from gridward.etl.formats.weather.knmi import KNMI

FORMATS = (DWD, DWD_STATIONS, ISD, ISD_LITE, KNMI)

__all__ = ["FORMATS"]
