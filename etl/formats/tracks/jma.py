"""The best tracks of the Japan Meteorological Agency, in columns of fixed width."""

import re

from gridward.etl.formats.base import Batch
from gridward.etl.formats.tracks.fixes import (
    KNOT_MS,
    Fix,
    LineError,
    batch_of,
    fixes_of,
    given,
    moment,
    track_format,
    whole,
)
from gridward.etl.formats.weather.lines import Lines, first_lines
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.source_file import SourceFile

_HEADING = re.compile(r"66666 (\d{4}) ")
_FIX = re.compile(r"\d{8} 002 \d ")
_FIRST_YEAR = 1951


def _is_jma(file: SourceFile) -> bool:
    lines = [line for line in first_lines(file, 2048) if line.strip()]
    return len(lines) > 1 and bool(_HEADING.match(lines[0]) and _FIX.match(lines[1]))


def _year(digits: str) -> int:
    """
    >>> _year("51"), _year("19")
    (1951, 2019)
    """
    return _FIRST_YEAR + (int(digits) - _FIRST_YEAR) % 100


def _read(file: SourceFile, options: ReadOptions) -> Batch:
    storm: Fix = {}

    def fix_in(line: str) -> Fix | None:
        if heading := _HEADING.match(line):
            storm.update(storm_id=heading[1], agency_storm_id=heading[1], name=line[30:50].strip())
            storm.update(agency="JMA", archive="jma", year=_year(heading[1][:2]))
            return None
        if not _FIX.match(line):
            if "666" in line[:5]:  # or the next storm's fixes would join the last
                storm.clear()
            raise LineError("the line is neither a storm's heading nor a fix")
        if not storm:
            raise LineError("the heading of its storm cannot be read")
        return storm | {
            "time": moment(f"{_year(line[:2])}{line[2:8]}00"),
            "latitude": whole(line[15:18], "latitude") / 10,
            "longitude": whole(line[19:23], "longitude") / 10,
            "pressure_hpa": given(line[24:28], "pressure"),
            "wind_speed_ms": given(line[33:36], "wind", times=KNOT_MS),
            "averaging_minutes": 10.0,
        }

    lines = Lines(file, header_lines=0, is_whole=lambda line: len(line) >= 36)
    fixes = fixes_of(lines, fix_in)
    return batch_of(lines, fixes, notes=["Winds are in knots, and 10-minute means."])


JMA = track_format("JMA's best tracks", recognises=_is_jma, read=_read)
