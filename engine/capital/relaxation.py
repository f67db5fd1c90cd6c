"""The plan with divisible jobs: prices for the limits, and from them a bound on any schedule.

Few options matter at the right prices. A smoothed dual finds those prices roughly, HiGHS solves
the linear program over the options that then look good, and any that it missed join the next round.
"""

from dataclasses import dataclass, replace

import highspy
import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.capital.model import Model
from gridward.engine.capital.rough_prices import rough_prices
from gridward.engine.linear_program import set_options

_FEW_OPTIONS = 3_000
"""So many go to HiGHS all at once."""
_MOST_NEW = 25_000
"""Options that join in a round."""
_MOST_ROUNDS = 25
_MOST_STEPS = 4_000
"""Of the simplex in a round. Beyond them, it is quicker to start again from the prices reached."""
_MARGIN = 0.005
"""Of the most that a candidate can save: an option so near to its best is tried too."""
_NUDGE = 1e-6
"""Added to each shared limit, so that its price is that of more, and not that of less."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Relaxation:
    """No schedule costs less than the bound plus the regret of any one thing that it chooses."""

    bound: float
    prices: Floats
    """Of the shared limits."""
    share: Floats
    """Of each option that is taken."""
    regret: Floats
    """Of each option. Infinite for those that were not offered."""
    idle_regret: Floats


def relax(model: Model, options: Ints, needed: Ints, *, tolerance: float) -> Relaxation:
    """Over these options, among which those `needed` hold the work that must be done."""
    if len(options) <= _FEW_OPTIONS:
        return _solve(model, options, options, np.zeros(model.shared))[0]
    candidate, visit = model.candidate[options], model.visit[options]
    stake = -model.least(-np.abs(model.cost[options]), options, 0.0) + 1e-9
    margin = _MARGIN * stake[candidate]
    # An even spread from 0 to 1. The candidates of a site draw alike, and so move together.
    draw = (0.5 + model.group * (5**0.5 - 1) / 2) % 1
    prices, picked = rough_prices(model, options, stake, draw)
    value = model.cost[options] + prices @ model.uses[: model.shared, options]
    best = model.least(value, options, model.idle)[candidate]
    # A set-up may be worth sharing at the cost of a worse year.
    set_up = model.visit_cost[visit] + prices[model.year[options]] * model.visit_spend[visit]
    wanted = value <= np.minimum(best + set_up, model.idle[candidate]) + margin

    tried, rounds = np.zeros(len(model.cost), dtype=bool), []
    tried[picked] = tried[needed] = True
    for _ in range(_MOST_ROUNDS):
        new = options[wanted & ~tried[options]]
        turn = draw[model.candidate[new]] * 1_000 % 1
        tried[new[np.argsort(turn, kind="stable")[:_MOST_NEW]]] = True
        found, cost, reduced = _solve(model, options, np.flatnonzero(tried), prices)
        rounds.append(found)
        tightest = max(rounds, key=lambda each: each.bound)
        is_complete = not (reduced[~tried[options]] < -1e-9).any()
        if cost is not None and (is_complete or cost - tightest.bound <= tolerance * abs(cost)):
            break
        prices, wanted = found.prices, reduced <= margin
    return replace(tightest, share=found.share)


def _solve(
    model: Model, options: Ints, tried: Ints, guess: Floats
) -> tuple[Relaxation, float | None, Floats]:
    """Over the tried options. Also gives its cost, if it finished, and for each of `options` its
    reduced cost, which is negative where the option may be missing from the solution.
    """
    part, shared = model.part(tried, model.must), model.shared
    program, rows = part.program, part.limit_rows[:shared]
    visit_cost = model.visit_cost + guess[model.visit_year] * model.visit_spend
    program.charge(part.taken, model.cost[tried] + guess @ model.uses[:shared, tried])
    program.charge(part.made, visit_cost[part.visits])
    unused = program.columns(shared)
    program.put(rows, unused)
    program.charge(unused, guess)
    # With the shared limits priced and lifted, the program falls into small pieces. From their
    # solution, few steps of the dual simplex restore the limits.
    solver = program.solver(solver="simplex", simplex_dual_edge_weight_strategy=1)
    for row in rows.tolist():
        solver.changeRowBounds(row, -np.inf, np.inf)
    solver.run()
    for row, room in zip(rows.tolist(), model.room[:shared] + _NUDGE, strict=True):
        solver.changeRowBounds(row, room, room)
    set_options(solver, presolve="off", simplex_iteration_limit=_MOST_STEPS)
    solver.run()

    solution = solver.getSolution()
    values, duals = np.array(solution.col_value), -np.array(solution.row_dual)
    prices, link_price = np.zeros(len(model.room)), np.zeros(model.candidates * model.years)
    prices[part.limits], link_price[part.links] = duals[part.limit_rows], duals[part.link_rows]
    prices[:shared] += guess
    prices, share = np.maximum(prices, 0), np.zeros(len(model.cost))
    share[tried] = values[part.taken]
    cost = model.cost @ share + model.visit_cost[part.visits] @ values[part.made]

    value = model.cost + prices @ model.uses
    held = model.least(value[tried] + link_price[model.link_of(tried)], tried, model.idle)
    bound, regret, idle_regret, reduced = _bound(model, options, value[options], prices, held)
    found = Relaxation(
        bound=bound, prices=prices[:shared], share=share, regret=regret, idle_regret=idle_regret
    )
    is_solved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return found, float(cost) if is_solved else None, reduced


def _bound(
    model: Model, options: Ints, value: Floats, prices: Floats, held: Floats
) -> tuple[float, Floats, Floats, Floats]:
    """The Lagrangian bound, which holds for any prices, however well HiGHS did, and the regrets.

    `value` is each option's cost with the limits priced, and `held` what each candidate is taken
    to cost. What a candidate would gain on that by a visit goes towards the visit's set-up.
    """
    visit, link = model.visit[options], model.link_of(options)
    is_free = visit == len(model.visit_cost) - 1
    missed = value - held[model.candidate[options]]
    held = model.least(value[is_free], options[is_free], held)
    above = value - held[model.candidate[options]]
    gain, visit_of_link = np.zeros(link.max(initial=0) + 1), np.zeros(link.max(initial=0) + 1, int)
    np.maximum.at(gain, link, -above)
    visit_of_link[link] = visit
    unpaid = model.visit_cost + prices[model.visit_year] * model.visit_spend
    unpaid -= np.bincount(visit_of_link, gain, len(unpaid))
    regret = np.full(len(model.cost), np.inf)
    regret[options] = above + gain[link] + np.maximum(unpaid, 0)[visit]
    bound = held.sum() + np.minimum(unpaid, 0).sum() - prices @ model.room
    reduced = np.where(is_free | (unpaid[visit] < -1e-9), missed, np.inf)
    return float(bound), regret, model.idle - held, reduced
