"""A ten-year capital plan for 50,000 synthetic candidates, against the whole model in HiGHS.

One fleet alone: `python -m tests.benchmarks.bench_capital fleet` (or `entangled`).
"""

import multiprocessing
import sys
import threading
import time

from gridward.engine.capital import choose_work
from tests.benchmarks.direct_capital import direct_solver
from tests.benchmarks.measure import Figure, run_measured
from tests.engine.capital import fleets

CANDIDATES, GAP, PATIENCE = 50_000, 1e-3, 12
FLEETS = {"fleet": "under budgets alone", "entangled": "under every kind of rule"}


def timed(action):
    start = time.process_time()
    return action(), time.process_time() - start


def solve_directly(name, candidates, seconds):
    """Its processor time, and its bounds if it finished. HiGHS can overrun a limit of its own."""
    solver, money = direct_solver(getattr(fleets, name)(candidates), mip_rel_gap=GAP)
    solving, start = threading.Thread(target=solver.run, daemon=True), time.process_time()
    solving.start()
    while solving.is_alive() and time.process_time() - start < seconds:
        solving.join(0.1)
    took = time.process_time() - start
    if solving.is_alive():
        return took, None
    info = solver.getInfo()
    return took, (info.mip_dual_bound * money, info.objective_function_value * money)


def race(name, candidates=CANDIDATES):
    portfolio, pricing = timed(lambda: getattr(fleets, name)(candidates))
    plan, seconds = timed(lambda: choose_work(portfolio))
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        limit = max(PATIENCE * seconds, 60)
        direct, finished = pool.apply(solve_directly, (name, candidates, limit))
    ending = "finished" if finished else "was stopped, so the ratio is a lower bound,"
    yield Figure(
        f"Capital plan {FLEETS[name]}, against HiGHS directly",
        direct / seconds,
        "times as fast",
        at_least=10,
        detail=f"{seconds:.1f} s of CPU for {len(portfolio.options.cost):,} options, which took "
        f"{pricing:.1f} s to make and price; the baseline {ending} after {direct:.0f} s",
    )
    detail = f"{plan.gap / plan.saving:.3%} of the saving"
    yield Figure("Its gap", 100 * plan.relative_gap, "%", at_most=100 * GAP, detail=detail)
    if finished:
        lower, upper = finished
        apart = max(plan.total_cost - plan.gap - upper, lower - plan.total_cost, 0) / upper
        yield Figure("Its bounds' distance from the baseline's", apart, "of the cost", at_most=1e-9)
    program = f"import {fleets.__name__} as f, {choose_work.__module__} as c"
    _, gigabytes = run_measured(
        [sys.executable, "-c", f"{program}; c.choose_work(f.{name}({candidates}))"]
    )
    yield Figure("Its memory, with the pricing", gigabytes, "GB", at_most=2)


def figures(names=tuple(FLEETS)):
    choose_work(fleets.reference())  # Compiles.
    for name in names:
        yield from race(name)


if __name__ == "__main__":
    for figure in figures(sys.argv[1:] or FLEETS):
        print(figure, flush=True)
