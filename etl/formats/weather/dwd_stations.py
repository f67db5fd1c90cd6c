"""The DWD's lists of stations."""

import pyarrow.compute as pc

from gridward.etl.formats.base import Batch
from gridward.etl.formats.batches import file_by_file
from gridward.etl.formats.weather.dwd_metadata import PUBLISHER
from gridward.etl.formats.weather.lines import Lines, first_lines
from gridward.etl.reading.cells import as_bools
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.source_file import SourceFile

_HEADERS = {
    "station_id": "Stations_id",
    "elevation_m": "Stationshoehe",
    "latitude": "geoBreite",
    "longitude": "geoLaenge",
    "name": "Stationsname",
    "region": "Bundesland",
}
# Names hold spaces and their column's width varies, but a state is one word.
# Newer lists end in a column that says "Frei" or nothing.
_ROW = (
    r"^\s*0*(?P<station_id>\d+)\s+\d{8}\s+\d{8}\s+(?P<elevation_m>\S+)\s+(?P<latitude>\S+)\s+"
    r"(?P<longitude>\S+)\s+(?P<name>\S.*?)\s+(?P<region>\S+)(?:\s+Frei)?$"
)


def _is_list(file: SourceFile) -> bool:
    names = first_lines(file, 1024)[0].split()
    return names[:1] + names[3:8] == list(_HEADERS.values())


def _read(file: SourceFile, options: ReadOptions) -> list[Batch]:
    has_rule = "".join(first_lines(file)[1:2]).startswith("---")
    lines = Lines(
        file, header_lines=1 + has_rule, is_whole=lambda line: line.endswith(("Frei", " " * 20))
    )
    found = pc.extract_regex(lines.text, _ROW)
    lines.reject(
        as_bools(found.is_null()),
        "expected a station number, two dates, height, latitude, longitude, name and state",
    )
    columns = {name: pc.struct_field(found, name) for name in _HEADERS}
    for name in ("elevation_m", "latitude", "longitude"):
        columns[name] = lines.numbers(columns[name], name, missing=("-999",))
    parsed = lines.parsed({**columns, "publisher": PUBLISHER}, headers=_HEADERS)
    return [Batch(kind="stations", parsed=parsed)]


DWD_STATIONS = file_by_file(
    "DWD station list", recognises=_is_list, read=_read, kinds=("stations", "weather"), takes=()
)
