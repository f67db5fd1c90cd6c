"""Lines' chances of a trip in one storm."""

from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from gridward.app.core.remarks import gathered
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.core.validation import unknown
from gridward.app.inputs import fleet
from gridward.app.inputs.stations import scenario_warnings
from gridward.app.studies.fleet import report
from gridward.app.studies.fleet.storm.exposure import StoredStorm, read_storm
from gridward.app.studies.fleet.trips import Params, wording
from gridward.app.studies.fleet.trips.history import Past, joined_lines, read_past
from gridward.app.studies.fleet.trips.judging import Judged, judged
from gridward.app.studies.fleet.trips.routes import routes_in
from gridward.app.studies.rows import rows_of
from gridward.engine.diagnostics import joined
from gridward.engine.errors import InputError
from gridward.engine.evidence.trip_curves import TripCurve, fit_trip_curves
from gridward.engine.evidence.trip_history import TripLine
from gridward.engine.evidence.trips import LineInStorm, storm_trips
from gridward.engine.fleet.storm import NO_WIND
from gridward.engine.hazard.cyclone import Cyclone
from gridward.engine.hazard.footprint import Footprint
from gridward.engine.limits import MOST_TRIP_HOUR_ROWS
from gridward.engine.units import HOURS_PER_YEAR
from gridward.engine.workers import Workers
from gridward.schema.results.trips import LineTripHour, LineTrips, StormTrips, TripHour
from gridward.schema.sql import Row, fetch_column

_HOURS = 1000


class Stored(NamedTuple):
    storm: StoredStorm
    line_ids: list[str]
    data: fleet.FleetData | None
    """None if none of these lines has towers."""
    past: Past


def read(inputs: Inputs, params: Params) -> Stored:
    storm, past = (
        read_storm(inputs, params, inputs.follow(["grid"])["grid"]),
        read_past(inputs, params),
    )
    if strangers := sorted(set(params.lines or ()) - set(past.lines)):
        raise unknown("line", strangers[0], list(past.lines))
    line_ids = sorted(
        set(params.lines or (n for n, row in past.lines.items() if not row["retired"]))
    )
    query = "SELECT DISTINCT line_id FROM towers WHERE retired IS NULL"
    with_towers = sorted(set(fetch_column(inputs.connection, query)).intersection(line_ids))
    data = fleet.read_fleet(inputs, params, with_towers, chooses=False) if with_towers else None
    return Stored(storm, line_ids, data, past)


