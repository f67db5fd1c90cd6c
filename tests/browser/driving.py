"""What a user does in the browser."""

import re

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
