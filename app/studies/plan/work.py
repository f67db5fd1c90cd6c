"""What to strengthen across the fleet, within a budget."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Unpack

from gridward.app.core.folder import Folder
from gridward.app.core.results import keep, reading_inputs
from gridward.app.inputs.consequences import outage_basis, require_sound_defaults
from gridward.app.inputs.fleet import FleetLine, build_fleet, curve_warnings, read_fleet
from gridward.app.inputs.grid.outage_load import outage_loads, pricing_grid
from gridward.app.inputs.grid.supply import ids_as_text
from gridward.app.inputs.lines import strategy_of, strategy_rows
from gridward.app.inputs.prices import Prices
from gridward.app.studies.fleet import report
from gridward.app.studies.plan import Params, wording
from gridward.engine import plan as engine
from gridward.engine.fleet import Member, Station
from gridward.engine.workers import Progress, Workers
from gridward.schema.results.plan import Plan, PlanApproach, PlanLine, PlanPoint, PlanWork


def plan(
    workspace: Folder,
    *,
    budget: float,
    lines: Sequence[str] | None = None,
    station: str | None = None,
    strategies: Sequence[str] | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[Params],
) -> Plan:
    """Choose the work on each section and anchor that leaves the lowest life-cycle cost.

    The treatments and their prices are those of the strategies, or of the named ones. Each line
    takes `station`, or else its own, or else the nearest that is suitable. With `grid`, the
    outages of the lines linked to it are priced by the load that it sheds.
    """
    chosen = workspace._options(Params, ids_as_text(options))
    prices = Prices(chosen)
    require_sound_defaults(chosen)
    names = report.line_names(strategies)
    with reading_inputs(workspace) as inputs:
        data = read_fleet(inputs, chosen, lines=lines, station=station)
        offered = [
            strategy_of(
                row, price_factor=prices.factor(row["currency"], f"Strategy {row['strategy']}")
            )
            for row in strategy_rows(inputs, names)
        ]
        grid = pricing_grid(inputs, chosen)
    fleet = build_fleet(workspace, data)
    shed = outage_loads(grid, [each.line.line_id for each in fleet.lines], chosen)
    served, bases = zip(*(_served(each, shed.load_mw, chosen) for each in fleet.lines), strict=True)
    members = [report.member_of(each, each.station, chosen, prices) for each in served]
    stages = Workers(threads, progress)
    planner = engine.Planner(
        members,
        {each.station.station_id: _station(each) for each in fleet.lines},
        fleet.fragility,
        offered,
        model=fleet.model,
        threads=threads,
        progress=stages.during(0, 0.85).report,
    )
    found = planner.plan(budget=budget, progress=stages.during(0.85, 1).report)

    costs = members[0].costs
    rows = [_line_row(*each) for each in zip(served, found.lines, bases, members, strict=True)]
    weighed = [each.line for each in fleet.lines] + [each.line for each in found.lines]
    result = Plan(
        verdict=wording.verdict(found, budget=budget, years=costs.years, currency=prices.currency),
        warnings=[
            *curve_warnings(data, weighed),
            *fleet.warnings,
            *shed.warnings,
            *wording.unpriced_warnings(rows),
            *wording.warnings(found, years=costs.years, currency=prices.currency),
        ],
        assumptions=[
            *wording.assumptions(found, rows),
            *report.default_assumptions(served, chosen),
            *report.price_assumptions(members, prices),
            *shed.assumptions,
            *fleet.assumptions,
        ],
        scope=report.scope_of(lines),
        budget=budget,
        currency=prices.currency,
        spend=found.spend,
        towers_treated=found.towers_treated,
        loss_before=found.loss_before,
        loss_after=found.loss,
        total_cost=found.total_cost,
        gain_over_whole_lines=found.whole_lines.total_cost - found.total_cost,
        gain_over_worst_first=found.worst_first.total_cost - found.total_cost,
        most_useful_budget=found.curve[-1][0],
        proven_optimal=found.proven_optimal,
        years=costs.years,
        discount_rate=costs.discount_rate,
        approaches=_approaches(found),
        work=[_work_row(rank, work) for rank, work in enumerate(found.work, start=1)],
        lines=sorted(rows, key=lambda row: (-row.spend, -row.loss_before)),
        curve=[
            PlanPoint(
                spend=spend,
                loss=loss,
                risk_bought_down=found.loss_before - loss,
                total_cost=spend + loss,
            )
            for spend, loss in found.curve
        ],
        skipped=report.skipped_rows(fleet.skipped),
    )
    parameters = {
        "budget": float(budget),
        "lines": report.line_names(lines),
        "station": station,
        "strategies": names,
    }
    return keep(workspace, result, inputs=inputs, parameters=parameters | chosen)


def _served(
    line: FleetLine, shed_mw: Mapping[str, float], options: Mapping[str, Any]
) -> tuple[FleetLine, str | None]:
    """The line with any load that the grid sheds for it, and what prices its outages."""
    if (load_mw := shed_mw.get(line.line.line_id)) is not None:
        return replace(line, recorded=line.recorded | {"load_mw": load_mw}), "grid"
    return line, outage_basis(line.recorded, options)


def _station(line: FleetLine) -> Station:
    site = line.site
    return Station(
        climate=site.climate, record_years=site.record_years, record_storms=site.record_storms
    )


def _line_row(
    placed: FleetLine, line: engine.LinePlan, basis: str | None, member: Member
) -> PlanLine:
    return PlanLine(
        line_id=line.line.line_id,
        towers=len(line.line),
        outage_priced_by=basis,
        outage_load_mw=member.costs.load_mw,
        station_id=placed.station.station_id,
        **{name: value for name, value in vars(line).items() if name in PlanLine.model_fields},
    )


def _work_row(rank: int, work: engine.Work) -> PlanWork:
    return PlanWork(rank=rank, towers=len(work.tower_ids), treatment=work.condition, **vars(work))


def _approaches(found: engine.Plan) -> list[PlanApproach]:
    outcomes = {
        "plan": found,
        "whole lines": found.whole_lines,
        "worst towers first": found.worst_first,
        "no work": engine.Outcome(spend=0, loss=found.loss_before, towers_treated=0),
    }
    return [
        PlanApproach(
            approach=name,
            towers_treated=outcome.towers_treated,
            spend=outcome.spend,
            loss=outcome.loss,
            total_cost=outcome.total_cost,
            excess_cost=outcome.total_cost - found.total_cost,
        )
        for name, outcome in outcomes.items()
    ]
