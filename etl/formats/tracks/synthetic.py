"""STORM's synthetic tracks (Bloemendaal et al. 2020): thirteen numbers a row, with no header."""

import re
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.etl.formats.base import Batch
from gridward.etl.formats.tracks.fixes import track_format
from gridward.etl.formats.weather.lines import Lines, first_lines
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.source_file import SourceFile

_COUNTS = {"year": 999_999, "month": 12, "storm": 999, "step": 9999, "basin": 5}
"""The first five columns, each with the most that it can be."""
_MEASURES = ("latitude", "longitude", "pressure_hpa", "wind_speed_ms", "radius_km")
_BASINS = ("ep", "na", "ni", "si", "sp", "wp")
_WHOLE, _NUMBER = r" *\d+(\.0*)? *,", r" *-?\d+(\.\d*)?([eE][-+]?\d+)? *"
_ROW = re.compile(rf"({_WHOLE}){{5}}({_NUMBER},){{7}}{_NUMBER}$")


def _is_storm(file: SourceFile) -> bool:
    if not (line := next(filter(_ROW.match, first_lines(file, 2048)[:5]), "")):
        return False
    _, month, _, _, basin, north, _, pressure_hpa = map(float, line.split(",")[:8])
    return 1 <= month <= 12 and basin < len(_BASINS) and abs(north) < 90 < 800 < pressure_hpa < 1100


def _read(file: SourceFile, options: ReadOptions) -> Batch:
    lines = Lines(file, header_lines=0, is_whole=lambda line: line.count(",") == 12)
    fields = lines.split(",", 13)
    counts = []
    for place, (name, most) in enumerate(_COUNTS.items()):
        values, least = lines.numbers(fields[place], name), int(name == "month")
        is_sound = (values % 1 == 0) & (values >= least) & (values <= most)
        lines.reject(~is_sound, f"not a whole number from {least} to {most}", name, fields[place])
        counts.append(np.where(is_sound, values, least).astype(np.int64))
    year, month, number, step, basin = counts
    measures = {name: lines.numbers(fields[at], name) for at, name in enumerate(_MEASURES, 5)}
    numbers = (pa.array(each).cast(pa.string()) for each in (year, number))
    start = np.datetime64("2000-12") + month.astype("timedelta64[M]")
    columns = {
        "storm_id": pc.binary_join_element_wise(Path(file.name).stem, *numbers, "-"),
        "time": start + (3 * step).astype("timedelta64[h]"),
        "averaging_minutes": 10.0,
        "agency": "STORM",
        "archive": pa.array([f"storm-{name}" for name in _BASINS]).take(basin),
        "nature": "synthetic",
        "year": year,
    }
    notes = ["The storms are synthetic. Winds are in m/s, and 10-minute means."]
    return Batch(kind="tracks", parsed=lines.parsed(columns | measures, headers={}, notes=notes))


STORM = track_format("STORM's synthetic tracks", recognises=_is_storm, read=_read)
