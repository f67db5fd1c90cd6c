"""The searches for a worst case, and what is claimed when the work is cut short."""

from dataclasses import replace
from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest

from gridward.engine.grid import solving
from gridward.engine.grid.commitment import graph
from gridward.engine.grid.commitment.day import Day
from gridward.engine.grid.commitment.dispatch import DaySolver
from gridward.engine.grid.commitment.dual import DualSearch
from gridward.engine.grid.commitment.failures import UncertaintySet
from gridward.engine.grid.commitment.guesses import guess_by_cuts
from gridward.engine.grid.commitment.hourly import bound_hour_by_hour
from gridward.engine.grid.commitment.worst import Subproblem
from gridward.engine.grid.solving import SolveClock
from tests.engine.grid.commitment.cases import (
    least_by_enumeration,
    random_case,
    rts,
    solved,
    switching_cost,
    two_buses,
    worst_total,
)


class Impatient(SolveClock):
    def __init__(self, polls):
        super().__init__()
        self.polls, self.asked = polls, count()

    def stopped(self):
        return "cancelled" if next(self.asked) >= self.polls else None


def examining(case):
    """With every unit on, after a day with no failure."""
    day = Day(case.network, case.demand_mw)
    subproblem = Subproblem(
        DaySolver(day), UncertaintySet(day, case.probability, threshold=case.threshold)
    )
    subproblem.take_up(day.plant.most_on(day.hours))
    subproblem.price(subproblem.plausible.calm)
    return subproblem


def slow_case(seed):
    """A slow unit at each of three buses, and an ever-present chance of failure."""
    case = random_case(2 * seed, hours=4, buses=3, lines=3, units=3)
    ramps = {f"ramp_{way}_mw_per_hour": np.full(3, 8.0) for way in ("up", "down")}
    units = replace(case.network.units, bus=np.arange(3), min_mw=np.zeros(3), **ramps)
    network, chances = replace(case.network, units=units), np.maximum(case.probability, 0.15)
    return replace(case, network=network, probability=chances, threshold=0.1)


def dearest(case):
    subproblem = examining(case)
    return max(subproblem.price(outages).cost for outages in subproblem.plausible.sequences())


def through_graph(case, clock):
    subproblem = examining(case)
    states = graph.StateGraph.of(subproblem.plausible, SolveClock())
    graph.search_graph(states, subproblem, clock, tolerance=1e-6)
    return subproblem.worst


def test_the_graph_finds_the_dearest_sequence_where_ramps_tie_the_hours():
    priced = []
    for seed in range(12):
        worst = through_graph(slow_case(seed), SolveClock())
        assert (worst.cost, worst.bound) == pytest.approx([dearest(slow_case(seed))] * 2)
        priced.append(len(worst.costs))
    assert max(priced) > 3, "no case needed more than its first bands"


def test_a_graph_search_that_is_cut_short_still_bounds_the_worst_case():
    case = slow_case(7)
    cost, ends = dearest(case), set()
    for polls in range(0, 100, 4):
        worst = through_graph(case, Impatient(polls))
        assert worst.cost - 1e-6 <= cost <= max(worst.bound, worst.cost) + 1e-6
        ends.add(round(worst.bound))
    assert len(ends) > 2


def test_the_dual_raises_a_limit_that_is_too_low():
    case = two_buses()
    subproblem = examining(case)
    search = DualSearch(subproblem, first_limit=0.5)
    subproblem.price((0, 0b01))
    search(SolveClock(), tolerance=1e-6, enough=np.inf)
    assert search.limit > 0.5
    assert (subproblem.worst.cost, subproblem.worst.bound) == pytest.approx([dearest(case)] * 2)


@pytest.mark.parametrize("seed", range(4))
def test_the_hourly_bound_is_the_sum_of_each_hours_dearest_state(seed):
    subproblem = examining(slow_case(seed))
    bands = graph.bands_mw(subproblem, subproblem.price(subproblem.worst.outages).output_mw)
    subproblem.worst.bound, total = np.inf, 0
    bound_hour_by_hour(subproblem, SolveClock())
    for hour, states in enumerate(zip(*subproblem.plausible.sequences(), strict=True)):
        subproblem.hourly.choose(hour, bands[0][hour], bands[1][hour])
        total += max(map(subproblem.hourly.cost, set(states)))
    assert dearest(slow_case(seed)) - 1e-4 <= total <= subproblem.worst.bound + 1e-4
    assert subproblem.worst.bound == pytest.approx(total, rel=0.011)


def test_the_hourly_bound_knows_how_many_lines_can_be_out_by_each_hour():
    # One line an hour: the dear unit gives 30 MW, and then all 80.
    subproblem = examining(replace(two_buses(0.2), probability=np.full((2, 2), 0.3)))
    assert subproblem.worst.bound == pytest.approx(2 * 80 * 50)
    bound_hour_by_hour(subproblem, SolveClock())
    assert subproblem.worst.bound == pytest.approx((50 * 10 + 30 * 50) + 80 * 50, rel=0.01)


@pytest.mark.parametrize("search", ["graph", "dual"])
def test_a_cancelled_run_keeps_a_valid_schedule_and_true_bounds(search):
    case, news = random_case(4), []
    least = least_by_enumeration(case)
    solved(case, search=search, watcher=news.append)
    assert all(each.lower_bound <= least + 1e-6 for each in news if each.lower_bound)
    assert all(each.upper_bound >= least - 1e-6 for each in news if each.upper_bound)
    for last in (0, 2, len(news) // 2, len(news) - 2):
        calls = count()
        found = solved(case, search=search, watcher=lambda _, c=calls, n=last: next(c) >= n)
        true = worst_total(case, found.robust.on)
        assert found.lower_bound - 1e-6 <= least <= true + 1e-6
        assert found.robust.total_cost - 1e-6 <= true <= found.robust.cost_bound + 1e-6
        assert (found.status == "cancelled") == (found.gap > 1e-7)
        assert found.status == "cancelled" or last > 2


def test_a_dual_search_that_runs_out_of_time_makes_way_for_the_hourly_bound(monkeypatch):
    now, case = [0.0], replace(two_buses(0.2), probability=np.full((2, 2), 0.3))

    def endless(self, clock, **_):
        now[0] += clock.seconds_left + 1

    monkeypatch.setattr(solving, "time", SimpleNamespace(monotonic=lambda: now[0]))
    monkeypatch.setattr(DualSearch, "__call__", endless)
    found = solved(case, search="dual", time_limit_seconds=1000)
    # With both lines idle all day the bound would be 8,100.
    assert found.robust.cost_bound == pytest.approx(least_by_enumeration(case), rel=0.01)
    assert found.robust.cost_bound < 7000


def test_with_no_time_the_published_day_still_gets_a_schedule():
    case = rts(46.6)
    found = solved(case, time_limit_seconds=1e-6, trials=10)
    assert (found.status, found.robust.trials) == ("time-limit", None)
    assert switching_cost(case, found.robust.on) < np.inf
    assert 490_000 < found.lower_bound < 573_924 < found.robust.cost_bound


def test_the_guess_by_cuts_fails_both_circuits_where_one_alone_costs_nothing():
    case = two_buses(0.2)
    lines = replace(case.network.branches, rating_mw=np.full(2, 100.0))
    network, chances = replace(case.network, branches=lines), np.full((2, 2), 0.3)
    subproblem = examining(replace(case, network=network, probability=chances))
    guess_by_cuts(subproblem, SolveClock())
    assert subproblem.worst.outages == (0b01, 0b11)
