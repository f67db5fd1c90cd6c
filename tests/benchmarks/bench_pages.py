"""Every page on a large workspace against the demo, and the server's memory with ten users.

A real server and Chromium. A page is opened within the running app, so loading the app itself,
which costs both sides the same, does not flatter the ratio. It counts as open when its script has
ended and its charts and tables are drawn. Cold means that the server has forgotten all that it read
from the store; warm is the next visit. Python's modules and the system's file cache are loaded.

GRIDWARD_LARGE_WORKSPACE names a folder in which to keep the large workspace, or to find it.
"""

import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from urllib.parse import urlencode

from playwright.sync_api import sync_playwright

from gridward.app import Workspace
from gridward.app.demo import run_demo
from gridward.app.ui.contents import PAGE_OF_VIEW
from tests.benchmarks.large_workspace import PLANNED_LINES, found_or_built
from tests.benchmarks.measure import Figure
from tests.browser.conftest import CHROMIUM_FLAGS, wait_for_server

USERS, MOST_RATIO, SLOWEST_SHOWN = 10, 3, 5
# Each shows a stored result or a full list: by page, the choices on the demo and on the large one.
VIEWS = [
    ("look_up", {"id": "synthetic-ridge"}, {"id": "L499/T199"}),
    ("look_up", {"id": "reference"}, {"id": "A99999"}),
    ("lines", {"show": "towers"}, {"show": "towers"}),
    ("fleet_risk", {"level": "Towers"}, {"level": "Towers"}),
    ("failures", {"study": "Frequent failers"}, {"study": "Frequent failers"}),
    ("weather", {"station": "synthetic"}, {"station": "S0"}),
    (
        "plan",
        {"lines": ["reference", "synthetic-ridge"]},
        {"lines": [f"L{line:03}" for line in range(PLANNED_LINES)]},
    ),
]
HEAVIEST = ("overview", "fleet_risk", "outages", "towers")

_SERVER = """
import importlib, signal, streamlit
from gridward.app.cli import main
from gridward.app.ui.contents import PAGE_OF_VIEW
for name in PAGE_OF_VIEW:
    importlib.import_module(f"gridward.app.ui.pages.{name}")
def forget(*_):
    streamlit.cache_data.clear()
    streamlit.cache_resource.clear()
signal.signal(signal.SIGUSR1, forget)
main()
"""
_START = """([url, title]) => {
    const all = selector => [...document.querySelectorAll(selector)];
    const isOpen = () => all("h1")[0]?.innerText === title
        && all("[data-test-script-state=notRunning]").length
        && !all("[data-testid=stSkeleton], [data-stale=true]").length
        && all("[data-testid=stVegaLiteChart], [data-testid=stDataFrame]")
            .every(part => !part.checkVisibility() || part.querySelector("canvas, svg.marks"));
    const start = performance.now();
    history.pushState({}, "", url);
    dispatchEvent(new PopStateEvent("popstate"));
    window.seconds = null;
    const timer = setInterval(() => {
        if (isOpen()) {
            clearInterval(timer);
            window.seconds = (performance.now() - start) / 1000;
        }
    }, 10);
}"""


@contextmanager
def served(folder):
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    command = [sys.executable, "-c", _SERVER, "--workspace", folder, "ui", "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server:
        try:
            wait_for_server(server, port)
            yield server, f"http://127.0.0.1:{port}"
        finally:
            server.terminate()


def visitor(browser, address):
    tab = browser.new_context(viewport={"width": 1280, "height": 900}).new_page()
    tab.set_default_timeout(180_000)
    tab.goto(f"{address}/jobs")
    tab.wait_for_selector("h1")
    return tab


def start_opening(tab, name, choices):
    path = "" if name == "overview" else name.replace("_", "-")
    tab.evaluate(_START, [f"/{path}?{urlencode(choices, doseq=True)}", PAGE_OF_VIEW[name].title])


def seconds_taken(tab):
    seconds = tab.wait_for_function("window.seconds", polling=20).json_value()
    failures = tab.locator("[data-testid=stException], [data-testid=stAlertContentError]")
    failures = failures.filter(has_not_text="Stale.")  # a kept workspace may have been changed
    assert not failures.count(), f"{tab.url}: {failures.all_inner_texts()}"
    return seconds


def cold_and_warm(server, tab, name, choices):
    server.send_signal(signal.SIGUSR1)
    seconds = []
    for _ in range(2):
        start_opening(tab, "import_files" if name == "jobs" else "jobs", {})
        seconds_taken(tab)
        start_opening(tab, name, choices)
        seconds.append(seconds_taken(tab))
    return seconds


def opening_times(browser, sides):
    """By view: cold and warm seconds on the demo, and the same on the large workspace."""
    tabs = [visitor(browser, address) for _, address in sides]
    for tab in tabs:  # the browser fetches its code for charts and tables on first use
        start_opening(tab, "fleet_risk", {})
        seconds_taken(tab)
    times = {}
    for name, *choices in [*((name, {}, {}) for name in PAGE_OF_VIEW), *VIEWS]:
        view = f"{name} {urlencode(choices[1], doseq=True)[:24]}".strip()
        times[view] = [
            cold_and_warm(server, tab, name, chosen)
            for (server, _), tab, chosen in zip(sides, tabs, choices, strict=True)
        ]
    for tab in tabs:
        tab.context.close()
    return times


def peak_gigabytes(browser, server, address):
    """All users open the heaviest pages at once, each starting at another, from cold."""
    tabs = [visitor(browser, address) for _ in range(USERS)]
    server.send_signal(signal.SIGUSR1)
    views = [*((name, {}) for name in HEAVIEST), (VIEWS[0][0], VIEWS[0][2]), VIEWS[4][::2]]
    for turn in range(len(views)):
        for user, tab in enumerate(tabs):
            start_opening(tab, *views[(turn + user) % len(views)])
        for tab in tabs:
            seconds_taken(tab)
    status = Path(f"/proc/{server.pid}/status").read_text()
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) * 1024 / 1e9


def ratio_figures(times):
    for state, text in enumerate(("cold", "warm")):
        pairs = {view: (demo[state], large[state]) for view, (demo, large) in times.items()}
        ratios = {view: large / demo for view, (demo, large) in pairs.items()}
        yield Figure(f"{text}, median of {len(ratios)} views", median(ratios.values()), "× demo")
        for view in sorted(ratios, key=ratios.get, reverse=True)[:SLOWEST_SHOWN]:
            detail = "{1:.2f} s against {0:.2f} s".format(*pairs[view])
            yield Figure(f"  {view}", ratios[view], "×", at_most=MOST_RATIO, detail=detail)


def figures():
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        large = found_or_built(scratch)
        demo = Workspace(run_demo(Path(scratch, "demo")).workspace)
        demo.rates()  # with the choices that their page opens with, as on the large one
        demo.worst_assets()
        chromium = shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)
        with served(demo.path) as small_side, served(large) as large_side:
            yield from ratio_figures(opening_times(browser, [small_side, large_side]))
            gigabytes = peak_gigabytes(browser, *large_side)
            yield Figure(f"server's peak memory with {USERS} users", gigabytes, "GB", at_most=2)
