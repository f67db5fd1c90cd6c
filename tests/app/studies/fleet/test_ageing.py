"""Towers that corrode, from the store to the studies. The lines, storms and records are made up."""

from datetime import datetime

import numpy as np
import pytest

from gridward.app.core.results import reading_inputs
from gridward.app.core.study import Run
from gridward.app.studies.capital import LineParams
from gridward.app.studies.capital.lines import read_lines, study_lines
from gridward.engine.errors import InputError
from tests.past_storms import WINDS, wind
from tests.preparing import prepared
from tests.stored import codes, column, said

LINES = "line_id,station_id,design_wind_ms,commissioned,corrosion_category,people_served"
TOWERS = "line_id,tower_id,position,bearing_deg,condition,corrosion_category,structure_id"
INSPECTIONS, WORKS = "asset_id,date,item,grade,value", "asset_id,date,action,part"
AT_60 = {"as_of": "2020-01-01", "method": "exact", "years_ahead": 0}
C4, C5 = 0.932, 0.700
"""What 60 years leave, as the reference prints it."""


@prepared
def coast(workspace, load):
    """L corrodes. N has no corrosivity, and shares its first tower with L."""
    load("stations", "station_id,latitude,longitude,gumbel_loc_ms,gumbel_scale_ms", "S,20,86,20,2")
    load("lines", LINES, "L,S,30,1960-01-01,4,50000", "N,S,30,1960-01-01,,50000")
    own = ["L,T0,0,0,,,X", "L,T1,1,0,,5,", "L,T2,2,0,corroded,,", "L,T3,3,0,,,", "L,T4,4,0,,3,"]
    load("towers", TOWERS, *own, "N,T0,0,0,,,X", "N,T1,1,0,,,", "N,T2,2,0,,,")


def kept(workspace, line="L", **options):
    return [row.strength_kept for row in workspace.line_risk(line, **AT_60 | options).towers]


def test_age_and_corrosivity_weaken_all_but_a_named_condition(coast, load):
    risk = coast.line_risk("L", **AT_60)
    assert [row.strength_kept for row in risk.towers] == pytest.approx([C4, C5, 1, C4, 1], abs=5e-4)
    remark = said(risk)["corrosion"]
    assert (remark.label, "2020-01-01" in remark.text) == ("stand_in", True)
    weaker = (f"L,{row.tower_id},{30 * row.strength_kept}" for row in risk.towers)
    load("towers", "line_id,tower_id,design_wind_ms", *weaker, name="weaker.csv")
    same = coast.line_risk("L", **AT_60 | {"as_of": "1961"})
    assert same.failures_per_year == pytest.approx(risk.failures_per_year, rel=1e-6)


def test_a_line_with_no_corrosivity_is_as_it_was_until_a_loss_is_measured(coast, load):
    risk = coast.line_risk("N", method="exact")
    assert (risk.ahead, "corrosion" in codes(risk), risk.towers[0].strength_kept) == (
        [],
        False,
        None,
    )
    load("inspections", INSPECTIONS, "N/T1,2010-05-01,legs,substantial,")
    assert column(coast, "SELECT is_stale FROM results") == [False]
    load("inspections", INSPECTIONS, "L/T0,2010-05-01,steel_loss_mm,,1.14", name="measured.csv")
    assert column(coast, "SELECT is_stale FROM results") == [True]
    risk = coast.line_risk("N", **AT_60, grade_losses=["Substantial=36%"])
    assert [row.strength_kept for row in risk.towers] == pytest.approx([0.9, 0.8, 1])
    assert "corrosivity_unknown" in codes(risk)


@pytest.mark.thorough
def test_works_count_from_their_day_and_only_those_on_the_steel(coast, load):
    others = ["L,2000-01-01,replace,conductor", "L,2001-01-01,replace,", "L/T0,2002-01-01,repair,"]
    load("works", WORKS, "L,2020-01-02,paint,", "L/T1,2015-01-01,replace,", *others)
    assert kept(coast) == pytest.approx([C4, 1, 1, C4, 1], abs=5e-4)
    assert kept(coast, as_of="2039")[0] == pytest.approx(C4, abs=5e-4)


def test_the_years_ahead_are_what_a_later_date_gives(coast):
    now = coast.fleet_risk(as_of="2020", years_ahead=10, step_years=10, simulated_years=100)
    later = coast.line_risk("L", **AT_60 | {"as_of": "2030"})
    assert [row.year for row in now.ahead] == [2020, 2030]
    assert now.ahead[0].loss_per_year == pytest.approx(now.loss_per_year)
    assert now.ahead[0].towers_lost_per_year == pytest.approx(now.towers_lost_per_year)
    assert now.lines_ahead[1].towers_lost_per_year == pytest.approx(
        later.towers_lost_per_year, rel=1e-3
    )
    assert "by 2030" in now.verdict


