"""The demand for spare towers and emergency structures, which comes a storm at a time."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from gridward.app.core.remarks import Remarks, gathered
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.inputs.asset_consequences import AssetConsequences
from gridward.app.inputs.consequences import Consequences
from gridward.app.inputs.cyclone_climate import Cyclones, read_cyclones
from gridward.app.inputs.fleet import FleetData, build_fleet, line_warnings, read_fleet
from gridward.app.inputs.joint_outages import price_fleet
from gridward.app.studies.assets.spares import Params
from gridward.app.studies.assets.spares.needs import EMERGENCY, Need
from gridward.app.studies.fleet import risk as fleet_risk
from gridward.app.studies.fleet.risk.bad_year import shared_storms
from gridward.app.studies.fleet.risk.work import yearly_risk
from gridward.app.studies.fleet.standing_towers import Record, contradiction, read_record
from gridward.app.studies.plausibility import judged
from gridward.engine.cost import Costs
from gridward.engine.reliability.spares import storm_demand
from gridward.schema.results.spares import Spares
from gridward.schema.sql import Row, fetch_rows

# At these prices a simulated year's loss spells out its towers, and the anchors among them.
_A_TOWER = 2**24
_COUNTING = Costs(suspension_rebuild_price=_A_TOWER, anchor_rebuild_price=_A_TOWER + 1)
_FEW_YEARS_BEYOND = 30


class StoredTowers(NamedTuple):
    consequences: Consequences
    data: FleetData
    cyclones: Cyclones | None
    record: Record | None
    register: list[Row]
    """The asset_id, line_id and is_anchor of each tower in service."""


def read_towers(inputs: Inputs, params: Params) -> StoredTowers:
    query = """SELECT asset_id, line_id, is_anchor IS TRUE AS is_anchor FROM register LEFT JOIN (
            SELECT line_id || '/' || tower_id AS asset_id, role = 'anchor' AS is_anchor
            FROM tower_findings
        ) USING (asset_id)
        WHERE asset_class = 'tower' AND line_id IS NOT NULL AND retired IS NULL ORDER BY 1"""
    return StoredTowers(
        Consequences(inputs, params),
        read_fleet(inputs, params, params.lines, chooses=not params.station),
        read_cyclones(inputs, params),
        read_record(inputs, params, params.lines),
        fetch_rows(inputs.connection, query),
    )


def tower_needs(
    stored: StoredTowers, of_assets: AssetConsequences, params: Params, run: Run, said: Remarks
) -> tuple[list[Need], Callable[[Spares], Spares]]:
    """Also gives what adds to the result whether so many towers can fall."""
    consequences, data = stored.consequences, stored.data
    fleet = build_fleet(run.workspace, data, params, params.station, stored.cyclones)
    members, priced, _, together = price_fleet(fleet, data, consequences, params.station_years)
    alike = fleet_risk.Params(**params.model_dump(include=set(fleet_risk.Params.model_fields)))
    storms, sharing = shared_storms(fleet, alike)
    counting = [replace(each, costs=_COUNTING, joint_load_mw=0.0) for each in members]
    risk, _ = yearly_risk(counting, fleet, data, storms, alike, run)
    run.seed, curve = params.seed, risk.shared or risk.dependent
    towers, anchors = np.divmod(np.rint(curve.loss).astype(np.int64), _A_TOWER)

    by_id = {each.line.line_id: each for each in members}
    outages = sum(
        by_id[line.member.line.line_id].outage_cost(failures=line.failures_per_year, towers=0.0)
        for line in risk.lines
    )
    lost = float(risk.structure_per_year.sum())
    per_hour = outages / params.outage_hours / lost if lost else 0.0

    studied = [each for each in fleet.lines if each.line_id not in risk.skipped]
    names = {each.line_id for each in studied}
    # A shared tower is in the register under one of its lines only, which may not be studied.
    rows = [row for row in stored.register if row["line_id"] in names] or stored.register
    costs = of_assets.of([row["asset_id"] for row in rows])
    anchored = np.array([row["is_anchor"] for row in rows])
    lead_time_years = params.lead_time_years
    if lead_time_years is None:
        lead_time_years = float(costs.lead_time_years.mean().round(9))
    is_anchor = risk.structures.rebuild_price > _A_TOWER
    suspension_price, anchor_price = (
        float(costs.new_unit[own].mean()) if own.any() else consequences.prices.of(usual)
        for own, usual in (
            (~anchored, "suspension_rebuild_price"),
            (anchored, "anchor_rebuild_price"),
        )
    )
    if (emergency_price := params.emergency_structure_price) is None:
        emergency_price = suspension_price
        text = "An emergency structure is priced as a suspension tower, as a stand-in."
        said.assume(text, stand_in="emergency_structure_price")
    needs = []
    for name, units, counts, years, price in (
        ("suspension towers", ~is_anchor, towers - anchors, lead_time_years, suspension_price),
        ("anchor towers", is_anchor, anchors, lead_time_years, anchor_price),
        (
            EMERGENCY,
            is_anchor | True,
            towers,
            params.emergency_use_years,
            emergency_price,
        ),
    ):
        if units.any():
            need = Need(
                name=name,
                units=int(units.sum()),
                per_year=float(np.average(counts, weights=curve.years)),
                source="storms",
                lead_time_years=years,
                demand=storm_demand(counts=counts, years=curve.years, lead_time_years=years),
                unit_price=price,
                outage_per_hour=per_hour,
            )
            needs.append(need)

    priced = {name: priced[name] for name in sorted(names)}
    said.warnings.extend(line_warnings(data, studied, {**fleet.skipped, **risk.skipped}))
    said.warnings.extend([*data.curve_warnings(each.line for each in studied), *fleet.warnings])
    said.warnings.extend(
        gathered("Line", {e.member.line.line_id: e.alone.warnings for e in risk.lines})
    )
    if params.waiting_cost_per_day is None:
        said.warnings.extend(consequences.warnings(priced))
        said.assumptions.extend(consequences.sources(priced))
        said.include(together)
    said.assumptions.extend([*fleet.assumptions, *sharing.assumptions])
    _on_the_years(params, said, are_shared=risk.shared is not None)
    return needs, partial(
        judged,
        strength=data,
        members=[line.member for line in risk.lines],
        direct_per_year=[line.alone.direct_per_year for line in risk.lines],
        contradiction=contradiction(stored.record),
    )


def _on_the_years(params: Params, said: Remarks, *, are_shared: bool) -> None:
    said.assume(
        f"The demand for towers is that of {params.simulated_years:,} simulated years, at the "
        "median strength and with the wind fits as certain. A tower that waits bears its share of "
        "its line's outage. Spare towers and emergency structures are each priced as if there "
        "were none of the other."
    )
    if not are_shared:
        said.warn(
            "no_shared_storms",
            "The records cannot tell how stations share storms, so all are taken to have their bad "
            "years together. That overstates the towers needed in a rare year.",
            fix="Load records that overlap in time with {command:import weather}.",
        )
    if (1 - params.service_level) * params.simulated_years < _FEW_YEARS_BEYOND:
        text = "Too few simulated years lie beyond the service level for a sure stock of towers."
        said.warn("few_loss_years", text, fix="Raise {simulated_years}.")
