from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from gridward.app.core.validation import parsed
from gridward.app.inputs.grid.networks import GridData
from gridward.app.studies.grid.wildfire import Params
from gridward.app.studies.grid.wildfire.inputs import fire_day
from gridward.app.studies.grid.wildfire.remarks import supply_warnings
from gridward.engine.errors import InputError
from tests.engine.grid.networks import built_in, built_in_rows
from tests.stored import rows, run

EVENING = {"profile_start_hour": 18, "horizon_hours": 3, "distance_m": 110}
QUANTITIES = ("wind_speed_ms", "wind_angle_deg", "irradiance_w_m2", "temperature_c")


def day_of(grid="ieee33", network=None, **chosen):
    blank = dict.fromkeys([*QUANTITIES, "price_per_mwh"])
    profile = [blank | row for row in built_in_rows(grid, "profiles")]
    data = GridData(grid_id=grid, network=network or built_in(grid), links={}, profile=profile)
    return fire_day(data, parsed(Params, {"grid": grid, "scenarios": 1} | chosen, "Options"))


@pytest.fixture(scope="module")
def workspace(new_workspace):
    shared = new_workspace()
    shared._publishes_each_change = False
    return shared


def codes(result):
    return {each.code for each in result.diagnostics}


def test_a_unit_that_may_be_the_upstream_grid_is_pointed_out():
    feeder = built_in("ieee33")
    supply = np.full_like(feeder.units.bus, feeder.buses.is_reference.argmax())
    moved = replace(feeder, units=replace(feeder.units, bus=supply))

    assert [each.code for each in supply_warnings(day_of(network=moved))] == ["unit_at_supply"]
    assert not list(supply_warnings(day_of(network=moved, upstream_mw=0)))
    assert not list(supply_warnings(day_of()))


def test_the_command_compares_cases_and_stores_them(workspace, capsys):
    words = ("--scenarios", 1, "--branch", "1,25", "--format", "json")
    found = run(capsys, workspace, "grid", "wildfire", "ieee33", *words).json

    assert found["verdict"].startswith(
        "Branch 25 of grid ieee33, the worst of the 2 studied, is lost at hour 20. Planning for "
        "the fire sheds 8.26 MWh; ignoring the fire sheds "
    )
    assert (found["branch_id"], found["plan"], found["trials"]) == ("25", "planned", 0)
    assert found["shed_mwh"] == found["cases"][2]["shed_mwh"]
    assert [round(case["net_cost"]) for case in found["cases"][:3]] == [-66276, -65435, -57151]
    said = {each["code"] for each in found["diagnostics"]}
    assert said >= {"stand_in_fire", "ac_losses_uncovered", "unrated_branches"}
    for case in found["cases"]:
        costs = sum(
            case[f"{part}_cost"] for part in ("shed", "generation", "switching", "purchase")
        )
        assert costs - case["revenue"] == pytest.approx(case["net_cost"])
    for view, energy in (("buses", "shed_mwh"), ("sheds", "shed_mw / 2"), ("steps", "shed_mw / 2")):
        query = f"SELECT sum({energy}) FROM grid_wildfire_{view} WHERE (branch_id, plan) = "
        assert rows(workspace, query + "('25', 'planned')")[0][0] == pytest.approx(8.263, abs=1e-3)


def test_the_expected_shed_is_that_of_fresh_days_and_not_of_the_scenarios(workspace):
    chosen = {"plan": "planned", "scenarios": 2, "samples": 9} | EVENING
    found, untried = (workspace.grid_wildfire("ieee33", trials=n, **chosen) for n in (20, 0))
    (case,) = found.cases

    assert found.trials == 20
    assert found.shed_mwh == case.shed_mwh != case.scenario_shed_mwh == untried.shed_mwh
    assert f"On average, planning for the fire sheds {case.shed_mwh:.2f} ± " in found.verdict
    assert case.shed_cost == pytest.approx(1000 * case.shed_mwh)
    assert "no_random_days" not in codes(found)
    assert "Over 2 scenarios only" in untried.verdict
    assert untried.shed_error_mwh is None
    assert untried.diagnostics[0].code == "no_random_days"


