"""Which stored results a report takes, and what it does when it can take none."""

import shutil

import pytest

from gridward.app import Workspace
from gridward.app.report import composing, outlines
from gridward.app.report.document import Section
from gridward.app.report.forms import answer_of
from gridward.app.report.sections import fleet, health, outages, plans
from gridward.app.report.studies import Studies
from gridward.app.services import standing
from gridward.engine.errors import InputError
from tests.app.report.reading import Page
from tests.app.ui.workspaces import import_text, towers_csv
from tests.stored import as_in_format_1, column, run

BUDGET = 300_000


@pytest.fixture
def demo(demo_workspace, tmp_path):
    workspace = Workspace(shutil.copytree(demo_workspace.path, tmp_path / "demo"))
    workspace._publishes_each_change = False
    return workspace


def of_reference(workspace, **options):
    return Studies(workspace, {"line": "reference", **options}, threads=1)


def test_neither_a_what_if_nor_a_stale_run_is_taken(demo):
    what_if = demo.fleet_risk(lines=["reference"], wind_multiplier=1.2)
    present = fleet.risk_of(of_reference(demo))
    assert present.failures_per_year < 0.5 * what_if.failures_per_year

    # Nor does a scenario among the workspace's settings count, and then nothing need be run.
    (demo.path / "gridward.toml").write_text("[hazard]\nwind_multiplier = 1.2\n")
    again = of_reference(demo)
    assert fleet.risk_of(again).provenance.result_id == present.provenance.result_id
    assert not again.has_computed

    (demo.path / "gridward.toml").write_text("")
    demo.edit("lines", line_id="reference", people_served=2 * 10**6)
    renewed = fleet.risk_of(of_reference(demo))
    assert renewed.outage_cost_per_year > 10 * present.outage_cost_per_year
    (replanned,) = plans.of_line(of_reference(demo)).results
    assert (replanned.budget, replanned.provenance.is_stale) == (1_000_000, False)


def test_a_budget_given_to_a_report_never_stands(fleet_of_two):
    workspace = fleet_of_two
    (given,) = plans.of_fleet(Studies(workspace, {"budget": BUDGET}, threads=1)).results
    workspace.set_basis(years=30)
    assert workspace.refresh().results_computed == 1

    assert given.budget == BUDGET
    assert column(workspace, "SELECT is_trial FROM plan_results") == [True]
    assert not workspace.plan(budget=2.5).provenance.is_trial


def test_a_trial_never_becomes_the_plan(fleet_of_two):
    workspace = fleet_of_two
    workspace.plan(budget=BUDGET, wind_multiplier=1.2)
    with pytest.raises(InputError, match="No budget has been planned on the basis"):
        plans.of_fleet(Studies(workspace, {}, threads=1))

    workspace.plan(budget=BUDGET, lines=["A"])
    partial = plans.of_fleet(Studies(workspace, {}, threads=1))
    assert (partial.title, partial.leads) == ("Budget plan for some lines only", False)
    with pytest.raises(InputError, match="No budget has been planned"):
        plans.of_line(Studies(workspace, {"line": "B"}, threads=1))

    first = workspace.plan(budget=BUDGET)
    assert workspace.plan(budget=2.5).provenance.is_trial
    (taken,) = plans.of_fleet(Studies(workspace, {}, threads=1)).results
    assert taken.provenance.result_id == first.provenance.result_id

    workspace.set_basis(budget=2 * BUDGET)
    (taken,) = plans.of_fleet(Studies(workspace, {}, threads=1)).results
    assert taken.budget == 2 * BUDGET


def test_what_another_version_computed_is_computed_again(fleet_of_two, monkeypatch):
    fleet_of_two.fleet_risk()
    monkeypatch.setattr(standing, "version", lambda _: "9.0")
    studies = Studies(fleet_of_two, {}, threads=1)
    fleet.risk_of(studies)

    assert studies.has_computed


def test_a_result_of_format_1_is_computed_again_for_the_weight_of_its_warnings(fleet_of_two):
    first = fleet_of_two.fleet_risk()
    as_in_format_1(fleet_of_two)
    taken = fleet.risk_of(Studies(fleet_of_two, {}, threads=1))

    assert taken.diagnostics == first.diagnostics != []
    assert taken.loss_per_year == first.loss_per_year


def test_a_skipped_line_is_explained_in_the_readers_words(fleet_of_two):
    import_text(fleet_of_two, "towers", towers_csv("C", 4))
    assert "--station" in fleet_of_two.fleet_risk().skipped[0].reason

    section = fleet.ranking(Studies(fleet_of_two, {}, threads=1))
    (table,) = (
        each for each in section.content if getattr(each, "title", "") == "Lines in no figure"
    )
    assert "Use “Weather station”" in table.columns[1].values[0]


def test_a_line_known_only_from_the_log_has_its_measured_rate(demo):
    of_line = Studies(demo, {"line": "line-04"}, threads=None)
    rate, history = outages.rate_of_line(of_line), outages.history(of_line)
    log = demo.sql("FROM asset_rates WHERE asset_id = 'line-04'").iloc[0]

    assert rate.figures[0].value == pytest.approx(log.rate_per_year)
    assert len(history.content[0]) == log.failures + log.momentary + log.planned