@pytest.mark.thorough
def test_the_fleets_loss_ahead_is_that_of_a_later_study(coast):
    how = {"step_years": 20, "simulated_years": 100, "default_corrosion_category": 5}
    ahead = coast.fleet_risk(as_of="2000", years_ahead=20, **how).ahead[-1]
    later = coast.fleet_risk(as_of="2020", years_ahead=0, **how)
    knock_ons = sum(row.knock_on_per_year for row in later.lines) / later.failures_per_year
    assert ahead.loss_per_year == pytest.approx(later.loss_per_year, rel=0.01 + knock_ons)
    line = coast.line_risk("N", **AT_60 | {"years_ahead": 7}, default_corrosion_category=5)
    assert [row.years_ahead for row in line.ahead] == [0, 5, 7]
    assert line.ahead[0].failures_per_year == pytest.approx(line.failures_per_year)
    assert column(coast, "SELECT year FROM line_risk_ahead ORDER BY 1") == [2020, 2025, 2027]


@pytest.mark.thorough
def test_a_past_storm_meets_the_towers_of_its_eve(coast, load, monkeypatch):
    load("winds", WINDS, wind("young", "1970-01-02", 30), wind("old", "2020-01-02", 30))
    load("damage", "storm_id,line_id,tower_id", "young,L,T2", "old,L,T1")
    load("works", WORKS, "L/T1,2020-01-02,replace,")
    young, old = (coast.fleet_hindcast(name).expected_towers_lost for name in ("young", "old"))
    fit = coast.fleet_calibrate()
    monkeypatch.setattr(
        "gridward.app.inputs.ageing.utc_now", lambda: datetime(datetime.now().year, 12, 31)
    )
    assert coast.fleet_calibrate().provenance.result_id == fit.provenance.result_id
    for day, expected in (("1970-01-01", young), ("2020-01-01", old)):
        monkeypatch.setattr(
            "gridward.app.inputs.ageing.utc_now", lambda day=day: datetime.fromisoformat(day)
        )
        then = coast.fleet_storm("old", lines=["L"], uncalibrated=True)
        assert then.expected_towers_lost == pytest.approx(expected)
    assert old > young + 0.5


@pytest.mark.thorough
def test_what_cannot_be_told_is_said(coast, load):
    load("lines", "line_id,station_id,design_wind_ms,corrosion_category", "U,S,30,5", name="u.csv")
    load("towers", TOWERS, "U,T0,0,0,,,", "U,T1,1,0,,,", "U,T2,2,0,,,", name="u-towers.csv")
    load(
        "inspections",
        INSPECTIONS,
        "U/T1,2010-01-01,steel_loss_mm,,400",
        "U/T0,2010-01-01,legs,some,",
    )
    risk = coast.line_risk("U", **AT_60, grade_losses=["substantial=20%"])
    assert {"tower_age_unknown", "corroded_through", "findings_passed_over"} <= set(codes(risk))
    assert "tower_age_unknown" not in codes(coast.line_risk("L", **AT_60 | {"as_of": "1950"}))
    coast.set_basis(as_of="1990")  # where the outage log ends
    assert "1990" not in said(coast.line_risk("L", method="exact"))["corrosion"].text
    with pytest.raises(InputError, match="substantial=15%"):
        coast.line_risk("U", grade_losses=["some=0.05"])


def test_the_lines_of_a_capital_plan_hold_the_fleets_loss_once(coast):
    params = LineParams(years=12, discount_rate=0.05, suspension_strengthening_price=100)
    with reading_inputs(coast) as inputs:
        stored = read_lines(inputs, params)
    run = Run(workspace=coast, progress=None, threads=1, cluster=None, watcher=None)
    lines, ids = study_lines(stored, params, run, plan_years=2), ["L/T1", "other", "L/T0", "L/T2"]
    towers, options = lines.tower_loss(ids), lines.options(ids, np.full(4, 12))
    assert (towers[:, 0] > 0).tolist() == [True, False, True, False]
    plan = coast.plan(budget=0, years=1)
    assert options.idle_loss[:, 0].sum() + towers[:, 0].sum() == pytest.approx(
        plan.loss_before, rel=1e-3
    )
    assert lines.towers.groupby("point").price_share.sum()[
        options.action
    ].tolist() == pytest.approx(options.spend)


@pytest.mark.thorough
def test_a_capital_plan_replaces_a_corroded_tower_for_the_storm_loss_that_it_spares(coast):
    dear = {"suspension_strengthening_price": 1e9, "anchor_strengthening_price": 1e9}
    asked = {"budget": [1e6], "years": 30, "discount_rate": 0.05, "as_of": "2020-01-01", **dear}
    plan, calm = coast.capital_plan(**asked), coast.capital_plan(**asked, without_storms=True)
    assert ("L/T1", "replace") in [(row.asset_id, row.action) for row in plan.work]
    assert ("L/T1", "replace") not in [(row.asset_id, row.action) for row in calm.work]
    storms = coast.fleet_risk(as_of="2020-01-01", years_ahead=0, lines=["L"]).loss_per_year
    storms += coast.fleet_risk(as_of="2020-01-01", years_ahead=0, lines=["N"]).loss_per_year
    in_plan = plan.by_year[0].loss_without - calm.by_year[0].loss_without
    assert in_plan == pytest.approx(storms, rel=0.01)  # which rebuild the shared tower twice
