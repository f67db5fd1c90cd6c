"""The map, on a line that crosses the date line."""

import io
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PIL import Image, ImageColor
from playwright.sync_api import expect

from gridward.app import Workspace
from gridward.app.charts.scales import RAMP
from tests.browser.driving import (
    click_through,
    open_tab,
    point_at_the_middle,
    press,
    settle,
    verdict,
)
from tests.stored import import_rows

pytestmark = pytest.mark.detaching

NAME = "@@#<img src=x> {note}"
TILE_COLOUR = (10, 200, 90)


@pytest.fixture(scope="module")
def workspace(browser, tmp_path_factory):
    """The middle of the map is on the line, and is its tower T200."""
    made = Workspace.create(tmp_path_factory.mktemp("map") / "fiji")
    east = [(359.405 + 0.003 * n) % 360 - 180 for n in range(401)]
    towers = (f"L1,T{n},{n},{'AS'[n % 10 > 0]},-16.8,{x:.4f}" for n, x in enumerate(east))
    import_rows(made, "towers", "line_id,tower_id,position,role,latitude,longitude", *towers)
    import_rows(made, "lines", "line_id,name", f"L1,{NAME}")
    return made


def open_map(page, width=900):
    page.set_viewport_size({"width": width, "height": 800})
    page.goto("/")
    expect(page.locator(".stDeckGlJsonChart canvas").first).to_be_visible()
    settle(page)


def test_a_click_on_a_line_opens_it_and_its_name_stays_text(page):
    open_map(page)
    x, y, tooltip = point_at_the_middle(page, "Line L1")
    assert tooltip.inner_text().replace("\u2060", "").strip() == f"Line L1 · {NAME}"
    click_through(page, x, y)
    expect(verdict(page)).to_have_text("Line L1")
    expect(page).to_have_url(re.compile(r"/look-up\?id=L1$"))


@pytest.mark.thorough
def test_towers_are_fetched_on_zooming_in_and_lead_on_from_look_up(page):
    files = []
    page.on("response", lambda answer: files.append(answer) if "/media/" in answer.url else None)
    open_map(page)
    point_at_the_middle(page, "Line L1")
    assert not any(b"T200" in file.body() for file in files)
    for _ in range(4):
        page.get_by_role("button", name="Zoom In").click()
        page.wait_for_timeout(900)
    click_through(page, *point_at_the_middle(page, "Tower T200")[:2])
    expect(verdict(page)).to_have_text("Tower T200 of line L1")

    settle(page)
    page.get_by_test_id("stDeckGlJsonChart").scroll_into_view_if_needed()
    x, y, _ = point_at_the_middle(page, "Tower T200")
    click_through(page, x + 30, y)  # half a span on
    expect(verdict(page)).to_have_text("Line L1")


@pytest.mark.thorough
def test_a_zoom_button_opens_no_line_that_lies_under_it(page):
    open_map(page)
    x, y, tooltip = point_at_the_middle(page, "Line L1")
    button = page.get_by_role("button", name="Zoom Out").bounding_box()
    over = button["x"] + button["width"] / 2, button["y"] + button["height"] / 2
    page.mouse.move(x - 30, y)
    page.mouse.down()
    page.mouse.move(x, y)  # the map follows from the first move on
    page.mouse.move(*over, steps=4)
    page.wait_for_timeout(500)  # or the map would glide on
    page.mouse.up()
    page.mouse.move(over[0] - 40, over[1], steps=4)
    expect(tooltip).to_be_visible()
    before = page.url
    page.mouse.click(*over)
    page.wait_for_timeout(3000)
    assert page.url == before


class Tiles(BaseHTTPRequestHandler):
    def do_GET(self):
        Image.new("RGB", (256, 256), TILE_COLOUR).save(picture := io.BytesIO(), "png")
        self.send_response(200 if re.fullmatch(r"/\d+/\d+/\d+\.png", self.path) else 404)
        self.send_header("Access-Control-Allow-Origin", "*")
        self.end_headers()
        self.wfile.write(picture.getvalue())


@pytest.mark.thorough
def test_a_tile_server_is_drawn_and_credited(context, workspace):
    settings = workspace.path / "gridward.toml"
    before, asked = settings.read_text(), []
    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server, context.new_page() as page:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png"
        settings.write_text(f'[map]\ntiles = "{address}"\nattribution = "<b>Our</b> tiles"\n')
        page.on("request", lambda request: asked.append(request.url))
        try:
            open_map(page)
            expect(page.get_by_text("<b>Our</b> tiles")).to_be_visible()
            x, y, _ = point_at_the_middle(page, "Line L1")
            page.wait_for_timeout(1000)  # tiles fade in
            picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
        finally:
            settings.write_text(before)
            server.shutdown()
    assert picture.getpixel((x, y - 100)) == TILE_COLOUR
    assert all("//127.0.0.1:" in url for url in asked if url.startswith("http"))


@pytest.fixture(scope="module")
def ranked(workspace):
    """With a short line on each side of the long one, and a station that no line names."""
    towers = (
        f"{line},T{n},{n},{'AS'[0 < n < 3]},{north},{179.9 + 0.003 * n:.4f}"
        for line, north in (("N", -16.7), ("S", -16.9))
        for n in range(4)
    )
    import_rows(workspace, "towers", "line_id,tower_id,position,role,latitude,longitude", *towers)
    header = "station_id,latitude,longitude,gumbel_loc_ms,gumbel_scale_ms"
    import_rows(workspace, "stations", header, "near,-16.8,179.95,20,2.5")
    workspace.set_basis(design_wind="50 m/s gust")
    return workspace.fleet_risk()


@pytest.mark.thorough
def test_the_worst_line_stands_out_with_its_reason_on_a_phone(page, ranked):
    open_map(page, width=390)
    x, y, tooltip = point_at_the_middle(page, "rank 1 of 3")
    assert "Why: long line" in tooltip.inner_text()
    page.mouse.move(x, y + 100)
    expect(tooltip).to_have_count(0)
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    across = {picture.getpixel((x - 60, y + down)) for down in range(-4, 5)}
    assert ImageColor.getrgb(RAMP[-1]) in across
    boxes = [key.bounding_box() for key in page.locator(".legend span").all()]
    assert len(boxes) > 1
    assert max(box["x"] + box["width"] for box in boxes) <= 390


@pytest.mark.thorough
def test_a_line_takes_the_fleets_station_and_says_why_no_work_pays(page, ranked):
    page.goto("/line-risk?line=N")
    press(page, "Compute the risk")
    expect(verdict(page)).to_contain_text("Line N fails")
    open_tab(page, "Strategies")
    page.get_by_label("People who lose supply", exact=True).fill("900")
    press(page, "Compare the strategies")
    expect(verdict(page)).to_contain_text("cheapest")
    page.goto("/plan?lines=N")
    press(page, "Make the plan")
    expect(verdict(page)).to_contain_text("Do nothing")
    expect(verdict(page)).to_contain_text("the line has no price for an outage")
    page.goto("/look-up?id=N")
    for run in ("Line risk · N", "Strategies · N"):
        expect(page.get_by_role("link", name=run)).to_be_visible()
