"""From a weather record to the best strategy for a line, through the store."""

import csv
import json
from pathlib import Path

import pytest

from gridward.app import Workspace
from gridward.schema.results.demo import Demo
from tests.stored import REFERENCE_TOWERS, run

PUBLISHED = Path(__file__).parent / "published"

# station, as measured: years, loc, scale; failures and towers a year as is, and after the strategy
REAL_RECORDS = {
    ("1490", False): (44, 17.6144, 1.9636, 0.04473, 0.1266, 0.01039, 0.03436),
    ("1490", True): (44, 16.6174, 1.8524, 0.02246, 0.06207, 0.004811, 0.01551),
    ("2115", False): (64, 22.3611, 2.1356, 0.4503, 1.265, 0.1308, 0.4036),
    ("2115", True): (64, 22.1065, 1.8167, 0.3722, 0.9826, 0.08938, 0.2564),
}


@pytest.fixture(scope="module")
def real(public_data, new_workspace):
    workspace = new_workspace()
    folder = public_data / "weather" / "dwd_hourly_wind"
    workspace.import_files("weather", *folder.glob("*01490*.zip"), *folder.glob("*02115*.zip"))
    (workspace.path / "towers.csv").write_text("\n".join(REFERENCE_TOWERS))
    workspace.import_files("towers", workspace.path / "towers.csv")
    return workspace


@pytest.mark.parametrize(("station", "as_measured"), REAL_RECORDS)
def test_the_table_for_real_records(real, station, as_measured):
    years, *expected = REAL_RECORDS[station, as_measured]
    fit = real.hazard_fit(station, as_measured=as_measured)
    found = [fit.loc_ms, fit.scale_ms]
    for strategy in ("do-nothing", "replace-suspension"):
        risk = real.line_risk(
            "L", station=station, strategy=strategy, method="exact", as_measured=as_measured
        )
        found += [risk.failures_per_year, risk.towers_lost_per_year]

    assert fit.years_used == years
    assert found == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("station", "failures"), [("1490", 0.02171), ("2115", 0.2494)])
def test_the_sources_storm_rate(real, capsys, station, failures):
    flags = ("--as-measured", "--storm-rate", "annual-maximum", "--format", "json")
    risk = run(capsys, real, "line", "risk", "L", "--station", station, *flags).json

    assert risk["failures_per_year"] == pytest.approx(failures, rel=1e-3)


def test_the_commands_as_a_user_types_them(real, capsys):
    risk = run(capsys, real, "line", "risk", "L", "--station", "1490")
    compare = run(capsys, real, "line", "compare", "L", "--station", "1490", "--people", "36525")

    assert risk.out.startswith("Line L fails 0.0447 times a year")
    assert "back-test" in risk.err
    assert "borrowed" in risk.err
    assert compare.out.startswith("replace-suspension is cheapest")


def test_the_demo_gives_the_reference_totals_beside_the_printed_ones(demo_built):
    reference = {
        "do-nothing": (0.007809206, 794_639),
        "frp-anchors": (0.007809205, 867_264),
        "replace-s355": (0.003102736, 1_267_730),
        "replace-s460": (0.004566754, 1_318_009),
        "replace-suspension": (0.003104663, 606_777),
    }
    with (PUBLISHED / "strategies.csv").open() as file:
        printed = {
            row["strategy"]: row["published_total_eur_36525_people"] for row in csv.DictReader(file)
        }
    demo = json.loads((demo_built / "answer.json").read_text("utf-8"))

    assert demo["best"] == demo["published_best"] == "replace-suspension"
    assert "stand-in" in demo["verdict"]
    assert {row["name"] for row in demo["strategies"]} == set(reference)
    for row in demo["strategies"]:
        assert (row["failures_per_year"], row["total_cost"]) == pytest.approx(
            reference[row["name"]], rel=1e-4
        )
        assert row["published_total_cost"] == float(printed[row["name"]])


def test_the_demo_prints_one_screen(demo_built, monkeypatch, capsys):
    demo = Demo.model_validate_json((demo_built / "answer.json").read_text("utf-8"))
    demo = demo.model_copy(update={"workspace": "demo", "coast_workspace": "demo/cyclone-coast"})
    monkeypatch.setattr("gridward.app.demo.run_demo", lambda _: demo)

    shown = run(capsys, Workspace(demo_built / "workspace"), "demo")
    lines = (shown.out + shown.err).splitlines()

    assert len(lines) < 24
    assert max(map(len, lines)) <= 80
    assert "synthetic" in lines[0]
    assert len(demo.main_findings) == 9
    for said in ("607 k€ (published: 581 k€)", "116 of 2,850 MW", "Warning: ", "-w demo ui"):
        assert said in shown.out


@pytest.mark.thorough
def test_a_second_demo_loads_nothing_and_answers_the_same(demo_built, demo_workspace, capsys):
    first = json.loads((demo_built / "answer.json").read_text("utf-8"))
    loads = len(demo_workspace.sql("FROM loads"))
    second = run(capsys, demo_workspace, "demo", "--format", "json").json

    assert len(demo_workspace.sql("FROM loads")) == loads
    assert second["strategies"] == first["strategies"]


def test_the_demos_record_gives_back_the_law_that_it_was_drawn_from(demo_workspace):
    fit = demo_workspace.hazard_fit("synthetic", return_periods_years=[50])
    (level,) = fit.return_levels

    assert fit.years_used == 30
    assert level.low_ms < 15.5 + 2.0 * 3.9019 < level.high_ms
    assert "synthetic" in fit.warnings[0]
