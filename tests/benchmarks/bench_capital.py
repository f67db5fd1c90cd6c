"""A ten-year capital plan for 50,000 synthetic candidates, against the whole model in HiGHS.

One fleet alone: `python -m tests.benchmarks.bench_capital fleet` (or `entangled`).
"""

import math
import multiprocessing
import os
import resource
import sys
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


def solve_directly(name, seconds, answers):
    """HiGHS can overrun its own time limit by minutes here, so the system keeps the limit."""
    solver, money = direct_solver(getattr(fleets, name)(CANDIDATES), mip_rel_gap=GAP)
    limit = math.ceil(time.process_time() + seconds)
    resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))
    _, took = timed(solver.run)
    info = solver.getInfo()
    answers.put((took, info.mip_dual_bound * money, info.objective_function_value * money))


def baseline(name, seconds):
    """Its processor time and its two bounds, or None if it ran out of time."""
    context = multiprocessing.get_context("spawn")
    answers, before = context.SimpleQueue(), os.times()
    process = context.Process(target=solve_directly, args=(name, seconds, answers))
    process.start()
    process.join()
    if process.exitcode == 0:
        return answers.get()
    used = sum(os.times()[2:4]) - sum(before[2:4])
    assert used >= seconds, f"The baseline failed after {used:.0f} s."
    return None


def race(name):
    portfolio, pricing = timed(lambda: getattr(fleets, name)(CANDIDATES))
    plan, seconds = timed(lambda: choose_work(portfolio))
    limit = max(PATIENCE * seconds, 60)
    finished = baseline(name, limit)
    direct = finished[0] if finished else limit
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
        _, lower, upper = finished
        apart = max(plan.total_cost - plan.gap - upper, lower - plan.total_cost, 0) / upper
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
