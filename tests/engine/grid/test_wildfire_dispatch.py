from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from gridward.engine.errors import InputError
from gridward.engine.grid.network import Network
from gridward.engine.grid.solving import SolveClock
from gridward.engine.grid.wildfire import Fire, Forecast, Scenarios
from tests.benchmarks.direct_wildfire import Direct
from tests.engine.grid.fires import feeder_day, random_day

LIMIT_C = 79.85 + 0.0101


@cache
def solved(branch="1", plan="planned", scenarios=1):
    return feeder_day(branch, scenarios=scenarios).solve(plan)


def two_buses(units=(), *, branch=None, **bus):
    """Two hours of 1 MW behind one line, which the fire has reached."""
    network = Network.from_rows(
        buses=[
            {"bus_id": "a", "is_reference": True, "voltage_kv": 20},
            {"bus_id": "b", "load_mw": 1} | bus,
        ],
        branches=[
            {"branch_id": 1, "from_bus": "a", "to_bus": "b", "reactance_pu": 0.1} | (branch or {})
        ],
        units=[{"unit_id": "u", "bus_id": "b"} | unit for unit in units],
    )
    weather = {"wind_speed_ms": 5, "wind_angle_deg": 0, "irradiance_w_m2": 0, "temperature_c": 20}
    forecast = Forecast(step_hours=1, load_factor=np.ones(2), price_per_mwh=50, **weather)
    return replace(
        feeder_day(),
        network=network,
        forecast=forecast,
        scenarios=Scenarios.of(forecast),
        fire=Fire(distance_m=0),
    )


def assert_workable(case, found):
    """Every rule of the day, from the schedule's own arrays."""
    units, terms, kinds = case.network.units, case.terms, np.array(case.network.units.kind)
    plant, store, slack = kinds == "dispatchable", kinds == "storage", 1e-5
    supplied_mw = found.output_mw.sum(axis=2) + found.bought_mw + found.shed_mw.sum(axis=2)
    assert supplied_mw == pytest.approx(found.demand_mw, abs=slack)
    assert (found.output_mw >= found.on * units.min_mw - slack)[:, :, plant].all()
    assert (found.output_mw <= found.on * units.max_mw + slack)[:, :, plant].all()
    net_mw, efficiency = found.output_mw[:, :, store], units.efficiency[store]
    drawn_mwh = found.step_hours * np.where(net_mw > 0, net_mw / efficiency, net_mw * efficiency)
    charge = units.initial_charge[store] - drawn_mwh.cumsum(axis=1) / units.energy_mwh[store]
    assert found.charge[:, :, store] == pytest.approx(charge, abs=slack)
    assert found.temperature_c[found.closed].max(initial=0) < LIMIT_C
    assert (np.diff(found.closed.astype(int)) <= 0).all()
    assert terms.min_voltage_pu - slack < np.nanmin(found.voltage_pu)
    assert np.nanmax(found.voltage_pu) < terms.max_voltage_pu + slack


@pytest.mark.parametrize(
    ("branch", "plan", "net_cost", "shed_mwh"),
    [
        ("1", "no-fire", -67_417, 0),
        ("1", "unaware", -65_435, 0.702),
        ("1", "planned", -66_276, 0),
        ("25", "planned", -57_151, 8.263),
        ("19", "planned", -63_341, 3.287),
    ],
)
def test_the_stand_in_day(branch, plan, net_cost, shed_mwh):
    found = solved(branch, plan)

    assert found.status == "optimal"
    assert found.net_cost == pytest.approx(net_cost, abs=1)
    assert found.upper_bound == pytest.approx(found.net_cost)
    assert found.shed_mwh == pytest.approx(shed_mwh, abs=0.001)
    assert found.trip_step.tolist() == [48 if plan == "no-fire" else 40]
    assert_workable(feeder_day(branch), found)


def test_planning_fills_the_stores_and_sheds_less():
    planned, unaware = solved(scenarios=3), solved(plan="unaware", scenarios=3)
    blind = solved(plan="no-fire", scenarios=3)

    assert 0 < planned.shed_mwh < unaware.shed_mwh
    assert (planned.on == planned.on[0]).all()
    for each, trip in enumerate(unaware.trip_step):
        assert (unaware.output_mw[each, :trip] == blind.output_mw[each, :trip]).all()
    assert np.nanmean(solved().charge[0, 39]) > np.nanmean(solved(plan="unaware").charge[0, 39])


def test_minding_only_the_load_sheds_the_same_at_a_higher_cost():
    least, planned = solved("25", "least-shed"), solved("25")

    assert least.shed_mwh == pytest.approx(planned.shed_mwh, abs=1e-3)
    assert least.upper_bound == pytest.approx(1000 * least.shed_mwh)
    assert least.net_cost > planned.net_cost
    assert_workable(feeder_day("25"), least)


def test_a_fire_at_a_lateral_sheds_only_there_and_less_with_more_resources():
    larger = feeder_day("25").with_resources_times(1.5).solve()

    assert not solved("25").shed_mw[:, :, :25].any()
    assert larger.shed_mwh < solved("25").shed_mwh
    assert larger.net_cost < solved("25").net_cost


