"""The reasons of a ranking in every face, and the one rule for a line's station."""

import json

import numpy as np
import pytest

from gridward.app.services.why import wording
from gridward.app.studies.fleet.risk import why
from gridward.engine.errors import InputError
from tests.app.studies.fleet.conftest import TOWERS, tower_rows
from tests.stored import command

FEW = {"simulated_years": 100}
EFFECTS = "wind_effect * strength_effect * consequence_effect"


def test_the_windier_line_says_so_in_sql_python_and_the_command_line(workspace, load, capsys):
    with pytest.raises(InputError, match="No stored ranking has W"):
        workspace.why("W")
    risk = workspace.fleet_risk(**FEW)
    assert [line.reason for line in risk.lines] == ["strong wind", "mild wind"]
    assert "(strong wind)." in risk.verdict
    for view, fourth in ("lines", "length_effect"), ("towers", "cascade_effect"):
        rows = workspace.sql(
            f"""SELECT {EFFECTS} * {fourth} AS product,
                loss_per_year / avg(loss_per_year) OVER () AS expected FROM fleet_risk_{view}"""
        )
        assert list(rows["product"]) == pytest.approx(list(rows.expected))
    # Five spans of 0.003° of latitude.
    assert risk.lines[0].loss_per_km_year == pytest.approx(
        risk.lines[0].loss_per_year / (5 * 0.003 * 111.195), rel=1e-5
    )

    assert not command(workspace, "why", "W", "--format", "json")
    answer = json.loads(capsys.readouterr().out)
    assert "times the average line's: raised by wind" in answer["verdict"]
    assert np.prod([each["effect"] for each in answer["effects"]]) == pytest.approx(
        answer["places"][0]["loss_ratio"]
    )
    assert "lowered by" in workspace.why("E/T1").verdict
    with pytest.raises(InputError, match="There is no line, asset or tower"):
        workspace.why("E/T9")
    load("lines", "line_id,people_served", "W,1000")
    assert "have changed since" in " ".join(workspace.why("W").warnings)

    # As the release stored it.
    old = risk.model_dump(exclude={"lines": {"__all__": {"loss_ratio", "wind_effect", "reason"}}})
    found = wording.of_line(1, old, "W")
    assert found.effects == []
    assert "stored without reasons" in found.sentences


def test_only_the_worst_towers_store_their_effects(workspace, monkeypatch):
    for module in (why, wording):
        monkeypatch.setattr(module, "TOWERS_WITH_EFFECTS", 3)
    last = workspace.fleet_risk(**FEW).towers[-1]

    having = workspace.sql("SELECT rank FROM fleet_risk_towers WHERE wind_effect IS NOT NULL")
    assert sorted(having["rank"]) == [1, 2, 3]
    assert "_effect" not in last.model_dump_json()
    assert f"tower's: {last.reason}." in workspace.why(f"{last.line_id}/{last.tower_id}").verdict


@pytest.mark.thorough
def test_a_line_whose_outages_are_not_priced_does_not_pass_for_cheap(workspace, load):
    load("lines", "line_id,station_id,people_served", "W,west,1000000", "E,west,")
    lines = workspace.fleet_risk(**FEW).lines
    assert [line.reason for line in lines] == ["costly failures", "outages not priced"]
    assert workspace.fleet_risk(lines=["W"], **FEW).lines[0].reason is None
    workspace.report(page := workspace.path / "line.html", line="W")
    assert "raised by consequence" in page.read_text(encoding="utf-8")


def test_a_line_by_itself_takes_the_station_that_the_fleet_gives_it(workspace):
    (in_fleet,) = workspace.fleet_risk(lines=["E"], **FEW).lines
    alone = workspace.line_risk("E", method="exact")
    assert alone.station_id == in_fleet.station_id == "east"
    assert alone.failures_per_year == pytest.approx(in_fleet.failures_per_year)
    assert not alone.provenance.is_trial
    assert any("nearest suitable" in each for each in alone.assumptions)


@pytest.mark.thorough
def test_doing_nothing_names_the_gaps_in_the_data(workspace, load):
    load("towers", TOWERS, *tower_rows("N", 8.9, condition=""), name="N.csv")
    options = {"lines": ["N"], "wind_multiplier": 0.8}
    cause = "only because no tower has any condition on record"
    assert cause in workspace.plan(budget=1e6, **options).verdict
    assert "the line has no price for an outage" in workspace.plan(budget=1e6, **options).verdict
    assert cause in workspace.line_compare("N", people=1, wind_multiplier=0.8).verdict
    capital = workspace.capital_plan(budget=[1e6], **options).verdict
    assert "no asset has any inspection or oil test" in capital
    assert "no tower has any condition on record" in capital


@pytest.mark.thorough
def test_a_crew_gets_a_row_a_tower_with_the_other_lines_on_it(workspace, load_towers, capsys):
    load_towers("A", 8.2, structure="S")
    load_towers("B", 8.2, structure="S")
    plan = workspace.plan(budget=1e7, lines=["A", "B"], default_people=1e6)
    assert len(plan.towers) == plan.towers_treated > 0
    assert all({row.line_id, row.other_lines} == {"A", "B"} for row in plan.towers)
    assert sum(row.price_share for row in plan.towers) == pytest.approx(plan.spend)
    flags = "--budget", "1e7", "--line", "A", "--line", "B", "--default-people", "1000000"
    assert not command(workspace, "plan", *flags)
    assert "presumed" in capsys.readouterr().out


@pytest.mark.thorough
def test_outages_are_set_against_the_nearest_station_that_has_wind(workspace, load):
    hours = (f"2020-01-{day:02} {hour:02}:00" for day in range(1, 11) for hour in range(24))
    readings = (f"east,{time}Z,{3 + number % 9}" for number, time in enumerate(hours))
    load("weather", "station_id,time,wind_speed_ms", *readings)
    load("outages", "asset_id,start,kind", *(f"{e},2020-01-05T10:00Z,forced" for e in "EW"))
    lines = workspace.wind_outages(start="2020-01-01", end="2020-01-11").lines
    # W is 64 km from the only station with readings.
    assert {row.line_id: row.station_id for row in lines} == {"E": "east", "W": None}
