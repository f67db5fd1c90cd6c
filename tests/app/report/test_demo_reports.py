"""Whole reports on the demo, against the studies that they rest on."""

import copy
import hashlib
import re

import pytest

from gridward.app.core.remarks import warnings_of
from gridward.app.core.results import stored_result
from gridward.app.export.numbers import money, significant
from gridward.app.export.references import in_titles
from gridward.schema.results.users import User
from tests.app.report.reading import written
from tests.app.ui.conftest import _without_waiting  # noqa: F401
from tests.app.ui.driving import press, verdict, visit
from tests.stored import column, rows

LINE = "synthetic-ridge"


def same(value):
    """A workbook holds 16 digits."""
    return pytest.approx(value, rel=1e-14)


def cited(workspace, book, study):
    """The stored result that the report names for a study."""
    studies = book.table("Studies")
    return stored_result(workspace, int(studies["Result"][studies["Study"].index(study)]))


@pytest.fixture(scope="module")
def fleet(demo_workspace, tmp_path_factory):
    viewer = copy.copy(demo_workspace)
    viewer._user = User(name="the viewer", role="viewer", signs_in_with="password")
    return written(viewer, tmp_path_factory.mktemp("fleet"))


def test_the_fleets_figures_are_its_studies_own(demo_workspace, fleet):
    answer, page, book = fleet
    risk, rates = (cited(demo_workspace, book, name) for name in ("Fleet risk", "Rates"))
    loss = (risk.loss_per_year, risk.loss_per_year_low, risk.loss_per_year_high)
    by_rate = sorted(rates.groups, key=lambda group: -group.rate_per_year)

    assert {each.section for each in answer.sections if not each.is_made} <= {"Failures by weather"}
    assert demo_workspace.status().is_published
    assert (risk.provenance.choices, rates.provenance.choices) == ({}, {})
    assert book.figure("Expected loss from storms") == same(loss)
    assert "{} a year 95% interval {} to {}".format(*(money(x, "EUR") for x in loss)) in page.text
    lines, classes = book.table("Lines by expected loss"), book.table("Rates by class")
    assert lines["Line"] == [line.line_id for line in risk.lines]
    assert lines["Expected loss (EUR a year)"] == same([line.loss_per_year for line in risk.lines])
    assert classes["Failures a unit-year, 95% interval to"] == same([x.rate_high for x in by_rate])
    for group in by_rate:
        rate = (group.rate_per_year, group.rate_low, group.rate_high)
        assert "{} ({} to {})".format(*map(significant, rate)) in page.text


def test_the_page_cuts_a_long_table_and_the_workbook_does_not(demo_workspace, fleet):
    _, page, book = fleet
    towers = cited(demo_workspace, book, "Fleet risk").towers

    assert f"These are the first 10 of {len(towers)} rows." in page.text
    assert book.table("Towers by expected loss")["Falls a year"] == same(
        [t.per_year for t in towers]
    )


def test_the_verdict_leads_and_the_stand_ins_follow_it(demo_workspace, fleet):
    answer, page, book = fleet
    marks = [answer.verdict, "rests on synthetic data and stand-ins", "are borrowed", "Appendix"]
    places = [page.text.index(mark, page.text.index("Made on")) for mark in marks]

    assert places == sorted(places)
    first_page, appendix = page.text[places[0] : places[-1]], page.text[places[-1] :]
    assert first_page.count("are borrowed") == 1
    borrowed = re.findall(r"\(([^()]*)\) are borrowed", appendix)  # a plan brings further curves
    assert len(borrowed) == len(set(borrowed)) > 0
    assert not re.search("gridward|“|--", first_page)
    assert "as certain. It leaves out the outages of 1 of the lines" in page.text
    assert any(row[0].startswith("SYNTHETIC: ") for row in book.sheets["Assumptions and methods"])
    for warning in warnings_of(cited(demo_workspace, book, "Rates")):
        assert in_titles(warning).replace("breaker_lower", "Lower-side breaker") in page.text
    assert not re.search(r"\s--[a-z]", page.text[page.text.index("Made on") :])


def test_the_checksums_are_those_of_the_files(demo_workspace, fleet):
    _, page, book = fleet
    files = book.table("Files")
    listed = dict(zip(files["File"], files["SHA-256"], strict=True))

    for name in ("demo-towers.csv", "demo-weather.csv", "demo-outages.csv"):
        content = (demo_workspace.path / "examples" / name).read_bytes()
        assert listed[name] == hashlib.sha256(content).hexdigest()
        assert listed[name] in page.text
    assert "demo-masts.csv" not in listed


