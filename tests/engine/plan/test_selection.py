from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest

from gridward.engine.plan import selection
from gridward.engine.plan.selection import select


def frontier(spend, gain):
    return SimpleNamespace(spend=np.array([0, *spend]), gain=np.array([0.0, *gain]))


def random_frontiers(seed, *, count, unit=1):
    random, found = np.random.default_rng(seed), []
    for points in random.integers(0, 9, count):
        steps = random.integers(1, 40, points)
        found.append(
            frontier(unit * steps.cumsum(), (steps * random.uniform(1, 2, points)).cumsum())
        )
    return found


def totals(frontiers, points):
    chosen = [(f.spend[point], f.gain[point]) for f, point in zip(frontiers, points, strict=True)]
    return tuple(map(sum, zip(*chosen, strict=True)))


def best_by_dynamic_programming(frontiers, most):
    best = np.zeros(most + 1)
    for each in frontiers:
        before = best.copy()
        for spend, gain in zip(each.spend, each.gain, strict=True):
            if 0 < spend <= most:
                best[spend:] = np.maximum(best[spend:], before[:-spend] + gain)
    return best


@pytest.mark.parametrize("seed", range(4))
def test_the_choice_is_that_of_dynamic_programming(seed):
    frontiers = random_frontiers(seed, count=15)
    best = best_by_dynamic_programming(frontiers, 1500)
    for budget in (0, 1, 17, 100, 333, 700, 1500):
        found = select(frontiers, budget)
        spend, gain = totals(frontiers, found.points)
        assert spend <= budget
        assert (gain, found.gap) == (pytest.approx(best[budget], rel=1e-9), 0)


@pytest.mark.parametrize("seed", range(8))
def test_the_choice_is_the_best_of_all_where_every_return_is_nearly_alike(seed):
    random, frontiers = np.random.default_rng(seed), []
    for points in random.integers(0, 4, 6):
        spend = random.integers(1, 10**9, points).cumsum()
        frontiers.append(frontier(spend, 2 * spend + random.choice([0, 1e4])))
    frontiers.append(frontiers[0])
    every = [totals(frontiers, each) for each in product(*(range(len(f.spend)) for f in frontiers))]
    for budget in random.integers(0, 1 + max(every)[0], 5).tolist():
        found = select(frontiers, budget)
        spend, gain = totals(frontiers, found.points)
        best = max(gain for spend, gain in every if spend <= budget)
        assert spend <= budget
        assert (gain, found.gap) == (pytest.approx(best, rel=1e-11), 0)


def test_a_point_under_the_hull_is_taken_when_the_budget_needs_it():
    assert select([frontier([5, 10], [1, 100]), frontier([6], [0.5])], 9).points == [1, 0]


@pytest.mark.parametrize("size", [10**6, 10**10, 10**13])
def test_one_unit_over_the_budget_is_too_much(size):
    frontiers = [frontier([size + n], [10 + n / 10]) for n in (1, 2, 4)] + [frontier([3], [1e-9])]
    for budget in (2 * size + 2, 2 * size + 3, 3 * size + 6):
        spend, gain = totals(frontiers, select(frontiers, budget).points)
        assert spend <= budget
        assert gain > 10 * (1 + (budget > 2 * size + 2))


def test_a_solver_that_stops_early_owns_up_to_the_gap(monkeypatch):
    monkeypatch.setattr(selection, "_MOST_KEPT", 1)
    frontiers = random_frontiers(0, count=60)
    found = select(frontiers, 2000)
    spend, gain = totals(frontiers, found.points)
    assert spend <= 2000
    assert 0 < found.gap < 0.05 * gain
    assert gain + found.gap >= best_by_dynamic_programming(frontiers, 2000)[-1] - 1e-9
