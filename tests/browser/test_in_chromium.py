import io
import json
import re
from datetime import date
from urllib.parse import parse_qs, urlparse

import pytest
from PIL import Image
from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from gridward.app.charts.basemap import LAND, SEA
from gridward.app.demo.network import FORECAST
from tests.app.report.reading import Page
from tests.app.ui.workspaces import MARKED_UP, towers_csv
from tests.browser.driving import (
    choose,
    downloaded,
    edit,
    field,
    open_tab,
    pick,
    press,
    settle,
    upload,
    verdict,
)

pytestmark = pytest.mark.detaching


def test_a_source_and_a_schedule_are_set_up_and_a_refresh_loads_the_file(page, workspace):
    """First, and of a kind that no stored result reads, so that the refresh is quick."""
    (workspace.path / "incoming").mkdir()
    (workspace.path / "incoming/ours.csv").write_text("name,query\nOurs,FROM towers\n")
    page.goto("/sources")
    press(page, "Add a source")
    field(page, "What its files hold").fill("queries")
    page.get_by_role("option", name="Saved SQL queries").click()
    settle(page)
    page.get_by_label("File, folder or pattern").fill("incoming/*.csv")
    press(page, "Try it")
    expect(page.get_by_text("Would load 1 of 1")).to_be_visible()
    press(page, "Save")
    expect(page.get_by_text("Not loaded yet")).to_be_visible()
    pick(page, "Refresh", "Every night at 02:30")
    press(page, "Save the schedule")
    expect(page.get_by_text(re.compile("^Next due on .* at 02:30 UTC"))).to_be_visible()

    open_tab(page, "Refresh and backups")
    press(page, "Refresh now")
    expect(page.get_by_text("Newest first.")).to_be_visible()
    assert "Ours" in list(workspace.sql("FROM queries").name)


def colours_of_the_map(page):
    picture = Image.open(io.BytesIO(page.get_by_test_id("stDeckGlJsonChart").screenshot()))
    counts = picture.convert("RGB").getcolors(picture.width * picture.height)
    return {"#{:02X}{:02X}{:02X}".format(*colour) for count, colour in counts if count > 1000}


def test_from_a_verdict_to_other_options_a_link_and_a_download(page, workspace):
    workspace.line_compare("synthetic-ridge", years=60)
    page.goto("/overview")
    expect(page.get_by_test_id("stTopNavSection").filter(visible=True).last).to_have_text(
        re.compile("^Data")
    )
    assert any(colours_of_the_map(page) >= {SEA, LAND} for _ in range(30))
    page.get_by_role("link", name="synthetic-ridge", exact=True).first.click()
    expect(verdict(page)).to_have_text("Line synthetic-ridge")
    page.get_by_role("link", name="Strategies · synthetic-ridge").first.click()
    expect(verdict(page)).to_contain_text("cheapest")
    expect(page.get_by_text("This line is synthetic.")).to_be_visible()
    expect(page.locator(".vega-embed .marks")).to_have_count(4)

    page.get_by_label("Horizon (years)", exact=True).fill("35")
    press(page, "Compare the strategies")
    expect(verdict(page)).to_contain_text("over 35 years")
    expect(page).to_have_url(re.compile(r"strategies\?line=synthetic-ridge&years=35"))

    page.reload()
    expect(verdict(page)).to_contain_text("over 35 years")
    page.get_by_test_id("stPopoverButton").filter(has_text="Download").first.click()
    with page.expect_download() as download:
        press(page, "JSON")
    expected = workspace.line_compare("synthetic-ridge", years=35)
    assert json.loads(download.value.path().read_text("utf-8"))["verdict"] == expected.verdict

    with page.expect_download() as download:
        page.keyboard.press("Escape")
        press(page, "Chart data")
    assert "strengthen-suspension" in download.value.path().read_text("utf-8")

    open_tab(page, "Line risk")
    expect(verdict(page)).to_contain_text("Line synthetic-ridge fails")


def test_an_address_names_its_subject_or_says_that_it_is_gone(page):
    page.goto("/line-risk?line=sold")
    expect(page.get_by_text('no line with towers named "sold"')).to_be_visible()
    expect(verdict(page)).to_have_count(0)
    pick(page, "Line", "synthetic-ridge")
    expect(verdict(page)).to_contain_text("Line synthetic-ridge fails")

    choose(page, "Reliability", "Grid adequacy")
    expect(page).to_have_url(re.compile(r"grid-shed\?grid=rts24$"))
    settle(page)
    page.go_back()
    expect(verdict(page)).to_contain_text("Line synthetic-ridge fails")

    page.goto("/strategies?line=reference&people=900&years=35")
    pick(page, "Line", "synthetic-ridge")
    expect(page).to_have_url(re.compile(r"strategies\?line=synthetic-ridge&years=35$"))
    expect(page.get_by_label("People who lose supply", exact=True)).to_have_value("")


