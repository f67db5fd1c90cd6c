from dataclasses import replace

import highspy
import numpy as np
import pytest

from gridward.engine.errors import InputError
from gridward.engine.grid import shed
from gridward.engine.grid.flows import dc_flows, islands
from gridward.engine.grid.network import Network
from gridward.engine.grid.shed import ShedSolver
from tests.engine.grid.networks import built_in, triangle
from tests.engine.grid.shed_oracle import Oracle, awkward_network


def changed(network, part, **columns):
    arrays = {name: np.array(values, dtype=float) for name, values in columns.items()}
    return replace(network, **{part: replace(getattr(network, part), **arrays)})


def parallel(*circuits, load_mw=100):
    """A plant and a load, joined by these circuits."""
    return Network.from_rows(
        buses=[{"bus_id": 1}, {"bus_id": 2, "load_mw": load_mw}],
        branches=[
            {"branch_id": n, "from_bus": 1, "to_bus": 2, "reactance_pu": 0.1} | circuit
            for n, circuit in enumerate(circuits)
        ],
        units=[{"unit_id": 1, "bus_id": 1, "max_mw": 500}],
    )


def assert_physical(network, out, found, *, load_factor=1.0):
    """Each bus balances, so served + shed = demand, and every limit is kept."""
    branches, units, count = network.branches, network.units, len(network.buses)
    load_mw = network.buses.load_mw * load_factor
    arriving_mw = (
        np.bincount(units.bus, found.output_mw, count)
        + np.bincount(branches.to_bus, found.flow_mw, count)
        - np.bincount(branches.from_bus, found.flow_mw, count)
    )
    spilled_mw = arriving_mw + found.shed_mw - load_mw
    for value, low, high in (
        (spilled_mw, 0, np.maximum(-load_mw, 0)),
        (found.shed_mw, 0, np.maximum(load_mw, 0)),
        (found.output_mw, 0, units.max_mw * units.in_service),
        (np.abs(found.flow_mw), 0, np.where(out | ~branches.in_service, 0, branches.rating_mw)),
    ):
        assert ((value >= low - 1e-4) & (value <= high + 1e-4)).all()
    return np.bincount(units.bus, found.output_mw, count) - arriving_mw


@pytest.mark.parametrize(
    ("grid", "out", "shed_mw"),
    [
        ("gb29", [], 0),
        ("gb29", range(1, 100), 18_488.5),
        ("rts24", [], 0),
        ("rts24", [21, 22, 23], 116),
        ("rts24", range(21, 27), 618),
    ],
)
def test_reference_values(grid, out, shed_mw):
    network = built_in(grid)
    solver, out = ShedSolver(network), network.branches.mask(out)
    assert solver.shed_mw(out) == pytest.approx(shed_mw, abs=0.01)
    assert solver.dispatch(out).shed_mw.sum() == pytest.approx(shed_mw, abs=0.01)


def test_an_isolated_bus_sheds_what_its_own_units_cannot_serve():
    network = built_in("gb29")
    (bus,) = network.buses.indices([25])
    out = (network.branches.from_bus == bus) | (network.branches.to_bus == bus)
    found = ShedSolver(network).dispatch(out)
    assert found.shed_mw[bus] == found.shed_mw.sum() == pytest.approx(6366, abs=0.01)


def test_the_triangle_by_hand():
    network = triangle()
    sheds = [
        ShedSolver(network).shed_mw(network.branches.mask(out)) for out in ("", "a", "b", "ab")
    ]
    assert sheds == [0, 50, 50, 150]


def last_output_mw(solver):
    """What the units gave in the solve behind the last total, without a dispatch's tie-breaks."""
    used, flow_mw = solver._screen.last_dispatch()
    if (np.abs(flow_mw) <= solver.network.branches.rating_mw).all():
        return used[solver.network.units.bus] @ solver.network.units.max_mw
    program = solver._total_program
    program.keep_optimal()
    return program.values[program.supply].sum()


@pytest.mark.thorough
def test_ten_thousand_outage_sets_up_to_every_line_are_all_solved():
    network, random = built_in("rts24"), np.random.default_rng(1)
    solver, units, load_mw = ShedSolver(network, cache=False), network.units, network.buses.load_mw
    count = len(network.branches)
    for trial in range(10_000):
        out = random.permutation(count) < trial % (count + 1)
        shed_mw = solver.shed_mw(out)
        assert abs(last_output_mw(solver) + shed_mw - 2850) < 1e-4
        if trial % 20 == 0:
            found = solver.dispatch(out)
            assert_physical(network, out, found)
            assert abs(found.shed_mw.sum() - shed_mw) < 1e-4
            island = islands(network, out)
            short_mw = np.bincount(island, load_mw - np.bincount(units.bus, units.max_mw, 24))
            assert shed_mw >= np.maximum(short_mw, 0).sum() - 1e-4


