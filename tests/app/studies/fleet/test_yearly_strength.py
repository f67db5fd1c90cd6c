"""Intervals that hold strength, and verdicts that doubt their own figure."""

import math
from functools import partial

import numpy as np
import pytest
from scipy import stats

from gridward.app.core.remarks import warnings_of
from tests.app.studies.fleet.conftest import STATIONS, TOWERS, tower_rows
from tests.app.studies.fleet.test_cyclone_climates import FIXES, fixes
from tests.past_storms import COMPLETE, TWELVE_RUNS, WINDS, wind, with_past_storms
from tests.preparing import prepared
from tests.stored import rows

QUICK = {"simulated_years": 100}
AT_975 = math.exp(1.96 * 0.15)


@prepared
def designed(workspace, load):
    """Two lines with no condition, built for 26 m/s."""
    load("stations", *STATIONS, name="first-stations.csv")
    towers = *tower_rows("W", 8.1, condition=""), *tower_rows("E", 8.8, condition="")
    load("towers", TOWERS, *towers, name="first-towers.csv")
    workspace.set_basis(design_wind_ms=26)


@pytest.fixture
def corroded(designed, load):
    load("towers", TOWERS, *tower_rows("N", 8.4), name="named.csv")
    return "N"


def is_implausible(result):
    warned = any(warning.code == "implausible" for warning in warnings_of(result))
    assert warned == ("implausible" in result.verdict)
    return warned


@pytest.mark.usefixtures("designed")
def test_the_ends_of_an_interval_are_the_figures_at_the_ends_of_the_strength(workspace):
    risk = workspace.fleet_risk(**QUICK)
    weak, strong = (
        workspace.fleet_risk(design_wind_ms=26 * factor, **QUICK) for factor in (1 / AT_975, AT_975)
    )
    assert (risk.loss_per_year_low, risk.loss_per_year_high) == pytest.approx(
        (strong.loss_per_year, weak.loss_per_year), rel=0.03
    )
    line = workspace.line_risk("W", station="west", method="exact")
    assert (line.failures_per_year_low, line.failures_per_year_high) == pytest.approx(
        (strong.lines[0].failures_per_year, weak.lines[0].failures_per_year), rel=0.03
    )
    assert "95% interval" in risk.verdict
    assert "Strength leaves most open: calibrate" in line.verdict
    assert [row.unknown for row in risk.unknowns] == ["strength", "prices"]
    assert rows(workspace, "SELECT unknown FROM line_risk_unknowns") == [("strength",)]


@pytest.mark.usefixtures("designed")
def test_prices_leave_most_open_once_strength_is_known(workspace):
    assert "Prices leave most open" in workspace.fleet_risk(strength_sd=0.01, **QUICK).verdict


def test_named_conditions_get_no_interval_of_strength(workspace, corroded):
    risk = workspace.fleet_risk(lines=[corroded], **QUICK)
    assert (risk.loss_per_year_low, risk.unknowns) == (None, [])


@pytest.mark.thorough
def test_a_line_has_one_figure_in_cyclones_whatever_else_is_studied(workspace, load, corroded):
    load("tracks", FIXES, *fixes("A", 1981), *fixes("B", 2020, east=9.2))
    workspace.set_basis(cyclones=True, cyclone_track_shifts=4)
    whole = workspace.fleet_risk(**QUICK)
    fleet = {line.line_id: line for line in whole.lines}
    as_given = {e.line_id: e for e in workspace.fleet_risk(cyclone_wind_sd=0, **QUICK).lines}
    assert fleet[corroded].failures_per_year == pytest.approx(as_given[corroded].failures_per_year)
    assert fleet["W"].failures_per_year != pytest.approx(as_given["W"].failures_per_year, rel=0.01)
    line = workspace.line_risk("W", station="west", method="exact")
    for name in ("failures_per_year", "failures_per_year_low", "failures_per_year_high"):
        assert getattr(line, name) == pytest.approx(getattr(fleet["W"], name), rel=1e-6)
    compared = workspace.line_compare("W", station="west", people=0).strategies
    untreated = next(each for each in compared if not each.towers_treated)
    assert untreated.failures_per_year == pytest.approx(line.failures_per_year)
    plan = workspace.plan(budget=0)
    assert plan.loss_before == pytest.approx(whole.horizon_loss, rel=1e-4)
    assert plan.collapses_per_tower_year == pytest.approx(whole.collapses_per_tower_year, rel=1e-4)
    assert untreated.total_cost_low < untreated.total_cost < untreated.total_cost_high


