from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from gridward.engine.errors import InputError
from gridward.engine.grid.adequacy import LoadCycle, grid_adequacy, simulation
from gridward.engine.grid.adequacy.components import failing_components
from gridward.engine.grid.network import Network
from gridward.engine.grid.shed import ShedSolver


def failing(rate, hours):
    return {"failures_per_year": rate, "repair_hours": hours}


def feeder(*, branches, units, load_mw=70):
    return Network.from_rows(
        buses=[{"bus_id": 1}, {"bus_id": 2, "load_mw": load_mw}],
        branches=[
            {"branch_id": n, "from_bus": 1, "to_bus": 2, "reactance_pu": 0.1} | row
            for n, row in enumerate(branches)
        ],
        units=[{"unit_id": n, "bus_id": 1} | row for n, row in enumerate(units)],
    )


def mesh():
    return Network.from_rows(
        buses=[{"bus_id": 1}, {"bus_id": 2, "load_mw": 60}, {"bus_id": 3, "load_mw": 90}],
        branches=[
            {"branch_id": name, "from_bus": a, "to_bus": b, "reactance_pu": 0.1, "rating_mw": mw}
            | failing(3, 100)
            for name, a, b, mw in (("a", 1, 2, 100), ("b", 1, 3, 100), ("c", 2, 3, 30))
        ],
        units=[
            {"unit_id": 1, "bus_id": 1, "max_mw": 140} | failing(4, 60),
            {"unit_id": 2, "bus_id": 3, "max_mw": 30} | failing(6, 90),
        ],
    )


def enumerated(network, load):
    """Energy, hours and events a year, for the system and each bus, from every state's chance."""
    parts = (network.branches, network.units)
    rate = np.concatenate([part.failures_per_year for part in parts]) / 8760
    repair = 1 / np.concatenate([part.repair_hours for part in parts])
    solver, count, shed = ShedSolver(network), len(network.branches), {}
    for state in product((False, True), repeat=len(rate)):
        out, units_out = np.split(np.array(state), [count])
        by_bus = [solver.dispatch(out, load_factor=f, units_out=units_out) for f in load.factors]
        shed[state] = np.array([[each.shed_mw.sum(), *each.shed_mw] for each in by_bus])
    energy = hours = events = 0
    for state, shed_mw in shed.items():
        in_state = 8760 * np.prod(np.where(state, rate, repair) / (rate + repair))
        lost = shed_mw > 0
        energy += in_state * shed_mw.mean(axis=0)
        hours += in_state * lost.mean(axis=0)
        events += in_state * (np.roll(lost, -1, axis=0) & ~lost).mean(axis=0) / load.step_hours
        for n, is_down in enumerate(state):
            after = shed[(*state[:n], not is_down, *state[n + 1 :])] > 0
            events += in_state * (repair if is_down else rate)[n] * (after & ~lost).mean(axis=0)
    return {"energy_mwh": energy, "hours": hours, "events": events}


def assert_near(estimate, exact):
    assert abs(estimate.value - exact) <= 3.5 * estimate.error + 1e-9 * exact
    assert estimate.error <= 0.05 * exact


@pytest.mark.parametrize(
    "load", [LoadCycle(), LoadCycle(factors=np.array([1, 0.5, 0.7, 1.05, 0.9]), step_hours=70)]
)
def test_every_index_agrees_with_enumeration(load):
    found = grid_adequacy(mesh(), load, trials=1500)
    for name, exact in enumerated(mesh(), load).items():
        for place, expected in zip([found.system, *found.buses], exact, strict=True):
            assert_near(getattr(place, name), expected)
    energy_mwh = found.system.energy_mwh.value
    assert sum(bus.energy_mwh.value for bus in found.buses) == pytest.approx(energy_mwh)
    parts = found.generation_only.energy_mwh_per_year + found.network_energy_mwh.value
    assert parts == pytest.approx(energy_mwh)


def test_the_errors_are_the_scatter_between_seeds():
    network = feeder(branches=[failing(2, 50)], units=[{"max_mw": 50} | failing(5, 100)] * 2)
    runs = [grid_adequacy(network, trials=60, seed=seed).system for seed in range(60)]
    for name in ("energy_mwh", "hours", "events"):
        values, errors = np.array([list(vars(getattr(run, name)).values()) for run in runs]).T
        assert values.std(ddof=1) == pytest.approx(errors.mean(), rel=0.3)