def test_outages_entered_under_a_tower_are_in_its_lines_history(workspace):
    towers = "line_id,tower_id,position,structure_id\nA,1,1,\nA,2,2,s\nB,7,1,s\nB,8,2,\n"
    log = "asset_id,start,end\n" + "".join(
        f"{asset},{year}-05-01T00:00Z,{year}-05-02T00:00Z\n"
        for year, asset in enumerate(("A", "A/1", "B/7", "B/8", "B"), start=2011)
    )
    import_text(workspace, "towers", towers)
    import_text(workspace, "outages", log)
    # The shared tower is entered as A/2.
    of_line = Studies(workspace, {"line": "B", "start": "2010", "end": "2020"}, threads=None)

    (table,) = outages.history(of_line).content
    (assets,) = (column for column in table.columns if column.heading == "Asset")
    assert (assets.values, assets.is_detail) == (["B", "B/8", "A/2"], False)
    (warning,) = outages.rate_of_line(of_line).warnings
    assert "under the line's towers: 2." in warning


def test_an_empty_workspace_gives_a_report_of_what_it_lacks(workspace, tmp_path, capsys):
    page, book = tmp_path / "r.html", tmp_path / "r.XLSX"
    answer = run(capsys, workspace, "report", "--output", page, "-o", book, "--format", "json").json

    assert not any(section["is_made"] for section in answer["sections"])
    assert "gridward import towers" in Page(page.read_text("utf-8")).text
    assert sorted(tmp_path.iterdir()) == [book, page]


def test_a_fault_costs_one_section_and_fails_the_command(workspace, tmp_path, capsys, monkeypatch):
    second = outlines.Part("Second", lambda _: Section(finding="It stands."))
    monkeypatch.setattr(outlines, "FLEET", [outlines.Part("First", lambda _: 1 / 0), second])

    assert run(capsys, workspace, "report", "-o", tmp_path / "r.html").status == 1
    text = Page((tmp_path / "r.html").read_text("utf-8")).text
    assert "ZeroDivisionError" in text
    assert "It stands." in text
    assert text.index("“First” is missing, through a fault") < text.index("Appendix")


def test_data_that_change_meanwhile_start_the_report_again(workspace, monkeypatch):
    workspace._publishes_each_change = False

    def counting(studies):
        known = len(studies.rows("FROM substations"))
        if not known:
            workspace.add("substations", substation_id="S")
        return Section(finding=f"There are {known}.")

    monkeypatch.setattr(outlines, "FLEET", [outlines.Part("Count", counting)])
    assert composing.compose(workspace).sections[0].finding == "There are 1."


@pytest.mark.parametrize(
    ("name", "options", "complaint"),
    [
        ("r.pdf", {}, "html or .xlsx"),
        ("nowhere/r.html", {}, "no folder"),
        ("r.html", {"line": "referense"}, 'Did you mean "reference"'),
        ("r.html", {"line": "reference", "substation": "S01"}, "Name one"),
        ("r.html", {"station": "nowhere"}, "no station with wind"),
        ("r.html", {"layout": "example-ring"}, "not on the fleet"),
        ("r.html", {"budget": -1}, "budget is -1"),
        ("r.html", {"start": "2020", "end": "2019"}, "begin before it ends"),
        ("r.html", {"year": 2020, "start": "2019"}, "Leave out --from, or --year"),
        ("r.html", {"year": 2020, "budget": 5}, "Leave out --budget"),
        ("r.html", {"year": 2020, "timezone": "Mars/Base"}, "Mars/Base"),
        ("r.html", {"year": 99}, "year is 99"),
        ("r.html", {"customers": 0}, "customers is 0"),
        ("r.html", {"exclude": ["Ice"]}, "not a named period"),
        ("r.html", {"line": "reference", "customers": 5}, "not on a line"),
        ("r.html", {"pin": True}, "Pass --year"),
        ("r.html", {"year": 2200, "pin": True}, "has not ended"),
        ("r.html", {"year": 2020, "as_pinned": True}, "No such report on 2020 is pinned"),
        ("r.html", {"year": 2020, "as_pinned": True, "customers": 5}, "as it was"),
        ("r.html", {"wind_multiplier": 1.1}, "not an option"),
    ],
)
def test_a_slip_is_refused(demo_workspace, tmp_path, name, options, complaint):
    with pytest.raises(InputError, match=complaint):
        demo_workspace.report(tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_the_json_has_the_core_sections_in_their_places(workspace, load):
    load("assets", "asset_id,asset_class", "T,power_transformer")
    load("outages", "asset_id,start,end", "T,2020-03-01 10:00,2020-03-01 12:00", covers=2020)
    sections = answer_of(composing.compose(workspace), []).sections
    assert [(each.section, each.is_made) for each in sections[:6]] == [
        ("Storm risk by line", False),
        ("Where the risk lies", False),
        ("The loss of a bad year", False),
        ("Budget plan", False),
        ("Failure rates by class", True),
        ("Causes of failure", True),
    ]
    assert [each.section for each in sections[6:8]] == ["Assets that fail most", "Substations"]


def test_health_on_assumed_ages_is_no_key_figure(workspace):
    def poor_assets(commissioned):
        row = f"T,power_transformer,{commissioned}"
        import_text(workspace, "assets", f"asset_id,asset_class,commissioned\n{row}\n")
        workspace.health()
        return health.of_assets(Studies(workspace, {}, threads=1)).figures[0]

    assert [poor_assets(day).is_key for day in ("", "1990-01-01")] == [False, True]