def test_a_cancelled_run_is_kept_and_not_called_solved(workspace):
    found = workspace.grid_wildfire(
        "ieee33",
        plan="planned",
        scenarios=2,
        samples=9,
        min_voltage_pu=0.98,
        max_voltage_pu=1.02,
        watcher=lambda _: True,
        **EVENING,
    )
    (case,) = found.cases

    assert (found.status, found.verdict[:24]) == ("cancelled", "Cancelled with a gap of ")
    assert "solved" not in found.verdict
    assert case.cost_lower_bound < case.net_cost == pytest.approx(case.cost_upper_bound)
    assert "watcher" not in found.provenance.parameters
    assert any("ended before enough random days" in warning for warning in found.warnings)


def test_steps_take_the_profile_at_their_start_unless_a_value_is_given():
    day = day_of(step_minutes=15, temperature_c=35, load_factor=2, **EVENING)

    assert day.hours[[0, 1, -1]].tolist() == [18, 18.25, 21]
    assert 3.715 * day.forecast.load_factor[:3] == pytest.approx([28.6, 28.6, 27.9])
    assert set(day.forecast.temperature_c) == {35}
    assert (day.branches, day.stand_ins, day.fire.fuel_density_kg_m3) == (["1"], [], 40)


def test_longer_steps_keep_the_energy_of_the_profile():
    own, longer = (day_of(step_minutes=minutes, **EVENING).forecast for minutes in (30, 90))

    assert longer.load_factor == pytest.approx(own.load_factor.reshape(2, 3).mean(axis=1))


def test_a_vanishing_spread_is_none():
    tiny, none = (
        day_of(scenarios=2, samples=9, wind_spread=spread, irradiance_spread=spread).scenarios
        for spread in (1e-300, 0)
    )

    assert np.array_equal(tiny.wind_speed_ms, none.wind_speed_ms)
    assert np.array_equal(tiny.irradiance_w_m2, none.irradiance_w_m2)


def test_a_store_of_unknown_size_is_left_out():
    units = built_in("ieee33").units
    units = replace(units, energy_mwh=np.where(units.mask(["ESS1"]), np.nan, units.energy_mwh))
    day = day_of(network=replace(built_in("ieee33"), units=units))

    assert day.stores_left_out == ["ESS1"]
    assert [units.ids[store] for store in day.system("1").stores] == ["ESS2"]


def test_a_meshed_grid_without_weather_gets_labelled_stand_ins(workspace, tmp_path):
    (folder := tmp_path / "plain24").mkdir()
    for table in ("buses", "branches", "units", "profiles"):
        rows = pd.DataFrame(built_in_rows("rts24", table))
        rows = rows.drop(columns=["min_mvar", "max_mvar"], errors="ignore")
        rows.to_csv(folder / f"{table}.csv", index=False)
    workspace.import_files("grid", folder)
    found = workspace.grid_wildfire(
        "plain24",
        branch="23",
        plan="planned",
        scenarios=1,
        horizon_hours=3,
        distance_m=50,
        supply_bus="13",
    )

    assert [step.is_closed for step in found.steps] == [True, False, False]
    assert found.shed_mwh == 0
    labelled = {each.code for each in found.diagnostics if each.label == "stand_in"}
    assert labelled >= {"stand_in_weather", "stand_in_reactive_limits"}
    assert codes(found) >= {"ramps_not_kept", "units_at_supply"}


@pytest.mark.parametrize(
    ("chosen", "cause"),
    [
        ({"branch": ["99"]}, '"99" is not among'),
        ({"plan": ["hope"]}, "Choose one of: planned"),
        ({"horizon_hours": 30}, "ends at hour 24"),
        ({"step_minutes": 7}, "no whole number of 7-minute steps"),
        ({"supply_bus": ["none"]}, "Pass --branch"),
        ({"resistance_at_c": 20}, "but no resistance"),
        ({"scenarios": 5000}, "too large"),
        ({"trials": 5}, "trials, unless 0"),
        ({"trials": 50}, "no random days to try"),
    ],
)
def test_bad_choices_are_named(chosen, cause):
    with pytest.raises(InputError, match=cause):
        day_of(**chosen)
