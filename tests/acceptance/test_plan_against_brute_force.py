"""Plans for random small fleets, beside every plan that there is."""

from functools import cache

import numpy as np
import pytest

from gridward.engine.plan import frontiers
from tests.engine.plan.fleets import (
    FEWER_STRATEGIES,
    STRATEGIES,
    every_fleet_plan,
    least_total,
    planner_of,
    random_case,
)

FLEETS = [
    *((seed, (2, 1, 2), FEWER_STRATEGIES) for seed in range(3)),
    *((seed, (1, 2), STRATEGIES) for seed in range(3, 5)),
    *((seed, (4,), FEWER_STRATEGIES) for seed in range(5, 8)),
]


@cache
def fleet(number):
    seed, sections, strategies = FLEETS[number]
    random = np.random.default_rng(seed)
    cases = [random_case(random, f"L{n}", sections=count) for n, count in enumerate(sections)]
    return cases, strategies, every_fleet_plan(cases, strategies)


def telling_budgets(rows):
    """Those at which the best plan changes, where a search is likeliest to miss, and just below."""
    rows = rows[np.lexsort(rows.T[::-1])]
    changes = rows[np.diff(np.minimum.accumulate(rows[:, 1]), prepend=np.inf) < 0, 0]
    changes = changes[:: len(changes) // 12 + 1]
    return sorted({*changes, *(changes[1::3] - 1), 1e9})


@pytest.mark.parametrize("number", range(len(FLEETS)))
@pytest.mark.parametrize(("searched", "tolerance"), [(False, 1e-4), (True, 0.005)])
def test_the_plan_is_near_the_best(number, searched, tolerance, monkeypatch):
    cases, strategies, rows = fleet(number)
    monkeypatch.setattr(frontiers, "_MOST_PLANS_TRIED", 0 if searched else 10_000)
    planner, totals = planner_of(cases, strategies), []
    for budget in telling_budgets(rows):
        plan, best = planner.plan(budget=budget), least_total(rows, budget)
        assert plan.spend <= budget
        assert best * (1 - 1e-4) <= plan.total_cost <= best * (1 + tolerance)
        assert plan.proven_optimal is not searched
        assert min(plan.whole_lines.total_cost, plan.worst_first.total_cost) > best * (1 - 1e-4)
        totals.append(plan.total_cost)
    assert totals == sorted(totals, reverse=True)


def test_the_fleets_leave_something_to_choose():
    assert sum(len(telling_budgets(fleet(number)[2])) > 6 for number in range(len(FLEETS))) >= 6