@pytest.mark.thorough
def test_an_asset_is_edited_and_its_rates_go_stale(page, workspace):
    page.goto("/assets?asset_class=power+transformer")
    press(page, "Next")
    expect(page).to_have_url(re.compile("row="))
    asset_id = parse_qs(urlparse(page.url).query)["row"][0]
    edit(page).get_by_label("Serial number", exact=True).fill("SN 42")
    press(page, "Save")
    expect(page.get_by_text("Edited")).to_be_visible()
    expect(page.get_by_text("SN 42", exact=True)).to_be_visible()
    edited = workspace.sql("SELECT asset_id FROM assets WHERE serial_number = 'SN 42'")
    assert list(edited.asset_id) == [asset_id]

    workspace.rates(by=["asset_class"])
    workspace.edit("assets", asset_id=asset_id, serial_number="SN 43")
    page.get_by_role("link", name="Overview").click()
    page.get_by_role("link", name="Rates ·").first.click()
    expect(page.get_by_text("The data or the basis have changed since")).to_be_visible()
    press(page, "Compute")
    expect(page.get_by_text("The data have changed since")).to_be_hidden()
    expect(page.locator(".vega-embed .marks")).to_have_count(3)


@pytest.mark.thorough
def test_an_uploaded_name_stays_text(page):
    page.goto("/import-files?kind=towers")
    heading, *rows = towers_csv(MARKED_UP, 7).splitlines()
    placed = [f"{row},50,{8 + number / 200}" for number, row in enumerate(rows)]
    content = "\n".join([f"{heading},latitude,longitude", *placed]).encode()
    page.locator("input[type=file]").set_input_files(
        {"name": "towers.csv", "mimeType": "text/csv", "buffer": content}
    )
    press(page, "Load")
    expect(page.get_by_role("heading", name="Loaded 7 of 7")).to_be_visible()

    choose(page, "Storm risk", "Line risk")
    open_tab(page, "Single storm")
    press(page, "Compute the damage")
    expect(verdict(page)).to_contain_text("In 25 m/s")
    assert MARKED_UP in verdict(page).inner_text().replace("\u2060", "")

    page.get_by_role("link", name="Overview").click()
    page.get_by_text("Latest verdicts of every study").click()
    link = page.get_by_role("link", name="Single storm ·")
    assert MARKED_UP in link.inner_text().replace("\u2060", "")
    link.click()
    expect(verdict(page)).to_contain_text("In 25 m/s")


@pytest.mark.thorough
def test_a_log_is_uploaded_and_gives_rates(page):
    files = {
        "assets": "asset_id,asset_class,commissioned\nR1,reactor_bank,2010-01-01\n",
        "outages": "asset_id,start,end\n"
        + "".join(f"R1,{year}-05-01T00:00Z,{year}-05-01T06:00Z\n" for year in (2012, 2016)),
    }
    for kind, text in files.items():
        upload(page, kind, f"{kind}.csv", text)
    page.goto("/failures?asset_class=reactor+bank&start=2010-01-01&end=2020-01-01")
    press(page, "Compute")
    expect(verdict(page)).to_contain_text("0.2")


def test_an_oil_test_changes_a_score(page, workspace):
    def score_shown():
        page.goto(f"/look-up?id={asset}")
        words = page.get_by_text("Its health score is").inner_text()
        return float(re.search(r"score is ([\d.]+)", words)[1])

    (asset,) = workspace.sql(
        """SELECT asset_id FROM health_assets WHERE asset_class = 'power_transformer'
        ORDER BY score, asset_id LIMIT 1"""
    ).asset_id
    before = score_shown()
    gases = "asset_id,date,h2_ppm,ch4_ppm,c2h6_ppm,c2h4_ppm,c2h2_ppm"
    upload(page, "oil-tests", "lab.csv", f"{gases}\n{asset},{date.today()},900,400,90,600,700\n")

    assert score_shown() > before + 1


def test_a_capital_plan_is_made_and_exported(page, workspace):
    page.goto("/capital-plan?asset_class=power+transformer")
    page.get_by_label("Budget of each year (EUR)", exact=True).fill("2M 1M")
    page.keyboard.press("Enter")
    press(page, "Make the plan")
    expect(verdict(page)).to_contain_text("Spend")
    settle(page)
    page.get_by_test_id("stPopoverButton").filter(has_text="Download").first.click()
    file = io.BytesIO(downloaded(page, "Excel").read_bytes())
    book = CalamineWorkbook.from_filelike(file)

    expected = workspace.capital_plan(budget=[2e6, 1e6], asset_class=["power_transformer"])
    expect(verdict(page)).to_contain_text(expected.verdict.partition(". ")[0])
    head, *rows = book.get_sheet_by_name("work", load_merged_cells=False).to_python()
    exported = [(row[head.index("asset_id")], row[head.index("year")]) for row in rows]
    assert exported == [(row.asset_id, row.year) for row in expected.work] != []


