"""Few pages, every released address, and links that keep to their subject."""

import pytest

from gridward.app.ui.contents import MENUS
from tests.app.ui.driving import URLS, links, run, texts, visit

RELEASED = """
    look-up fleet-risk line-risk fleet-storm line-event masts weather trials plan strategies
    life schemes reports failures wind-outages indices layout handbook grid-shed
    grid-adequacy grid-storm grid-sri grid-island grid-commit grid-wildfire grid-rating
    energy design-tower design-span design-clearance design-line substations assets lines
    towers grids outages monthly-energy code-lists import-files loads sql audit-trail
    upkeep jobs"""


def test_there_are_at_most_thirty_pages_and_every_released_address_arrives():
    assert sum(map(len, MENUS.values())) <= 30
    assert set(RELEASED.split()) <= set(URLS)


def test_an_address_opens_its_tab_among_the_others(two_lines):
    app = visit("strategies")
    assert app.title[0].value == "Line risk"
    assert app.caption[0].value == "Which work on a line is cheapest over its life?"
    assert {"Line risk", "Single storm", "Wind and outages"} <= links(app).keys()


@pytest.mark.parametrize(
    ("url", "field"),
    [
        ("line-risk", "line"),
        ("line-risk", "station"),
        ("fleet-risk", "lines"),
        ("grid-shed", "grid"),
        ("grid-wildfire", "branch"),
    ],
)
def test_a_link_to_what_is_gone_says_so_and_shows_no_other_result(two_lines, url, field):
    app = visit(url, **{field: "gone"})
    assert 'named "gone"' in texts(app.error)[0]
    assert not app.header
    assert not app.button


def test_the_branches_of_a_grid_that_is_gone_are_not_taken_for_anothers(empty):
    app = visit("grid-shed", grid="gone", out=["7"])
    app.selectbox(key="grid").select("gb29")
    assert run(app).multiselect(key="out").value == []


def test_the_address_names_the_first_grid_and_another_drops_its_branches(empty):
    app = visit("grid-shed", out=["7"])
    assert app.query_params["grid"] in ("rts24", ["rts24"])
    assert app.multiselect(key="out").value == ["7"]
    app.selectbox(key="grid").select("gb29")
    assert run(app).multiselect(key="out").value == []
