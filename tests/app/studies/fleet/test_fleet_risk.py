import json
import math

import numpy as np
import pytest
from typer.testing import CliRunner

from gridward.app.cli import program
from gridward.engine.errors import InputError
from tests.stored import column, said

QUICK = {"simulated_years": 2000}


def by_id(result):
    return {line.line_id: line for line in result.lines}


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def test_each_line_agrees_with_line_risk_and_line_compare(demo_workspace):
    risk = demo_workspace.fleet_risk(lines=["reference", "synthetic-ridge"], **QUICK)
    for line in risk.lines:
        alone = demo_workspace.line_risk(line.line_id, method="exact")
        assert line.failures_per_year == alone.failures_per_year
        assert line.failures_per_year_high == alone.failures_per_year_high
        assert line.back_test_failures_per_year == alone.back_test_failures_per_year
        falls = {row.tower_id: row.per_year for row in risk.towers if row.line_id == line.line_id}
        assert falls == {row.tower_id: row.per_year for row in alone.towers}
    assert 60 * by_id(risk)["reference"].loss_per_year == pytest.approx(794_639, rel=1e-4)
    assert risk.horizon_loss == pytest.approx(60 * risk.loss_per_year)
    assert risk.loss_per_year_low < risk.loss_per_year < risk.loss_per_year_high
    assert said(risk)["borrowed_curves"].label == "stand_in"
    assert {each.label for each in risk.diagnostics if each.code == "caveat"} == {
        "stand_in",
        "synthetic",
    }


def test_rankings_add_up_and_reach_sql(demo_workspace):
    risk = demo_workspace.fleet_risk(**QUICK)
    for name in ("lines", "sections", "towers"):
        rows = demo_workspace.sql(
            f"FROM fleet_risk_{name} WHERE result_id = ? ORDER BY rank", [risk.provenance.result_id]
        )
        assert rows.loss_per_year.is_monotonic_decreasing
        assert rows.loss_per_year.sum() == pytest.approx(risk.loss_per_year)
    assert sum(tower.lines_carried for tower in risk.towers) == sum(x.towers for x in risk.lines)
    assert risk.towers_studied < sum(line.towers for line in risk.lines)
    for row in risk.value_at_risk:
        assert row.independent_loss <= row.independent_tail_loss <= row.dependent_tail_loss


def test_the_given_station_goes_before_the_own_and_the_own_before_the_nearest(workspace, load):
    def choices(**options):
        lines = workspace.fleet_risk(**QUICK, **options).lines
        return {line.line_id: (line.station_id, line.station_choice) for line in lines}

    assert choices() == {"W": ("west", "nearest"), "E": ("east", "nearest")}
    load("lines", "line_id,station_id", "E,west")
    assert choices() == {"W": ("west", "nearest"), "E": ("west", "own")}
    assert choices(station="east") == {"W": ("east", "given"), "E": ("east", "given")}
    risk = workspace.fleet_risk(**QUICK)
    km = 0.8 * 111.195 * math.cos(math.radians(50))
    assert by_id(risk)["E"].station_km == pytest.approx(km, rel=1e-3)
    assert warned(risk, "over 50 km from line E (up to 57 km)")
    assert "far_station" not in said(workspace.fleet_risk(far_km=60, **QUICK))


def test_the_warning_of_far_stations_quotes_the_farthest(workspace, load):
    end = 50  # the farther, of both lines; a degree of latitude is 111.195 km
    stations = f"west,{end + 51.4 / 111.195},8.1", f"east,{end + 900.4 / 111.195},8.8"
    load("stations", "station_id,latitude,longitude", *stations)
    load("lines", "line_id,station_id", "W,west", "E,east")
    load("winds", "station_id,wind_speed_ms", "west,24", "east,24", name="gale.csv")
    for result in (
        workspace.fleet_risk(**QUICK),
        workspace.fleet_storm("gale"),
        workspace.plan(budget=0),
    ):
        (far,) = (each for each in result.diagnostics if each.code == "far_station")
        assert (list(far.subjects), round(far.values["distance_km"])) == (["E", "W"], 900)
        assert "up to 900 km" in far.text
        assert far.level == "decisive"

    near = said(workspace.line_risk("W", method="exact"))["far_station"]
    assert ("up to 51 km" in near.text, near.level) == (True, "caution")
    workspace.set_basis(far_km=60)
    assert "far_station" not in said(workspace.line_risk("W", method="exact"))