@pytest.mark.parametrize("grid", ["rts24", "gb29"])
def test_the_total_agrees_with_the_oracle(grid):
    network, random = built_in(grid), np.random.default_rng(2)
    solver = ShedSolver(network)
    for _ in range(40):
        out = random.random(len(network.branches)) < random.uniform(0, 0.7)
        state = {
            "load_factor": random.uniform(0.5, 1.3),
            "units_out": random.random(len(network.units)) < 0.1,
        }
        expected = Oracle(network, out, **state).least(1)
        assert solver.shed_mw(out, **state) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_awkward_networks_agree_with_the_oracle_in_total_cost_and_evenness(seed):
    random = np.random.default_rng(seed)
    network = awkward_network(random)
    solver, costs = ShedSolver(network), network.buses.value_of_lost_load_per_mwh / 900
    for cheapest in (False, False, True):
        out, load_factor = random.random(11) < 0.2, random.uniform(0.3, 1.5)
        found = solver.dispatch(out, load_factor=load_factor, cheapest=cheapest)
        leaving_mw = assert_physical(network, out, found, load_factor=load_factor)
        oracle = Oracle(network, out, load_factor=load_factor)
        assert found.shifts_eased == (oracle.least(1) is None)
        if found.shifts_eased:
            continue
        assert found.flow_mw == pytest.approx(dc_flows(network, leaving_mw, out), abs=1e-3)
        assert solver.shed_mw(out, load_factor=load_factor) == pytest.approx(
            found.shed_mw.sum(), abs=1e-4
        )
        for weights in (np.ones(7), costs):
            least = oracle.least(weights)
            assert weights @ found.shed_mw == pytest.approx(least, abs=1e-3)
            oracle.cap(weights, least + 1e-8)
        # No bus can be spared, except at the expense of one that loses as large a share.
        share = found.shed_mw / np.maximum(oracle.demand_mw, 1e-9)
        for bus in np.argsort(-share)[: np.count_nonzero(share)]:
            for other in np.flatnonzero(share >= share[bus] - 1e-6):
                oracle.cap(np.eye(7)[other], found.shed_mw[other] + 1e-6)
            assert oracle.least(np.eye(7)[bus]) == pytest.approx(found.shed_mw[bus], abs=1e-2)


def test_the_cheap_test_settles_most_states_of_a_large_mesh_and_settles_them_rightly():
    random = np.random.default_rng(5)
    network = awkward_network(random, buses=40, branches=110, shift_deg=1)
    solver, proven = ShedSolver(network), 0
    for load_factor in np.linspace(0.4, 1, 25):
        out = random.random(110) < 0.15
        supply_mw = solver._supply_mw(load_factor, None)
        shed_mw = solver._screened(network.branches.in_service & ~out, supply_mw, load_factor).sum()
        if not np.isnan(shed_mw):
            proven += 1
            expected = Oracle(network, out, load_factor=load_factor).least(1)
            assert shed_mw == pytest.approx(expected, abs=1e-4)
    assert 12 < proven < 25


def test_equal_buses_lose_equal_shares_and_cheap_ones_go_first():
    network = triangle()
    out = network.branches.mask("b")
    roomy = changed(network, "branches", rating_mw=[100, 100, 100])
    assert ShedSolver(roomy).dispatch(out).shed_mw.tolist() == [0, 20, 30]
    assert ShedSolver(network).dispatch(out).shed_mw.tolist() == [0, 10, 40]
    for costs, split in (([0, 1, 2], [0, 50, 0]), ([0, 2, 1], [0, 0, 50])):
        priced = changed(roomy, "buses", value_of_lost_load_per_mwh=costs)
        assert ShedSolver(priced).dispatch(out).shed_mw.tolist() == split
    unpriced = changed(roomy, "buses", value_of_lost_load_per_mwh=[9, np.nan, 1])
    assert ShedSolver(unpriced).dispatch(out).shed_mw.tolist() == [0, 0, 50]


