"""The commitment against a case worked by hand, enumeration, and the printed formulation."""

from dataclasses import replace
from itertools import pairwise
from math import inf

import numpy as np
import pytest

from gridward.engine.grid.commitment.day import Day
from gridward.engine.grid.commitment.failures import UncertaintySet
from gridward.engine.grid.commitment.plant import shared_out
from tests.benchmarks import plain_commitment
from tests.engine.grid.commitment.cases import (
    least_by_enumeration,
    random_case,
    solved,
    switching_cost,
    two_buses,
    worst_total,
)

SEARCHES = ("graph", "dual", "enumerate")


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize(
    ("threshold", "sequences", "on", "total"),
    [(0.5, 1, [False, False], 1600), (0.2, 3, [False, True], 2900), (0.05, 4, [False, True], 4900)],
)
def test_the_case_worked_by_hand(threshold, sequences, on, total, search):
    case = two_buses(threshold)
    plausible = UncertaintySet(
        Day(case.network, case.demand_mw), case.probability, threshold=threshold
    )
    found = solved(case, search=search)
    assert len(list(plausible.sequences())) == sequences
    assert found.status == "solved"
    assert found.robust.on[:, 1].tolist() == on
    costs = found.lower_bound, found.robust.total_cost, found.robust.cost_bound
    assert costs == pytest.approx([total] * 3)


def test_the_costs_and_worst_cases_of_both_schedules():
    found = solved(two_buses())
    robust, blind = found.robust, found.blind
    assert (robust.start_cost, robust.generation_cost) == pytest.approx((100, 800 + 80 * 50))
    assert robust.calm_cost == pytest.approx(100 + 800 + 600 + 20 * 50)
    assert robust.failure_hour.tolist() == blind.failure_hour.tolist() == [1, 1]
    assert blind.shed_mw.tolist() == [[0, 0], [0, 80]]
    assert (blind.calm_cost, blind.total_cost) == pytest.approx((1600, 80_800))


def test_a_joint_probability_equal_to_the_threshold_is_plausible():
    assert solved(two_buses(0.3 * 0.3)).robust.total_cost == pytest.approx(4900)
    assert solved(two_buses(0.0901)).robust.total_cost == pytest.approx(2900)


@pytest.mark.parametrize("search", SEARCHES)
def test_circuits_on_the_same_towers_fail_as_one(search):
    found = solved(two_buses(0.2), fails_with=np.array([0, 0]), search=search)
    assert found.robust.failure_hour.tolist() == [1, 1]
    assert found.robust.total_cost == pytest.approx(4900)


def test_a_unit_that_is_cut_off_spills_its_least_output():
    case = two_buses()
    units = replace(
        case.network.units, min_mw=np.array([30.0, 20.0]), min_up_hours=np.array([9.0, 1.0])
    )
    held = replace(case.initial, hours=np.array([1.0, inf]))
    robust = solved(replace(case, network=replace(case.network, units=units), initial=held)).robust
    assert robust.spill_mw.tolist() == [[0, 0], [30, 0]]
    assert robust.total_cost == pytest.approx(4900 + 30 * (10 + 1000))


@pytest.mark.parametrize("seed", range(8))
def test_random_grids_equal_enumeration_and_their_bounds_close_in(seed):
    case = random_case(seed)
    least = least_by_enumeration(case)
    for search in SEARCHES if seed < 4 else SEARCHES[:1]:
        found = solved(case, search=search)
        assert found.status == "solved"
        assert found.robust.total_cost == pytest.approx(least)
        for earlier, later in pairwise(found.rounds):
            assert earlier.lower_bound <= later.lower_bound + 1e-6
            assert earlier.upper_bound >= later.upper_bound
        assert found.rounds[-1].lower_bound == pytest.approx(least)
    assert worst_total(case, found.robust.on) == pytest.approx(least)


@pytest.mark.parametrize("seed", [0, 2, 4])
def test_grouped_units_give_the_optimum_of_the_printed_formulation(seed):
    case = random_case(seed, hours=5, lines=2, twins=2)
    assert max(map(len, Day(case.network, case.demand_mw).plant.groups())) == 3
    found, plain = solved(case), plain_commitment.commit(case, gap=1e-8)
    assert found.robust.total_cost == pytest.approx(plain.upper)
    assert switching_cost(case, found.robust.on) == found.robust.start_cost + found.robust.stop_cost


def test_any_valid_schedule_of_twins_can_be_shared_out_again_from_its_counts():
    case = random_case(0, hours=12, units=1, twins=3)
    times = {"min_up_hours": np.full(4, 3.0), "min_down_hours": np.full(4, 2.0)}
    units = replace(case.network.units, start_cost=np.ones(4), **times)
    case = replace(case, network=replace(case.network, units=units), demand_mw=np.zeros(12))
    random = np.random.default_rng(0)

    def one_unit():
        lengths = np.tile([3, 2], 6) + random.integers(0, 3, 12)
        return np.repeat(np.tile([True, False], 6), lengths)[random.integers(6) :][:12]

    for _ in range(200):
        on = np.column_stack([one_unit() for _ in range(4)])
        again = shared_out(on.sum(axis=1, keepdims=True), [np.arange(4)])
        assert (again.sum(axis=1) == on.sum(axis=1)).all()
        assert switching_cost(case, again) <= switching_cost(case, on) < inf


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_a_higher_threshold_never_raises_the_optimum(seed):
    case = random_case(seed)
    costs = [solved(replace(case, threshold=t)).robust.total_cost for t in (0.01, 0.1, 0.25, 0.9)]
    assert all(later <= earlier + 1e-6 for earlier, later in pairwise(costs))
    assert costs[-1] < costs[0]
