"""Typing, reloading and small screens, which only a browser shows."""

import re
from urllib.parse import quote_plus

import pytest
from playwright.sync_api import expect

from tests.browser.driving import edit, pick, press, settle, verdict

pytestmark = pytest.mark.detaching


def test_enter_takes_one_branch_which_looks_out_and_its_legend_fits_a_phone(page, workspace):
    page.set_viewport_size({"width": 800, "height": 2000})
    page.goto("/grid-shed?grid=rts24&out=21&out=22&out=23")
    expect(page.get_by_text("21 (12 to 23)", exact=True)).to_be_visible()
    settle(page)
    page.get_by_role("combobox", name=re.compile("Branches out")).press_sequentially("7")
    expect(page.get_by_role("option").first).to_have_text("7 (3 to 24, transformer)")
    page.keyboard.press("Enter")
    page.keyboard.press("Escape")
    expect(page).to_have_url(re.compile(r"out=7\b"))
    assert page.url.count("out=") == 4
    press(page, "Find the shed")
    expected = workspace.grid_shed("rts24", out=["21", "22", "23", "7"]).verdict
    expect(verdict(page)).to_have_text(expected)

    chart = page.locator(".vega-embed .marks")
    expect(chart.locator('.role-mark line[stroke-dasharray="3,5"]')).to_have_count(4)
    page.set_viewport_size({"width": 390, "height": 2000})  # the phone is turned upright
    expect(chart).to_have_attribute("width", re.compile(r"^3\d\d$"))
    frame = chart.bounding_box()
    labels = [each.bounding_box() for each in chart.locator(".role-legend-label text").all()]
    assert len(labels) > 4
    assert max(label["x"] + label["width"] for label in labels) <= frame["x"] + frame["width"]

    pick(page, "Grid", "gb29")
    expect(page).to_have_url(re.compile(r"grid-shed\?grid=gb29$"))


def test_typed_text_outlasts_a_reload(page):
    page.goto("/design-tower")
    description = page.get_by_label("Description (TOML)", exact=True)
    expect(description).to_have_value(re.compile("example-tower"))
    text = description.input_value().replace("example-tower", "mine & yours")
    description.fill(text)
    description.blur()
    expect(page).to_have_url(re.compile("mine"))
    page.reload()
    expect(description).to_have_value(text)


def test_a_number_and_half_a_date_are_read_rightly_or_refused(page, workspace):
    page.goto("/lines?row=reference")
    dialog = edit(page)
    dialog.get_by_label("People served", exact=True).fill("2.5M")
    dialog.get_by_label("Load (MW)", exact=True).fill("1.500.000")
    dialog.get_by_label("Retired", exact=True).fill("2031-0")
    expect(dialog.get_by_text(re.compile(r"Read as 1\s500\s000"))).to_be_visible()
    expect(dialog.get_by_text(re.compile(r"Read as 2\s500\s000"))).to_be_visible()
    page.keyboard.press("Tab")
    expect(dialog.get_by_text("is not a whole date")).to_be_visible()
    press(page, "Save")
    expect(dialog.get_by_text("Correct “Retired” first.")).to_be_visible()
    dialog.get_by_label("Retired", exact=True).fill("")
    dialog.get_by_label("Load (MW)", exact=True).fill("-5")
    press(page, "Save")
    expect(refusal := dialog.get_by_test_id("stAlertContentError")).to_contain_text("“Load (MW)”")
    expect(refusal).not_to_contain_text("_")
    dialog.get_by_label("Load (MW)", exact=True).fill("")
    press(page, "Save")
    expect(page.get_by_text("Edited reference")).to_be_visible()
    query = "SELECT load_id, people_served FROM lines WHERE line_id = 'reference'"
    ((load_id, people),) = workspace.sql(query).values.tolist()
    workspace.undo(int(load_id))
    assert people == 2_500_000


