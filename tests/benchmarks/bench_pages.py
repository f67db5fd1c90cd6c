"""Every page on a large workspace against the demo, and the server's memory with ten users.

A real server and Chromium. A page is opened within the running app, so loading the app itself,
which costs both sides the same, does not flatter the ratio. It counts as open when its script has
ended and its charts, tables and map are drawn. Cold means that the server has forgotten all that
it read from the store; warm is the next visit. Python's modules and the file cache are loaded.

WebGL is in software here, where one frame can cost more than the rest of the page. So a map is
painted once, when all its shapes are in, and not as each arrives. That frame counts, and its time
is given, as are the server's own processor seconds.

GRIDWARD_LARGE_WORKSPACE names a folder in which to keep the large workspace, or to find it.
GRIDWARD_VIEWS runs a part, as in `look_up,health`. `panning` and `memory` are the last figures.
"""

import os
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
from typing import NamedTuple
from urllib.parse import urlencode

import numpy as np
from playwright.sync_api import sync_playwright

from gridward.app.charts.basemap import CREDIT
from gridward.app.demo import run_demo
from gridward.app.ui.contents import PAGE_OF_VIEW, view_title
from tests.benchmarks.large_workspace import PLANNED_LINES, STORM, found_or_built
from tests.benchmarks.measure import Figure
from tests.browser.conftest import CHROMIUM_FLAGS, wait_for_server

USERS, MOST_RATIO, SLOWEST_SHOWN = 10, 2, 5
FRAMES, MOST_SCRIPT_MS = 15, 16


class View(NamedTuple):
    name: str
    shows: str = ""
    """A text that proves, on both sides, that it has reached what is meant."""
    on_demo: dict | None = None
    on_large: dict | None = None
    """The choices, where they are not those of the demo."""

    @property
    def choices(self):
        return self.on_demo or {}, self.on_large or self.on_demo or {}

    def __str__(self):
        return f"{self.name} {urlencode(self.choices[1], doseq=True)[:24]}".strip()


class Opening(NamedTuple):
    seconds: float
    painting_seconds: float
    server_seconds: float


class Frame(NamedTuple):
    elapsed_ms: float
    processor_ms: float
    """Of all the browser's processes."""
    script_ms: float
    """The processor time of the page's main thread in scripts."""


_FLAGS = [*CHROMIUM_FLAGS, "--disable-gpu-compositing"]  # or every page would wait for WebGL
_RESULT = "Provenance: result"
_PLANNED = {"lines": [f"L{line:03}" for line in range(PLANNED_LINES)]}
CHOSEN = [
    View("overview", "Line's loss a year"),
    View("overview", "HI5, the worst", {"colour": "Health"}),
    View("overview", "Peak wind at the tower", {"colour": "Wind"}),
    View("look_up", "Its risk in storms", {"id": "synthetic-harbour"}, {"id": "L499"}),
    View("look_up", "This tower", {"id": "synthetic-harbour/T9"}, {"id": "L499/T199"}),
    View("look_up", "Its risk from condition", {"id": "S01-power_transformer-1"}, {"id": "A99999"}),
    View("fleet_risk", _RESULT),
    View("fleet_risk", "Tower's loss a year", {"level": "Towers", "colour": "Loss by tower"}),
    View("fleet_storm", _RESULT, {"storm": STORM}),
    View("storm_wind", "Wind (m/s)", {"storm": STORM}),
    View("health", _RESULT),
    View("plan", _RESULT, {}, _PLANNED),
    View("line_risk", _RESULT),
    View("strategies", _RESULT),
    View("weather", _RESULT, {"station": "synthetic"}, {"station": "S0"}),
    View("failures", _RESULT),
    View("failures", _RESULT, {"study": "Frequent failers"}),
    View("look_up"),
    View("lines"),
    View("lines", "", {"show": "towers"}),
]
VIEWS = CHOSEN + [View(name) for name in PAGE_OF_VIEW if all(v.name != name for v in CHOSEN)]
HEAVIEST = [
    *CHOSEN[:3],
    *CHOSEN[4:6],
    *CHOSEN[7:9],
    View("health"),
    View("outages"),
    View("towers"),
]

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
# Streamlit gives no handle on its map, so deck.gl and the base map are taken from React's tree.
_MAP_TOOLS = """const held = (element, taken) => {
    let node = element?.[Object.keys(element).find(key => key.startsWith("__reactFiber"))];
    for (; node; node = node.return)
        for (let hook = node.memoizedState; hook; hook = hook.next)
            if (taken(hook.memoizedState?.current)) return taken(hook.memoizedState.current);
};
window.deckOf = map => held(map.querySelector("#deckgl-overlay"), own => own?.deck);
window.baseOf = map => held(map.querySelector(".mapboxgl-map"), own => own?.getMap?.());
window.isDrawn = map => {
    const deck = deckOf(map), base = baseOf(map);
    return deck?.isInitialized && deck.props.layers.length
        && deck.props.layers.every(layer => layer.isLoaded)
        && !deck.layerManager.needsUpdate() && !deck.needsRedraw()
        && base?.isStyleLoaded() && base.loaded();
};
for (const {prototype} of [WebGLRenderingContext, WebGL2RenderingContext])
    for (const name of ["drawArrays", "drawElements"].flatMap(name => [name, `${name}Instanced`])) {
        const draw = prototype[name];
        if (draw) prototype[name] = function (...values) {
            if (window.paints) draw.apply(this, values);
        };
    }
window.waitForPixels = map => {
    for (const gl of [deckOf(map).device.gl, baseOf(map).painter.context.gl])
        gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
}"""
_START = """([url, title, paints]) => {
    const all = selector => [...document.querySelectorAll(selector)];
    const maps = () => all("[data-testid=stDeckGlJsonChart]");
    const isOpen = () => document.title === title
        && all("[data-test-script-state=notRunning]").length
        && !all("[data-testid=stSkeleton], [data-stale=true]").length
        && all("[data-testid=stVegaLiteChart], [data-testid=stDataFrame]")
            .every(part => !part.checkVisibility() || part.querySelector("canvas, svg.marks"))
        && maps().every(isDrawn);
    const start = performance.now();
    History.prototype.pushState.call(history, {}, "", url);
    dispatchEvent(new PopStateEvent("popstate"));
    window.seconds = window.paints = null;
    const timer = setInterval(() => {
        if (isOpen()) {
            clearInterval(timer);
            const loaded = performance.now();
            window.paints = paints;
            for (const map of maps()) {
                deckOf(map)._drawLayers("all shapes are in");
                baseOf(map)._render();
                waitForPixels(map);
            }
            window.seconds = [start, loaded].map(since => (performance.now() - since) / 1000);
        }
    }, 10);
}"""
_NEXT_FRAME = """() => new Promise(requestAnimationFrame).then(() => {
    waitForPixels(document.querySelector("[data-testid=stDeckGlJsonChart]"));
    return performance.now();
})"""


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
    tab.add_init_script(_MAP_TOOLS)
    tab.goto(f"{address}/jobs")
    tab.wait_for_selector("h1")
    return tab


