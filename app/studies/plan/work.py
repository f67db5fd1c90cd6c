"""What to strengthen across the fleet, within a budget."""

from functools import partial
from typing import NamedTuple

from gridward.app.core.cache import cache_of
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.inputs.consequences import Consequences
from gridward.app.inputs.cyclone_climate import Cyclones, read_cyclones
from gridward.app.inputs.fleet import FleetData, build_fleet, line_warnings, read_fleet
from gridward.app.inputs.joint_outages import price_fleet
from gridward.app.inputs.strategies import Strategies, stand_in_sequel
from gridward.app.studies.fleet import report
from gridward.app.studies.fleet.roles import on_inferred_roles
from gridward.app.studies.fleet.standing_towers import Record, contradiction, read_record
from gridward.app.studies.idle import gaps_of_lines
from gridward.app.studies.plan import Params, wording
from gridward.app.studies.plan.tower_list import tower_rows
from gridward.app.studies.plausibility import judged
from gridward.app.studies.unknowns import Unknowns, uncertainty_of
from gridward.engine import plan as engine
from gridward.engine.cache import Cache
from gridward.engine.errors import InputError
from gridward.engine.workers import Workers
from gridward.schema.results.plan import Plan, PlanApproach, PlanLine, PlanPoint, PlanWork
from gridward.schema.sql import fetch_value

_ONLY_EQUIPMENT = """SELECT EXISTS (FROM assets WHERE retired IS NULL)
    AND NOT EXISTS (FROM towers WHERE retired IS NULL)"""


class Stored(NamedTuple):
    consequences: Consequences
    data: FleetData
    strategies: Strategies
    cyclones: Cyclones | None
    record: Record | None


def read(inputs: Inputs, params: Params) -> Stored:
    if fetch_value(inputs.connection, _ONLY_EQUIPMENT):
        raise InputError(
            "The workspace has no towers, and this plan is for strengthening them.",
            fix="For its other assets, run {command:capital-plan}. Or load towers with "
            "{command:import towers}.",
        )
    consequences = Consequences(inputs, params)
    data = read_fleet(inputs, params, params.lines, chooses=not params.station)
    strategies = Strategies(inputs, params.strategies, params, consequences.prices)
    cyclones, record = read_cyclones(inputs, params), read_record(inputs, params, params.lines)
    return Stored(consequences, data, strategies, cyclones, record)


def compute(stored: Stored, params: Params, run: Run) -> Plan:
    with cache_of(run.workspace) as cache:
        return _planned(stored, params, run, cache)


def _planned(stored: Stored, params: Params, run: Run, cache: Cache) -> Plan:
    consequences, data, strategies, cyclones, record = stored
    fleet = build_fleet(run.workspace, data, params, params.station, cyclones)
    members, priced, joint, together = price_fleet(fleet, data, consequences, params.station_years)
    lines, stages = [each.line for each in fleet.lines], Workers(run.threads, run.progress)
    offered, offer = strategies.offered(lines, data.borrowed, data.calibration)
    planner = engine.Planner(
        members,
        fleet.stations,
        data.fragility,
        offered,
        model=data.model,
        cyclones=(fleet.cyclones.climate, fleet.places) if fleet.cyclones else None,
        uncertainty=uncertainty_of(data, lines),
        joint=joint,
        threads=run.threads,
        progress=stages.during(0, 0.8).report,
        cache=cache,
    )
    level, rest = params.confidence, stages.during(0.8, 1)
    found = planner.plan(budget=params.budget, confidence=level, progress=rest.report)
    unknowns = Unknowns.of(
        found.loss_saved,
        data,
        lines,
        confidence=level,
        price_factor=params.price_uncertainty_factor,
    )
    roles = on_inferred_roles(
        members, [each.tower_per_year for each in found.lines], fleet, data, run, cache
    )
    low, high = found.worth_interval(level) or (None, None)
    rows = [
        PlanLine(**vars(line) | report.line_row(each, priced[each.line_id], line.warnings))
        for each, line in zip(fleet.lines, found.lines, strict=True)
    ]
    gaps = partial(gaps_of_lines, lines, offered, priced)
    result = Plan(
        verdict=wording.verdict(found, params, gaps) + stand_in_sequel(offer) + unknowns.verdict,
        warnings=[
            *offer.warnings,
            *data.curve_warnings([*lines, *(each.line for each in found.lines)]),
            *line_warnings(data, fleet.lines, fleet.skipped),
            *fleet.warnings,
            *consequences.warnings(priced),
            *together.warnings,
            *wording.warnings(found, params),
            *roles.warnings,
        ],
        assumptions=[
            *wording.assumptions(found, is_joint=joint is not None),
            *offer.assumptions,
            *consequences.assumptions(priced),
            *together.assumptions,
            *unknowns.assumptions,
            *fleet.assumptions,
            *roles.assumptions,
        ],
        scope=report.scope_of(params.lines),
        **params.model_dump(include={"budget", "currency", "years", "discount_rate", "confidence"}),
        cyclone_archive=cyclones.archive.archive if cyclones else None,
        spend=found.spend,
        towers_treated=found.towers_treated,
        loss_before=found.loss_before,
        loss_after=found.loss,
        total_cost=found.total_cost,
        worth=found.worth,
        worth_low=low,
        worth_high=high,
        spend_paying_throughout=found.spend_paying_throughout,
        gain_over_whole_lines=found.whole_lines.total_cost - found.total_cost,
        gain_over_worst_first=found.worst_first.total_cost - found.total_cost,
        most_useful_budget=found.curve[-1][0],
        proven_optimal=found.proven_optimal,
        approaches=_approaches(found),
        work=[_work_row(rank, work) for rank, work in enumerate(found.work, start=1)],
        towers=list(tower_rows(found.work, lines, data.towers, params.currency)),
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
        unknowns=unknowns.rows,
        skipped=report.skipped_rows(fleet.skipped),
    )
    direct = [each.direct_per_year for each in found.lines]
    return judged(result, data, members, direct, contradiction(record))


def _work_row(rank: int, work: engine.Work) -> PlanWork:
    low, high = work.benefit_interval or (None, None)
    return PlanWork(
        rank=rank,
        towers=len(work.tower_ids),
        treatment=wording.treatment(work),
        benefit_low=low,
        benefit_high=high,
        pays_throughout=work.pays_throughout,
        **vars(work),
    )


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
