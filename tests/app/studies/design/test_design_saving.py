import json

import pytest

from gridward.app.studies.design.examples import EXAMPLES, as_toml
from gridward.engine.errors import InputError
from tests.stored import column, rows, run

LINE = {name: EXAMPLES["line"][name] for name in ("name", "tower")}


def test_design_data_alone_go_through_to_a_comparison_and_a_plan(workspace, capsys, tmp_path):
    workspace._publishes_each_change = False
    file = tmp_path / "line.toml"
    assert run(capsys, workspace, "design", "example", "line", "-o", file).status == 0
    file.write_text(file.read_text("utf-8").replace("towers = 41", "towers = 12"), "utf-8")
    saved = run(
        capsys, workspace, "design", "save", file, "--new-line", "N", "--format", "json"
    ).json
    check = run(capsys, workspace, "design", "line", file, "--line", "N", "--format", "json").json
    strategies = ["do-nothing", *saved["strategies"]]
    comparison = workspace.line_compare("N", strategies=strategies)
    braced, nothing = comparison.strategies
    plan = workspace.plan(budget=90_000, strategies=strategies)

    assert nothing.failures_per_year == pytest.approx(check["annual_risk"], rel=0.005)
    assert (comparison.best, braced.initial_cost) == ("example-line-braced", 9 * 9000)
    assert braced.failures_per_year < nothing.failures_per_year / 5
    assert plan.spend == braced.initial_cost
    assert workspace.fleet_risk().lines[0].line_id == "N"
    assert any("1986 default" in warning for warning in comparison.warnings)


def test_line_risk_on_the_saved_curve_is_the_checks_annual_risk(workspace):
    workspace._publishes_each_change = False
    stated = {"design_wind_ms": 40, "design_wind_averaging": "gust", "design_wind_height_m": 20}
    description = {
        "name": "Old",
        "line": {"towers": 3},
        "site": {"site_factor": 1.05},
        "tower": {"load_factor": 1.3, "conductor_share": 0.7} | stated,
        "strengthening": {"new": {"strength_ratio": 1.25, "towers": "anchor"}},
    }
    check = workspace.design_tower(description)
    saved = workspace.save_design(description, new_line="N")
    risk = workspace.line_risk("N", method="exact", cascade="simplified")

    assert risk.towers[1].per_year == pytest.approx(check.annual_risk_any_direction, rel=0.01)
    assert saved.conditions[2].work_price == round(223_378 * 1.25**0.751)
    assert not any("borrowed" in warning for warning in risk.warnings)


def test_saving_to_a_line_makes_its_check_stale_and_can_be_undone(workspace, load, tmp_path):
    load("towers", "line_id,tower_id,position", "L,A,1", "L,B,2", "L,C,3")
    workspace._publishes_each_change = False
    with pytest.raises(InputError, match="built-in"):
        workspace.save_design(LINE, name="S355", line="L")
    with pytest.raises(InputError, match="already"):
        workspace.save_design(LINE, new_line="L")
    before = workspace.design_line({"line": {"people_served": 1000}}, line="L")
    saved = workspace.save_design(LINE, line="L")
    ((parameters, is_stale),) = rows(workspace, "SELECT parameters, is_stale FROM results")
    again = workspace.design_line(**json.loads(parameters))

    assert column(workspace, "SELECT DISTINCT condition FROM towers") == ["example-line"]
    assert saved.strategies == ["example-line-x1.25", "example-line-x1.5"]
    assert (is_stale, again.beta != before.beta) == (True, True)
    assert again.towers[0].median_collapse_wind_ms == pytest.approx(24 * 1.3 / 0.9**0.5)
    assert "Nothing changed" in workspace.save_design(LINE, line="L").verdict
    for load_id in reversed(saved.load_ids):
        workspace.undo(load_id)
    assert column(workspace, "FROM fragility WHERE condition LIKE 'example%'") == []
    assert column(workspace, "SELECT DISTINCT condition FROM towers") == [None]


def test_saving_says_when_anchors_are_as_weak_as_the_rest(workspace):
    workspace._publishes_each_change = False
    weak = workspace.save_design(LINE)
    strong = workspace.save_design(LINE | {"anchor": {"load_factor": 2}})

    assert "anchors are no stronger" in weak.verdict
    assert any("[anchor]" in warning for warning in weak.warnings)
    assert "anchors" not in " ".join([strong.verdict, *strong.warnings])


def test_saving_asks_before_it_changes_the_curves_of_other_lines(workspace, load, capsys, tmp_path):
    load("towers", "line_id,tower_id,position", "L,A,1", "L,B,2", "M,A,1", "M,B,2")
    workspace._publishes_each_change = False
    stronger = LINE | {"tower": LINE["tower"] | {"design_wind_ms": 30}}
    workspace.save_design(stronger, line="L")
    workspace.save_design(LINE, line="L")  # only its own
    workspace.save_design(LINE, line="M")  # the same curves
    before, file = rows(workspace, "FROM fragility ORDER BY ALL"), tmp_path / "stronger.toml"
    file.write_text(as_toml(stronger), "utf-8")
    asked = run(capsys, workspace, "design", "save", file, "--line", "M")

    assert asked.status == 1
    assert all(words in " ".join(asked.err.split()) for words in ("1 line (L)", "--replace"))
    assert rows(workspace, "FROM fragility ORDER BY ALL") == before
    told = run(capsys, workspace, "design", "save", file, "--replace", "--format", "json")
    assert "curves in use on 2 lines (L, M)" in told.json["verdict"]
    assert rows(workspace, "FROM fragility ORDER BY ALL") != before


def test_a_stored_result_holds_its_description_and_is_in_sql(workspace, capsys, tmp_path):
    file = tmp_path / "span.toml"
    file.write_text(run(capsys, workspace, "design", "example", "span").out, "utf-8")
    shown = run(capsys, workspace, "design", "span", file)
    file.unlink()
    (parameters,) = column(workspace, "SELECT parameters FROM results")

    assert shown.out.startswith(
        "Span example-span, 400 m, on borrowed data: annual risk of a break"
    )
    assert "- Span: 400 m (description)" in shown.out
    assert workspace.design_span(**json.loads(parameters)).provenance.result_id == 1
    assert len(column(workspace, "FROM design_span_states")) == 7


def test_a_fault_names_the_file_and_an_empty_description_is_none(shared, tmp_path):
    file = tmp_path / "mine.toml"
    file.write_text("[tower]\nload_factor = 0", "utf-8")
    with pytest.raises(InputError, match=r"^mine\.toml: tower\.load_factor is 0"):
        shared.design_tower(file)
    file.write_text("", "utf-8")
    empty, without = (shared.design_tower(each, line="L").provenance for each in (file, None))

    assert (empty.result_id, empty.choices) == (without.result_id, {"line": "L"})
