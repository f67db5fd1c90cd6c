import numpy as np
import pytest

from gridward.app.core.remarks import warnings_of
from tests.app.studies.fleet.conftest import TOWERS
from tests.engine.hazard.records import daily_levels

QUICK = {"simulated_years": 2000}


def said(result, code):
    return [warning for warning in warnings_of(result) if warning.code == code]


@pytest.fixture
def long_line(workspace, load):
    """From a calm station to a windy one, 200 km to the north, and far from the other two."""
    header = "station_id,latitude,longitude,gumbel_loc_ms,gumbel_scale_ms"
    load("stations", header, "calm,20,80,16,1.5", "windy,21.8,80,27,3", name="long.csv")
    rows = (f"long,T{n},{n},anchor,corroded,{20 + 0.2 * n},80," for n in range(10))
    load("towers", TOWERS, *rows, name="long-towers.csv")
    return workspace


def test_a_long_line_takes_each_stretch_s_climate_alike_in_every_study(long_line):
    def exact(**options):
        return long_line.line_risk("long", method="exact", cascade="simplified", **options)

    calm, windy = exact(station="calm"), exact(station="windy")
    (far,) = said(calm, "far_station")
    assert "up to 200 km" in far
    assert "--interpolate-stations" in far
    assert "--interpolate-stations" in said(exact(), "far_station")[0]

    long_line.set_basis(interpolate_stations=True, far_km=100)
    alone = exact()
    falls = [tower.per_year for tower in alone.towers]
    assert falls == sorted(falls)
    ends = [calm.towers[0].per_year, windy.towers[-1].per_year]
    assert [falls[0], falls[-1]] == pytest.approx(ends, rel=1e-3)
    assert (alone.station_id, said(alone, "far_station")) == ("windy", [])
    assert "up to 2.0 times" in said(alone, "storms_differ_along_line")[0]
    assert exact(station="calm").failures_per_year == calm.failures_per_year

    how = {"cascade": "simplified"}
    fleet = long_line.fleet_risk(lines=["long"], **how, **QUICK)
    (ranked,), (of_all_stations,) = fleet.lines, said(fleet, "no_listed_storms")
    assert "calm" in of_all_stations
    assert (ranked.station_choice, round(ranked.station_farthest_km)) == ("interpolated", 89)
    assert ranked.failures_per_year == alone.failures_per_year
    compared = long_line.line_compare("long", people=0, strategies=["do-nothing"], **how)
    assert compared.strategies[0].failures_per_year == pytest.approx(alone.failures_per_year)


def test_the_plan_weighs_each_tower_in_its_own_climate(long_line):
    long_line.set_basis(interpolate_stations=True, default_people=1e6)
    how = {"lines": ["long"], "strategies": ["replace-s460"]}
    (line,) = long_line.plan(budget=1e9, **how).lines
    before = long_line.line_risk("long", method="exact").failures_per_year
    assert line.failures_per_year_before == pytest.approx(before, rel=1e-4)
    (first,) = long_line.plan(budget=2e5, **how).work
    assert list(first.tower_ids) == ["T9"]


def test_a_line_keeps_the_station_that_its_row_names(workspace, load):
    load("lines", "line_id,station_id", "E,west")
    before, after = (workspace.fleet_risk(interpolate_stations=on, **QUICK) for on in (False, True))
    rates = [{line.line_id: line.failures_per_year for line in r.lines} for r in (before, after)]
    assert rates[1]["E"] == rates[0]["E"]
    assert rates[1]["W"] < rates[0]["W"]


def test_stated_distributions_give_only_the_brackets_unless_there_is_one(workspace):
    risk = workspace.fleet_risk(**QUICK)
    assert {row.shared_loss for row in (*risk.value_at_risk, *risk.exceedance)} == {None}
    assert "stations east, west rests on no dated readings" in said(risk, "no_shared_storms")[0]
    risk = workspace.fleet_risk(station="west", **QUICK)
    assert all(row.shared_loss == row.dependent_loss for row in risk.value_at_risk)
    assert not said(risk, "no_shared_storms")


def load_records(load, *, common):
    days = np.datetime64("2001-01-01") + np.arange(12 * 365)
    rows = [
        f"{name},{day}T12:00Z,{max(20 + 2 * level, 0):.1f},90"
        for name, levels in zip("AB", daily_levels(sites=2, common=common, years=12), strict=True)
        for day, level in zip(days, levels, strict=True)
    ]
    load("weather", "station_id,time,wind_speed_ms,wind_direction_deg", *rows)


def test_a_line_between_stations_that_share_no_storm_fails_as_its_two_ends_do(workspace, load):
    load_records(load, common=0)
    load("stations", "station_id,latitude,longitude", "A,40,10", "B,42,10", name="ab.csv")
    ends = {"south": [40, 40.0001], "north": [41.9999, 42], "both": [40, 40.0001, 41.9999, 42]}
    rows = (
        f"{line},T{n},{n},anchor,corroded,{north},10,"
        for line, places in ends.items()
        for n, north in enumerate(places)
    )
    load("towers", TOWERS, *rows, name="ends.csv")
    workspace.set_basis(interpolate_stations=True, default_people=1e6)
    south, north, both = (workspace.line_risk(line, method="exact") for line in ends)
    apart = [south.failures_per_year, north.failures_per_year]
    # A short record shows even unrelated stations to share a little.
    shared = 2 - workspace.fleet_risk(lines=["south", "north"], **QUICK).effective_stations
    assert sum(apart) - shared * max(apart) < both.failures_per_year < sum(apart)
    assert not said(both, "storms_differ_along_line")
    (planned,) = workspace.plan(budget=1e9, lines=["both"], strategies=["replace-s460"]).lines
    assert planned.failures_per_year_before == pytest.approx(both.failures_per_year, rel=1e-3)
    once_a_year = workspace.line_risk("both", method="exact", storm_rate="annual-maximum")
    assert "cover the whole line" in said(once_a_year, "storms_differ_along_line")[0]


def test_records_that_overlap_give_one_figure(workspace, load):
    load_records(load, common=0.6)
    load("lines", "line_id,station_id", "W,A", "E,B")
    risk = workspace.fleet_risk(simulated_years=20_000)
    assert 1 < risk.effective_stations < 2
    assert any(f"in {risk.shared_storms} storms of 12 common years" in a for a in risk.assumptions)
    for row in risk.value_at_risk[:3]:
        assert row.independent_tail_loss < row.shared_tail_loss < row.dependent_tail_loss
    stored = workspace.sql("FROM fleet_risk_value_at_risk ORDER BY return_period_years")
    assert stored.shared_loss.tolist() == [row.shared_loss for row in risk.value_at_risk]
    short = workspace.fleet_risk(station_years=20, **QUICK)
    assert short.shared_storms is None
    assert "12.0 years in common, and 18 are needed" in said(short, "no_shared_storms")[0]
