"""One storm, past or forecast, over all lines."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Unpack

import numpy as np

from gridward.app.core.folder import Folder
from gridward.app.core.instants import instant
from gridward.app.core.remarks import gathered
from gridward.app.core.results import keep, reading_inputs
from gridward.app.core.validation import unknown
from gridward.app.export.numbers import percent, significant
from gridward.app.inputs.consequences import require_sound_defaults
from gridward.app.inputs.distance import StationPlaces, distance_warnings
from gridward.app.inputs.fleet import (
    PlacedLine,
    curve_warnings,
    line_assumptions,
    line_warnings,
    placed_lines,
    read_fleet,
)
from gridward.app.inputs.prices import Prices
from gridward.app.inputs.station_choice import Assignment
from gridward.app.inputs.stations import scenario_warnings
from gridward.app.inputs.storms import (
    StormWinds,
    named_winds,
    past_winds,
    read_named,
    read_period,
    readings_of,
)
from gridward.app.studies.fleet import report
from gridward.app.studies.fleet.storm import Params
from gridward.engine import fleet as engine
from gridward.engine.errors import InputError
from gridward.engine.fleet.results import MemberStorm
from gridward.engine.wording import named
from gridward.schema.results import fleet as results
from gridward.schema.sql import Row


@dataclass(frozen=True, kw_only=True, eq=False)
class _Exposed(PlacedLine):
    readings: engine.Readings
    station: Assignment | None
    remarks: list[str]


def fleet_storm(
    workspace: Folder,
    storm: str | None = None,
    *,
    start: date | str | None = None,
    end: date | str | None = None,
    timezone: str | None = None,
    lines: Sequence[str] | None = None,
    station: str | None = None,
    **options: Unpack[Params],
) -> results.FleetStorm:
    """Which lines and towers one storm is likely to bring down.

    Name a storm in `winds`, or give `start` and `end` to replay the stored weather.
    """
    chosen = workspace._options(Params, options)
    require_sound_defaults(chosen)
    prices, multiplier = Prices(chosen), chosen.get("wind_multiplier", 1.0)
    scenario = scenario_warnings(multiplier)
    if (storm is None, storm is None) != (start is not None, end is not None):
        raise InputError(
            "Either name a storm that `gridward import winds` has loaded, or give both --from and "
            "--to for one in the stored weather."
        )
    with reading_inputs(workspace) as inputs:
        data = read_fleet(inputs, chosen, lines=lines, station=station, with_climates=False)
        if start is not None and end is not None:
            period = instant(start, "--from", timezone), instant(end, "--to", timezone)
            rows, caveats = read_period(inputs, *period)
        else:
            rows = read_named(inputs, str(storm))
    winds = (
        past_winds(rows, caveats, *period, chosen)
        if storm is None
        else named_winds(str(storm), rows)
    )
    if data.station is not None and data.station not in winds.by_station:
        raise unknown("wind in this storm for station", data.station, list(winds.by_station))

    places = StationPlaces([row for row in data.places if row["station_id"] in winds.by_station])
    skipped: dict[str, str] = {}
    exposed = []
    for placed in placed_lines(data, skipped):
        try:
            exposed.append(_exposed(placed, winds, places, data.station))
        except InputError as error:
            skipped[placed.line.line_id] = str(error)
    line_warnings(data, exposed, skipped)
    members = [report.member_of(each, each.station, chosen, prices) for each in exposed]
    readings = {
        each.line.line_id: replace(each.readings, speed_ms=each.readings.speed_ms * multiplier)
        for each in exposed
    }
    found = engine.fleet_storm(members, readings, data.fragility, model=data.model)
    skipped |= found.skipped
    exposed = [each for each in exposed if each.line.line_id not in skipped]

    line_rows = [
        report.line_row(each, each.station, chosen) | _figures(each, line)
        for each, line in zip(exposed, found.lines, strict=True)
    ]
    line_rows = report.ranked(line_rows, "probability", "expected_towers_lost", "peak_ms")
    leading, probability = found.structures.leading_row, found.structure_probability
    towers = report.tower_rows(
        exposed,
        found.structures,
        by=probability,
        probability=probability,
        direct_probability=np.concatenate([line.direct_probability for line in found.lines])[
            leading
        ],
        peak_ms=np.concatenate([line.peak_ms for line in found.lines])[leading],
    )
    stations = {each.line.line_id: each.station for each in exposed if each.station}
    assumptions, warnings = winds.remarks({each.station_id for each in stations.values()})
    strangers = [] if lines else sorted(set(winds.by_line) - set(data.recorded))
    result = results.FleetStorm(
        verdict=_verdict(line_rows, len(data.recorded), float(probability.sum())),
        warnings=[
            *scenario,
            *line_warnings(data, exposed, skipped),
            *curve_warnings(data, [each.line for each in exposed]),
            *([f"The winds name {named('line', strangers)}, not in service."] if strangers else []),
            *distance_warnings(
                {line: each.distance_km for line, each in stations.items()}, chosen.get("far_km")
            ),
            *warnings,
            *report.unpriced_warnings(exposed, chosen),
            *gathered("Line", {row["line_id"]: row["warnings"] for row in line_rows}),
        ],
        assumptions=[
            *_assumptions(storm, found, by_tower=len(stations) < len(exposed)),
            *report.default_assumptions(exposed, chosen),
            *report.price_assumptions(members, prices),
            *line_assumptions(data, exposed),
            *assumptions,
        ],
        storm=winds.name,
        scope=report.scope_of(lines),
        wind_multiplier=multiplier,
        start_time=min(winds.times, default=None),
        end_time=max(winds.times, default=None),
        lines_studied=len(line_rows),
        towers_studied=len(probability),
        expected_lines_failed=sum(row["probability"] for row in line_rows),
        expected_towers_lost=float(probability.sum()),
        currency=prices.currency,
        expected_loss=sum(row["expected_loss"] for row in line_rows),
        lines=[results.FleetLineChance(**row) for row in line_rows],
        towers=[results.FleetTowerChance(**row) for row in towers],
        skipped=report.skipped_rows(skipped),
    )
    parameters = {"storm": storm, "start": start, "end": end, "timezone": timezone}
    choice = {"lines": report.line_names(lines), "station": station}
    return keep(workspace, result, inputs=inputs, parameters=parameters | choice | chosen)


def _exposed(
    placed: PlacedLine, winds: StormWinds, places: StationPlaces, given: str | None
) -> _Exposed:
    """The given station's wind, else the towers', else the own station's, else the nearest's."""
    line, remarks = placed.line, []
    if given is None and (rows := winds.by_line.get(line.line_id)) is not None:
        number = {tower_id: index for index, tower_id in enumerate(line.tower_ids)}
        names = rows["tower_id"].to_pylist()
        tower = np.array([number.get(name, -1) for name in names])
        strangers = sorted(set(names) - set(number))
        if (tower < 0).all():
            raise InputError(f"The winds name only {named('tower', strangers)}, which it lacks.")
        if strangers:
            remarks.append(f"Winds for unknown towers were left out: {', '.join(strangers[:5])}.")
        if without := len(set(number) - set(names)):
            remarks.append(
                f"Towers without a wind take that of the nearest along the line: {without:,} of "
                f"{len(line):,}."
            )
        readings = readings_of(rows.filter(tower >= 0), tower[tower >= 0])
        return _Exposed(**vars(placed), readings=readings, station=None, remarks=remarks)
    km, own = places.by_distance(placed.coordinates), placed.recorded.get("station_id")
    if given is not None:
        station = Assignment(station_id=given, choice="given", distance_km=km.get(given))
    elif own in winds.by_station:
        station = Assignment(station_id=str(own), choice="own", distance_km=km.get(str(own)))
    elif nearest := next(iter(km), None):
        station = Assignment(station_id=nearest, choice="nearest", distance_km=km[nearest])
        if own:
            remarks.append("Its own station has no wind in this storm, so the nearest stands in.")
    else:
        raise InputError(
            "No wind is given for its towers, its station or one known to be near. Pass --station."
        )
    readings = winds.by_station[station.station_id]
    return _Exposed(**vars(placed), readings=readings, station=station, remarks=remarks)


def _figures(exposed: _Exposed, line: MemberStorm) -> Row:
    return {
        "warnings": [*exposed.remarks, *line.warnings],
        "peak_ms": float(line.peak_ms.max()),
        "probability": line.failure_probability,
        "expected_towers_lost": float(line.tower_probability.sum()),
        "expected_loss": line.outage_cost + line.rebuild_cost,
    }


def _assumptions(storm: str | None, found: engine.FleetStorm, *, by_tower: bool) -> list[str]:
    assumptions = ["A tower has one strength through the storm, so its worst reading governs."]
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
    among = f"{len(rows):,} line{'s' * (len(rows) > 1)}"
    among += "" if len(rows) == asked else " that can be studied"
    wind = f"in up to {worst['peak_ms']:.1f} m/s"
    if failed < 1e-6:
        return f"The chance that any tower falls on the {among} is under one in a million."
    return (
        f"Expect {significant(failed, 2)} of the {among} to fail, with {significant(towers, 2)} "
        f"towers. Line {worst['line_id']} is likeliest: {percent(worst['probability'], 2)}, {wind}."
    )