def start_opening(tab, name, choices, *, paints=True):
    path = "" if name == "overview" else name.replace("_", "-")
    title = f"{view_title(name)} · Gridward"  # the heading is that of the page, with all its tabs
    tab.evaluate(_START, [f"/{path}?{urlencode(choices, doseq=True)}", title, paints])


def seconds_taken(tab):
    """In all, and for painting the map."""
    seconds = tab.wait_for_function("window.seconds", polling=20).json_value()
    failures = tab.locator("[data-testid=stException], [data-testid=stAlertContentError]")
    failures = failures.filter(has_not_text="Stale.")  # a kept workspace may have been changed
    assert not failures.count(), f"{tab.url}: {failures.all_inner_texts()}"
    return seconds


def leave(tab, name=None):
    """For a light page, so that the next is drawn from nothing and no map is left running."""
    start_opening(tab, "sql" if name == "jobs" else "jobs", {})
    seconds_taken(tab)


def processor_seconds(server):
    user, system = Path(f"/proc/{server.pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def forget(server):
    """With what the guide has noted on disk, since a visit made that."""
    folder = server.args[server.args.index("--workspace") + 1]
    Path(folder, ".gridward", "guide.json").unlink(missing_ok=True)
    server.send_signal(signal.SIGUSR1)


def cold_and_warm(server, tab, view, choices):
    openings = []
    for is_cold in (True, False):
        leave(tab, view.name)
        if is_cold:
            forget(server)
        before = processor_seconds(server)
        start_opening(tab, view.name, choices)
        openings.append(Opening(*seconds_taken(tab), processor_seconds(server) - before))
    return openings, tab.inner_text("body").replace("\u2060", "")


def opening_figures(browser, sides, views):
    tabs = [visitor(browser, address) for _, address in sides]
    for tab in tabs:  # the browser fetches its code for charts, tables and maps on first use
        start_opening(tab, "fleet_risk", {})
        seconds_taken(tab)
    times, astray, unlike = {}, [], []
    for view in views:
        (demo, demo_text), (large, large_text) = (
            cold_and_warm(server, tab, view, choices)
            for (server, _), tab, choices in zip(sides, tabs, view.choices, strict=True)
        )
        if view.shows not in demo_text or view.shows not in large_text:
            astray.append(str(view))
        elif any((mark in demo_text) != (mark in large_text) for mark in (_RESULT, CREDIT)):
            unlike.append(str(view))
        times[str(view)] = demo, large
    for tab in tabs:
        tab.context.close()
    for state, text in enumerate(("cold", "warm")):
        yield from ratio_figures(text, {v: (d[state], e[state]) for v, (d, e) in times.items()})
    yield Figure(
        "not showing what is meant", len(astray), "views", at_most=0, detail=", ".join(astray)
    )
    yield Figure("with a result or map on one side", len(unlike), "views", detail=", ".join(unlike))


def ratio_figures(state, pairs):
    ratios = {view: large.seconds / demo.seconds for view, (demo, large) in pairs.items()}
    yield Figure(f"{state}, median of {len(ratios)} views", median(ratios.values()), "× demo")
    for view in sorted(ratios, key=ratios.get, reverse=True)[:SLOWEST_SHOWN]:
        detail = "{1.seconds:.2f} s against {0.seconds:.2f} s"
        if pairs[view][1].painting_seconds > 0.01:
            detail += "; painting took {1.painting_seconds:.2f} and {0.painting_seconds:.2f} s"
        detail = detail.format(*pairs[view])
        yield Figure(f"  {view}", ratios[view], "×", at_most=MOST_RATIO, detail=detail)
    for view in sorted(pairs, key=lambda view: -pairs[view][1].server_seconds)[:SLOWEST_SHOWN]:
        demo, large = (each.server_seconds for each in pairs[view])
        detail = f"against {demo:.2f} s on the demo"
        yield Figure(f"  the server's processor, {view}", large, "s", detail=detail)


def frame(browser, address, view, choices):
    """From one move of a drag to the next, each drawn to its last pixel.

    The mean, because the base map repaints between moves, so that long and short ones alternate.
    """
    tab = visitor(browser, address)
    start_opening(tab, view.name, choices)
    seconds_taken(tab)
    own, whole = tab.context.new_cdp_session(tab), browser.new_browser_cdp_session()
    own.send("Performance.enable", {"timeDomain": "threadTicks"})

    def spent():
        metrics = {m["name"]: m["value"] for m in own.send("Performance.getMetrics")["metrics"]}
        processes = whole.send("SystemInfo.getProcessInfo")["processInfo"]
        return np.array([sum(each["cpuTime"] for each in processes), metrics["ScriptDuration"]])

    (chart := tab.get_by_test_id("stDeckGlJsonChart")).scroll_into_view_if_needed()
    box = chart.bounding_box()
    x, y = box["x"] + box["width"] / 3, box["y"] + box["height"] / 2
    place = "map => deckOf(map).getViewports()[0].longitude"
    before, moments = chart.evaluate(place), []
    tab.mouse.move(x, y)
    tab.mouse.down()
    for move in range(FRAMES + 1):
        tab.mouse.move(x + 12 + 6 * move, y)
        moments.append(tab.evaluate(_NEXT_FRAME))
        if not move:
            at_first = spent()
    used_ms = 1000 * (spent() - at_first) / FRAMES
    assert chart.evaluate(place) != before, "the map did not move"
    tab.context.close()
    return Frame(np.diff(moments).mean(), *used_ms)


def panning_figures(browser, sides):
    for text, view in (("the whole network", CHOSEN[0]), ("among the towers", CHOSEN[4])):
        demo, large = (
            frame(browser, address, view, choices)
            for (_, address), choices in zip(sides, view.choices, strict=True)
        )
        names = f"a frame while panning, {text}", "  the browser's processor"
        for name, small, big in zip(names, demo, large, strict=False):
            detail = f"{big:.0f} ms against {small:.0f} ms, with WebGL in software"
            yield Figure(name, big / small, "× demo", at_most=MOST_RATIO, detail=detail)
        detail = f"against {demo.script_ms:.1f} ms on the demo"
        yield Figure("  its script", large.script_ms, "ms", at_most=MOST_SCRIPT_MS, detail=detail)


def peak_gigabytes(browser, server, address):
    """All users open the heaviest views at once, each another, from cold. Then they move on."""
    tabs = [visitor(browser, address) for _ in range(USERS)]
    forget(server)
    for turn in range(2):
        for user, tab in enumerate(tabs):
            view = HEAVIEST[(user + turn * len(HEAVIEST) // 2) % len(HEAVIEST)]
            start_opening(tab, view.name, view.choices[1], paints=False)
        for tab in tabs:
            seconds_taken(tab)
    status = Path(f"/proc/{server.pid}/status").read_text()
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) * 1024 / 1e9


def figures():
    parts = {*PAGE_OF_VIEW, "panning", "memory"}
    wanted = set(filter(None, os.environ.get("GRIDWARD_VIEWS", "").split(","))) or parts
    assert wanted <= parts, f"no such view: {wanted - parts}"
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        large, demo = found_or_built(scratch), run_demo(Path(scratch, "demo")).workspace
        chromium = shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=chromium, args=_FLAGS)
        with served(demo) as small_side, served(large) as large_side:
            if views := [view for view in VIEWS if view.name in wanted]:
                yield from opening_figures(browser, [small_side, large_side], views)
            if "panning" in wanted:
                yield from panning_figures(browser, [small_side, large_side])
            if "memory" in wanted:
                name = f"server's peak memory with {USERS} users"
                yield Figure(name, peak_gigabytes(browser, *large_side), "GB", at_most=2)
