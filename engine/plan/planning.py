"""From a fleet to its frontiers, and from those to the plan for any budget."""

from collections.abc import Mapping, Sequence

import numpy as np

from gridward.engine.arrays import Ints
from gridward.engine.cache import Cache, no_cache
from gridward.engine.checks import require_fraction, require_not_negative
from gridward.engine.cost import Strategy
from gridward.engine.errors import InputError
from gridward.engine.fleet.inputs import Member, Station, in_order
from gridward.engine.fleet.joint_outages import JointOutages
from gridward.engine.hazard.cyclone_climate import CycloneClimate
from gridward.engine.hazard.footprint import Places
from gridward.engine.line import FailureModel, Fragility
from gridward.engine.line.options import DEFAULT_MODEL
from gridward.engine.plan import rules_of_thumb
from gridward.engine.plan.choosing import Apart, Together
from gridward.engine.plan.frontiers import find_frontiers
from gridward.engine.plan.jobs import find_jobs
from gridward.engine.plan.joint import Coupling
from gridward.engine.plan.losses import Savings, Script, priced_fleet
from gridward.engine.plan.results import Outcome, Plan
from gridward.engine.plan.today import Rules, ThetaNodes, study_lines
from gridward.engine.plan.treatments import price_list
from gridward.engine.plan.work_list import benefits_of, best_first, line_plans, work_of
from gridward.engine.plan.worth import worth_of
from gridward.engine.strength.draws import central_interval
from gridward.engine.strength.uncertainty import StrengthUncertainty
from gridward.engine.workers import Progress, Workers