@pytest.mark.parametrize("cheapest", [False, True])
def test_a_dispatch_does_not_depend_on_what_was_solved_before(cheapest):
    network = built_in("rts24")
    outs = np.random.default_rng(3).random((40, len(network.branches))) < 0.3
    forwards, backwards = ShedSolver(network), ShedSolver(network)
    expected = [forwards.dispatch(out, cheapest=cheapest) for out in outs]
    for out, first in zip(outs[::-1], expected[::-1], strict=True):
        again = backwards.dispatch(out, cheapest=cheapest)
        for name in ("shed_mw", "output_mw", "flow_mw"):
            assert np.abs(getattr(again, name) - getattr(first, name)).max() < 2e-6


def test_the_cheapest_dispatch_follows_the_merit_order_where_nothing_binds():
    network = changed(built_in("rts24"), "branches", rating_mw=[np.inf] * 38)
    units = network.units
    order = np.argsort(units.cost_per_mwh)
    merit_mw = np.diff(np.minimum(np.cumsum(units.max_mw[order]), 2850), prepend=0)
    found = ShedSolver(network).dispatch(cheapest=True)
    assert found.output_mw @ units.cost_per_mwh == pytest.approx(
        merit_mw @ units.cost_per_mwh[order]
    )


def test_many_cases_and_many_levels_give_what_single_solves_give():
    network, random = built_in("rts24"), np.random.default_rng(4)
    solver, out = ShedSolver(network), network.branches.mask([5, 21, 22, 23])
    factors, units_out = random.uniform(0.4, 1.3, 60), random.random((60, 32)) < 0.1
    together = solver.shed_by_bus(out, load_factors=factors, units_out=units_out)
    alone = [
        solver.dispatch(out, load_factor=factor, units_out=lost, cheapest=True).shed_mw
        for factor, lost in zip(factors, units_out, strict=True)
    ]
    assert np.abs(together - alone).max() < 1e-5
    each = [ShedSolver(network).shed_mw(out, load_factor=factor) for factor in factors[:20]]
    assert solver.shed_at_levels(out, factors)[:20] == pytest.approx(each, abs=1e-4)


def test_a_phase_shift_moves_the_flow_and_is_eased_only_where_nothing_else_helps():
    loop_mw = 1000 * np.radians(2) / 2
    network = parallel({"rating_mw": 50}, {"rating_mw": 50, "phase_shift_deg": 2})
    assert ShedSolver(network).shed_mw() == pytest.approx(2 * loop_mw)
    stuck = ShedSolver(changed(network, "branches", phase_shift_deg=[0, 30])).dispatch()
    assert stuck.shifts_eased
    assert stuck.shed_mw.tolist() == [0, 0]


def test_reactances_that_cancel_carry_nothing():
    network = parallel({}, {"reactance_pu": -0.1})
    assert ShedSolver(network).shed_mw() == 100
    with pytest.raises(InputError, match="negative reactances"):
        dc_flows(network, np.array([1.0, -1]))


def test_grids_with_no_branch_or_no_unit():
    assert ShedSolver(parallel()).dispatch(cheapest=True).shed_mw.tolist() == [0, 100]
    bare = Network.from_rows(buses=[{"bus_id": 1, "load_mw": 5}], branches=[], units=[])
    assert ShedSolver(bare).shed_mw() == 5


def test_a_warm_start_that_fails_is_solved_afresh(monkeypatch):
    network = built_in("rts24")
    solver, run = ShedSolver(network), highspy.Highs.run
    solver.shed_mw(network.branches.mask([5]), load_factor=1.15)
    failures = [lambda model: model.clearSolver()] * 2
    monkeypatch.setattr(
        highspy.Highs, "run", lambda model: (failures.pop() if failures else run)(model)
    )
    assert solver.shed_mw(network.branches.mask([21, 22, 23])) == 116
    assert not failures


def test_the_cache_tells_states_apart_and_is_bounded(monkeypatch):
    monkeypatch.setattr(shed, "_CACHE_BYTES", 1000)
    solver, out = ShedSolver(triangle()), triangle().branches.mask("a")
    for _ in range(2):
        assert solver.shed_mw(out) == 50
        assert solver.shed_mw(out, load_factor=0.8) == 20
        assert solver.shed_mw(out, units_out=np.array([True])) == 150
    assert solver.shed_mw() == 0
    assert len(solver._totals._answers) == 3


def test_a_negative_load_factor_is_refused():
    with pytest.raises(InputError, match="The load factor is -1"):
        ShedSolver(triangle()).shed_mw(load_factor=-1)
