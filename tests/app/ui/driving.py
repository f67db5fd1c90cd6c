"""Opening pages without a browser, and reading them."""

import html
import re
from pathlib import Path

from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash

from gridward.app.ui import navigation
from gridward.app.ui.contents import PAGE_OF_VIEW

ROOT = Path(__file__).parents[3]
URLS = [name.replace("_", "-") for name in PAGE_OF_VIEW]


def visit(url, **selection):
    app = AppTest.from_file(ROOT / "streamlit_app.py", default_timeout=120)
    app._page_hash = calc_hash(url)  # `switch_page` knows only pages that are files
    app.query_params.update(selection)
    return run(app)


def visit_study(name, choices, **more):
    """By the link that other pages give."""
    page, _, selection = navigation.place_of(name, choices)
    return visit(page.replace("_", "-"), **navigation.query_of(selection), **more)


def run(app):
    app.run()
    assert not app.exception, "\n".join([app.exception[0].message, *app.exception[0].stack_trace])
    return app


def press(app, label):
    [button for button in app.button if button.label == label][-1].click()
    return run(app)


def assert_framed(app):
    """It asks its question, shows no error, and offers the data of each chart."""
    assert app.caption[0].value.endswith("?")
    assert not app.error, texts(app.error)
    charts = len(app.get("vega_lite_chart"))
    assert sum("Chart data" in each.label for each in app.download_button) == charts


def plain(markdown):
    markdown = re.sub(r":small\[(.*)\]$", r"\1", markdown)
    return re.sub(r"\\(.)", r"\1", markdown).replace("\u2060", "")


def texts(elements):
    return [plain(element.value) for element in elements]


def verdict(app):
    assert not app.error, texts(app.error)
    return plain(app.header[0].value)


def field_errors(app):
    found = (re.fullmatch(r":red\[\S+ (.*)]", text) for text in texts(app.markdown))
    return [each[1] for each in found if each]


def figures(app):
    return {plain(metric.label): plain(metric.value) for metric in app.metric}


def links(app):
    """The URL of each link, by its text."""
    found = {
        plain(link.proto.label): f"./{link.proto.page}?{link.proto.query_string}"
        for link in app.get("page_link")
    }
    for block in app.get("html"):
        anchors = re.findall(r'href="(.*?)">(?:<span.*?</span>)?(.*?)</a>', block.proto.body)
        found |= {html.unescape(text): html.unescape(url) for url, text in anchors}
    return found


def rankings(app):
    """The texts of each short table, row by row."""
    return [
        [
            [html.unescape(re.sub("<.*?>", "", cell)) for cell in re.split("</t[dh]>", row)[:-1]]
            for row in re.findall("<tr>(.*?)</tr>", block.proto.body)
        ]
        for block in app.get("html")
        if block.proto.body.startswith("<table")
    ]


def table_with(app, column):
    return next(table.value for table in app.dataframe if column in table.value)
