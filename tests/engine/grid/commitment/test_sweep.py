"""The sweep and its costs of states, against the linear program and against every sequence."""

from dataclasses import replace

import numpy as np
import pytest

from gridward.engine.errors import InputError
from gridward.engine.grid.commitment import OperatingRules, graph, lattice, sweep
from gridward.engine.grid.commitment.bands import fitted_bands_mw
from gridward.engine.grid.commitment.day import Day
from gridward.engine.grid.commitment.dispatch import DaySolver
from gridward.engine.grid.commitment.ensemble import EnsembleSet
from gridward.engine.grid.commitment.failures import UncertaintySet
from gridward.engine.grid.commitment.state_costs import Circuit, StateCosts
from gridward.engine.grid.commitment.worst import Subproblem
from gridward.engine.grid.solving import SolveClock
from tests.engine.grid.commitment.cases import (
    OVERHEAD,
    least_by_enumeration,
    random_case,
    rts,
    solved,
    two_buses,
)
from tests.engine.grid.commitment.test_ensemble import THRESHOLD, random_ensemble
from tests.engine.grid.commitment.test_searches import Impatient, slow_case


def seeds(quick, thorough):
    rest = (pytest.param(seed, marks=pytest.mark.thorough) for seed in range(quick, thorough))
    return [*range(quick), *rest]


def taken_up(day, plausible):
    subproblem = Subproblem(DaySolver(day), plausible)
    subproblem.take_up(day.plant.most_on(day.hours))
    subproblem.price(plausible.calm)
    return subproblem


def examining(case, leader=None, **rules):
    rules = OperatingRules(angle_limit_rad=case.angle_limit, reserve_share=0, **rules)
    day = Day(case.network, case.demand_mw, rules)
    plausible = UncertaintySet(day, case.probability, threshold=case.threshold, leader=leader)
    return taken_up(day, plausible)


def dearest(subproblem):
    return max(subproblem.solver.dispatch(each).cost for each in subproblem.plausible.sequences())


def swept(subproblem, clock=None):
    search, clock = sweep.Sweep.of(subproblem, SolveClock()), clock or SolveClock()
    search.guess(clock)
    search.prove(clock, tolerance=1e-6)
    return subproblem.worst


def with_nimble_units(case):
    ramps = {f"ramp_{way}_mw_per_hour": np.full(3, np.inf) for way in ("up", "down")}
    return replace(case, network=replace(case.network, units=replace(case.network.units, **ramps)))


def check_costs(subproblem, hour, states):
    day, plausible = subproblem.day, subproblem.plausible
    band_mw = subproblem.low_mw[hour], subproblem.high_mw[hour]
    costs = StateCosts(Circuit(day, plausible), hour, *band_mw)
    outages = lattice.Lattice(day, plausible, [states]).outages(states.tolist())
    plain = np.array([subproblem.hour_cost(hour, state) for state in outages])
    assert costs.exactly(states) == pytest.approx(plain, rel=1e-7)
    assert (costs.at_most(states) >= plain).all()


@pytest.mark.parametrize("seed", seeds(4, 100))
def test_every_state_costs_what_the_linear_program_says(seed):
    case = random_case(2 * seed, hours=1, buses=5, lines=7, units=4)
    lines, buses = case.network.branches, case.network.buses
    if seed % 4 == 1:  # A tie of almost no reactance, and a bus that feeds in.
        lines = replace(lines, reactance_pu=np.r_[1e-6, lines.reactance_pu[1:]])
        buses = replace(buses, load_mw=np.r_[4, buses.load_mw[1:-1], -1.0])
    buses = replace(buses, value_of_lost_load_per_mwh=np.array([np.nan, 20, 900, np.nan, 300]))
    network = replace(case.network, branches=lines, buses=buses)
    case = replace(case, network=network, probability=np.full((1, 7), 0.9))
    check_costs(examining(case, spill_cost_per_mwh=[None, 0, 70][seed % 3]), 0, np.arange(128))


def test_states_of_the_published_grid_cost_what_the_linear_program_says():
    is_out = np.random.default_rng(0).random((200, 31)) < np.linspace(0, 0.7, 200)[:, None]
    check_costs(examining(rts(46.6, exposed=OVERHEAD)), 17, (is_out << np.arange(31)).sum(axis=1))


