"""The small simplex against the whole linear program."""

from dataclasses import replace

import numpy as np
import pytest

from gridward.engine.grid import shed
from gridward.engine.grid.network import Network
from gridward.engine.grid.shed import ShedSolver
from gridward.engine.grid.shed_program import ShedProgram
from tests.engine.grid.networks import built_in
from tests.engine.grid.shed_oracle import awkward_network


@pytest.fixture(autouse=True)
def from_the_first_state(monkeypatch):
    monkeypatch.setattr(shed, "_PROGRAMS_BEFORE_COMPILING", 0)


def compared(network, random, *, cases, out_share):
    """The solver, once every bus's shed has been held to that of HiGHS."""
    out = random.random((cases, len(network.branches))) < random.uniform(0, out_share, (cases, 1))
    units_out = random.random((cases, len(network.units))) < 0.1
    factors = random.uniform(0.6, 1.4, cases)
    solver, plain = ShedSolver(network), ShedSolver(network)
    found_mw = solver.shed_by_bus(out, load_factors=factors, units_out=units_out)
    for shed_mw, opened, factor, lost in zip(found_mw, out, factors, units_out, strict=True):
        expected = plain.dispatch(opened, load_factor=factor, units_out=lost)
        assert shed_mw == pytest.approx(expected.shed_mw, abs=1e-4)
    return solver


def congested(grid, random, *, priced):
    network = built_in(grid)
    costs = random.choice([1000.0, 3000, 8000] if priced else [np.nan], len(network.buses))
    return replace(
        network,
        buses=replace(network.buses, value_of_lost_load_per_mwh=costs),
        branches=replace(network.branches, rating_mw=0.3 * network.branches.rating_mw),
    )


@pytest.mark.parametrize("cases", [30, pytest.param(600, marks=pytest.mark.thorough)])
@pytest.mark.parametrize("priced", [False, True])
@pytest.mark.parametrize("grid", ["rts24", "gb29"])
def test_congested_states_are_split_as_the_whole_program_splits_them(grid, priced, cases):
    random = np.random.default_rng(0)
    solver = compared(congested(grid, random, priced=priced), random, cases=cases, out_share=0.3)
    assert solver.small_programs_solved > cases / 2
    assert solver.programs_solved <= cases / 20


@pytest.mark.parametrize("grids", [12, pytest.param(300, marks=pytest.mark.thorough)])
def test_awkward_grids_too_and_a_stuck_phase_shifter_is_handed_on(grids):
    random, small, whole = np.random.default_rng(1), 0, 0
    for number in range(grids):
        network = awkward_network(random, shift_deg=40 if number % 3 == 0 else 3)
        solver = compared(network, random, cases=8, out_share=0.4)
        small, whole = small + solver.small_programs_solved, whole + solver.programs_solved
    assert 0 < whole < small


def test_a_few_states_are_not_worth_compiling_for(monkeypatch):
    monkeypatch.setattr(shed, "_PROGRAMS_BEFORE_COMPILING", 3)
    random = np.random.default_rng(2)
    solver = compared(congested("rts24", random, priced=False), random, cases=12, out_share=0.1)
    assert solver.programs_solved == 3 < solver.small_programs_solved


def star(*ratings_mw, supply_mw):
    """A line from one unit to each load of 100 MW."""
    line = {"from_bus": 0, "reactance_pu": 0.1}
    loads = range(1, len(ratings_mw) + 1)
    return Network.from_rows(
        buses=[{"bus_id": 0}, *({"bus_id": bus, "load_mw": 100} for bus in loads)],
        branches=[
            line | {"branch_id": n, "to_bus": n, "rating_mw": ratings_mw[n - 1]} for n in loads
        ],
        units=[{"unit_id": 1, "bus_id": 0, "max_mw": supply_mw}],
    )


def test_rounding_in_one_buss_shed_does_not_leave_the_others_uneven(monkeypatch):
    hold = ShedProgram.hold

    def hold_a_watt_short(program, columns):
        if np.array_equal(columns, [program.shed.start + 1]):
            program.values[columns] -= 1e-6
        hold(program, columns)

    monkeypatch.setattr(ShedProgram, "hold", hold_a_watt_short)
    found = ShedSolver(star(40, 100, 100, supply_mw=200)).dispatch()
    assert found.shed_mw == pytest.approx([0, 60, 20, 20], abs=1e-5)


def test_a_few_watts_are_no_loss_of_load():
    solver, whole = ShedSolver(star(40, 100 - 3e-6, supply_mw=200)), np.zeros(2, bool)
    (found_mw,) = solver.shed_by_bus(whole, load_factors=np.ones(1), units_out=whole[:1])
    assert found_mw.tolist() == solver.dispatch().shed_mw.tolist() == [0, 60, 0]
