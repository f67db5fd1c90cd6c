"""One storm, past or forecast, over all lines."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from gridward.app.core.instants import instant
from gridward.app.core.remarks import gathered
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.core.validation import unknown
from gridward.app.export.numbers import percent, significant
from gridward.app.inputs import fleet, storms
from gridward.app.inputs.consequences import Consequences
from gridward.app.inputs.distance import StationPlaces, distance_warnings
from gridward.app.inputs.station_choice import Assignment
from gridward.app.inputs.stations import scenario_warnings
from gridward.app.studies.fleet import report
from gridward.app.studies.fleet.storm import Params
from gridward.engine import fleet as engine
from gridward.engine.diagnostics import Diagnostic, phrase
from gridward.engine.errors import InputError
from gridward.engine.fleet.results import MemberStorm
from gridward.engine.wording import counted, listed, named
from gridward.schema.results import fleet as results
from gridward.schema.sql import Row


class Stored(NamedTuple):
    consequences: Consequences
    data: fleet.FleetData
    winds: Callable[[], storms.StormWinds]
    """Converts the readings, which needs no lock."""


def read(inputs: Inputs, params: Params) -> Stored:
    consequences, storm = Consequences(inputs, params), params.storm
    if storm is not None and (params.start, params.end) == (None, None):
        winds = partial(storms.named_winds, storm, storms.read_named(inputs, storm))
    elif storm is None and params.start is not None and params.end is not None:
        start = instant(params.start, phrase("{start}"), params.timezone)
        end = instant(params.end, phrase("{end}"), params.timezone)
        rows, caveats = storms.read_period(inputs, start, end)
        winds = partial(storms.past_winds, rows, caveats, start, end, params)
    else:
        raise InputError(
            fix="Either name a storm that {command:import winds} has loaded, or give both {start} "
            "and {end} for one in the stored weather."
        )
    data = fleet.read_fleet(inputs, params, params.lines, chooses=False)
    return Stored(consequences, data, winds)


def compute(stored: Stored, params: Params, run: Run) -> results.FleetStorm:
    consequences, data, winds = stored.consequences, stored.data, stored.winds()
    scenario = scenario_warnings(params.wind_multiplier)
    if params.station is not None and params.station not in winds.by_station:
        raise unknown("wind in this storm for station", params.station, list(winds.by_station))

    places = StationPlaces([row for row in data.places if row["station_id"] in winds.by_station])
    skipped: dict[str, str] = {}
    exposed, readings, doubts = [], {}, {}
    for placed in fleet.placed_lines(data, skipped):
        try:
            station, wind, doubts[placed.line_id] = _wind_of(placed, winds, places, params.station)
        except InputError as error:
            skipped[placed.line_id] = error.diagnostic
            continue
        exposed.append(replace(placed, station=station))
        readings[placed.line_id] = replace(wind, speed_ms=wind.speed_ms * params.wind_multiplier)
    fleet.require_some(exposed, skipped)
    priced = consequences.of_lines({each.line_id: each.recorded for each in exposed})
    members = report.members(exposed, priced)
    found = engine.fleet_storm(members, readings, data.fragility, model=data.model)
    skipped |= found.skipped
    exposed = [each for each in exposed if each.line_id not in skipped]
    priced = {each.line_id: priced[each.line_id] for each in exposed}
    doubts = {
        name: [*doubts[name], *own.warnings] for name, own in zip(priced, found.lines, strict=True)
    }

    line_rows = [
        report.line_row(each, priced[each.line_id], doubts[each.line_id]) | _figures(line)
        for each, line in zip(exposed, found.lines, strict=True)
    ]
    line_rows = report.ranked(line_rows, "probability", "expected_towers_lost", "peak_ms")
    leading, probability = found.structures.leading_row, found.structure_probability
    by_tower = {"probability": probability} | {
        name: np.concatenate([getattr(line, name) for line in found.lines])[leading]
        for name in ("direct_probability", "peak_ms")
    }
    stations = {each.line_id: each.station for each in exposed if each.station.choice}
    assumptions, warnings = winds.remarks({each.station_id for each in stations.values()})
    if not params.lines and (strangers := sorted(set(winds.by_line) - set(data.recorded))):
        text = f"The winds name {named('line', strangers)}, not in service."
        warnings.append(Diagnostic("winds_for_unknown_lines", text, subjects=strangers))
    km = {line: each.distance_km for line, each in stations.items()}
    return results.FleetStorm(
        verdict=_verdict(line_rows, len(data.recorded), float(probability.sum())),
        warnings=[
            *scenario,
            *fleet.line_warnings(data, exposed, skipped),
            *data.curve_warnings(each.line for each in exposed),
            *distance_warnings(km, params.far_km),
            *warnings,
            *consequences.warnings(priced),
            *gathered("Line", doubts),
        ],
        assumptions=[
            *_assumptions(params.storm, found, by_tower=len(stations) < len(exposed)),
            *consequences.assumptions(priced),
            *fleet.line_assumptions(data, exposed),
            *assumptions,
        ],
        storm=winds.name,
        scope=report.scope_of(params.lines),
        wind_multiplier=params.wind_multiplier,
        start_time=min(winds.times, default=None),
        end_time=max(winds.times, default=None),
        lines_studied=len(line_rows),
        towers_studied=len(probability),
        expected_lines_failed=sum(row["probability"] for row in line_rows),
        expected_towers_lost=float(probability.sum()),
        currency=params.currency,
        expected_loss=sum(row["expected_loss"] for row in line_rows),
        lines=[results.FleetLineChance(**row) for row in line_rows],
        towers=report.tower_rows(results.FleetTowerChance, exposed, found.structures, **by_tower),
        skipped=report.skipped_rows(skipped),
    )


def _wind_of(
    placed: fleet.PlacedLine, winds: storms.StormWinds, places: StationPlaces, given: str | None
) -> tuple[Assignment, engine.Readings, list[Diagnostic]]:
    """The given station's wind, else the towers', else the own station's, else the nearest's."""
    line, doubts = placed.line, []
    if given is None and (rows := winds.by_line.get(line.line_id)) is not None:
        number = {tower_id: index for index, tower_id in enumerate(line.tower_ids)}
        names = rows["tower_id"].to_pylist()
        tower = np.array([number.get(name, -1) for name in names])
        strangers = sorted(set(names) - set(number))
        if (tower < 0).all():
            raise InputError(f"The winds name only {named('tower', strangers)}, which it lacks.")
        if strangers:
            text = f"Winds for unknown towers were left out: {listed(strangers, most=5)}."
            doubts.append(Diagnostic("winds_for_unknown_towers", text, severity=len(strangers)))
        if without := len(set(number) - set(names)):
            text = (
                f"Towers without a wind take that of the nearest along the line: {without:,} of "
                f"{len(line):,}."
            )
            doubts.append(Diagnostic("towers_without_wind", text, severity=without / len(line)))
        return Assignment(), storms.readings_of(rows.filter(tower >= 0), tower[tower >= 0]), doubts
    km, own = places.by_distance(placed.coordinates), placed.recorded.get("station_id")
    if given is not None:
        station = Assignment(given, "given", km.get(given))
    elif own and own in winds.by_station:
        station = Assignment(own, "own", km.get(own))
    elif nearest := next(iter(km), None):
        station = Assignment(nearest, "nearest", km[nearest])
        if own:
            text = "Its own station has no wind in this storm, so the nearest stands in."
            doubts.append(Diagnostic("own_station_silent", text))
    else:
        cause = "No wind is given for its towers, its station or one known to be near."
        raise InputError(cause, fix="Pass {station}.")
    return station, winds.by_station[station.station_id], doubts


def _figures(line: MemberStorm) -> Row:
    return {
        "peak_ms": float(line.peak_ms.max()),
        "probability": line.failure_probability,
        "expected_towers_lost": float(line.tower_probability.sum()),
        "expected_loss": line.outage_cost + line.rebuild_cost,
    }


def _assumptions(storm: str | None, found: engine.FleetStorm, *, by_tower: bool) -> list[str]:
    assumptions = ["A tower's worst reading governs."]
    if storm is not None:
        assumptions.append(
            "The winds are taken as certain, as 10-minute means at 10 m, and as free of ice where "
            "none is given."
        )
    if by_tower:
        assumptions.append("A wind that is given for a tower takes no site factor.")
    if shared := report.shared_count(found.structures):
        assumptions.append(
            f"Towers that carry several lines: {shared:,}. Each counts once, with the highest of "
            "its chances. A line's own chance leaves out the other lines' cascades."
        )
    return assumptions


def _verdict(rows: list[Row], asked: int, towers: float) -> str:
    worst, failed = rows[0], sum(row["probability"] for row in rows)
    among = counted(len(rows), "line") + ("" if len(rows) == asked else " that can be studied")
    wind = f"in up to {worst['peak_ms']:.1f} m/s"
    if failed < 1e-6:
        return f"The chance that any tower falls on the {among} is under one in a million."
    return (
        f"Expect {significant(failed, 2)} of the {among} to fail, with {significant(towers, 2)} "
        f"towers. Line {worst['line_id']} is likeliest: {percent(worst['probability'], 2)}, {wind}."
    )
