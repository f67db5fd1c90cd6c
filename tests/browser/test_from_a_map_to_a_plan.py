"""A newcomer's first hour, in an empty workspace."""

import csv
import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import (
    choose,
    click_through,
    downloaded,
    open_tab,
    pick,
    point_at_the_middle,
    press,
    upload,
    verdict,
)
from tests.stored import import_rows

pytestmark = pytest.mark.detaching


@pytest.fixture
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
    names = ("tower_id", "from_tower_id", "to_tower_id", "latitude", "longitude", "condition")
    names += ("currency", "is_presumed")
    for_a_crew = [[row[name] or "None" for name in names] for row in rows]
    assert for_a_crew == [[str(getattr(each, name)) for name in names] for each in expected.towers]
    assert len(for_a_crew) == expected.towers_treated


def test_a_line_takes_the_nearest_station_and_doing_nothing_has_its_cause(page, workspace):
    towers = (f"N,T{n},{n},{'AS'[0 < n < 3]},50,{8 + 0.004 * n}" for n in range(4))
    import_rows(workspace, "towers", "line_id,tower_id,position,role,latitude,longitude", *towers)
    header = "station_id,latitude,longitude,gumbel_loc_ms,gumbel_scale_ms"
    import_rows(workspace, "stations", header, "far,51,8,20,2", "near,50.1,8,15,2")

    def run(verb):
        press(page, verb)
        page.get_by_text("Show the figures on borrowed curves").click()

    page.goto("/line-risk?line=N")
    run("Compute the risk")
    expect(verdict(page).last).to_contain_text("On borrowed curves: Line N fails")
    assert list(workspace.sql("FROM line_risk_results").station_id) == ["near"]
    open_tab(page, "Strategies")
    page.get_by_label("People who lose supply", exact=True).fill("900")
    run("Compare the strategies")
    expect(verdict(page).last).to_contain_text("only because no tower has any condition on record")

    page.get_by_role("link", name="Look up").click()
    page.get_by_role("link", name="N", exact=True).click()
    for name in ("Line risk · N", "Strategies · N"):
        expect(page.get_by_role("link", name=name)).to_be_visible()


@pytest.mark.thorough
def test_a_click_on_a_substation_opens_its_worst_asset(page, workspace):
    import_rows(workspace, "substations", "substation_id,latitude,longitude", "Mill,50,8")
    assets = "new,power transformer,Mill,2020-01-01", "old,power transformer,Mill,1960-01-01"
    import_rows(workspace, "assets", "asset_id,asset_class,substation_id,commissioned", *assets)
    workspace.health()
    page.goto("/")
    expect(page.locator(".stDeckGlJsonChart canvas").first).to_be_visible()
    click_through(page, *point_at_the_middle(page, "Substation Mill")[:2])
    expect(page).to_have_url(re.compile(r"/look-up\?id=old$"))
    expect(page.get_by_text("Its health score is")).to_be_visible()
