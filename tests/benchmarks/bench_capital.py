"""A ten-year capital plan for 50,000 synthetic candidates, against the whole model in HiGHS.

One fleet alone: `python -m tests.benchmarks.bench_capital fleet` (or `entangled`).
"""

import sys
import time

import highspy

from gridward.engine.capital import choose_work
from tests.benchmarks.direct_capital import direct_solver
from tests.benchmarks.measure import Figure, run_measured
from tests.engine.capital import fleets

CANDIDATES, GAP, PATIENCE = 50_000, 1e-3, 15
FLEETS = {"fleet": "under budgets alone", "entangled": "under every kind of rule"}


def timed(action):
    start = time.process_time()
    return action(), time.process_time() - start


def race(name):
    portfolio, pricing = timed(lambda: getattr(fleets, name)(CANDIDATES))
    plan, seconds = timed(lambda: choose_work(portfolio))
    solver, money = direct_solver(
        portfolio, mip_rel_gap=GAP, time_limit=max(PATIENCE * seconds, 120)
    )
    _, direct = timed(solver.run)
    info, finished = solver.getInfo(), solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    ending = "finished" if finished else "was stopped, so the ratio is a lower bound,"
    yield Figure(
        f"Capital plan {FLEETS[name]}, against HiGHS directly",
        direct / seconds,
        "times as fast",
        at_least=10,
        detail=f"{seconds:.1f} s of CPU for {len(portfolio.options.cost):,} options, which took "
        f"{pricing:.1f} s to make and price; the baseline {ending} after {direct:.0f} s, at a gap "
        f"of {info.mip_gap:.3%}",
    )
    detail = f"{plan.gap / plan.saving:.3%} of the saving"
    yield Figure("Its gap", 100 * plan.relative_gap, "%", at_most=100 * GAP, detail=detail)
    if finished:
        above = plan.total_cost - plan.gap - info.objective_function_value * money
        apart = max(above, info.mip_dual_bound * money - plan.total_cost, 0) / plan.total_cost
        yield Figure("Its bounds' distance from the baseline's", apart, "of the cost", at_most=1e-9)
    program = f"import {fleets.__name__} as f, {choose_work.__module__} as c"
    _, gigabytes = run_measured(
        [sys.executable, "-c", f"{program}; c.choose_work(f.{name}({CANDIDATES}))"]
    )
    yield Figure("Its memory, with the pricing", gigabytes, "GB", at_most=2)


def figures(names=tuple(FLEETS)):
    choose_work(fleets.reference())  # Compiles.
    for name in names:
        yield from race(name)


if __name__ == "__main__":
    for figure in figures(sys.argv[1:] or FLEETS):
        print(figure, flush=True)
