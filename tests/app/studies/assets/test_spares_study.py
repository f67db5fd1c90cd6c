"""The study `spares`, from the register to its stocks."""

import math

import pytest
from scipy import stats

from gridward.app import InputError
from tests.preparing import prepared
from tests.stored import codes

AS_OF = {"as_of": "2025-01-01"}


@prepared
def register(workspace, load):
    load(
        "assets",
        "asset_id,asset_class,voltage_kv,commissioned,retired,replacement_cost,failure_cost",
        *(f"T{n},power_transformer,150,1980-01-01,,1000,7300" for n in range(87)),
        "gone,power_transformer,150,1950-01-01,2000-01-01,1000,7300",
        "K1,breaker_upper,400,,,,",
        "K2,breaker_upper,,,,,",
        "wire,cable,150,,,,",
    )
    towers = (f"L,{n},{n},{'suspension' if n % 4 else 'anchor'},corroded,0" for n in range(9))
    load("towers", "line_id,tower_id,position,role,condition,bearing_deg", *towers)


def test_the_reference_fleet(register):
    found = register.spares(asset_class=["power_transformer"], failures_per_year=0.012, **AS_OF)
    reference = [0.208879, 0.535984, 0.792106, 0.925803, 0.978145]
    assert [row.chance_enough for row in found.stocks[:5]] == pytest.approx(reference, rel=1e-5)
    (group,) = found.groups
    assert (group.spares_for, group.units, group.spares) == ("power_transformer 150 kV", 87, 4)
    # The consequence, less a tenth of the price for damage, is 720 hours of lost load.
    assert group.waiting_cost_per_day == pytest.approx(240)
    assert group.cheapest_spares == stats.poisson.ppf(1 - 100 / (240 * 365), 87 * 0.012 * 1.5)
    assert found.stocks[0].mean_wait_days == pytest.approx(1.5 * 365)
    assert found.verdict.startswith("It takes 4 spares")


def test_a_bare_register_is_answered_and_towers_with_no_wind_are_left_out(register):
    found = register.spares(**AS_OF)
    assert {group.spares_for: group.units for group in found.groups} == {
        "power_transformer 150 kV": 87,
        "breaker_upper 400 kV": 1,
        "breaker_upper (no voltage_kv)": 1,
    }
    assert {"towers_left_out", "stand_in_prices", "no_age"} <= set(codes(found))
    first = found.groups[0]
    assert first.demand_from == "health"
    assert found.stocks[0].chance_enough > math.exp(-1.5 * first.demand_per_year)  # by Jensen


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"asset_class": ["cable"]}, "no stock of like units"),
        ({"asset_class": ["transfomer"]}, "no class of assets"),
        ({"by": ["cause"]}, "column of the outage log"),
    ],
)
def test_what_has_no_stock_is_refused(register, options, message):
    with pytest.raises(InputError, match=message):
        register.spares(**options)


def test_towers_are_needed_as_the_fleets_exact_rates_say(register, load):
    load("stations", "station_id,gumbel_loc_ms,gumbel_scale_ms", "S,21,2.5")
    load("lines", "line_id,station_id,people_served", "L,S,1000")
    (exact,) = register.fleet_risk(simulated_years=100).lines
    found = register.spares(asset_class=["tower"], **AS_OF)
    assert "These figures are implausible" in found.verdict  # as this wind is far too strong
    groups = {group.spares_for: group for group in found.groups}
    anchors, suspension = groups["anchor towers"], groups["suspension towers"]
    assert (anchors.units, suspension.units) == (3, 6)
    assert found.cost_per_year == pytest.approx(anchors.cost_per_year + suspension.cost_per_year)
    emergency = groups["emergency structures"]
    assert emergency.demand_per_year == pytest.approx(exact.towers_lost_per_year, rel=0.05)
    rebuilding = sum(each.demand_per_year * each.unit_price for each in (anchors, suspension))
    assert rebuilding == pytest.approx(exact.rebuild_cost_per_year, rel=0.05)
    none = next(row for row in found.stocks if row.spares_for == "emergency structures")
    assert 1 - none.chance_enough == pytest.approx(-math.expm1(-exact.failures_per_year), rel=0.05)
    # With no stock each failure keeps the line out for a year, and not for 216 hours.
    assert none.waiting_cost_per_year == pytest.approx(
        exact.outage_cost_per_year * 8760 / 216, rel=0.05
    )
