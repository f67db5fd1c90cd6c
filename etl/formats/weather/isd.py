"""NOAA's Integrated Surface Database: fixed-width reports, then optional groups."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.arrays import Bools, Floats, Ints, Times
from gridward.etl.formats.base import Batch
from gridward.etl.formats.batches import file_by_file
from gridward.etl.formats.weather import conventions, precipitation
from gridward.etl.formats.weather.batches import station_batch, weather_batch
from gridward.etl.formats.weather.lines import Lines, first_lines
from gridward.etl.reading.cells import as_bools
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.source_file import SourceFile

PUBLISHER = "NOAA National Centers for Environmental Information"

_FIXED_PART = (
    r"^(?P<length>\d{4})(?P<usaf>[0-9A-Z]{6})(?P<wban>\d{5})(?P<time>\d{12})."
    r"(?P<latitude>[-+]\d{5})(?P<longitude>[-+]\d{6})(?P<type>.{5})(?P<elevation_m>[-+]\d{4}).{9}"
    r"(?P<direction>\d{3})(?P<direction_quality>\w)(?P<wind_type>\w)"
    r"(?P<speed>\d{4})(?P<speed_quality>\w).{17}"
    r"(?P<temperature>[-+]\d{4})(?P<temperature_quality>\w)[-+]\d{4}\w\d{5}\w"
)
_FIXED_LENGTH = 105
_PADDING_ALLOWED = 12
"""Trailing spaces count in a line's stated length, but editors remove them."""
_DOUBTED = ("2", "3", "6", "7")
_MINUTES_BY_WIND_TYPE = {"H": 5.0, "R": 60.0, "T": 180.0}
_PRECIPITATION_HOURS = (1, 2, 3, 6)
_SPECIAL_REPORTS = ("FM-16", "SAOSP")


def _is_isd(file: SourceFile) -> bool:
    return any(re.match(_FIXED_PART, line) for line in first_lines(file)[:3])


def _has_its_length(line: str) -> bool:
    return line[:4] == f"{len(line) - _FIXED_LENGTH:04}"


def _is_one_of(cells: pa.Array, values: Sequence[str]) -> Bools:
    return as_bools(pc.is_in(cells, pa.array(values, cells.type)))