def test_a_lone_line_has_its_own_frequency_and_duration():
    network = feeder(branches=[failing(2, 3000)], units=[{"max_mw": 100}])
    found = grid_adequacy(network)
    down = 2 * 3000 / (8760 + 2 * 3000)
    assert_near(found.system.hours, 8760 * down)
    assert_near(found.system.events, 2 * (1 - down))
    assert found.system.hours_per_event == pytest.approx(3000, rel=0.06)
    assert found.system.energy_mwh.error <= 0.01 * found.system.energy_mwh.value
    assert found.energy_while_down_mwh == [found.system.energy_mwh]
    assert found.trials < 10_000


def test_the_branches_of_one_line_fail_together():
    network = feeder(branches=[failing(2, 10)] * 2, units=[{"max_mw": 100}])
    found = grid_adequacy(network, lines={"0": "L", "1": "L"}, trials=1000)
    assert found.components.names == [("line", "L")]
    assert_near(found.system.events, 2 * 8760 / 8780)
    assert grid_adequacy(network, trials=1000).system.events.value < 0.05


def test_with_a_perfect_network_the_indices_are_those_of_generation():
    two_percent = {"max_mw": 50} | failing(8760 / 4900, 100)
    network = feeder(branches=[{}], units=[two_percent] * 2)
    load = LoadCycle(factors=np.repeat([4 / 7, 1], [50, 23]), step_hours=120)
    found = grid_adequacy(network, load, trials=200)
    assert found.generation_only.loss_hours_per_year == pytest.approx(111.696)
    assert found.generation_only.energy_mwh_per_year == pytest.approx(2337.12)
    assert found.system.energy_mwh.value == pytest.approx(2337.12)
    assert found.network_energy_mwh.value == 0


def test_a_load_that_is_never_fully_served_is_lost_all_year_in_no_event():
    found = grid_adequacy(feeder(branches=[{"rating_mw": 60}], units=[{"max_mw": 100}]))
    assert (found.system.hours.value, found.system.energy_mwh.value) == (8760, 87_600)
    assert (found.system.events.value, found.system.hours_per_event) == (0, None)


def test_a_run_that_needs_many_linear_programs_ends_early(monkeypatch):
    monkeypatch.setattr(simulation, "_PROGRAM_WORK", 1)
    shares = []
    assert grid_adequacy(mesh(), progress=shares.append).trials == 5
    assert shares == [0.2, 0.4, 0.6, 0.8, 1]


def test_the_order_of_the_rows_changes_nothing():
    units = [{"unit_id": n, "max_mw": 20 * n} | failing(n, 200) for n in (1, 2, 3)]
    forwards, backwards = (
        grid_adequacy(feeder(branches=[failing(1, 9)], units=rows), trials=50).system
        for rows in (units, units[::-1])
    )
    assert forwards.energy_mwh.value == pytest.approx(backwards.energy_mwh.value)
    assert forwards.events.value == pytest.approx(backwards.events.value)


def test_many_odd_capacities_are_rounded_and_say_so():
    units = [{"max_mw": 1000 + np.pi * n} | failing(1, 10) for n in range(18)]
    network = feeder(branches=[{}], units=units, load_mw=18_000)
    exact = grid_adequacy(network, trials=2).generation_only
    assert exact.rounded_to_mw == 0.1
    assert exact.loss_hours_per_year == pytest.approx(8760 * (1 - (8760 / 8770) ** 18))


def test_the_highest_load_of_a_run_of_steps():
    random = np.random.default_rng(0)
    load = LoadCycle(factors=random.random(13), step_hours=1)
    first, count = random.integers(-1, 40, 200), random.integers(1, 20, 200)
    runs = zip(first, count, strict=True)
    expected = [load.factors[np.arange(a, a + n) % 13].max() for a, n in runs]
    assert load.highest(first, count).tolist() == expected


def test_a_negative_rate_is_refused():
    network = mesh()
    units = replace(network.units, failures_per_year=np.array([1, -1.0]))
    with pytest.raises(InputError, match="of unit 2 are -1 and 90"):
        failing_components(replace(network, units=units))
