"""ATCF decks: best tracks (b-decks), and every model's forecasts of a storm (a-decks)."""

import re
from collections import defaultdict
from datetime import timedelta
from pathlib import Path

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
    whole,
)
from gridward.etl.formats.weather.lines import Lines, first_lines
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.source_file import SourceFile

_START = r"\s*[A-Z]{2}, *\d\d?, *\d{10}, *\d*, *\w{1,4}, *-?\d+, *\d+[NS]?, *\d+[EW]?,"
_ENSEMBLES = {
    "GEFS": r"AC00|AP\d\d",
    "ECMWF": r"EC00|E[PNE]\d\d",
    "MOGREPS": r"UE\d\d",
    "GEPS": r"CC00|CP\d\d",
    "FNMOC": r"NC00|NP\d\d",
}
_NO_FORECASTS = ("CARQ", "WRNG")
_NHC_BASINS = ("AL", "EP", "CP", "SL")
_RADIUS, _NAME = 19, 27


def _is_atcf(file: SourceFile) -> bool:
    return any(re.match(_START, line) for line in first_lines(file, 2048)[:5])


def _is_whole(line: str) -> bool:
    """Numbers stand to the right of their fields, so one that is cut short is narrower."""
    fields = line.split(",")
    return not fields[-1].strip() or len(fields) > 20 or (len(fields) == 9 and len(fields[8]) == 4)


def _fix(line: str) -> Fix:
    fields = [field.strip() for field in line.split(",")]
    if len(fields) < 9:
        raise LineError("the line ends before the wind")
    basin, number, start, minutes, model, lead, north, east, wind, pressure = [*fields, ""][:10]
    fields += [""] * _NAME
    if not re.fullmatch("[A-Z]{2}", basin) or not re.fullmatch("[A-Za-z0-9]{1,4}", model):
        raise LineError("the line does not name a basin and a model")
    is_best, lead_hours = model == "BEST", whole(lead, "lead")
    if abs(lead_hours) > 1000:
        raise LineError("the lead is more than 1,000 hours")
    time = moment(start + (minutes.zfill(2) if is_best else "00")) + timedelta(hours=lead_hours)
    fix = {"basin": basin, "number": whole(number, "storm's number"), "model": model}
    has_no_position = not is_best and not north.strip("0NS") and not east.strip("0EW")
    if has_no_position or lead_hours < 0 or model in _NO_FORECASTS:
        return fix
    return fix | {
        "start": start,
        "time": time,
        "latitude": degrees(north, "NS", per_degree=10),
        "longitude": degrees(east, "EW", per_degree=10),
        "wind_speed_ms": given(wind, "wind", times=KNOT_MS),
        "averaging_minutes": 1.0,
        "pressure_hpa": given(pressure, "pressure"),
        "radius_km": given(fields[_RADIUS], "radius", times=NAUTICAL_MILE_KM),
        "name": fields[_NAME],
    }


def _read(file: SourceFile, options: ReadOptions) -> Batch:
    lines = Lines(file, header_lines=0, is_whole=_is_whole)
    rows = fixes_of(lines, _fix)
    placed = [row for row in rows if "time" in row]
    best = _best_tracks([row for row in placed if row["model"] == "BEST"], file)
    forecasts = _forecasts([row for row in placed if row["model"] != "BEST"], file)
    notes = ["Winds are in knots, and 1-minute means."]
    if len(placed) < len(rows):
        notes.append(f"Rows that forecast no position are left out: {len(rows) - len(placed):,}.")
    with_wind = {fix["storm_id"] for fix in forecasts if fix["wind_speed_ms"]}
    if with_wind and (without := {fix["storm_id"] for fix in forecasts} - with_wind):
        notes.append(f"Forecasts that give no wind are left out: {len(without):,}.")
        forecasts = [fix for fix in forecasts if fix["storm_id"] in with_wind]
    fixes = _once_each([*best, *forecasts])
    return batch_of(lines, fixes, notes=notes, merged_rows=len(rows) - len(fixes))


def _best_tracks(rows: list[Fix], file: SourceFile) -> list[Fix]:
    """Decks may have been joined into one file, in which each year uses the numbers again."""
    storms: list[list[Fix]] = []
    for row in sorted(rows, key=lambda row: (row["basin"], row["number"], row["time"])):
        last = storms[-1][-1] if storms else row
        is_same = (last["basin"], last["number"]) == (row["basin"], row["number"])
        if not (storms and is_same and row["time"] - last["time"] < timedelta(days=60)):
            storms.append([])
        storms[-1].append(row)
    for storm in storms:
        basin, number, time = (storm[0][key] for key in ("basin", "number", "time"))
        year = time.year + (basin == "SH" and time.month >= 7)  # a southern season starts in July
        if len(storms) == 1 and (stated := re.match(r"b[a-z]{2}\d\d(\d{4})", file.name)):
            year = int(stated[1]) if abs(int(stated[1]) - year) <= 1 else year
        agency = "NHC" if basin in _NHC_BASINS else "JTWC"
        strongest_first = sorted(storm, key=lambda row: -(row["wind_speed_ms"] or 0))
        names = [row["name"] for row in strongest_first if row["name"] not in ("", "INVEST")]
        about = {
            "storm_id": f"{basin}{number:02}{year}",
            "agency_storm_id": f"{basin}{number:02}{year}",
            "name": names[0] if names else None,
            "agency": agency,
            "archive": f"{agency}-{basin}".lower(),
            "year": year,
        }
        for row in storm:
            row |= about
    return rows


def _forecasts(rows: list[Fix], file: SourceFile) -> list[Fix]:
    """One storm for each start and each model, or family of models that is an ensemble."""
    stem = Path(file.name).stem
    has_several = len({(row["basin"], row["number"]) for row in rows}) > 1
    families = {
        model: name
        for model in {row["model"] for row in rows}
        for name, codes in _ENSEMBLES.items()
        if re.fullmatch(codes, model)
    }
    for row in rows:
        source = families.get(row["model"], row["model"])
        storm = f"{stem}-{row['basin']}{row['number']:02}" if has_several else stem
        row |= {
            "storm_id": f"{storm}-{row['start']}-{source}",
            "member": row["model"],
            "agency": source,
            "archive": stem,
            "nature": "forecast",
        }
    return rows


def _once_each(rows: list[Fix]) -> list[Fix]:
    """A fix has a row for each of its wind radii. Rows that disagree are left to be rejected."""
    fixes: dict[tuple[object, ...], Fix] = defaultdict(dict)
    for row in rows:
        names = "storm_id", "model", "time", "latitude", "longitude", "wind_speed_ms"
        fix = fixes[tuple(row[name] for name in names)]
        fix |= {name: value for name, value in row.items() if fix.get(name) is None}
    return list(fixes.values())


ATCF = track_format("an ATCF deck", recognises=_is_atcf, read=_read)
