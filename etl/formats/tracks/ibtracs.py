"""NOAA's IBTrACS, as CSV or NetCDF. It sets the agencies side by side, and a storm takes one."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, phrase
from gridward.engine.errors import InputError
from gridward.engine.wording import listed
from gridward.etl.formats.base import Batch
from gridward.etl.formats.tracks.fixes import KNOT_MS, NAUTICAL_MILE_KM, track_format
from gridward.etl.formats.weather.lines import first_lines
from gridward.etl.reading.binary import binary_format, library
from gridward.etl.reading.columns import Column
from gridward.etl.reading.headings import key
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.outlining import headers
from gridward.etl.reading.parsed import ROW_NUMBER, Parsed
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.reading.table import read_table

_MINUTES = {
    "usa": 1,
    "tokyo": 10,
    "newdelhi": 3,
    **dict.fromkeys(("reunion", "bom", "nadi", "wellington", "hko", "kma"), 10),
    **dict.fromkeys(("neumann", "ds824", "td9636", "td9635", "mlc"), 1),
}
"""Each agency's averaging time, in order of preference: the first covers every basin alike."""
_MEASURES = [f"{agency}_{what}" for agency in _MINUTES for what in ("wind", "pres", "rmw")]
_MARKS = {"sid", "isotime", "lat", "lon", "season"}


def _is_ibtracs(file: SourceFile) -> bool:
    if binary_format(file) == "NetCDF":
        head = file.head(1 << 20)
        return b"IBTrACS" in head and b"date_time" in head
    return "iso_time" in " ".join(first_lines(file)[:6]).lower() and bool(_header(file))


def _header(file: SourceFile) -> list[str]:
    rows = headers(file, ReadOptions())
    return next((row for row in rows if set(map(key, row)) >= _MARKS), [])


def _from_table(file: SourceFile, options: ReadOptions) -> Parsed:
    present = set(map(key, _header(file)))
    columns = [
        Column(name="sid", type="text", required=True),
        Column(name="iso_time", type="time", required=True),
        *(Column(name=name, type="number", required=True) for name in ("lat", "lon")),
        Column(name="season", type="integer"),
        *(Column(name=name, type="text") for name in ("name", "track_type")),
        *(Column(name=name, type="number") for name in _MEASURES if key(name) in present),
    ]
    parsed = read_table(file, columns, ReadOptions(timezone="UTC", day_first=options.day_first))[0]
    is_units = pc.match_substring(parsed.rejected["row_text"], "degrees_north")
    return Parsed(
        source=file.name, rows=parsed.rows, rejected=parsed.rejected.filter(pc.invert(is_units))
    )


def _from_netcdf(file: SourceFile) -> Parsed:
    """Each storm has a row of slots, padded. The times as text are exact, unlike the numbers."""
    try:
        with library("netCDF4", file).Dataset(file.path) as data:
            data.set_auto_chartostring(False)
            is_fix = ~np.ma.getmaskarray(data["lat"][:])
            storm = np.nonzero(is_fix)[0]

            def texts(name: str) -> pa.Array:
                letters = np.ma.filled(data[name][:], b"")
                words = np.ascontiguousarray(letters).view(f"S{letters.shape[-1]}")[..., 0]
                return pa.array(np.char.decode(words[is_fix if words.ndim > 1 else storm]))

            def numbers(name: str) -> Floats:
                return np.asarray(np.ma.filled(data[name][:][is_fix].astype(float), np.nan))

            measured = ["lat", "lon", *(name for name in _MEASURES if name in data.variables)]
            rows = pa.table(
                {
                    ROW_NUMBER: np.arange(1, len(storm) + 1),
                    "iso_time": texts("iso_time").cast(pa.timestamp("us")),
                    "season": np.ma.filled(data["season"][:], 0)[storm],
                    **{name: texts(name) for name in ("sid", "name", "track_type")},
                    **{name: numbers(name).round(4) for name in measured},
                }
            )
    except InputError:
        raise
    except (OSError, RuntimeError, IndexError, ValueError) as error:
        raise InputError(
            f"{file.name} is damaged, or not laid out as IBTrACS 4 ({error}). Download it again."
        ) from None
    return Parsed(source=file.name, rows=rows)


def _read(file: SourceFile, options: ReadOptions) -> Batch:
    parsed = _from_netcdf(file) if binary_format(file) else _from_table(file, options)
    rows, agencies = parsed.rows, _wanted(options)
    if "track_type" in rows.column_names:  # a spur is another agency's idea of the same storm
        is_spur = pc.match_substring(rows["track_type"], "spur", ignore_case=True)
        rows = rows.filter(pc.invert(is_spur.fill_null(False)))

    def measure(what: str) -> Floats:
        """By agency and fix."""
        found = np.full((len(agencies), len(rows)), np.nan)
        for place, agency in enumerate(agencies):
            if f"{agency}_{what}" in rows.column_names:
                found[place] = rows[f"{agency}_{what}"].to_numpy()
        return np.where(found > 0, found, np.nan)

    storm = np.asarray(pc.index_in(rows["sid"], pc.unique(rows["sid"])))
    winds = np.array([np.bincount(storm, each) for each in ~np.isnan(measure("wind"))])
    chosen = np.minimum(winds, 2).argmax(axis=0)[storm]

    def of_chosen(what: str, times: float) -> pa.Array:
        return pa.array(measure(what)[chosen, np.arange(len(rows))] * times, from_pandas=True)

    same = {"storm_id": "sid", "agency_storm_id": "sid", "time": "iso_time", "year": "season"}
    same |= {"latitude": "lat", "name": "name", ROW_NUMBER: ROW_NUMBER}
    east = rows["lon"].to_numpy()
    fixes = pa.table(
        {ours: rows[theirs] for ours, theirs in same.items() if theirs in rows.column_names}
        | {
            "longitude": np.where(east < -180, east + 360, east),
            "wind_speed_ms": of_chosen("wind", KNOT_MS),
            "pressure_hpa": of_chosen("pres", 1),
            "radius_km": of_chosen("rmw", NAUTICAL_MILE_KM),
            "averaging_minutes": np.array([_MINUTES[name] for name in agencies], float)[chosen],
            "agency": pa.array([name.upper() for name in agencies]).take(chosen),
            "archive": pa.repeat("ibtracs", len(rows)),
        }
    )
    used = [f"{agencies[at].upper()} ({_MINUTES[agencies[at]]}-minute)" for at in np.unique(chosen)]
    notes: list[str] = [
        Diagnostic(
            "agency_chosen",
            f"Each storm has the winds of one agency: {listed(used, most=len(_MINUTES))}.",
            fix="{values=agency=NAME} chooses it.",
        )
    ]
    if spurs := len(parsed.rows) - len(rows):
        notes.append(f"Fixes of spurs, which repeat a storm, are left out: {spurs:,}.")
    parsed = replace(parsed, rows=fixes, notes=tuple(notes))
    return Batch(kind="tracks", parsed=parsed, merged_rows=spurs)


def _wanted(options: ReadOptions) -> list[str]:
    agency = key(options.values.get("agency", ""))
    if agency and agency not in _MINUTES:
        raise InputError(phrase("{values=agency}: choose from $known.", known=", ".join(_MINUTES)))
    return [agency] if agency else list(_MINUTES)


IBTRACS = track_format("IBTrACS", recognises=_is_ibtracs, read=_read, takes=("agency", "day_first"))
