"""Winds that weather models give: NetCDF, GRIB, Open-Meteo, and tables by place."""

from collections.abc import Sequence

from gridward.etl.formats.base import Batch, Format
from gridward.etl.formats.wind_grids.recognition import format_of
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.source_file import SourceFile


def _read_whole(files: Sequence[SourceFile], options: ReadOptions) -> list[Batch]:
    from gridward.etl.formats.wind_grids.files import read_wind_grid  # SciPy is slow to import
    from gridward.etl.sites import Sites

    return read_wind_grid(files, options, name=files[0].name, sites=Sites())


FORMAT = Format(
    name="a weather model's file",
    kinds=("wind-grids", "wind-maps"),
    recognises=lambda files: any(map(format_of, files)),
    read=_read_whole,
)
