"""Opening pages without a browser, and reading them."""

import re
from pathlib import Path

from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash

from gridward.app.ui.contents import PAGES

ROOT = Path(__file__).parents[3]
URLS = [name.replace("_", "-") for name in PAGES]


def visit(url, **selection):
    app = AppTest.from_file(ROOT / "streamlit_app.py", default_timeout=120)
    app._page_hash = calc_hash(url)  # `switch_page` knows only pages that are files
    app.query_params.update(selection)
    return run(app)


def run(app):
    app.run()
    assert not app.exception, "\n".join([app.exception[0].message, *app.exception[0].stack_trace])
    return app


def press(app, label):
    [button for button in app.button if button.label == label][-1].click()
    return run(app)


def plain(markdown):
    return re.sub(r"\\(.)", r"\1", markdown).replace("\u2060", "")


def texts(elements):
    return [plain(element.value) for element in elements]


def verdict(app):
    assert not app.error, texts(app.error)
    return plain(app.header[0].value)


def figures(app):
    return {plain(metric.label): plain(metric.value) for metric in app.metric}


def table_with(app, column):
    return next(table.value for table in app.dataframe if column in table.value)
