"""One storm, past or forecast, over all lines."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from typing import NamedTuple

import numpy as np

from gridward.app.core.remarks import Remarks, gathered
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.inputs import fleet, storms
from gridward.app.inputs.consequences import Consequences
from gridward.app.inputs.distance import distance_warnings
from gridward.app.inputs.grid.networks import GridData
from gridward.app.inputs.joint_outages import members_of
from gridward.app.inputs.siting import Siting
from gridward.app.inputs.stations import scenario_warnings
from gridward.app.inputs.storm_uncertainty import storm_uncertainty, uncertainty_remarks
from gridward.app.studies.fleet import report
from gridward.app.studies.fleet.storm import Params, wording
from gridward.app.studies.fleet.storm.count import count_of
from gridward.app.studies.fleet.storm.exposure import read_storm, sited_line, sites_by_links
from gridward.app.studies.roles import role_remarks, set_apart
from gridward.engine import fleet as engine
from gridward.engine.arrays import Floats
from gridward.engine.errors import InputError
from gridward.engine.fleet.results import MemberStorm
from gridward.engine.fleet.storm import fleet_in_storm
from gridward.engine.hazard.footprint import Footprint, Places
from gridward.engine.line import Line
from gridward.engine.reliability.estimate import known
from gridward.engine.wording import named
from gridward.engine.workers import Workers
from gridward.schema.results import fleet_storm as results
from gridward.schema.sql import Row


class Stored(NamedTuple):
    consequences: Consequences
    data: fleet.FleetData
    name: str
    storm: Callable[[], tuple[Footprint, Remarks]]
    grids: list[GridData]


def read(inputs: Inputs, params: Params) -> Stored:
    consequences, storm = Consequences(inputs, params), read_storm(inputs, params, params.grid)
    data = fleet.read_fleet(inputs, params, params.lines, chooses=False)
    return Stored(consequences, data, *storm)


def compute(stored: Stored, params: Params, run: Run) -> results.FleetStorm:
    consequences, data, (storm, said) = stored.consequences, stored.data, stored.storm()
    scenario, siting = scenario_warnings(params.wind_multiplier), Siting(storm, params.far_km)
    siting.require_stations([params.station])
    skipped: dict[str, str] = {}
    exposed, sited = [], {}
    by_links = sites_by_links(stored.grids, siting, said)
    for placed in fleet.placed_lines(data, skipped):
        try:
            own = sited[placed.line_id] = sited_line(placed, siting, by_links, params.station)
            exposed.append(replace(placed, line=own.line, station=own.station))
        except InputError as error:
            skipped[placed.line_id] = error.diagnostic
    fleet.require_some(exposed, skipped)
    priced = consequences.of_lines({each.line_id: each.recorded for each in exposed})
    places = {line_id: own.places for line_id, own in sited.items()}
    workers = Workers(progress=run.progress)
    uncertainty = storm_uncertainty(data.uncertainty, params, storm)
    in_the_storm = partial(
        fleet_in_storm,
        footprint=siting.footprint(),
        fragility=data.fragility,
        model=data.model,
        wind_factor=params.wind_multiplier,
        uncertainty=uncertainty,
    )
    found = in_the_storm(
        members_of(exposed, priced), places=places, progress=workers.during(0, 0.7).report
    )
    said.include(_role_remarks(found, in_the_storm, places, params))
    skipped |= found.skipped
    exposed = [each for each in exposed if each.line_id not in skipped]
    priced = {each.line_id: priced[each.line_id] for each in exposed}
    sited = {line_id: sited[line_id] for line_id in priced}
    lines = {line.member.line.line_id: line for line in found.lines}
    doubts = {name: [*sited[name].doubts, *lines[name].warnings] for name in priced}

    line_rows = [
        report.line_row(each, priced[each.line_id], doubts[each.line_id])
        | _figures(lines[each.line_id])
        for each in exposed
    ]
    line_rows = report.ranked(line_rows, "probability", "expected_towers_lost", "peak_ms")
    probability, by_tower = found.structure_probability, _tower_figures(found)
    said.warnings.extend(siting.warnings(Places.joined([own.places for own in sited.values()])))
    if siting.listed:
        said.include(siting.listed.remarks_on(siting.used_stations))
        if not params.lines and (others := sorted(set(siting.listed.towers) - set(data.recorded))):
            text = f"The winds name {named('line', others)}, not in service."
            said.warn("winds_for_unknown_lines", text, subjects=others)
    km = {line_id: own.farthest_km for line_id, own in sited.items()}
    source = "nearest point" if siting.listed and siting.listed.has_points else "station"
    assert found.towers_lost
    count, studied = count_of(found.towers_lost, workers.during(0.7, 1)), found.towers_lost.lines
    times, members = _times(storm), len(storm.members)
    of_curves = data.curve_warnings(each.line for each in exposed)
    is_borrowed = any(warning.code == "borrowed_curves" for warning in of_curves)
    towers = float(probability.sum())
    return results.FleetStorm(
        verdict=wording.verdict(
            line_rows, len(data.recorded), towers, count, members=members, is_borrowed=is_borrowed
        ),
        warnings=[
            *scenario,
            *fleet.line_warnings(data, exposed, skipped),
            *wording.reach_warnings(lines),
            *of_curves,
            *distance_warnings(km, params.far_km, source),
            *said.warnings,
            *consequences.warnings(priced),
            *gathered("Line", doubts),
        ],
        assumptions=[
            *wording.assumptions(found, sited.values(), count, members),
            *uncertainty_remarks(uncertainty, studied, members=members).assumptions,
            *consequences.assumptions(priced),
            *fleet.line_assumptions(data, exposed),
            *said.assumptions,
        ],
        storm=stored.name,
        scope=report.scope_of(params.lines),
        wind_multiplier=params.wind_multiplier,
        start_time=min(times, default=None),
        end_time=max(times, default=None),
        lines_studied=len(line_rows),
        towers_studied=len(probability),
        expected_lines_failed=sum(row["probability"] for row in line_rows),
        expected_towers_lost=towers,
        towers_lost_median=count.median,
        towers_lost_low=count.low,
        towers_lost_high=count.high,
        largest_unknown=count.largest_unknown,
        wind_error=uncertainty.wind_sd * any(map(uncertainty.feels_wind_error, studied)),
        towers_without_wind=int(np.isnan(by_tower["peak_ms"]).sum()),
        currency=params.currency,
        expected_loss=sum(row["expected_loss"] for row in line_rows),
        lines=[results.FleetLineChance(**row) for row in line_rows],
        towers=report.tower_rows(results.FleetTowerChance, exposed, found.structures, **by_tower),
        members=_member_rows(storm, found),
        unknowns=count.unknowns,
        exceedance=count.exceedance,
        skipped=report.skipped_rows(skipped),
    )


def _role_remarks(
    found: engine.FleetStorm,
    in_the_storm: Callable[..., engine.FleetStorm],
    places: Mapping[str, Places],
    params: Params,
) -> Remarks:
    def towers_lost(lines: Sequence[Line]) -> list[float]:
        members, their_places = set_apart(lines, places)
        storm = in_the_storm(members, places=their_places)
        if storm.skipped:
            raise InputError(min(storm.skipped.values()))
        return [float(each.tower_probability.sum()) for each in storm.lines]

    lines = [each.member.line for each in found.lines]
    falls = [each.tower_probability for each in found.lines]
    return role_remarks(lines, falls, towers_lost, turn_deg=params.anchor_turn_deg)


def _times(storm: Footprint) -> list[datetime]:
    if isinstance(storm, storms.ListedStorm):
        return storm.times
    start = storm.start_time
    return (
        [start + timedelta(seconds=round(3600 * h)) for h in storm.hour[[0, -1]]] if start else []
    )


def _figures(line: MemberStorm) -> Row:
    return {
        "peak_ms": float(np.nanmax(line.peak_ms)),
        "probability": line.failure_probability,
        "lowest_member_probability": float(line.ensemble_probability.min()),
        "highest_member_probability": float(line.ensemble_probability.max()),
        "towers_without_wind": int(np.isnan(line.peak_ms).sum()),
        "expected_towers_lost": float(line.tower_probability.sum()),
        "expected_loss": line.outage_cost + line.rebuild_cost,
    }


def _tower_figures(found: engine.FleetStorm) -> dict[str, Floats]:
    """By structure. Without a wind its chances are unknown, but for that of being pulled down."""
    direct, peak_ms = (
        np.concatenate([getattr(line, name) for line in found.lines])[found.structures.leading_row]
        for name in ("direct_probability", "peak_ms")
    )
    falling, is_unreached = found.structure_probability, np.isnan(peak_ms)
    return {
        "probability": np.where(is_unreached & (falling == 0), np.nan, falling),
        "direct_probability": np.where(is_unreached, np.nan, direct),
        "peak_ms": peak_ms,
    }


def _member_rows(storm: Footprint, found: engine.FleetStorm) -> list[results.FleetStormMember]:
    assert found.towers_lost
    peak_ms = np.fmax.reduce([line.ensemble_peak_ms for line in found.lines])
    failed = np.sum([line.ensemble_probability for line in found.lines], axis=0)
    return [
        results.FleetStormMember(
            member=name,
            weight=storm.weights[number],
            peak_ms=known(peak_ms[number]),
            expected_lines_failed=failed[number],
            expected_towers_lost=found.towers_lost.expected[number],
        )
        for number, name in enumerate(storm.members)
        if len(storm.members) > 1
    ]