@pytest.mark.parametrize("seed", seeds(3, 60))
def test_with_no_ramps_the_sweep_proves_the_dearest_sequence(seed, monkeypatch):
    monkeypatch.setattr(sweep, "_WIDTHS", (1, 2, 1000))
    case = with_nimble_units(random_case(2 * seed, buses=4, lines=5, units=3))
    subproblem = examining(case, leader=np.array([0, 1, 2, 3, 4 if seed % 2 else 0]))
    worst = swept(subproblem)
    assert [worst.cost, worst.bound] == pytest.approx([dearest(subproblem)] * 2)
    assert set(worst.costs) <= set(subproblem.plausible.sequences())


@pytest.mark.parametrize("seed", seeds(2, 40))
def test_a_sweep_that_is_narrow_or_cut_short_still_bounds_the_worst_case(seed, monkeypatch):
    monkeypatch.setattr(sweep, "_WIDTHS", (1, 2))
    monkeypatch.setattr(sweep, "_SEEN_FOR_EACH_KEPT", 1 + seed % 3)
    cost = dearest(examining(slow_case(seed)))
    for polls in (*range(0, 40, 5), 1000):
        worst = swept(examining(slow_case(seed)), Impatient(polls))
        assert worst.cost - 1e-6 <= cost <= max(worst.bound, worst.cost) + 1e-6


@pytest.mark.parametrize("seed", seeds(1, 25))
def test_an_ensembles_worst_case_is_bounded_by_its_own_sequences(seed):
    day, chances, weights = random_ensemble(seed)
    subproblem = taken_up(day, EnsembleSet(day, chances, weights, threshold=THRESHOLD))
    worst = swept(subproblem)
    assert worst.cost - 1e-6 <= dearest(subproblem) <= max(worst.bound, worst.cost) + 1e-6
    assert set(worst.costs) <= set(subproblem.plausible.sequences())


def test_any_outputs_within_the_bands_keep_to_the_ramps():
    subproblem = examining(slow_case(7))
    low_mw, high_mw = fitted_bands_mw(subproblem, list(subproblem.plausible.sequences())[-3:])
    assert np.maximum(high_mw[1:] - low_mw[:-1], high_mw[:-1] - low_mw[1:]).max() <= 8 + 1e-7
    assert (subproblem.low_mw - 1e-7 <= low_mw).all()
    assert (high_mw <= subproblem.high_mw + 1e-7).all()


@pytest.mark.parametrize(("chance", "states"), [(0.3, [0, 1, 3]), (0.31, [0, 1, 2, 3])])
def test_only_circuits_that_are_alike_in_every_way_are_counted_as_one(chance, states):
    subproblem = examining(replace(two_buses(), probability=np.array([[0, 0], [0.3, chance]])))
    found = lattice.Lattice.of(subproblem.day, subproblem.plausible, SolveClock())
    assert sorted(np.concatenate(list(found.every_state(1, 4)))) == states
    assert sorted(found.following(1, np.array([0]), 10, SolveClock())[0]) == states


@pytest.mark.parametrize("seed", seeds(1, 25))
def test_the_schedule_is_the_best_of_all(seed):
    case = random_case(seed)
    found = solved(case, search="sweep")
    assert (found.status, found.search) == ("solved", "sweep")
    assert found.robust.cost_bound == pytest.approx(least_by_enumeration(case))


def test_too_many_states_go_to_the_sweep_and_then_to_the_dual(monkeypatch):
    monkeypatch.setattr(graph, "MOST_STATES", 3)
    for search, most in (("sweep", 100), ("dual", 3)):
        monkeypatch.setattr(lattice, "MOST_STEPS", most)
        found = solved(two_buses())
        assert (found.search, found.robust.total_cost) == (search, pytest.approx(4900))
    for search, refusal in (("graph", "too many for the graph"), ("sweep", "The sweep needs")):
        with pytest.raises(InputError, match=refusal):
            solved(two_buses(), search=search)


@pytest.mark.thorough
def test_the_sweep_and_the_graph_agree_on_the_published_day():
    case = rts(46.6, exposed=(*range(21, 30), 31))
    ours, theirs = (solved(case, search=search, gap=0.01) for search in ("sweep", "graph"))
    assert ours.status == theirs.status == "solved"
    assert ours.lower_bound <= theirs.robust.cost_bound
    assert theirs.lower_bound <= ours.robust.cost_bound
