"""Chooses the work: round the plan with divisible jobs, then let HiGHS settle the close calls."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import highspy
import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.capital.model import SLACK, Model
from gridward.engine.capital.obligations import required_work
from gridward.engine.capital.packing import packed
from gridward.engine.capital.plans import CapitalPlan, Schedule, best_options, reasons, schedule_of
from gridward.engine.capital.portfolio import NOTHING, Portfolio, work_of
from gridward.engine.capital.relaxation import Relaxation, relax
from gridward.engine.checks import require_between, require_not_negative
from gridward.engine.linear_program import bound_of, solution_of

_EXACT_OPTIONS = 150
"""A portfolio with no more that could be chosen is solved to the end, whatever the tolerance."""


class _Core(NamedTuple):
    """One search by HiGHS. It is limited in nodes and not in time, so that runs repeat."""

    alternatives: int
    nodes: int
    leeway: float
    """It is skipped if the gap is within so many tolerances of the saving, and one of the cost."""


_CORES = (_Core(100, 200, 1), _Core(300, 200, 1), _Core(1_000, 100, 5), _Core(8_000, 100, 20))
_TO_THE_END = _Core(2 * _EXACT_OPTIONS, 50_000, 0)


def choose_work(
    portfolio: Portfolio, *, tolerance: float = 1e-3, starts: Sequence[Schedule] = ()
) -> CapitalPlan:
    """The schedule of least expected cost, and no worse than any of `starts` that is allowed.

    The search aims for a gap within `tolerance` of the total cost, and of the saving too where that
    comes cheaply. Its effort is limited, so the gap that it states may be wider.
    """
    require_between("tolerance", tolerance, 0, 1)
    model = Model(portfolio)
    needed, options = required_work(model), _worth_trying(model)
    relaxed = relax(model, options, needed, tolerance=tolerance / 10)
    promising = options[np.lexsort((model.cost[options], relaxed.regret[options]))]
    taken = np.flatnonzero(relaxed.share > 1e-6)
    rounded = taken[np.lexsort((model.cost[taken], -relaxed.share[taken].round(6)))]
    rounded = np.append(rounded, promising[model.must[model.candidate[promising]]])
    orders = [rounded, *(start.work[model.allowed[start.work]] for start in starts)]
    if len(needed):
        orders.append(np.append(needed, rounded))
    choice = min((packed(model, each, improving=promising) for each in orders), key=model.cost_of)

    bound, idle_cost = relaxed.bound, portfolio.options.idle_cost.sum() / model.cost_unit
    for core in (_TO_THE_END,) if len(options) <= _EXACT_OPTIONS else _CORES:
        cost = model.cost_of(choice)
        enough = tolerance * min(core.leeway * abs(cost), abs(idle_cost + cost))
        if cost - bound <= enough:
            break
        work, proven = _search_core(model, relaxed, choice, core, enough=enough)
        choice = min(packed(model, work, improving=promising), choice, key=model.cost_of)
        bound = max(bound, proven)

    cost, best = model.cost_of(choice), best_options(model)
    worth = relaxed.prices.reshape(-1, model.years) * model.cost_unit
    return CapitalPlan(
        **vars(schedule_of(model, choice)),
        gap=(cost - bound) * model.cost_unit if cost - bound > SLACK * (1 + abs(cost)) else 0.0,
        money_worth=worth[0] / model.spend_unit,
        job_worth=worth[1:],
        reason=reasons(model, choice, best),
        best_option=best,
    )


def saving_with_more(
    portfolio: Portfolio, plan: CapitalPlan, *, extra: float, tolerance: float = 1e-3
) -> Floats:
    """By year: what the plan saves on top if that year alone has `extra`, in whole jobs.

    It plans once more for each year. Up to the plan's gap of a figure may owe nothing to the money.
    """
    require_not_negative("extra", extra)
    richer = (
        replace(portfolio, budgets=portfolio.budgets + extra * year)
        for year in np.eye(portfolio.years)
    )
    costs = [choose_work(each, tolerance=tolerance, starts=[plan]).total_cost for each in richer]
    return np.array([max(plan.total_cost - cost, 0.0) for cost in costs])


def follow_rule(portfolio: Portfolio, priority: Floats, *, among: Ints | None = None) -> Schedule:
    """A rule of thumb, such as oldest first, within the same limits as the plan.

    After the work that must be done, each candidate in falling `priority` gets the earliest year
    with room, and the option that saves most in it. NaN comes last. To be a fair rival, the rule
    does only work that pays. `among` confines it to those options.
    """
    model = Model(portfolio)
    offered = np.arange(len(model.cost)) if among is None else among
    options = offered[model.useful[offered]]
    candidate = model.candidate[options]
    keys = model.cost[options], model.year[options], candidate, -priority[candidate]
    order = np.append(required_work(model), options[np.lexsort(keys)])
    return schedule_of(model, packed(model, order))


def _worth_trying(model: Model) -> Ints:
    """A job that no budget holds would distort the prices, but for that of a year with no money."""
    spend = model.portfolio.options.spend / model.spend_unit + model.visit_spend[model.visit]
    budget = model.room[model.year]
    return np.flatnonzero(model.useful & ((spend <= budget * (1 + SLACK)) | (budget == 0)))


def _search_core(
    model: Model, relaxed: Relaxation, choice: Ints, core: _Core, *, enough: float
) -> tuple[Ints, float]:
    """The best work among the alternatives of least regret, and a bound on every schedule."""
    count, cost, size = len(model.cost), model.cost_of(choice), core.alternatives
    # Doing nothing is an alternative too, numbered after the options.
    regret = np.append(relaxed.regret, relaxed.idle_regret)
    is_held = np.zeros(len(regret), dtype=bool)
    is_held[np.where(choice == NOTHING, count + np.arange(model.candidates), choice)] = True
    others = np.flatnonzero(~is_held & (regret <= cost - relaxed.bound + SLACK))
    share = np.append(relaxed.share, np.zeros(model.candidates))
    owner = np.append(model.candidate, np.arange(model.candidates))
    # By regret for its price, or the small jobs would crowd out the large ones that matter more.
    price = -model.least(-model.portfolio.options.spend / model.spend_unit, np.arange(count), -1e-9)
    closeness = regret[others] / price[owner[others]] - share[others]
    others = others[np.argsort(closeness, kind="stable")]
    outside = relaxed.bound + regret[others[size:]].min(initial=np.inf)
    is_open = is_held.copy()
    is_open[others[:size]] = True

    is_free = np.zeros(model.candidates, dtype=bool)
    is_free[owner[others[:size]]] = True
    settled = choice[~is_free & (choice != NOTHING)]
    options = np.flatnonzero(is_open[:count] & is_free[model.candidate])
    if not len(options):
        return work_of(choice), min(cost, outside)
    part = model.part(options, ~is_open[count:], settled)
    part.program.charge(part.taken, model.cost[options])
    part.program.charge(part.made, model.visit_cost[part.visits])
    part.program.make_whole(np.append(part.taken, part.made))
    solver = part.program.solver(
        mip_rel_gap=0.0,
        mip_abs_gap=enough / 2,
        mip_max_nodes=core.nodes,
        mip_pscost_minreliable=0,
        mip_allow_restart=False,
        mip_feasibility_tolerance=SLACK,
    )
    held = options[is_held[options]]
    start = highspy.HighsSolution()
    start.col_value = np.append(is_held[options], np.isin(part.visits, model.visit[held])).astype(
        float
    )
    solver.setSolution(start)
    solver.run()
    if (solution := solution_of(solver)) is None:
        return work_of(choice), relaxed.bound
    settled_cost = model.cost[settled].sum() + model.visit_cost[model.visits_of(settled)].sum()
    work = np.append(settled, options[solution[part.taken] > 0.5])
    return work, min(settled_cost + bound_of(solver), outside)