def test_the_page_asks_for_nothing_outside_itself(fleet):
    _, page, book = fleet

    assert "svg" in page.tags
    assert not page.tags & {"script", "link", "img", "image", "iframe", "object", "use", "form"}
    assert all(value.startswith("#") for name, value in page.attributes if name in ("href", "src"))
    assert not re.search(r"https?:|url\((?!#)|@import", page.source)
    ids = [value for name, value in page.attributes if name == "id"]
    assert len(set(ids)) == len(ids)
    assert set(re.findall(r"url\(#(.*?)\)", page.source)) <= set(ids)
    assert len(book.elements("xl/charts/chart", "plotArea")) == page.source.count("<svg")


def test_the_web_page_makes_the_same_report_and_runs_nothing_twice(
    demo_workspace, fleet, monkeypatch
):
    monkeypatch.setenv("GRIDWARD_WORKSPACE", str(demo_workspace.path))
    before = demo_workspace._store.revision()
    app = visit("reports")
    assert not app.get("download_button")

    press(app, "Make the report")
    assert fleet[0].verdict.startswith(verdict(app))
    assert len(app.get("download_button")) == 2
    assert demo_workspace._store.revision() == before


@pytest.fixture
def unpublished(demo_workspace, monkeypatch):
    monkeypatch.setattr(demo_workspace, "_publishes_each_change", False)
    return demo_workspace


def test_a_line_has_its_own_figures_and_its_share_of_the_plan(unpublished, tmp_path):
    answer, page, book = written(unpublished, tmp_path, line=LINE)
    risk, compared, plan, wind = (
        cited(unpublished, book, name)
        for name in ("Line risk", "Line compare", "Plan", "Hazard fit")
    )
    (share,) = (line for line in plan.lines if line.line_id == LINE)
    (design,) = (level for level in wind.return_levels if level.return_period_years == 50)
    failures = (risk.failures_per_year, risk.failures_per_year_low, risk.failures_per_year_high)

    assert (risk.line_id, risk.strategy, compared.line_id) == (LINE, None, LINE)
    assert book.figure("Failures in storms") == same(failures)
    assert book.figure("50-year wind") == same((design.speed_ms, design.low_ms, design.high_ms))
    totals = [strategy.total_cost for strategy in compared.strategies]
    assert book.table("Strategies by total cost")["Total (EUR)"] == same(totals)
    assert sum(book.table("Work list")["Price (EUR)"]) == same(share.spend) != plan.spend
    charted = {row[0]: row[1:] for row in book.sheets["Chart data"]}
    best = compared.strategies[0]
    whiskers = (best.total_cost - best.total_cost_low, best.total_cost_high - best.total_cost)
    parts = (best.initial_cost, best.direct_cost, best.indirect_cost)
    assert charted[best.name] == pytest.approx([*parts, *whiskers], rel=1e-12)
    # Three studies give the line as it stands, and a reader will compare them.
    assert share.failures_per_year_before == pytest.approx(risk.failures_per_year, rel=1e-3)
    # It was built after the log ends.
    missing = ["Measured failure rate", "Causes of failure", "Outage history"]
    assert [each.section for each in answer.sections if not each.is_made] == missing
    assert page.text.count("Outage history") == page.text.count("; ".join(missing)) == 1


@pytest.mark.thorough
def test_a_substation_counts_the_outages_of_its_assets_in_the_window(unpublished, tmp_path):
    options = {"substation": "S01", "layout": "example-ring", "start": "2015", "end": "2020"}
    answer, page, book = written(unpublished, tmp_path, **options)
    own = """FROM outages WHERE starts_with(asset_id, 'S01-')
        AND start_time >= '2015-01-01' AND start_time < '2020-01-01'"""
    ((failures,),) = rows(unpublished, f"SELECT count(*) {own} AND kind = 'forced'")
    points = cited(unpublished, book, "Substation layout").load_points

    assert all(section.is_made for section in answer.sections)
    assert book.figure("Failures in the outage log")[0] == failures > 0
    assert book.figure("Outages")[0] == pytest.approx(failures / (1826 / 365))
    newest_first = column(unpublished, f"SELECT asset_id {own} ORDER BY start_time DESC")
    assert book.table("Outages")["Asset"] == newest_first
    hours = book.table("Load points")["Without supply (h a year)"]
    assert hours == same([point.outage_hours_per_year for point in points])
    assert "Stand-in This layout's figures are illustrative." in page.text
    assert "Where no failure was seen" in page.text
    assert not re.search(r"(?<!-)(coupler|breaker)_", page.text)