def test_a_query_outlasts_a_reload_and_its_duration_is_plain(page):
    page.goto("/sql")
    page.get_by_label("Query", exact=True).fill("SELECT INTERVAL 26 HOUR AS lasted")
    page.keyboard.press("Tab")
    expect(page).to_have_url(re.compile("lasted"))
    page.reload()
    press(page, "Run")
    expect(page.get_by_test_id("glide-cell-0-0")).to_have_text("1 day, 2:00:00")


def test_a_small_figure_is_spelt_out_and_a_job_is_listed_in_words(page):
    page.goto("/handbook?failures=3&exposure=10M")
    page.get_by_text("In the background").click()
    press(page, "Estimate")
    expect(verdict(page)).to_contain_text("the rate is 0.0000003 failures")
    page.goto("/jobs")
    choices = page.get_by_test_id("stCaptionContainer").filter(has_text="Exposure")
    expect(choices).to_have_text("Method: merge; Failures: 3; Exposure: 10,000,000")


@pytest.mark.thorough
def test_a_slip_in_a_list_empties_no_other_field(page):
    page.goto("/grid-sri?grid=rts24&out=7&samples=55")
    settle(page)
    page.get_by_role("combobox", name=re.compile("Or probabilities")).press_sequentially("21")
    expect(page.get_by_role("option").first).to_contain_text("21")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Correct “Or probabilities” first.")).to_be_visible()
    settle(page)
    expect(page.get_by_text("7 (3 to 24, transformer)", exact=True)).to_be_visible()
    expect(page).to_have_url(re.compile("samples=55"))


@pytest.mark.thorough
def test_the_demo_fits_wind_and_outages_and_an_end_names_its_last_day(page):
    page.goto("/wind-outages?end=2020-01-01")
    expect(page.get_by_text("The last day is 2019-12-31.")).to_be_visible()
    press(page, "Fit the curves")
    expect(verdict(page)).to_contain_text("wind brings")


@pytest.mark.thorough
def test_a_recorded_storm_takes_the_place_of_a_period_in_the_address(page, workspace):
    worst = next(storm for storm in workspace.storm_list().storms if storm.kind == "weather")
    page.goto("/fleet-storm?start=2020-01-01&end=2020-01-03")
    page.get_by_text("The worst storms on record").click()
    page.get_by_role("button", name="at station").first.click()
    expect(page).to_have_url(re.compile(rf"\?storm={quote_plus(worst.storm_id)}$"))


def test_an_edited_outage_is_found_by_its_asset(page):
    page.goto("/outages?asset=line-04")
    edit(page).get_by_label("Comments", exact=True).fill("Birds")
    press(page, "Save")
    expect(page.get_by_text(re.compile(r"Edited line-04 20\d\d-"))).to_be_visible()
    page.goto("/audit-trail?search=line-04")
    expect(page.get_by_test_id("glide-cell-5-0")).to_have_text(re.compile(r"^line-04, 20\d\d-"))


@pytest.mark.thorough
def test_a_substation_is_not_told_to_retire(page):
    page.goto("/substations?row=S01")
    press(page, "Delete")
    page.get_by_role("dialog").get_by_role("button", name="Delete").click()
    refusal = page.get_by_test_id("stAlertContentError")
    expect(refusal).to_contain_text("assets")
    expect(refusal).not_to_contain_text("retire", ignore_case=True)


@pytest.mark.thorough
def test_a_transformer_is_not_linked_to_a_line_unasked(page, workspace):
    page.goto("/grids?grid=rts24")
    press(page, "Link a branch")
    pick(page, "Branch", "7 (3 to 24, transformer)")
    pick(page, "Line", "reference")
    press(page, "Save")
    expect(page.get_by_text("Choose another branch, or tick")).to_be_visible()
    assert workspace.sql("FROM grid_links WHERE grid_id = 'rts24'").empty


@pytest.mark.thorough
def test_a_commitment_with_no_storm_starts_no_job(page, workspace):
    page.goto("/grid-commit?grid=rts24")
    expect(page.get_by_text("Give a peak wind")).to_be_visible()
    press(page, "Find the schedule")
    expect(page.get_by_test_id("stAlertContentError")).to_contain_text("“Or probabilities”")
    assert "grid_commit" not in [job.study for job in workspace.jobs().jobs]