def compute(stored: Stored, params: Params, run: Run) -> StormTrips:
    workers, past = Workers(progress=run.progress), stored.past
    scenario = scenario_warnings(params.wind_multiplier)
    storm, routes = routes_in(*stored, params, workers.during(0, 0.3).report)
    _require_some(routes.of_line, routes.skipped)
    lines = joined_lines(run.workspace, past, params)
    histories = [line.history for line in lines.values() if line.history]
    curves = dict(zip(lines, fit_trip_curves([*lines.values()]), strict=True)) if histories else {}
    usable = {name: each for name, each in curves.items() if each.finding != "too few outages"}
    wind_sd = _wind_sd(params, storm)
    met = storm_trips(
        routes.footprint,
        list(routes.of_line.values()),
        [usable.get(name) for name in routes.of_line],
        wind_factor=params.wind_multiplier,
        wind_sd=wind_sd,
    )
    found = dict(zip(routes.of_line, met, strict=True))
    skipped = routes.skipped | {n: NO_WIND for n, e in found.items() if np.isnan(e.wind_ms).all()}
    found = {name: each for name, each in found.items() if name not in skipped}
    _require_some(found, skipped)
    by_curve = {name: each.chances for name, each in found.items() if each.chances}
    for name, chances in by_curve.items():
        if usable[name].finding == "fitted":  # a line that collapses has tripped
            raised = chances.at_least(routes.collapse.get(name) or 0)
            found[name] = replace(found[name], chances=raised)
    skill = judged(lines, curves, workers.during(0.5, 1).report)

    stations = {log.line_id: log.station_id for log in past.logs if lines[log.line_id].history}
    rows: list[Row] = [
        {"line_id": name, "station_id": stations.get(name)}
        | {"collapse_probability": routes.collapse.get(name)}
        | _of_history(lines[name], curves.get(name), storm.hours)
        | _of_storm(each, storm)
        | {"curve_probability": by_curve[name].cumulative[-1] if name in by_curve else None}
        | {"brier_skill": skill.by_line.get(name)}
        for name, each in found.items()
    ]
    rows.sort(key=lambda row: (-_likelier(row), -row["peak_ms"]))
    ranked = [LineTrips(rank=rank, **row) for rank, row in enumerate(rows, start=1)]
    hours = _hour_rows(list(found.values()), storm)
    is_by_wind = any(row.wind_rate_per_1000_hours for row in ranked)
    peak = max(hours, key=lambda h: (h.expected_lines_tripping if is_by_wind else h.wind_ms) or 0)
    listed = [row.line_id for row in ranked[: max(MOST_TRIP_HOUR_ROWS // storm.hours, 1)]]
    result = StormTrips(
        verdict="",
        storm=stored.storm.name,
        scope=report.scope_of(params.lines),
        wind_multiplier=params.wind_multiplier,
        start_time=storm.start_time,
        storm_hours=storm.hours,
        peak_hour=peak.hour,
        peak_time=peak.time,
        lines_studied=len(ranked),
        expected_lines_tripped=_total(ranked, "trip_probability"),
        plain_lines_tripped=_total(ranked, "plain_probability"),
        expected_lines_failed=_total(ranked, "collapse_probability"),
        finding=_finding(ranked, skill),
        brier_skill=skill.scores[0].brier_skill if skill.scores else None,
        logged_trips=sum(int(each.trips.sum()) for each in histories),
        exposure_years=sum(each.hours.sum() for each in histories) / HOURS_PER_YEAR,
        lines=ranked,
        hours=hours,
        line_hours=[row for name in listed for row in _line_hours(name, found[name], storm)],
        scores=skill.scores,
        reliability=skill.reliability,
        skipped=report.skipped_rows(skipped),
    )
    warnings = [
        *scenario,
        *past.warnings,
        *wording.of_lines(result, found, routes.stations, skipped),
        *wording.of_storm(result, storm, past),
        *wording.of_skill(result),
        *routes.warnings,
    ]
    assumptions = [*wording.assumptions(result, params, wind_sd), *past.assumptions]
    worded: Row = {
        "verdict": wording.verdict(result, storm),
        "warnings": list(dict.fromkeys(warnings)),
        "assumptions": list(dict.fromkeys([*assumptions, *routes.assumptions])),
    }
    return StormTrips(**dict(result) | worded)


def _require_some(lines: object, skipped: dict[str, str]) -> None:
    if not lines:
        reasons = gathered("Line", {name: [why] for name, why in skipped.items()})
        raise InputError(joined(["No line can be studied.", *reasons[:3]]), code=fleet.NO_LINE)


def _wind_sd(params: Params, storm: Footprint) -> float:
    """The storm factor holds the difference between a station's wind and a line's already."""
    if params.wind_error is None and isinstance(storm, Cyclone):
        return params.cyclone_wind_sd
    return params.wind_error or 0.0


def _of_history(line: TripLine, curve: TripCurve | None, hours: int) -> Row:
    row: Row = {"line_class": line.line_class}
    if line.history:
        row["logged_trips"] = int(line.history.trips.sum())
        row["exposure_years"] = line.history.hours.sum() / HOURS_PER_YEAR
    if curve:
        row |= {"pooled_with": curve.pool, "plain_probability": float(curve.plain_chance(hours))}
    if curve and curve.finding == "no clear wind effect":
        row |= {"curve": "plain rate", "calm_rate_per_1000_hours": _HOURS * curve.calm_per_hour}
    if curve and curve.finding == "fitted":
        row |= {
            "curve": "own" if line.history else "class",
            "calm_rate_per_1000_hours": _HOURS * curve.calm_per_hour,
            "wind_rate_per_1000_hours": _HOURS * curve.wind_per_hour,
            "exponent": curve.exponent,
        }
    return row | {"strongest_wind_ms": curve.strongest_ms if curve else None}


def _of_storm(line: LineInStorm, storm: Footprint) -> Row:
    peak = int(np.nanargmax(line.wind_ms))
    row: Row = {"peak_ms": line.wind_ms[peak], "peak_hour": peak, "peak_time": _time(storm, peak)}
    if chances := line.chances:
        row["trip_probability"] = chances.cumulative[-1]
        row["unextrapolated_probability"] = chances.unextrapolated
        if len(chances.by_member) > 1:
            row["lowest_member_probability"] = chances.by_member.min()
            row["highest_member_probability"] = chances.by_member.max()
    return row


def _likelier(row: Row) -> float:
    return float(max(row.get("trip_probability") or 0, row["collapse_probability"] or 0))


def _time(storm: Footprint, hour: int) -> datetime | None:
    return storm.start_time and storm.start_time + timedelta(hours=hour)


def _clock(storm: Footprint) -> Row:
    hours = range(storm.hours)
    return {"hour": np.array(hours), "time": np.array([_time(storm, hour) for hour in hours])}


def _hour_rows(lines: list[LineInStorm], storm: Footprint) -> list[TripHour]:
    chances = [each.chances for each in lines if each.chances]
    return rows_of(
        TripHour,
        **_clock(storm),
        wind_ms=np.fmax.reduce([each.wind_ms for each in lines]),
        expected_lines_tripping=sum(each.hourly for each in chances) if chances else np.nan,
        expected_lines_tripped=sum(each.cumulative for each in chances) if chances else np.nan,
    )


def _line_hours(line_id: str, line: LineInStorm, storm: Footprint) -> list[LineTripHour]:
    return rows_of(
        LineTripHour,
        line_id=line_id,
        **_clock(storm),
        wind_ms=line.wind_ms,
        trip_probability=line.chances.hourly if line.chances else np.nan,
        cumulative_probability=line.chances.cumulative if line.chances else np.nan,
    )


def _total(rows: list[LineTrips], name: str) -> float | None:
    known = [value for row in rows if (value := getattr(row, name)) is not None]
    return sum(known) if known else None


def _finding(rows: list[LineTrips], skill: Judged) -> str:
    kinds = {row.curve for row in rows}
    if kinds == {"none"}:
        return "no history"
    if not kinds & {"own", "class"}:
        return "no wind effect"
    return skill.scores[0].finding if skill.scores else "not judged"
