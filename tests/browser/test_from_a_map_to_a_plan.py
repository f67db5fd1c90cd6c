"""A newcomer's first hour, in an empty workspace."""

import csv

import pytest
from playwright.sync_api import expect

from tests.browser.driving import choose, downloaded, pick, press, upload, verdict

pytestmark = pytest.mark.detaching


@pytest.fixture(scope="module")
def workspace(browser, new_workspace):
    return new_workspace()


def test_a_map_and_a_design_wind_give_a_plan(page, workspace, demo_built):
    examples = demo_built / "workspace" / "cyclone-coast" / "examples"
    for kind, name in (("towers", "demo-map.geojson"), ("tracks", "demo-tracks.csv")):
        upload(page, kind, name, (examples / name).read_text("utf-8"))
    workspace.set_basis(cyclones=True)

    choose(page, "Health and plans", "Budget plan")
    press(page, "Make the plan")
    expect(verdict(page)).to_have_text("What wind were the towers designed for?")
    page.get_by_label("Design wind at 10 m").fill("50")
    pick(page, "Measure", "3-second gust")
    press(page, "Save to the basis")

    expect(page.get_by_role("heading", name="Work list")).to_be_visible()
    assert workspace._basis()["design_wind"] == "50 m/s gust"
    expected = workspace.plan(budget=1_000_000)
    assert expected.work
    expect(verdict(page)).to_contain_text(expected.verdict.partition(". ")[0])

    page.get_by_test_id("stPopoverButton").filter(has_text="Download").first.click()
    rows = csv.DictReader(downloaded(page, "CSV: towers").read_text("utf-8-sig").splitlines())
    for_a_crew = [(r["tower_id"], r["from_tower_id"], float(r["latitude"])) for r in rows]
    assert for_a_crew == [(t.tower_id, t.from_tower_id, t.latitude) for t in expected.towers]
    assert len(for_a_crew) == expected.towers_treated