class Planner:
    """Does the slow part, which no budget affects, once. Then `plan` takes any budget.

    `threads` defaults to every core, and never changes the result. `cyclones` are a climate of
    them and the towers' places by line id. With those, a line needs no station. `uncertainty`
    gives plans an interval, which holds the wind too. `joint` is for lines that a grid prices.
    A `cache` spares the work on lines that it has met before, and changes no result either.
    """

    def __init__(
        self,
        members: Sequence[Member],
        stations: Mapping[str, Station],
        fragility: Fragility,
        strategies: Sequence[Strategy],
        *,
        model: FailureModel = DEFAULT_MODEL,
        cyclones: tuple[CycloneClimate, Mapping[str, Places]] | None = None,
        uncertainty: StrengthUncertainty | None = None,
        joint: JointOutages | None = None,
        threads: int | None = None,
        progress: Progress | None = None,
        cache: Cache = no_cache,
    ) -> None:
        members = in_order(joint.priced(members) if joint else members)
        require_alike(members, stations, needs_stations=not cyclones)
        workers, rules = Workers(threads, progress), Rules(fragility, model)
        self._threads, self._uncertainty = threads, uncertainty
        jobs = find_jobs(members, price_list(strategies, fragility), fragility, model)
        nodes = ThetaNodes.of(jobs.lines, uncertainty)
        today = study_lines(
            members, stations, rules, jobs, workers.during(0, 0.25), cyclones, nodes, cache
        )
        # They differ in the load shed together: a line's share, none, and all that it could spare.
        self._fleet = self._alone = self._marginal = priced_fleet(
            members, rules, jobs, today, cache
        )
        self._coupling = None
        if joint and any(member.joint_load_mw for member in members):
            self._coupling = coupling = Coupling(joint, jobs)
            self._alone = self._fleet.with_joint_load(coupling.lines, np.zeros(len(coupling.lines)))
            self._marginal = self._fleet.with_joint_load(
                coupling.lines, coupling.marginal_load_mw()
            )
        frontiers, self._exhaustive = find_frontiers(
            self._alone, self._marginal if self._coupling else None, workers.during(0.25, 1)
        )
        self._chooser = (
            Together(frontiers, len(jobs), self._coupling)
            if self._coupling
            else Apart(frontiers, len(jobs))
        )
        workers.report(1)

    def plan(
        self, *, budget: float, confidence: float = 0.95, progress: Progress | None = None
    ) -> Plan:
        """The work that leaves the lowest life-cycle cost, and costs no more than the budget.

        It is chosen at the median strength, in the climate as it was fitted.
        """
        require_not_negative("The budget", budget)
        require_fraction("The confidence", confidence)
        fleet, workers = self._fleet, Workers(self._threads, progress)
        table, before = fleet.jobs, float(fleet.loss.sum())
        ticks = min(table.prices.ticks_within(budget), int(table.ticks.max(axis=1).sum()))
        chosen, gain, gap = self._chooser.choose(ticks)
        ours = self._outcome(chosen, gain + self._spend(chosen))

        script = best_first(self._marginal, chosen)
        saved = benefits_of(self._alone, self._coupling, chosen, script, workers.during(0, 0.2))
        worth = None
        if self._uncertainty:
            worth = worth_of(self._marginal, script, self._uncertainty, workers.during(0.2, 0.7))
        work = []
        for step, (job, benefit) in enumerate(zip(script.job, saved.by_step.tolist(), strict=True)):
            interval = (
                central_interval(benefit * worth.by_step[step], confidence) if worth else None
            )
            work.append(work_of(fleet, int(job), int(chosen[job]), benefit, interval))
        whole_lines, worst_first = self._rivals(ticks, chosen, ours, workers.during(0.7, 1))
        workers.report(1)
        return Plan(
            **vars(ours),
            loss_before=before,
            work=tuple(work),
            lines=line_plans(fleet, chosen, saved, self._exhaustive),
            shared_towers=sum(len(rows) > 1 for job in table.structures for rows in job),
            whole_lines=whole_lines,
            worst_first=worst_first,
            curve=self._curve(ours),
            selection_gap=gap,
            loss_saved=worth.saved.scaled_to(before - ours.loss) if worth else None,
        )

    def _spend(self, plan: Ints) -> float:
        table = self._fleet.jobs
        return table.prices.money(table.ticks[np.arange(len(plan)), plan].sum())

    def _outcome(self, plan: Ints, saved: float) -> Outcome:
        towers = int(self._fleet.jobs.towers_changed[np.arange(len(plan)), plan].sum())
        loss = max(float(self._fleet.loss.sum()) - saved, 0)
        return Outcome(spend=self._spend(plan), loss=loss, towers_treated=towers)

    def _rivals(self, ticks: int, chosen: Ints, ours: Outcome, workers: Workers) -> list[Outcome]:
        """Each rule of thumb, at whichever price of outages serves it best."""
        priced = [self._alone, self._marginal] if self._coupling else [self._alone]
        rules = rules_of_thumb.whole_lines, rules_of_thumb.worst_first
        plans = np.array([rule(fleet, ticks) for rule in rules for fleet in priced])
        script = Script.through(plans, np.arange(len(chosen)))
        savings = Savings(self._alone, exact=True, workers=workers, cached=True).of(script).tolist()
        outcomes = [
            ours
            if np.array_equal(plan, chosen)
            else self._outcome(plan, saved + (self._coupling.saved(plan) if self._coupling else 0))
            for plan, saved in zip(plans, savings, strict=True)
        ]
        by_rule = outcomes[: len(priced)], outcomes[len(priced) :]
        return [min(own, key=lambda outcome: outcome.total_cost) for own in by_rule]

    def _curve(self, ours: Outcome) -> tuple[tuple[float, float], ...]:
        ticks, gain = self._chooser.curve()
        spend = np.array([self._fleet.jobs.prices.money(each) for each in ticks.tolist()])
        total = self._fleet.loss.sum() - gain
        others = (spend < ours.spend) | ((spend > ours.spend) & (total < ours.total_cost))
        loss = np.maximum(total - spend, 0)
        points = zip(spend[others].tolist(), loss[others].tolist(), strict=True)
        return tuple(sorted([*points, (ours.spend, ours.loss)]))


def require_alike(
    members: Sequence[Member],
    stations: Mapping[str, Station],
    *,
    needs_stations: bool,
) -> None:
    for member in members:
        if member.station_id not in stations and (needs_stations or member.station_id):
            raise InputError(
                f'Line {member.line.line_id} is on station "{member.station_id}", which is not '
                "among the stations. Add it."
            )
    if len({(each.costs.years, each.costs.discount_rate) for each in members}) > 1:
        raise InputError("The lines' costs differ in horizon or discount rate. Give all the same.")
