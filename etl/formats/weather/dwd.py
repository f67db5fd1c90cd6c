"""Station products of the DWD Climate Data Center, as a zip or as the bare product file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.arrays import Bools, Floats, Times
from gridward.engine.diagnostics import Diagnostic, phrase
from gridward.etl.formats.base import Batch, Format
from gridward.etl.formats.batches import ANEMOMETER, with_unused_options, with_warning
from gridward.etl.formats.weather import conventions, dwd_metadata
from gridward.etl.formats.weather.batches import weather_batch
from gridward.etl.formats.weather.dwd_metadata import Metadata, by_date
from gridward.etl.formats.weather.lines import Lines, first_lines
from gridward.etl.reading import zones
from gridward.etl.reading.cells import as_bools
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.questions import Question
from gridward.etl.reading.source_file import SourceFile

_KEY = ["STATIONS_ID", "MESS_DATUM"]
_MISSING = ("-999", "-999.0", "-999.00")
_NAMES_OF_2016 = {
    "QUALITAETS_NIVEAU": "QN",
    "WINDGESCHWINDIGKEIT": "F",
    "WINDRICHTUNG": "D",
    "NIEDERSCHLAGSHOEHE": "R1",
    "NIEDERSCHLAGSFORM": "WRTR",
    "LUFTTEMPERATUR": "TT_TU",
}
_FORMS = {conventions.LIQUID: (6,), conventions.SOLID: (7,), conventions.MIXED: (8,)}
_HOURLY_MEANS_SINCE = np.datetime64("1992-01-01")
_DAILY, _HOURLY, _TEN_MINUTELY = "YYYYMMDD", "YYYYMMDDHH", "YYYYMMDDHHMM"
_NO_HEIGHT = "The anemometer's height is unknown, since no metadata came with the readings."
_WHICH_HEIGHT = Question(
    option="values",
    column="height_m",
    cause=_NO_HEIGHT,
    assumed="unknown",
    message=_NO_HEIGHT
    + phrase(" Import the DWD's zip as downloaded, or pass {values=height_m=HEIGHT}."),
)


@dataclass(frozen=True, kw_only=True)
class _Product:
    name: str
    columns: Mapping[str, str]
    """Ours and theirs. The metadata of the first gives the time zone."""
    stamp: str
    checked_from_level: int
    """The lowest quality level (QN) at which the DWD has finished with this product."""
    averaging_minutes: float | None = None
    """Where it is the same throughout."""
    utc_since: str = "2003-09-01"
    usual_hours_ahead_before: float = 0.0


_PRODUCTS = (
    _Product(
        name="hourly wind",
        columns={"wind_speed_ms": "F", "wind_direction_deg": "D"},
        stamp=_HOURLY,
        checked_from_level=5,
        usual_hours_ahead_before=1.0,
    ),
    _Product(
        name="10-minute wind",
        columns={"wind_speed_ms": "FF_10", "wind_direction_deg": "DD_10"},
        stamp=_TEN_MINUTELY,
        checked_from_level=3,
        averaging_minutes=10.0,
        utc_since="2000-01-01",
        usual_hours_ahead_before=1.0,
    ),
    _Product(
        name="10-minute extreme wind",
        columns={"gust_ms": "FX_10", "wind_speed_ms": "FMX_10", "wind_direction_deg": "DX_10"},
        stamp=_TEN_MINUTELY,
        checked_from_level=3,
        averaging_minutes=10.0,
        utc_since="2000-01-01",
        usual_hours_ahead_before=1.0,
    ),
    _Product(
        name="hourly precipitation",
        columns={"precipitation_mm": "R1", "precipitation_form": "WRTR"},
        stamp=_HOURLY,
        checked_from_level=3,
    ),
    _Product(
        name="hourly temperature",
        columns={"temperature_c": "TT_TU"},
        stamp=_HOURLY,
        checked_from_level=5,
    ),
    # Its daily rain and temperature are too coarse for ice, and would overlap hourly ones.
    _Product(
        name="daily climate",
        columns={"gust_ms": "FX", "wind_speed_ms": "FM"},
        stamp=_DAILY,
        checked_from_level=5,
        averaging_minutes=1440.0,
    ),
)


def _separator(file: SourceFile) -> str:
    """The DWD writes semicolons; a spreadsheet may have saved the file since."""
    return max(";,\t", key=first_lines(file, 1024)[0].count)


def _header(file: SourceFile) -> list[str]:
    return [name.strip().upper() for name in first_lines(file, 1024)[0].split(_separator(file))]


def _product_of(file: SourceFile) -> _Product | None:
    names = [_NAMES_OF_2016.get(name, name) for name in _header(file)]
    if names[:2] != _KEY:
        return None
    return next((p for p in _PRODUCTS if set(p.columns.values()) <= set(names)), None)


def _read(files: Sequence[SourceFile], options: ReadOptions) -> list[Batch]:
    products = {file: product for file in files if (product := _product_of(file))}
    metadata = Metadata([file for file in files if file not in products])
    records = [
        _read_product(file, product, metadata, options) for file, product in products.items()
    ]
    for file in files:
        if file not in products and _header(file)[:2] == _KEY:
            records = with_warning(records, f"Not read, as not a known product: {file.name}.")
    return with_unused_options(records + metadata.stations(), options, ("timezone", *ANEMOMETER))


def _read_product(
    file: SourceFile, product: _Product, metadata: Metadata, options: ReadOptions
) -> Batch:
    header = _header(file)
    position = {_NAMES_OF_2016.get(name, name): index for index, name in enumerate(header)}
    lines = Lines(file, header_lines=1, is_whole=lambda line: line.rstrip().endswith("eor"))
    if header[-1] == "EOR":
        lines.reject(~as_bools(pc.ends_with(lines.text, "eor")), 'the line does not end in "eor"')
    fields = lines.split(_separator(file), len(header))
    station = lines.numbers(fields[0], "station_id")
    is_number = (station > 0) & (station % 1 == 0)
    lines.reject(~is_number, "not a DWD station number", "station_id", fields[0])
    written = lines.stamps(fields[1], "time", product.stamp)
    values = {
        ours: lines.numbers(fields[position[theirs]], ours, missing=_MISSING)
        for ours, theirs in product.columns.items()
    }
    # The first quality column covers the wind, in the one product that has two.
    level_at = next((index for name, index in position.items() if name.startswith("QN")), None)
    if level_at is not None:
        level = lines.numbers(fields[level_at], "provisional", missing=_MISSING)
    else:
        level = np.full(len(lines), np.nan)

    notes = [f"Read as DWD {product.name}."]
    warnings: list[str] = []
    columns: dict[str, object] = {
        "station_id": _station_ids(np.where(is_number, station, 0)),
        "time": written,
        **values,
        "provisional": ~(level >= product.checked_from_level),
    }
    periods = metadata.of_parameter(list(product.columns.values())[:1])
    if product.stamp == _DAILY:
        notes.append("Each day's highest gust and mean wind are stamped 00:00 of that day.")
    else:
        ahead = by_date(periods, dwd_metadata.hours_ahead_of_utc, station, written)
        columns["time"], zone_notes, warnings = _in_utc(lines, written, ahead, product, options)
        notes += zone_notes
    if (direction := values.get("wind_direction_deg")) is not None:
        columns["wind_direction_deg"] = conventions.true_direction(
            direction, values["wind_speed_ms"]
        )
        missing, variable = np.sum(np.isnan(direction) & ~lines.failed), np.sum(direction == 990)
        notes.append(
            f"The wind direction is missing in {missing:,} rows, variable in {variable:,}."
        )
    if "precipitation_form" in values:
        form = conventions.form_of_code(values["precipitation_form"], _FORMS)
        columns["precipitation_form"] = conventions.form_names(form)
    doubts = []
    if "wind_speed_ms" in values:
        stated = by_date(periods, dwd_metadata.averaging_minutes, station, written)
        usual = np.where(written >= _HOURLY_MEANS_SINCE, 60.0, np.nan)
        minutes = product.averaging_minutes or np.where(np.isnan(stated), usual, stated)
        columns["averaging_minutes"] = minutes
        if metadata.anemometers:
            height_of = dwd_metadata.anemometer_height_m
            columns["height_m"] = by_date(metadata.anemometers, height_of, station, written)
        elif "height_m" not in options.values:
            doubts.append(_WHICH_HEIGHT)
    headers = {ours: header[position[theirs]] for ours, theirs in product.columns.items()}
    headers = {"station_id": header[0], "time": header[1], **headers}
    parsed = lines.parsed(columns, headers=headers, notes=notes, warnings=warnings)
    return weather_batch(parsed.doubting(*doubts), options)


def _station_ids(station: Floats) -> pa.Array:
    encoded = pc.dictionary_encode(pa.array(station.astype(np.int64)))
    return pc.cast(encoded.dictionary, pa.string()).take(encoded.indices)


def _in_utc(
    lines: Lines, written: Times, hours_ahead: Floats, product: _Product, options: ReadOptions
) -> tuple[Times, list[str], list[str]]:
    """The metadata decides; where it is silent, the user; failing that, the DWD's practice."""

    def rows(chosen: Bools) -> int:
        return int(np.count_nonzero(chosen & ~lines.failed))

    notes: list[str] = []
    warnings: list[str] = []
    unstated = np.isnan(hours_ahead)
    early = unstated & (written < np.datetime64(product.utc_since))
    ahead = np.where(early, product.usual_hours_ahead_before, np.nan_to_num(hours_ahead))
    time = written - ahead.astype("timedelta64[h]")
    if rows(~unstated):
        notes.append(
            f"By the metadata, {rows(hours_ahead == 1):,} rows are in MEZ (UTC+1) and "
            f"{rows(hours_ahead == 0):,} in UTC."
        )
    if rows(unstated) and options.timezone:
        told = _from_zone(lines, written, options.timezone, where=unstated)
        notes.append(f"Read {rows(unstated):,} rows without metadata in {options.timezone}.")
        if moved := rows(unstated & ~early & (told != time)):
            warnings.append(
                phrase("{timezone=$zone}", zone=options.timezone)
                + f" moved {moved:,} rows, although the DWD has written {product.name} in UTC "
                f"since {product.utc_since}."
            )
        time = np.where(unstated, told, time)
    elif rows(early):
        zone = "MEZ (UTC+1)" if product.usual_hours_ahead_before else "UTC"
        warnings.append(
            Diagnostic(
                "zone_assumed",
                f"No metadata gives the time zone of {rows(early):,} rows before "
                f"{product.utc_since}. They were read as {zone}, which was usual then, and may be "
                "an hour off.",
                fix="Import the DWD's zip as downloaded, or pass {timezone}.",
            )
        )
    elif rows(unstated):
        notes.append(f"Times are UTC, as in all DWD {product.name} since {product.utc_since}.")
    return time, notes, warnings


def _from_zone(lines: Lines, written: Times, zone: str, *, where: Bools) -> Times:
    """Rejects the lines, among `where`, whose time the clocks skipped or passed twice."""
    local = np.where(lines.failed, written[~lines.failed][0], written).astype("datetime64[us]")
    found = zones.to_utc(local.view(np.int64), zones.zone_named(zone))
    doubtful = np.isin(np.arange(len(lines)), np.append(found.skipped, found.unsettled))
    lines.reject(where & doubtful, f"no single time in {zone}", "time")
    return found.utc_us.view("datetime64[us]")


DWD = Format(
    name="DWD station product",
    kinds=("weather",),
    recognises=lambda files: any(map(_product_of, files)),
    read=_read,
)
