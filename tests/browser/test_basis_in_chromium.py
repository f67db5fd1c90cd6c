import pytest
from playwright.sync_api import expect

from gridward.app.studies.plausibility import IMPLAUSIBLE_FIGURES
from tests.app.report.reading import Page
from tests.app.ui.workspaces import with_two_lines
from tests.browser.driving import press, settle, verdict

pytestmark = [pytest.mark.detaching, pytest.mark.thorough]

PANELS = ("Most at risk", "What to do first", "What fails most often")


@pytest.fixture(scope="module")
def workspace(browser, new_workspace):
    fleet = with_two_lines(new_workspace())
    fleet.fleet_risk()
    return fleet


def words(element):
    return " ".join(element.inner_text().split())


def figures(page):
    settle(page)
    labels = page.get_by_test_id("stMetricLabel").all_inner_texts()
    return dict(zip(labels, page.get_by_test_id("stMetricValue").all_inner_texts(), strict=True))


def overview(page):
    page.goto("/")
    expect(page.get_by_text("Latest verdicts")).to_be_visible()
    settle(page)
    columns = page.get_by_test_id("stColumn")
    return [words(columns.filter(has_text=heading)) for heading in PANELS]


def test_a_report_has_the_pages_figures_on_an_edited_basis_and_changes_none(page, workspace):
    on_the_defaults = workspace.sql("SELECT loss_per_year FROM fleet_risk_results").loss_per_year[0]
    page.goto("/basis")
    for label, value in {
        "Default people": "50000",
        "Discount rate": "0.04",
        "Budget": "3e6",
    }.items():
        page.get_by_label(label, exact=True).fill(value)
    press(page, "Save the basis")
    expect(page.get_by_text("Stale results").first).to_be_visible()

    page.goto("/fleet-risk")
    expect(page.get_by_text("The data or the basis have changed")).to_be_visible()
    press(page, "Rank the fleet")
    expect(page.get_by_text("The data or the basis have changed")).to_be_hidden()
    expect(page.get_by_role("heading", name="A bad year")).to_be_visible()
    loss, risk = figures(page)["Expected loss a year"], words(verdict(page))
    page.goto("/plan")
    press(page, "Make the plan")
    expect(verdict(page)).to_contain_text("Spend")
    plan = words(verdict(page))
    page.goto("/plan?budget=2.5")
    press(page, "Make the plan")
    expect(page.get_by_text("Trial", exact=True)).to_be_visible()
    trial = words(verdict(page))
    before = overview(page)

    page.goto("/reports")
    press(page, "Make the report")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the report").click()
    report = Page(download.value.path().read_text("utf-8")).text

    opening = page.get_by_role("alert").filter(has_text="Bear in mind")
    assert 0 < opening.get_by_role("listitem").count() <= 8
    assert not any(word in opening.inner_text() for word in (" --", "gridward "))
    assert loss in figures(page)["Expected loss from storms"]
    for shown in (risk, plan):
        # A report says only once that the figures are implausible, and gives no advice on it.
        for part in shown.partition(" Give a design wind")[0].partition(IMPLAUSIBLE_FIGURES):
            assert part.strip().lower() in report.lower()  # it may follow "In storms,"
        assert shown.partition(". ")[0] in " ".join(before)  # a panel has the first sentence
    assert trial.partition(IMPLAUSIBLE_FIGURES)[0].strip().lower() not in report.lower()
    assert "Default people: 50,000" in report
    assert overview(page) == before
    (now,) = workspace.sql("SELECT loss_per_year FROM fleet_risk_results").loss_per_year
    assert now > on_the_defaults