def _read(file: SourceFile, options: ReadOptions) -> list[Batch]:
    lines = Lines(file, header_lines=0, is_whole=_has_its_length)
    found = pc.extract_regex(lines.text, _FIXED_PART)
    lines.reject(as_bools(found.is_null()), "not laid out as an ISD report")
    fixed = {field.name: pc.struct_field(found, field.name) for field in found.type}
    stated_length = _FIXED_LENGTH + lines.numbers(fixed["length"], "length")
    lacking = stated_length - np.asarray(pc.utf8_length(lines.text))
    lines.reject(lacking > _PADDING_ALLOWED, "the line is shorter than it says it is")
    lines.reject(lacking < 0, "the line is longer than it says it is")
    time = lines.stamps(fixed["time"], "time", "YYYYMMDDHHMM")
    station_id = pc.binary_join_element_wise(
        fixed["usaf"].cast(pa.string()), fixed["wban"].cast(pa.string()), "-"
    )
    # Remarks are free text that can look like groups.
    groups = pc.replace_substring_regex(
        pc.utf8_slice_codeunits(lines.text, _FIXED_LENGTH), "(REM|EQD|QNN).*", ""
    )
    gust = pc.extract_regex(groups, r"OC1(?P<gust>\d{4})(?P<quality>\w)")
    has_gust = as_bools(pc.match_substring(groups, "OC1"))
    lines.reject(has_gust & as_bools(gust.is_null()), "the gust group OC1 is damaged", "gust_ms")
    fixed["gust"], fixed["gust_quality"] = (pc.struct_field(gust, index) for index in (0, 1))

    doubted = 0

    def value(name: str, missing: str) -> Floats:
        nonlocal doubted
        values = lines.numbers(fixed[name], name, missing=(missing,))
        dropped = _is_one_of(fixed[f"{name}_quality"], _DOUBTED) & ~np.isnan(values)
        doubted += int(np.sum(dropped & ~lines.failed))
        return np.where(dropped, np.nan, values)

    speed = value("speed", "9999") / 10
    is_special = _is_one_of(fixed["type"], _SPECIAL_REPORTS)
    columns = {
        "station_id": station_id,
        "time": time,
        "wind_speed_ms": speed,
        "wind_direction_deg": conventions.true_direction(value("direction", "999"), speed),
        "gust_ms": value("gust", "9999") / 10,
        "averaging_minutes": np.where(np.isnan(speed), np.nan, _averaging_minutes(fixed)),
        "temperature_c": value("temperature", "+9999") / 10,
        "precipitation_mm": _precipitation_mm(lines, groups, time, station_id, is_special),
        "precipitation_form": conventions.form_names(_form(groups)),
    }
    types = pc.value_counts(pc.ascii_trim_whitespace(fixed["type"].filter(~lines.failed)))
    by_type = sorted(types.to_pylist(), key=lambda entry: -entry["counts"])
    notes = [
        "Times are UTC. Reports: "
        + ", ".join(f"{entry['values']} {entry['counts']}" for entry in by_type)
        + "."
    ]
    if doubted:
        notes.append(f"Values left out, as NOAA marks them suspect or wrong: {doubted:,}.")
    place = {
        "station_id": station_id,
        "latitude": lines.numbers(fixed["latitude"], "latitude", missing=("+99999",)) / 1000,
        "longitude": lines.numbers(fixed["longitude"], "longitude", missing=("+999999",)) / 1000,
        "elevation_m": lines.numbers(fixed["elevation_m"], "elevation_m", missing=("+9999",)),
    }
    return [
        weather_batch(lines.parsed(columns, headers={}, notes=notes), options),
        station_batch(file.name, lines.parsed(place, headers={}).rows, PUBLISHER),
    ]


def _averaging_minutes(fixed: dict[str, pa.Array]) -> Floats:
    """Reports give 10-minute means, but 2-minute ones at US stations, which have a WBAN number."""
    minutes = np.where(_is_one_of(fixed["wban"], ["99999"]), 10.0, 2.0)
    for wind_type, stated in _MINUTES_BY_WIND_TYPE.items():
        minutes[_is_one_of(fixed["wind_type"], [wind_type])] = stated
    return minutes


def _precipitation_mm(
    lines: Lines, groups: pa.Array, time: Times, station_id: pa.Array, is_special: Bools
) -> Floats:
    amounts = {}
    for hours in _PRECIPITATION_HOURS:
        # Conditions 1 and 3 to 8 mark totals that were missed, deleted or run over several reports.
        found = pc.extract_regex(groups, rf"AA[1-4]{hours:02}(?P<depth>\d{{4}})[29EIJ][^2367]")
        tenths = lines.numbers(pc.struct_field(found, 0), "precipitation_mm", missing=("9999",))
        amounts[hours] = np.where(is_special | lines.failed, np.nan, tenths / 10)
    station = precipitation.station_numbers(station_id)
    amounts[1][~precipitation.is_routine(time, station, ~np.isnan(amounts[1]))] = np.nan
    return precipitation.without_overlap(time, station, amounts)


def _form(groups: pa.Array) -> Ints:
    forms = []
    for prefix, table in (("MW", conventions.MANUAL_CODES), ("AW", conventions.AUTOMATIC_CODES)):
        for form, codes in table.items():
            pattern = rf"{prefix}[1-7]({'|'.join(map(str, codes))})"
            forms.append(as_bools(pc.match_substring_regex(groups, pattern)) * form)
    return conventions.combined_form(*forms)


ISD = file_by_file("NOAA ISD", recognises=_is_isd, read=_read)