def test_the_ac_check_sees_losses_dead_buses_and_an_islands_deficit():
    found, dark = solved(), solved("19")
    is_island = ~found.closed[0]

    assert found.check.converged.all()
    assert np.nanmax(abs(found.check.voltage_pu - found.voltage_pu)) < 0.006
    assert found.check.current_a[0, :30] == pytest.approx(found.current_a[0, :30], rel=0.06)
    assert not found.check.uncovered_mw[0, ~is_island].any()
    at_full_output = np.isclose(found.output_mw[0, :, :4].sum(axis=1), 10) & is_island
    assert at_full_output.any()
    assert found.check.uncovered_mw[0, at_full_output] == pytest.approx(
        found.check.losses_mw[0, at_full_output], abs=1e-5
    )
    assert np.argwhere(np.isnan(dark.check.voltage_pu[0])).tolist() == [
        [step, bus] for step in range(40, 48) for bus in (19, 20, 21)
    ]


@pytest.mark.parametrize("seed", [1, 2, 3, 11, 12, 15, 16, 17, 18, 20, 22, 23])
def test_random_feeders_agree_with_the_direct_formulation(seed):
    case = random_day(seed)
    found, direct = case.solve(gap=1e-6), Direct(case).solve(gap=1e-6, tolerance_k=0.01)

    assert found.status == "optimal"
    assert found.net_cost == pytest.approx(direct.upper, abs=0.05)
    assert_workable(case, found)


@pytest.mark.parametrize("seed", [2, 11, 22])
def test_so_does_the_least_shed(seed):
    case = random_day(seed)
    direct = Direct(case, only_shed=True).solve(gap=1e-6, tolerance_k=0.01)
    found = case.solve("least-shed", gap=1e-6)

    assert found.upper_bound == pytest.approx(direct.upper, abs=0.05)
    assert_workable(case, found)


@pytest.mark.parametrize(
    ("status", "clock"),
    [("time-limit", {"time_limit_seconds": 1e-9}), ("cancelled", {"watcher": lambda _: True})],
)
@pytest.mark.parametrize("plan", ["planned", "unaware"])
def test_an_early_stop_keeps_a_schedule_and_a_true_gap(status, clock, plan):
    case = random_day(23)
    found = case.solve(plan, clock=SolveClock(**clock))

    assert found.status == status
    assert found.gap >= (found.net_cost - found.lower_bound) / abs(found.net_cost) - 1e-9
    assert found.gap > 1e-4
    assert_workable(case, found)
    if plan == "planned":
        assert found.lower_bound <= case.solve().net_cost <= found.net_cost


def test_the_bounds_close_in():
    news = []
    random_day(23).solve(clock=SolveClock(watcher=news.append))
    lower, upper = np.array([(n.lower_bound, n.upper_bound) for n in news]).T

    assert (np.diff(lower) > -1e-3).all()
    assert (np.diff(upper) < 1e-6).all()
    assert news[0].gap > 1e-4 >= news[-1].gap


def test_an_island_with_nothing_sheds_all_at_its_own_price():
    found = two_buses(value_of_lost_load_per_mwh=4000).solve()

    assert (found.shed_mwh, found.net_cost) == (2, 8000)
    assert found.area_percent_hours.tolist() == [200]


def test_a_unit_too_large_for_its_island_stays_off_and_a_store_burns_nothing():
    store = {"unit_id": "s", "kind": "storage", "max_mw": 5, "energy_mwh": 0.1, "efficiency": 0.5}
    found = two_buses([{"min_mw": 1.5, "max_mw": 2}, store]).solve()

    assert not found.on.any()
    assert found.shed_mwh == pytest.approx(2 - 0.1 * (0.5 - 0.3) * 0.5)


def test_current_that_would_overheat_the_line_is_shed_or_trips_it():
    standing = Fire(distance_m=90, fuel_density_kg_m3=1e6)
    case = replace(two_buses(load_mw=40), fire=standing).with_terms(upstream_mw=99)
    blind_mw = case.solve("no-fire").bought_mw
    planned, unaware = case.solve(), case.solve("unaware")

    assert planned.closed.all()
    assert planned.temperature_c[0] == pytest.approx([79.85] * 2, abs=0.011)
    assert (planned.bought_mw < blind_mw).all()
    assert not unaware.closed.any()


def test_a_store_caught_empty_ends_as_full_as_it_can():
    found = feeder_day("18").solve("unaware")

    assert found.status == "optimal"
    assert found.charge[0, 39:, 4] == pytest.approx(0.1, abs=1e-5)
    assert found.charge[0, -1, 5] > 0.3 - 1e-6


STORE = {"kind": "storage", "max_mw": 1, "energy_mwh": 1, "initial_charge": 0.2}


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (two_buses([STORE | {"max_mw": 0.02}]), "full 0.02 MW for all 2 hours .* only to 24.0%"),
        (two_buses([STORE]), "Store u cannot end the day 30% full.* from hour 0: it gets to 20.0%"),
        (two_buses([STORE | {"initial_charge": 0}]), "starts 0% full, outside its limits"),
        (two_buses([STORE | {"energy_mwh": None}]), "needs an energy_mwh"),
        (two_buses([STORE | {"min_mvar": 1, "max_mvar": 2}]), "No schedule keeps every voltage"),
        (two_buses(branch={"kind": "cable"}), "Branch 1 is a cable"),
        (two_buses(branch={"in_service": False}), "out of service already"),
    ],
)
def test_what_cannot_be_done_is_explained(case, cause):
    with pytest.raises(InputError, match=cause):
        case.solve()
