"""How much of the fleet's yearly loss rests on inferred roles."""

from collections.abc import Sequence
from dataclasses import replace

from gridward.app.core.remarks import Remarks
from gridward.app.inputs.fleet import Fleet, FleetData
from gridward.app.studies.roles import Tracks, role_remarks, yearly_risks
from gridward.engine.arrays import Floats
from gridward.engine.fleet import Member
from gridward.engine.line import Line, LineRisk
from gridward.engine.weather.climate import Climate


def climates_of(
    members: Sequence[Member], fleet: Fleet
) -> tuple[dict[str, Climate], Tracks | None]:
    """As `yearly_risks` takes them."""
    climates = {
        e.line.line_id: fleet.stations[e.station_id].climate for e in members if e.station_id
    }
    return climates, (fleet.cyclones.climate, fleet.places) if fleet.cyclones else None


def on_inferred_roles(
    studied: Sequence[Member], tower_per_year: Sequence[Floats], fleet: Fleet, data: FleetData
) -> Remarks:
    """With no work done. In money, since an anchor costs more to rebuild."""
    members = {each.line.line_id: each for each in studied}
    climates, tracks = climates_of(studied, fleet)

    def loss_of(line: Line, alone: LineRisk) -> float:
        member = replace(members[line.line_id], line=line)
        rebuilding = float(member.rebuild_prices(data.model) @ alone.tower_per_year)
        return rebuilding + member.outage_cost(
            failures=alone.failures_per_year, towers=alone.towers_lost_per_year
        )

    def losses(lines: Sequence[Line]) -> list[float]:
        risks = zip(lines, yearly_risks(lines, data, climates, tracks), strict=True)
        return [sum(loss_of(line, risk) for risk in own) for line, own in risks]

    return role_remarks(
        [member.line for member in members.values()],
        tower_per_year,
        losses,
        turn_deg=data.options.anchor_turn_deg,
        figure="the yearly loss",
    )
