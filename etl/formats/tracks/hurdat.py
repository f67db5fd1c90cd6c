"""NOAA's HURDAT2: a heading for each storm, then its fixes. Since 2022 they end with a radius."""

import re

from gridward.etl.formats.base import Batch
from gridward.etl.formats.tracks.fixes import (
    KNOT_MS,
    NAUTICAL_MILE_KM,
    Fix,
    LineError,
    batch_of,
    degrees,
    fixes_of,
    given,
    moment,
    track_format,
)
from gridward.etl.formats.weather.lines import Lines, first_lines
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.source_file import SourceFile

_HEADING = re.compile(r"\s*(([A-Z]{2})\d\d(\d{4})), *([^,]*), *\d+,*$")
_FIX = re.compile(r"\s*\d{8}, *\d{1,4},")


def _is_hurdat(file: SourceFile) -> bool:
    lines = [line.rstrip() for line in first_lines(file, 2048) if line.strip()]
    return len(lines) > 1 and bool(_HEADING.match(lines[0]) and _FIX.match(lines[1]))


def _is_whole(line: str) -> bool:
    fields = line.split(",")
    return len(fields) >= 21 and len(fields[20]) in (0, 5)


def _read(file: SourceFile, options: ReadOptions) -> Batch:
    storm: Fix = {}

    def fix_in(line: str) -> Fix | None:
        if heading := _HEADING.match(line):
            storm_id, basin, year, name = heading.groups()
            archive = "hurdat2-atlantic" if basin == "AL" else "hurdat2-pacific"
            storm.update(storm_id=storm_id, agency_storm_id=storm_id, name=name.strip())
            storm.update(agency="NHC", archive=archive, year=int(year), averaging_minutes=1.0)
            return None
        fields = [field.strip() for field in line.split(",")]
        if len(fields) < 8:
            if line.lstrip()[:1].isalpha():  # or the next storm's fixes would join the last
                storm.clear()
            raise LineError("the line is neither a storm's heading nor a fix")
        if not storm:
            raise LineError("the heading of its storm cannot be read")
        return storm | {
            "time": moment(fields[0] + fields[1].zfill(4)),
            "latitude": degrees(fields[4], "NS"),
            "longitude": _turned(degrees(fields[5], "EW")),
            "wind_speed_ms": given(fields[6], "wind", times=KNOT_MS),
            "pressure_hpa": given(fields[7], "pressure"),
            "radius_km": given("".join(fields[20:21]), "radius", times=NAUTICAL_MILE_KM),
        }

    lines = Lines(file, header_lines=0, is_whole=_is_whole)
    fixes = fixes_of(lines, fix_in)
    return batch_of(lines, fixes, notes=["Winds are in knots, and 1-minute means."])


def _turned(east_deg: float) -> float:
    """Some editions go on counting west past the date line, or write 1 E as 359 W."""
    return round(east_deg + 360, 6) if -360 <= east_deg < -180 else east_deg


HURDAT2 = track_format("HURDAT2", recognises=_is_hurdat, read=_read)
