"""What a user does in the browser."""

import re
from contextlib import suppress

import pytest
from playwright.sync_api import TimeoutError as NoAnswer
from playwright.sync_api import expect


def verdict(page):
    return page.get_by_test_id("stMain").get_by_role("heading", level=2)


def settle(page):
    """Until a run ends, the page also holds parts of the run before it."""
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def press(page, name):
    settle(page)
    page.get_by_role("button", name=re.compile(rf"(^|\s){name}$")).last.click()


def edit(page):
    press(page, "Edit")
    dialog = page.get_by_role("dialog")
    expect(dialog.first).to_be_visible()
    settle(page)
    return dialog


def choose(page, section, title):
    page.get_by_test_id("stTopNavSection").filter(has_text=section, visible=True).click()
    page.get_by_role("menuitem", name=title).click()


def open_tab(page, title):
    settle(page)
    page.locator(".st-key-views").get_by_role("link", name=title).click()
    expect(page.locator(".st-key-present-view")).to_have_text(title)
    settle(page)


def field(page, label):
    return page.get_by_role("combobox", name=re.compile(rf"(^|\s){label}$"))


def pick(page, label, option):
    settle(page)
    field(page, label).click()
    page.get_by_role("option", name=option, exact=True).click()


def upload(page, kind, name, text):
    page.goto(f"/import-files?kind={kind}")
    file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
    page.locator("input[type=file]").set_input_files(file)
    press(page, "Load")
    expect(page.get_by_role("heading", name=re.compile("^Loaded"))).to_be_visible()


def downloaded(page, button):
    with page.expect_download() as download:
        press(page, button)
    return download.value.path()


def point_at_the_middle(page, text):
    """Shapes arrive after the page, and a tooltip only with a move."""
    box = page.get_by_test_id("stDeckGlJsonChart").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    tooltip = page.locator(".deck-tooltip").filter(has_text=text, visible=True)
    for turn in range(100):
        page.mouse.move(x + turn % 2 / 2, y)
        page.wait_for_timeout(300)
        if tooltip.count():
            return x, y, tooltip
    pytest.fail(f"no tooltip says {text}")


def click_through(page, x, y):
    """deck.gl takes a press that a busy machine draws out past 250 ms for no click."""
    before = page.url
    for _ in range(10):
        page.mouse.click(x, y)
        with suppress(NoAnswer):
            page.wait_for_url(lambda url: url != before, timeout=6000, wait_until="commit")
            return
