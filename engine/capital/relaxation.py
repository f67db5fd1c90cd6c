"""The plan with divisible jobs: prices for the limits, and from them a bound on any schedule.

Few options matter at the right prices. A smoothed dual finds those prices roughly, HiGHS solves
the linear program over the options that then look good, and any that it missed join the next round.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from gridward.engine.arrays import Floats, Ints
from gridward.engine.capital.model import Model
from gridward.engine.linear_program import set_options

_FEW_OPTIONS = 3_000
"""So many go to HiGHS all at once."""
_MOST_ROUNDS = 12
_SMOOTHING = (0.05, 0.005)
"""Of a candidate's stake, in turn."""
_MARGIN = 0.01
"""Of its stake: an option so near to its candidate's best is tried too."""
_NUDGE = 1e-6
"""Added to each shared limit, so that its price is that of more, and not that of less."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Relaxation:
    """No schedule costs less than the bound plus the regrets of what it chooses."""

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
    prices, tried = np.zeros(model.shared), np.zeros(len(model.cost), dtype=bool)
    candidate = model.candidate[options]
    stake = -model.least(-np.abs(model.cost[options]), options, 0.0) + 1e-9
    margin = _MARGIN * np.minimum(stake[candidate], np.abs(model.cost[options]) + 1e-9)
    if len(options) <= _FEW_OPTIONS:
        tried[options] = True
    else:
        prices = _rough_prices(model, options, stake)
        value = model.cost[options] + prices @ model.uses[: model.shared, options]
        best = model.least(value, options, _idle(model))[candidate]
        # A set-up may be worth sharing at the cost of a worse year.
        visit = model.visit[options]
        set_up = model.visit_cost[visit] + prices[model.year[options]] * model.visit_spend[visit]
        within = np.minimum(best + set_up, _idle(model)[candidate]) + margin
        tried[options[value <= within]] = tried[needed] = True
    for _ in range(_MOST_ROUNDS):
        found, cost, reduced = _solve(model, options, np.flatnonzero(tried), prices)
        is_tried, prices = tried[options], found.prices
        best = model.least(reduced[is_tried], options[is_tried], _idle(model))[candidate]
        if cost - found.bound <= tolerance * abs(cost) or not (reduced < best - 1e-9).any():
            break
        tried[options[reduced <= best + margin]] = True
    return found


def _idle(model: Model) -> Floats:
    return np.where(model.must, np.inf, 0.0)


def _rough_prices(model: Model, options: Ints, stake: Floats) -> Floats:
    """Those at which the limits are just used, if each candidate picks by a soft minimum."""
    options = options[np.argsort(model.candidate[options], kind="stable")]
    candidates, starts, counts = np.unique(
        model.candidate[options], return_index=True, return_counts=True
    )
    uses = model.uses[: model.shared, options]
    room, cost, idle = model.room[: model.shared], model.cost[options], _idle(model)[candidates]
    # In these units the dual curves about as much in every direction.
    weights = np.repeat(1 / (stake[candidates] * counts), counts)
    unit = 1 / np.sqrt(np.maximum(uses.power(2) @ weights, 1e-9))

    def dual(scaled: Floats, softness: Floats) -> tuple[float, Floats]:
        prices = scaled * unit
        value = cost + prices @ uses
        best = np.minimum(np.minimum.reduceat(value, starts), idle)
        distance = (np.repeat(best, counts) - value) / np.repeat(softness, counts)
        weight = np.exp(np.maximum(distance, -40))
        total = np.add.reduceat(weight, starts) + np.exp(np.maximum((best - idle) / softness, -40))
        used = uses @ (weight / np.repeat(total, counts))
        return prices @ room - (best - softness * np.log(total)).sum(), (room - used) * unit

    scaled: Floats = np.zeros(model.shared)
    for smoothing in _SMOOTHING:
        scaled = minimize(
            dual,
            scaled,
            args=(smoothing * stake[candidates],),
            jac=True,
            method="L-BFGS-B",
            bounds=[(0, None)] * model.shared,
            options={"maxfun": 60, "ftol": 1e-7, "maxcor": 30},
        ).x
    return scaled * unit


def _solve(
    model: Model, options: Ints, tried: Ints, guess: Floats
) -> tuple[Relaxation, float, Floats]:
    """Over the tried options. Also gives its cost, and the reduced costs of all `options`."""
    part, shared = model.part(tried, model.must), model.shared
    program, rows = part.program, part.limit_rows[:shared].astype(np.int32)
    visit_cost = model.visit_cost + guess[model.visit_year] * model.visit_spend
    program.charge(part.taken, model.cost[tried] + guess @ model.uses[:shared, tried])
    program.charge(part.made, visit_cost[part.visits])
    unused = program.columns(shared)
    program.put(rows, unused)
    program.charge(unused, guess)
    # With the shared limits priced and lifted, the program falls into small pieces. From their
    # solution, few steps of the dual simplex restore the limits.
    solver = program.solver(solver="simplex", simplex_dual_edge_weight_strategy=1)
    room = model.room[:shared] + _NUDGE
    solver.changeRowsBounds(shared, rows, np.full(shared, -np.inf), np.full(shared, np.inf))
    solver.run()
    solver.changeRowsBounds(shared, rows, room, room)
    set_options(solver, presolve="off")
    solver.run()

    solution = solver.getSolution()
    values, duals = np.array(solution.col_value), -np.array(solution.row_dual)
    prices, link_price = np.zeros(len(model.room)), np.zeros(model.candidates * model.years)
    prices[part.limits] = duals[part.limit_rows]
    prices[:shared] += guess
    prices, link_price[part.links] = np.maximum(prices, 0), np.maximum(duals[part.link_rows], 0)

    # The bound is worked out here, so it holds for any prices, however well HiGHS did.
    reduced = (model.cost + prices @ model.uses)[options] + link_price[model.link_of(options)]
    visit_of_link = np.full(len(link_price), len(visit_cost) - 1)
    visit_of_link[model.link_of(tried)] = model.visit[tried]
    visit_cost = model.visit_cost + prices[model.visit_year] * model.visit_spend
    visit_cost -= np.bincount(visit_of_link, link_price, len(visit_cost))
    best = model.least(reduced, options, _idle(model))
    share, regret = np.zeros(len(model.cost)), np.full(len(model.cost), np.inf)
    share[tried] = values[part.taken]
    regret[options] = reduced - best[model.candidate[options]]
    regret += np.maximum(visit_cost, 0)[model.visit]
    found = Relaxation(
        bound=float(best.sum() + np.minimum(visit_cost, 0).sum() - prices @ model.room),
        prices=prices[:shared],
        share=share,
        regret=regret,
        idle_regret=_idle(model) - best,
    )
    cost = model.cost @ share + model.visit_cost[part.visits] @ values[part.made]
    return found, float(cost), reduced
