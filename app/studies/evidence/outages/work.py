"""Lines' outage rates against the wind, beside the collapse rates that their curves give."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from gridward.app.core.folder import Folder
from gridward.app.core.remarks import Remarks, gathered
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import significant
from gridward.app.inputs.distance import nearest_recording
from gridward.app.inputs.line_outages import LineLog, read_logs
from gridward.app.inputs.lines import Strength, read_strength
from gridward.app.inputs.outages import read_window
from gridward.app.inputs.stations import NAME_A_STATION, hazard_settings
from gridward.app.inputs.wind_sources import STATIONS
from gridward.app.studies.evidence.outages import Params
from gridward.app.studies.evidence.outages.line_study import LineStudy, not_studied
from gridward.app.studies.evidence.outages.station import Station
from gridward.engine.diagnostics import Diagnostic, joined, phrase
from gridward.engine.errors import InputError
from gridward.engine.wording import counted, named
from gridward.etl.failures.window import Window
from gridward.schema.results.evidence import LineOutages, WindOutages

_NO_STATION = InputError("It has no weather station.", fix=NAME_A_STATION)
_NOT_IN_SERVICE = InputError("It was not in service in the time that an outage log covers it.")
_MODELLED = Diagnostic(
    "modelled_as_line_risk",
    phrase("The modelled collapse rate is that of {command:line risk} by the exact method."),
)
_NOT_THE_SAME = Diagnostic(
    "outages_are_not_collapses",
    "Outages and collapses are different things. Outages are trips from any cause, mostly with "
    "every tower standing; the modelled rate is of towers falling. Neither validates the other.",
)


class Stored(NamedTuple):
    window: Window
    logs: list[LineLog]
    strength: Strength | None
    """None if no line has towers."""
    nearest: dict[str, str]
    """The stations that were chosen for lines that name none."""


def read(inputs: Inputs, params: Params) -> Stored:
    hazard_settings(params)  # or a bad option would pass for a fault of every station
    window = read_window(inputs, params)
    logs = read_logs(
        inputs,
        window,
        params.lines or (),
        station=params.station,
        causes=params.cause,
        least_seconds=params.min_outage_seconds,
    )
    unplaced = [log.line_id for log in logs if log.has_towers and not log.station_id]
    nearest = nearest_recording(inputs, unplaced, window.start, window.end, params.far_km)
    logs = [
        replace(log, station_id=log.station_id or nearest.get(log.line_id, params.history_station))
        for log in logs
    ]
    # These are read later, a station at a time, so that no lock or record is held for long.
    for station_id in {log.station_id for log in logs if log.station_id}:
        for view in ("weather", "stations", "annual_maxima", "storms"):
            inputs.use(view, station_id)
    if not any(log.has_towers for log in logs):
        return Stored(window, logs, None, nearest)
    inputs.use("fragility")
    inputs.wind_sources.add(STATIONS)
    return Stored(window, logs, read_strength(inputs, params), nearest)


def compute(stored: Stored, params: Params, run: Run) -> WindOutages:
    window, logs, strength, nearest = stored
    stations: dict[str, Remarks] = {}
    studies = {}
    for study in _studies(run.workspace, stored, params, stations):
        studies[study.figures["line_id"]] = study
        if run.progress:
            run.progress(len(studies) / len(logs))
    studies = dict(sorted(studies.items()))
    problems = {name: [study.problem] for name, study in studies.items() if study.problem}
    if len(problems) == len(studies):
        raise InputError(joined(gathered("Line", problems)))
    rows = sorted((LineOutages(**study.figures) for study in studies.values()), key=_rank)
    return WindOutages(
        verdict=_verdict(rows, params.confidence),
        warnings=[
            *[_NOT_THE_SAME] * any(row.borrowed is not None for row in rows),
            *_unmatched([row for row in rows if not row.problem]),
            *gathered("Line", {name: study.warnings for name, study in studies.items()}),
            *gathered("Station", {name: said.warnings for name, said in stations.items()}),
            *window.warnings,
        ],
        assumptions=[
            *_assumptions(params),
            *[_MODELLED] * any(row.modelled_collapses_per_year is not None for row in rows),
            *[f"The nearest station with wind was chosen for {named('line', list(nearest))}."]
            * bool(nearest),
            *window.assumptions,
            *(strength.of_calibration if strength else []),
            *gathered("Station", {name: said.assumptions for name, said in stations.items()}),
        ],
        selection=", ".join(params.lines or ["all lines"]),
        window_start=window.start,
        window_end=window.end,
        confidence=params.confidence,
        lines=rows,
        bands=[band for row in rows for band in studies[row.line_id].bands],
        points=[point for row in rows for point in studies[row.line_id].points],
    )


def _studies(
    workspace: Folder, stored: Stored, params: Params, remarks: dict[str, Remarks]
) -> Iterator[LineStudy]:
    """Each station leaves its `remarks`."""
    by_station = defaultdict(list)
    for log in stored.logs:
        if log.since >= log.until:
            yield not_studied(log, _NOT_IN_SERVICE)
        elif log.station_id is None:
            yield not_studied(log, _NO_STATION)
        else:
            by_station[log.station_id].append(log)
    for station_id, own in sorted(by_station.items()):
        try:
            station = Station(workspace, station_id, params, stored.strength)
        except InputError as error:
            yield from [not_studied(log, error) for log in own]
        else:
            remarks[station_id] = station.remarks
            yield from map(station.study, own)


def _rank(row: LineOutages) -> tuple[bool, float, float]:
    return bool(row.problem), -(row.wind_outages_per_year or 0), -(row.outages_per_year or 0)


def _unmatched(studied: list[LineOutages]) -> Iterator[Diagnostic]:
    if lost := sum(row.without_reading for row in studied):
        logged = counted(lost + sum(row.outages for row in studied), "outage")
        yield Diagnostic(
            "outages_without_reading",
            f"No wind reading is near {lost:,} of {logged}. They are left out, and so is all time "
            "without readings. If the station fails in storms, yearly rates are too low.",
        )


def _assumptions(params: Params) -> list[str]:
    seconds = params.min_outage_seconds
    length = f"that lasted at least {seconds:g} s" if seconds else "however short"
    cause = f" with the cause {' or '.join(params.cause)}" if params.cause else ""
    return [
        f"An outage is a forced outage{cause} of the line or one of its towers, {length}. Those "
        "that overlap count once.",
        "Exposure is the time in which the log ran, the line was in service and not out, and the "
        f"station had a reading within {params.reach_minutes:g} minutes. The nearest reading gives "
        "the wind.",
        "The curve is calm rate + wind rate × (speed / 15 m/s) ^ exponent. It holds for this "
        "station's wind, up to the strongest seen, and takes in whatever comes with wind, such as "
        "lightning. It describes trips, not collapses.",
    ]


def _verdict(rows: list[LineOutages], confidence: float) -> str:
    studied = [row for row in rows if not row.problem]
    first, level = studied[0], f"{100 * confidence:g}%"

    def figure(name: str) -> str:
        return significant(getattr(first, name), 2)

    if first.wind_outages_per_year is not None:
        finding = (
            f"On line {first.line_id}, wind brings {figure('wind_outages_per_year')} trips a year "
            f"({level} interval {figure('wind_outages_per_year_low')} to "
            f"{figure('wind_outages_per_year_high')}) by its curve. The log has "
            f"{figure('outages_per_year')} outages a year in all"
        )
    else:
        finding = (
            f"Line {first.line_id} has {first.finding} for a curve: {first.outages:,} in "
            f"{figure('exposure_years')} years"
            if first.finding == "too few outages"
            else f"Line {first.line_id} shows {first.finding} in {counted(first.outages, 'outage')}"
        ) + f". It has at most {figure('outages_per_year_high')} outages a year ({level} interval)"
    if first.modelled_collapses_per_year is not None:
        finding += (
            f". Collapses, a different thing, are modelled at "
            f"{figure('modelled_collapses_per_year')} a year"
            f"{' on borrowed curves' if first.borrowed else ''}"
        )
    if len(rows) == 1:
        return f"{finding}."
    fitted = sum(row.finding == "fitted" for row in studied)
    rest = (
        f"; {len(rows) - len(studied):,} could not be studied" if len(studied) < len(rows) else ""
    )
    return f"{finding}. Lines with a curve: {fitted:,} of {len(studied):,}{rest}."
