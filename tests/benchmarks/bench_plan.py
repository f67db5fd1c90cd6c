"""A plan for a large synthetic fleet, beside one exact risk study of the same lines."""

import time
from dataclasses import replace

import numpy as np

from gridward.engine.cost import Costs
from gridward.engine.fleet import Member, Station
from gridward.engine.line import line_risk
from gridward.engine.plan import Planner
from gridward.engine.weather import Gumbel, hazard_from_record, synthetic_record
from tests.benchmarks.measure import Figure
from tests.engine.line.cases import FRAGILITY, line_of
from tests.engine.plan.fleets import STRATEGIES

LINES, BUDGET = 30, 20e6


def synthetic_member(random, line_id):
    sizes = random.integers(0, 9, random.integers(3, 45))
    roles = "A" + "".join("S" * size + "A" for size in sizes)
    bearings = np.append(0, random.uniform(0, 360, len(sizes)).repeat(sizes + 1))
    line = line_of(roles, bearing_deg=bearings + random.normal(0, 1, len(roles)))
    costs = Costs(people=10 ** random.uniform(3.5, 5.5))
    return Member(line=replace(line, line_id=line_id), costs=costs)


def timed(action):
    start = time.process_time()
    return action(), time.process_time() - start


def figures():
    random = np.random.default_rng(0)
    members = [synthetic_member(random, f"L{number}") for number in range(LINES)]
    record = synthetic_record(years=30, seed=1, annual_maximum=Gumbel(loc_ms=16, scale_ms=2))
    climate = hazard_from_record(record).climate

    def study(some):
        return [line_risk(m.line, FRAGILITY, climate, method="exact", threads=1) for m in some]

    def prepare(some):
        return Planner(some, {"": Station(climate=climate)}, FRAGILITY, STRATEGIES, threads=1)

    study(members[:1])
    prepare([Member(line=line_of("ASA"))])
    _, risk_seconds = timed(lambda: study(members))
    planner, frontier_seconds = timed(lambda: prepare(members))
    plan, plan_seconds = timed(lambda: planner.plan(budget=BUDGET))
    size = f"{sum(len(member.line) for member in members):,} towers, {len(climate.storms):,} storms"
    yield Figure(
        "Plan, against one exact study of its lines",
        (frontier_seconds + plan_seconds) / risk_seconds,
        "times the CPU",
        detail=f"{size}: {frontier_seconds:.1f} s for frontiers, {plan_seconds:.1f} s a budget",
    )
    for name, rival in (("whole lines", plan.whole_lines), ("worst first", plan.worst_first)):
        gain = (rival.total_cost - plan.total_cost) / BUDGET
        yield Figure(f"Plan's gain over {name}", gain, "times the budget", at_least=0)
