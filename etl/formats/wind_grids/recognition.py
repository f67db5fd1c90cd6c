"""Telling a weather model's file by its content."""

import re

from gridward.etl.reading.binary import binary_format
from gridward.etl.reading.source_file import SourceFile

_OPEN_METEO = re.compile(rb'(?s)[\xef\xbb\xbf\xff\xfe\s\[]*\{.*?"(hourly|daily|minutely_15)_units"')


def format_of(file: SourceFile) -> str | None:
    if (binary := binary_format(file)) in ("NetCDF", "GRIB"):
        return binary
    return "Open-Meteo's JSON" if _OPEN_METEO.match(file.head().replace(b"\x00", b"")) else None