@pytest.mark.parametrize(("price", "holds"), [(1e9, True), (3000, False)])
@pytest.mark.usefixtures("designed")
def test_a_comparison_says_whether_its_choice_holds(workspace, load, price, holds):
    header = "strategy,suspension_strength_factor,anchor_strength_factor"
    header += ",suspension_work_cost,anchor_work_cost"
    load("strategies", header, "leave,,,,", f"brace,1.2,1.2,{price},{price}")
    how = {"station": "west", "people": 1000, "strategies": ["leave", "brace"]}
    found = workspace.line_compare("W", **how)
    at_ends = {
        workspace.line_compare("W", design_wind_ms=26 * factor, **how).best
        for factor in (1 / AT_975, AT_975)
    }
    assert found.best_holds == (at_ends == {found.best}) == holds
    assert ("does not hold" in found.verdict) != holds
    assert found.unknowns[0].unknown == "strength"


def test_every_yearly_result_says_when_its_rate_cannot_be(workspace, corroded):
    line = workspace.line_risk(corroded, station="west", method="exact")
    alone = workspace.line_risk(corroded, station="west", method="exact", cascade="none")
    assert line.collapses_per_tower_year == pytest.approx(alone.towers_lost_per_year / 6, rel=1e-4)
    assert line.collapses_per_tower_year > 1e-3
    others = (
        workspace.fleet_risk(lines=[corroded], **QUICK),
        workspace.line_compare(corroded, station="west", people=0),
    )
    for result in (line, *others):
        assert result.collapses_per_tower_year == pytest.approx(line.collapses_per_tower_year)
        assert is_implausible(result)
        assert "Give a design wind, or calibrate" in result.verdict


@pytest.mark.usefixtures("designed")
def test_a_design_wind_is_judged_at_its_median(workspace):
    sound = workspace.fleet_risk(**QUICK)
    assert sound.collapses_per_tower_year < 1e-3 < sound.lines[0].failures_per_year_high / 6
    assert not is_implausible(sound)
    weak = workspace.fleet_risk(design_wind_ms=18, **QUICK)
    assert is_implausible(weak)
    assert "Check the design wind" in weak.verdict


@prepared
def calm_climate(workspace, load):
    """The line of 100 towers, in a climate that spares it, after a storm of 44 m/s."""
    load("stations", STATIONS[0], "calm,20,86,15,2")
    with_past_storms(workspace)
    load("winds", WINDS, wind("third", "2015-05-01", 44), name="third.csv")


@pytest.mark.usefixtures("calm_climate")
def test_towers_that_a_recorded_storm_should_have_felled_make_a_figure_implausible(workspace, load):
    risk = partial(workspace.line_risk, "L", station="calm", method="exact")
    load("damage", *TWELVE_RUNS)
    assert not is_implausible(risk())

    load("damage", "storm_id,line_id,towers_lost", "third,L,3", name="third-damage.csv")
    assert rows(workspace, "SELECT is_stale FROM results") == [(True,)]
    expected = 100 * stats.norm.cdf(np.log(np.array([34, 44]) / 40) / 0.1).sum()
    of_line = {"lines": ["L"], "station": "calm"}
    plan = workspace.plan(budget=0, **of_line)
    for result in (risk(), workspace.fleet_risk(**of_line, **QUICK), plan):
        assert result.collapses_per_tower_year < 1e-3
        assert is_implausible(result)
        assert f"felled {expected:.0f} towers, where 15 fell. Calibrate" in result.verdict

    workspace.fleet_calibrate(**COMPLETE)
    assert not is_implausible(risk())
    with_first = expected + 100 * stats.norm.cdf(np.log(30 / 40) / 0.1)
    (warning,) = (w for w in warnings_of(risk(uncalibrated=True)) if w.code == "implausible")
    assert warning.values["expected_collapses"] == pytest.approx(with_first, rel=1e-3)


@pytest.mark.thorough
def test_the_tamil_nadu_map_on_the_built_in_curves_is_implausible(
    new_workspace, public_data, tmp_path
):
    workspace = new_workspace()
    workspace.import_files("towers", public_data / "towers/osm_kallakurichi_overpass.json")
    (zone := tmp_path / "zone.csv").write_text(
        "gust_ms,return_period_years,variation,zone\n47,50,0.2,4"
    )
    workspace.import_files("wind-maps", zone)
    risk = workspace.fleet_risk(**QUICK)
    assert risk.collapses_per_tower_year > 1e-3
    assert is_implausible(risk)
    assert "Give a design wind, or calibrate" in risk.verdict
