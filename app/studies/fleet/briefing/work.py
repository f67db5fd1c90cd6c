"""From the studies of one storm, and of the forecast before it, to a briefing."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.core.validation import unknown
from gridward.app.inputs.footprints import read_footprint
from gridward.app.inputs.forecasts import read_forecasts
from gridward.app.studies.fleet import report
from gridward.app.studies.fleet.briefing import Params, wording
from gridward.app.studies.fleet.briefing.parts import (
    Findings,
    Parts,
    computed,
    linked_grid,
    read_parts,
)
from gridward.app.studies.fleet.briefing.places import places_of
from gridward.app.studies.fleet.briefing.previous import Previous, read_previous, version_of
from gridward.app.studies.fleet.briefing.readiness import readiness_for
from gridward.engine import published
from gridward.engine.diagnostics import neutral
from gridward.engine.errors import InputError
from gridward.engine.hazard.footprint import Footprint
from gridward.engine.workers import Workers
from gridward.etl.reading.zones import zone_named
from gridward.schema.results.base import Record
from gridward.schema.results.briefing import BriefedLine, StormBriefing
from gridward.schema.results.fleet_storm import FleetStorm
from gridward.schema.sql import Row, fetch_column

_CREW_HOURS_PER_TOWER = 72.0
_LINES = "SELECT asset_id FROM register WHERE asset_class = 'line' ORDER BY 1"


class Stored(NamedTuple):
    version: Row
    footprint: Footprint
    parts: Parts
    previous: Callable[[Run], Previous] | None
    within_hours: float


def read(inputs: Inputs, params: Params) -> Stored:
    zone_named(params.timezone)
    known = fetch_column(inputs.connection, _LINES)
    if strangers := sorted(set(params.lines or ()).difference(known)):
        raise unknown("line", strangers[0], known)
    footprint, _ = read_footprint(inputs, params.storm, params)
    grid, forecasts = linked_grid(inputs, params), read_forecasts(inputs.connection)
    return Stored(
        version_of(params.storm, forecasts),
        footprint,
        read_parts(inputs, params, params.storm, grid),
        read_previous(inputs, params, forecasts, grid),
        params.restore_within_hours
        or inputs.follow(["outage_hours"])["outage_hours"]
        or published.OUTAGE_HOURS,
    )


def compute(stored: Stored, params: Params, run: Run) -> StormBriefing:
    workers, own_share = Workers(progress=run.progress), 0.6 if stored.previous else 1
    found = computed(stored.parts, replace(run, progress=workers.during(0, own_share).report))
    previous, change = None, "There is no earlier forecast to compare it with."
    if stored.previous:
        try:
            previous = stored.previous(replace(run, progress=workers.during(own_share, 1).report))
        except InputError as error:
            change = f"The forecast before cannot be studied. {neutral(error.diagnostic)}"
    trips, towers, said = found.trips, found.towers, found.said
    lines = [_beside(line, previous) for line in found.lines()]
    skipped = _skipped(found, lines)
    hours = trips.hours if trips else []
    said.warnings[:0] = [*wording.cut_short(hours), *wording.lacking(lines, sorted(skipped))]
    per_tower, within = params.crew_hours_per_tower or _CREW_HOURS_PER_TOWER, stored.within_hours
    if towers:
        _on_crews(said, per_tower, within, is_stand_in=params.crew_hours_per_tower is None)
    if found.load:
        run.seed = 0
        said.assume(
            f"The load at risk is that of all of grid {found.load.grid_id}, in {params.trials:,} "
            "trials of `grid storm`. It counts lasting damage, and no trips."
        )
    briefing = StormBriefing(
        verdict="",
        warnings=list(dict.fromkeys(said.warnings)),
        assumptions=list(dict.fromkeys(said.assumptions)),
        **stored.version,
        **found.figures(),
        scope=report.scope_of(params.lines),
        wind_multiplier=params.wind_multiplier,
        timezone=params.timezone,
        members=len(stored.footprint.members),
        highest_member_peak_ms=_highest(towers.members, "peak_ms") if towers else None,
        peak_hour=trips.peak_hour if trips else None,
        highest_trip_probability=_highest(lines, "trip_probability"),
        highest_collapse_probability=_highest(lines, "collapse_probability"),
        trip_finding=trips.finding if trips else "no history",
        range_basis=_range_basis(towers) if towers else None,
        crew_hours_per_tower=per_tower,
        restore_within_hours=within,
        change=change,
        previous=previous.outlook if previous else None,
        lines=lines,
        readiness=readiness_for(towers, hours_per_tower=per_tower, within_hours=within)
        if towers
        else [],
        hours=hours,
        places=places_of(stored.footprint, towers, lines) if towers else [],
        skipped=report.skipped_rows(skipped),
    )
    change = wording.change(briefing) if previous else change
    return briefing.model_copy(update={"verdict": wording.verdict(briefing), "change": change})


def _beside(line: BriefedLine, previous: Previous | None) -> BriefedLine:
    trip, fall = previous.chances.get(line.line_id, (None, None)) if previous else (None, None)
    then = {"previous_trip_probability": trip, "previous_collapse_probability": fall}
    return line.model_copy(update=then)


def _highest(rows: Sequence[Record], name: str) -> float | None:
    return max((p for row in rows if (p := getattr(row, name)) is not None), default=None)


def _range_basis(towers: FleetStorm) -> str:
    if any(record.code == "borrowed_curves" for record in towers.diagnostics):
        return "borrowed"
    return "errors" if towers.wind_error or towers.unknowns else "chance"


def _skipped(found: Findings, lines: list[BriefedLine]) -> dict[str, str]:
    rows = [row for part in (found.trips, found.towers) if part for row in part.skipped]
    listed = {line.line_id for line in lines}
    return {row.line_id: row.reason for row in rows if row.line_id not in listed}


def _on_crews(said: Remarks, per_tower: float, within: float, *, is_stand_in: bool) -> None:
    said.assume(
        f"A crew replaces a tower in {per_tower:g} h{', a stand-in' * is_stand_in}, and all are to "
        f"stand within {within:g} h. Travel, patrols and conductors take no time in that. Anchors "
        "have the share of the spares that they have of the expected losses.",
        stand_in="crew_hours" if is_stand_in else None,
    )
    if per_tower > within:
        said.warn(
            "crews_too_slow",
            f"Even a crew for each tower takes {per_tower:g} h, and misses the aim of {within:g}.",
            fix="Change {crew_hours_per_tower} or {restore_within_hours}.",
        )