def test_a_briefing_is_made_and_printed(page):
    page.goto(f"/storm-wind?storm={FORECAST}")
    open_tab(page, "Briefing")
    press(page, "Make the briefing")
    expect(page.get_by_role("heading", name="Lines at risk")).to_be_visible()

    printed = Page(downloaded(page, "Download the page to print").read_text("utf-8")).text
    for shown in page.get_by_test_id("stMetricValue").all_inner_texts():
        assert shown.replace("\u2060", "") in printed
    assert FORECAST in printed
    assert "synthetic-harbour" in printed


@pytest.mark.thorough
def test_a_query_is_run(page):
    page.goto("/sql")
    page.get_by_label("Query", exact=True).fill("FROM towers WHERE line_id = 'reference'")
    press(page, "Run")
    expect(page.get_by_text("Rows: 7.")).to_be_visible()
    page.get_by_label("Query", exact=True).fill("FROM read_text('gridward.toml')")
    press(page, "Run")
    expect(page.get_by_text("Queries cannot use files")).to_be_visible()


@pytest.fixture
def shared(workspace):
    workspace.add_user("reader", password="a password for tests")
    workspace.add_user("desk@example.org", role="editor")
    yield workspace
    (workspace.path / "users.json").unlink()


def test_a_visitor_sees_nothing_and_a_viewer_cannot_edit(page, shared):
    received = []
    page.on("websocket", lambda socket: socket.on("framereceived", received.append))
    page.goto("/lines?row=synthetic-ridge")
    page.get_by_label("Name").fill("reader")
    page.get_by_label("Password", exact=True).fill("a wrong password")
    press(page, "Sign in")
    expect(page.get_by_text("The name or the password is wrong.")).to_be_visible()
    expect(page.get_by_role("link", name="Overview")).to_have_count(0)
    for secret in (b"reference", bytes(shared.path)):
        assert received
        assert not any(secret in frame for frame in received)

    page.get_by_label("Password", exact=True).fill("a password for tests")
    press(page, "Sign in")
    expect(page.get_by_text("Signed in as reader, viewer")).to_be_visible()
    expect(page.get_by_text("This line is synthetic").first).to_be_visible()
    page.wait_for_function("document.cookie.includes('gridward_')")
    page.reload()
    expect(page.get_by_role("button", name="Add a line")).to_be_disabled()
    expect(page.get_by_role("button", name="Next")).to_be_visible()
    expect(page.get_by_role("button", name="Delete")).to_have_count(0)
    assert any(b"reference" in frame for frame in received)

    press(page, "Sign out")
    expect(page.get_by_text("You have signed out.")).to_be_visible()
    page.reload()
    expect(page.get_by_role("heading", name="Sign in")).to_be_visible()


def test_an_editor_signs_in_with_oidc_and_is_refused_once_demoted(page, shared):
    def rename(name):
        dialog = edit(page)
        expect(dialog.get_by_role("textbox").first).to_have_value("reference")
        dialog.get_by_label("Name", exact=True).fill(name)

    page.goto("/")
    press(page, "Sign in with your organisation")
    expect(page.get_by_text("Signed in as desk")).to_be_visible()
    page.goto("/lines?row=reference")
    rename("First")
    press(page, "Save")
    expect(page.get_by_text("Edited")).to_be_visible()
    rename("Second")
    shared.add_user("desk@example.org", role="viewer")
    press(page, "Save")
    expect(page.get_by_text("Only an editor can do this.")).to_be_visible()
    trail = shared.sql("SELECT loaded_by, new_values FROM audit_trail WHERE view_name = 'lines'")
    assert trail.values.tolist() == [["desk@example.org", '{"name": "First"}']]


@pytest.mark.thorough
def test_an_oidc_visit_ends_and_begins_again(page, shared, provider, monkeypatch):
    monkeypatch.setattr(provider, "token_age_seconds", 13 * 3600)
    page.goto("/")
    press(page, "Sign in with your organisation")
    expect(page.get_by_text("Your visit has ended.")).to_be_visible()
    expect(page.get_by_role("link", name="Overview")).to_have_count(0)
    monkeypatch.setattr(provider, "token_age_seconds", 0)
    press(page, "Sign in with your organisation")
    expect(page.get_by_text("Signed in as desk")).to_be_visible()