def test_a_nearer_station_needs_enough_complete_years(workspace, load):
    load("stations", "station_id,latitude,longitude", "short,50,8.1", "gappy,50,8.8", name="s.csv")
    maxima = [f"short,{2000 + n},{18 + n % 4}" for n in range(7)]
    load("annual-maxima", "station_id,year,wind_speed_ms", *maxima)
    readings = [f"gappy,{year}-01-01T0{hour}:00Z,9" for year in (1990, 2020) for hour in (1, 2)]
    load("weather", "station_id,time,wind_speed_ms", *readings)
    risk = workspace.fleet_risk(**QUICK)
    assert [line.station_id for line in risk.lines] == ["west", "east"]
    assert any("passed over. Station gappy" in text for text in risk.assumptions)
    assert by_id(workspace.fleet_risk(station_years=7, **QUICK))["W"].station_id == "short"


def test_lines_that_cannot_be_studied_are_listed_and_change_nothing(workspace, load, load_towers):
    before = workspace.fleet_risk(**QUICK)
    load_towers("timber", 8.3, condition="timber")
    load_towers("astray", 8.4)
    load_towers("gone", 8.5)
    rows = "blind,1,1,", "blind,2,2,", "nowhere,1,1,90", "nowhere,2,2,90"
    load("towers", "line_id,tower_id,position,bearing_deg", *rows)
    load("lines", "line_id,station_id,retired", "bare,,", "astray,wset,", "gone,,2020-01-01")
    risk = workspace.fleet_risk(**QUICK)
    reasons = {line.line_id: line.reason for line in risk.skipped}
    expected = {
        "astray": 'Did you mean "west"',
        "bare": "no towers",
        "blind": "neither bearings nor coordinates",
        "nowhere": "no weather station",
        "timber": "no fragility curves",
    }
    assert list(reasons) == list(expected)
    assert all(words in reasons[name] for name, words in expected.items())
    assert (risk.lines, risk.value_at_risk) == (before.lines, before.value_at_risk)
    assert risk.verdict.startswith("Of 7 lines, the 2 that can be studied")
    assert risk.warnings[0] == said(risk)["lines_left_out"].text
    assert "station" in {each.name for each in said(risk)["no_station"].references}
    with pytest.raises(InputError, match=r"No line can be studied.*timber"):
        workspace.fleet_risk(lines=["timber"])


def test_outages_are_priced_by_people_or_load_or_said_to_be_left_out(workspace, load):
    assert "in rebuilding alone" in workspace.fleet_risk(**QUICK).verdict
    load("lines", "line_id,people_served,load_mw", "W,1000,", "E,,20")
    risk = workspace.fleet_risk(**QUICK)
    west, east = by_id(risk)["W"], by_id(risk)["E"]
    assert west.outage_cost_per_year == pytest.approx(west.failures_per_year * 1000 * 37.5)
    assert (east.outage_cost_per_year, east.outage_priced_by) == (None, None)
    assert list(said(risk)["outages_unpriced"].subjects) == ["E"]
    east = by_id(workspace.fleet_risk(value_of_lost_load_per_mwh=900, **QUICK))["E"]
    assert east.outage_cost_per_year == pytest.approx(east.failures_per_year * 20 * 216 * 900)
    risk = workspace.fleet_risk(default_people=80, **QUICK)
    east = by_id(risk)["E"]
    assert east.outage_cost_per_year == pytest.approx(east.failures_per_year * 80 * 37.5)
    assert (east.outage_priced_by, by_id(risk)["W"].outage_priced_by) == (
        "default_people",
        "people_served",
    )
    assert any("80 people are taken to lose supply with line E" in a for a in risk.assumptions)


