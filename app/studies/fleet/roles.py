"""How much of the fleet's yearly loss rests on inferred roles."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from gridward.app.core.remarks import Remarks
from gridward.app.core.study import Run
from gridward.app.inputs.fleet import Fleet, FleetData
from gridward.app.studies.roles import Tracks, role_remarks, yearly_risks
from gridward.engine.arrays import Floats
from gridward.engine.cache import Cache, fingerprint, no_cache
from gridward.engine.fleet import Member
from gridward.engine.line import Line, LineRisk
from gridward.engine.weather.climate import Climate
from gridward.engine.workers import Workers


def climates_of(
    members: Sequence[Member], fleet: Fleet
) -> tuple[dict[str, Climate], Tracks | None]:
    """As `yearly_risks` takes them."""
    climates = {
        e.line.line_id: fleet.stations[e.station_id].climate for e in members if e.station_id
    }
    return climates, (fleet.cyclones.climate, fleet.places) if fleet.cyclones else None


def on_inferred_roles(
    studied: Sequence[Member],
    tower_per_year: Sequence[Floats],
    fleet: Fleet,
    data: FleetData,
    run: Run,
    cache: Cache = no_cache,
) -> Remarks:
    """With no work done. In money, since an anchor costs more to rebuild."""
    members = {each.line.line_id: each for each in studied}
    climates, tracks = climates_of(studied, fleet)
    workers = Workers(run.threads, cluster=run.cluster)

    def loss_of(line: Line, alone: LineRisk) -> float:
        member = replace(members[line.line_id], line=line)
        rebuilding = float(member.rebuild_prices(data.model) @ alone.tower_per_year)
        return rebuilding + member.outage_cost(
            failures=alone.failures_per_year, towers=alone.towers_lost_per_year
        )

    def worked_out(lines: Sequence[Line]) -> dict[str, Floats]:
        risks = zip(lines, yearly_risks(lines, data, climates, tracks, workers), strict=True)
        return {"": np.array([sum(loss_of(line, risk) for risk in own) for line, own in risks])}

    def losses(lines: Sequence[Line]) -> list[float]:
        if tracks or cache is no_cache:  # tracks are replayed for all lines at once
            return list(worked_out(lines)[""].tolist())
        found, curves = [], fingerprint((vars(data.fragility), data.model))
        of_climate = {each: fingerprint(each) for each in {climates[e.line_id] for e in lines}}
        for line in lines:
            own = replace(members[line.line_id], line=line).fingerprint()
            inputs = "yearly loss", own, curves, of_climate[climates[line.line_id]]
            found.append(float(cache(inputs, partial(worked_out, [line]))[""][0]))
        return found

    return role_remarks(
        [member.line for member in members.values()],
        tower_per_year,
        losses,
        turn_deg=data.options.anchor_turn_deg,
        figure="the yearly loss",
    )
