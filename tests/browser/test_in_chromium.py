import json
import re
from urllib.parse import parse_qs, urlparse

from playwright.sync_api import expect

from tests.app.ui.workspaces import MARKED_UP, towers_csv


def verdict(page):
    return page.get_by_test_id("stMain").get_by_role("heading", level=2)


def press(page, name):
    page.get_by_role("button", name=re.compile(rf"(^|\s){name}$")).last.click()


def test_from_a_verdict_to_other_options_a_link_and_a_download(page, workspace):
    workspace.line_compare("synthetic-ridge", years=60)
    page.goto("/")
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
    page.get_by_test_id("stPopoverButton").click()
    with page.expect_download() as download:
        press(page, "JSON")
    expected = workspace.line_compare("synthetic-ridge", years=35)
    assert json.loads(download.value.path().read_text("utf-8"))["verdict"] == expected.verdict

    page.get_by_test_id("stMain").get_by_role("link", name="Line risk").click()
    expect(verdict(page)).to_contain_text("Line synthetic-ridge fails")


def test_an_asset_is_edited_and_its_rates_go_stale(page, workspace):
    page.goto("/assets?asset_class=power+transformer")
    press(page, "Next")
    expect(page).to_have_url(re.compile("row="))
    asset_id = parse_qs(urlparse(page.url).query)["row"][0]
    press(page, "Edit")
    page.get_by_role("dialog").get_by_label("Serial number", exact=True).fill("SN 42")
    press(page, "Save")
    expect(page.get_by_text("Edited")).to_be_visible()
    expect(page.get_by_text("SN 42", exact=True)).to_be_visible()
    edited = workspace.sql("SELECT asset_id FROM assets WHERE serial_number = 'SN 42'")
    assert list(edited.asset_id) == [asset_id]

    workspace.rates(by=["asset_class"])
    workspace.edit("assets", asset_id=asset_id, serial_number="SN 43")
    page.get_by_role("link", name="Overview").click()
    page.get_by_role("link", name="Rates ·").first.click()
    expect(page.get_by_text("The data have changed since")).to_be_visible()
    press(page, "Compute")
    expect(page.get_by_text("The data have changed since")).to_be_hidden()
    expect(page.locator(".vega-embed .marks")).to_have_count(3)


def test_an_uploaded_name_stays_text(page):
    page.goto("/import-files?kind=towers")
    content = towers_csv(MARKED_UP, 7).encode()
    page.locator("input[type=file]").set_input_files(
        {"name": "towers.csv", "mimeType": "text/csv", "buffer": content}
    )
    press(page, "Load")
    expect(verdict(page)).to_contain_text("Loaded 7 of 7")

    page.get_by_role("link", name="Single storm").click()
    press(page, "Compute the damage")
    expect(verdict(page)).to_contain_text("In 25 m/s")
    assert MARKED_UP in verdict(page).inner_text().replace("\u2060", "")

    page.get_by_role("link", name="Overview").click()
    link = page.get_by_role("link", name="Single storm ·")
    assert MARKED_UP in link.inner_text().replace("\u2060", "")
    link.click()
    expect(verdict(page)).to_contain_text("In 25 m/s")