def test_a_second_circuit_on_the_same_towers_adds_no_rebuilding(workspace, load_towers):
    load_towers("first", 8.2, structure="X")
    single = workspace.fleet_risk(**QUICK)
    load_towers("second", 8.2, structure="X")
    double = workspace.fleet_risk(**QUICK)
    assert double.rebuild_cost_per_year == pytest.approx(single.rebuild_cost_per_year)
    assert double.towers_studied == single.towers_studied
    added = by_id(single)["first"].failures_per_year
    assert double.failures_per_year == pytest.approx(single.failures_per_year + added)


def test_the_wind_multiplier_scales_a_stated_law(workspace, load):
    load("stations", "station_id,gumbel_loc_ms,gumbel_scale_ms", "later,19.8,2.2", name="s.csv")
    expected = workspace.line_risk("W", station="later", method="exact").failures_per_year
    scenario = {"station": "west", "wind_multiplier": 1.1}
    line = workspace.line_risk("W", method="exact", **scenario)
    compared = workspace.line_compare("W", people=0, strategies=["do-nothing"], **scenario)
    risk = workspace.fleet_risk(lines=["W"], **QUICK, **scenario)
    for result, rated in ((line, line), (compared, compared.strategies[0]), (risk, risk)):
        assert rated.failures_per_year == pytest.approx(expected)
        assert warned(result, "multiplied by 1.1")
    with pytest.raises(InputError, match=r"as in 1\.05"):
        workspace.fleet_risk(wind_multiplier=10)


def test_the_wind_multiplier_scales_a_record_and_keeps_its_storms(demo_workspace):
    today = demo_workspace.hazard_fit("synthetic")
    later = demo_workspace.hazard_fit("synthetic", wind_multiplier=1.25)
    assert [later.loc_ms, later.scale_ms] == pytest.approx(
        1.25 * np.array([today.loc_ms, today.scale_ms])
    )
    assert later.storms_per_year == today.storms_per_year


@pytest.mark.parametrize(
    ("kind", "rows"),
    [
        ("stations", ("station_id,gumbel_loc_ms,gumbel_scale_ms", "west,19,2")),
        ("storms", ("station_id,storm_id,wind_speed_ms,wind_direction_deg", "west,1,20,0")),
        ("lines", ("line_id,people_served", "W,5")),
    ],
)
def test_a_result_goes_stale_with_its_inputs(workspace, load, kind, rows):
    assert not workspace.fleet_risk(**QUICK).provenance.is_stale
    load(kind, *rows, name="changed.csv")
    assert column(workspace, "SELECT is_stale FROM fleet_risk_results") == [True]


def test_unknown_names_and_an_empty_workspace_are_refused(workspace, new_workspace):
    with pytest.raises(InputError, match="import towers"):
        new_workspace().fleet_risk()
    with pytest.raises(InputError, match='no line "X"'):
        workspace.fleet_risk(lines=["W", "X"])
    with pytest.raises(InputError, match='station "north"'):
        workspace.fleet_risk(station="north")


def test_the_command(workspace):
    words = ["-w", str(workspace.path), "fleet", "risk", "--line", "W", "--wind-multiplier", "1.1"]
    runner = CliRunner()
    found = json.loads(runner.invoke(program, [*words, "--format", "json"]).stdout)
    assert (
        found["loss_per_year"]
        == workspace.fleet_risk(lines=["W"], wind_multiplier=1.1).loss_per_year
    )
    assert runner.invoke(program, words).stdout.startswith("Line W fails")


def test_a_later_column_of_the_lines_moves_no_earlier_one(fleet_of_two):
    columns = list(fleet_of_two.fleet_risk(simulated_years=100).to_pandas())

    assert columns[columns.index("loss_per_year") + 1] == "outage_load_mw"
