"""The pages show what the use cases answer."""

import csv
import io
import json

import pytest
from python_calamine import CalamineWorkbook

from gridward.app.core.registry import study_named
from gridward.app.core.requests import Request
from gridward.app.ui import stored
from gridward.app.ui.parts.downloads import file_content
from tests.app.ui.driving import (
    figures,
    plain,
    press,
    run,
    table_with,
    texts,
    verdict,
    visit,
    visit_study,
)
from tests.app.ui.workspaces import import_text, towers_csv


def test_a_stated_law_needs_no_record(demo):
    app = press(
        visit("weather", station="stand-in", return_periods_years=["100"]), "Fit the hazard"
    )
    assert verdict(app).startswith("The 100-year wind at station stand-in is 22.9 m/s")
    assert "Years used" not in figures(app)


def test_a_study_runs_when_asked_and_only_once(demo):
    options = {"method": "catalogue", "simulated_years": 20_000, "seed": 4}
    app = visit(
        "line-risk", line="reference", **{key: str(value) for key, value in options.items()}
    )
    assert not app.header
    shown = verdict(press(app, "Compute the risk"))
    after_run = demo._store.revision()
    assert verdict(run(app)) == shown == demo.line_risk("reference", **options).verdict
    assert demo._store.revision() == after_run
    assert "A year's loss" in texts(app.subheader)

    app.text_input(key="seed").set_value("5")
    assert not run(app).header


def test_a_recalled_result_is_the_one_that_was_computed(demo):
    computed = demo.line_compare("reference")
    request = Request.of(study_named("line_compare"), {"line": "reference"}, demo._basis())
    assert stored.result(stored.result_id_for(request)) == computed


def test_a_result_whose_data_changed_says_so_until_it_is_run_again(demo):
    app = visit("line-risk", line="reference")
    before = verdict(app)
    import_text(demo, "towers", towers_csv("reference", 7, "s355"))
    assert "Stale" in texts(run(app).error)[0]
    assert verdict(press(app, "Compute the risk")) != before


def test_settings_of_the_workspace_count_as_options(demo):
    assert "60 years" in verdict(visit("strategies", line="reference"))
    (demo.path / "gridward.toml").write_text("[costs]\nyears = 25\n")
    app = visit("strategies", line="reference")
    assert "Stale" in texts(app.error)[0]
    assert "25 years" in verdict(press(app, "Compare the strategies"))
    assert "25 years" in verdict(visit("strategies", line="reference"))


def test_strategies_follow_the_people_served(demo):
    app = press(visit("strategies", line="reference", people="0"), "Compare the strategies")
    assert verdict(app).startswith("do-nothing is cheapest")
    expected = demo.line_compare("reference", people=0).strategies
    assert list(table_with(app, "total_cost").total_cost) == [row.total_cost for row in expected]


def test_a_bad_option_is_a_message(two_lines):
    app = press(visit("strategies", years="-3"), "Compare the strategies")
    assert "-3" in texts(app.error)[0]
    assert not app.header


def test_any_study_runs_as_a_job_and_its_page_then_shows_the_result(two_lines, processes):
    app = visit("line-event", speed_ms="22")
    app.toggle(key="job_line_event").set_value(True)
    press(app, "Compute the damage")
    (job,) = two_lines.jobs().jobs
    result = two_lines.wait_for_job(job.job_id)
    assert verdict(run(app)) == result.verdict


@pytest.mark.parametrize(("towers", "sliders"), [(7, 0), (2000, 1)])
def test_a_long_line_gets_a_closer_look(empty, towers, sliders):
    import_text(empty, "towers", towers_csv("L1", towers))
    app = press(visit("line-event", speed_ms="22"), "Compute the damage")
    assert verdict(app) == empty.line_event("L1", speed_ms=22, direction_deg=0).verdict
    assert len(app.slider) == sliders


def test_a_calm_is_shown_without_a_chart_of_losses(demo):
    app = press(visit("line-event", line="reference", speed_ms="0"), "Compute the damage")
    assert figures(app)["Chance that the line fails"] == "0%"
    assert "Towers lost" not in texts(app.subheader)


def test_downloads_hold_the_result(demo):
    result = demo.line_compare("reference")
    assert json.loads(file_content(result, ".json"))["best"] == result.best
    assert (
        next(csv.DictReader(io.StringIO(file_content(result, ".csv").decode())))["name"]
        == result.best
    )
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(file_content(result, ".xlsx")))
    assert (
        workbook.get_sheet_by_name("summary", load_merged_cells=False).to_python()[0][1]
        == result.verdict
    )


def test_a_field_states_its_limit_and_a_value_beyond_it_is_refused(two_lines):
    app = visit("strategies")
    field = app.text_input(key="years")
    assert plain(field.help) == "The horizon (60). At most 100,000."

    field.set_value("1e12")
    press(run(app), "Compare the strategies")

    assert texts(app.error) == [
        "Options: “Horizon (years)” is 1,000,000,000,000. Give at most 100,000."
    ]


def test_a_page_can_set_aside_the_grid_of_the_basis(two_lines):
    import_text(two_lines, "grid-links", "grid_id,branch_id,line_id\nrts24,21,A\n")
    two_lines.set_basis(grid="rts24", value_of_lost_load_per_mwh=8000, hourly_load="constant")
    without = two_lines.line_compare("A", grid="")
    assert without.people == 20_000

    assert visit("strategies", line="A").selectbox("grid").placeholder == "rts24 (basis)"
    assert verdict(visit_study("line_compare", without.provenance.choices)) == without.verdict
