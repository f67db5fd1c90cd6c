"""The two formats and the charts, on documents made for the purpose."""

import random
import re
import subprocess
import sys
from datetime import datetime
from xml.etree import ElementTree

import altair as alt
import pandas as pd
import pytest

from gridward.app.charts.diagram import single_line
from gridward.app.charts.estimates import ranked
from gridward.app.charts.map import MOST_POINTS
from gridward.app.charts.style import PERCENT
from gridward.app.charts.towers import towers_along
from gridward.app.report.document import Column, Document, Figure, Picture, Remark, Section, Table
from gridward.app.report.markup import svg_of
from gridward.app.report.page import page_of
from gridward.app.report.sections.fleet import tower_map
from gridward.app.report.workbook import workbook_of
from gridward.app.studies.fleet.risk.charts import worst_lines
from gridward.engine.diagnostics import Diagnostic
from gridward.schema.results.fleet import FleetLineRisk, FleetRisk
from gridward.schema.results.substations import Symbol, WirePoint
from tests.app.report.reading import Book, Page

SHAPES = {"svg", "g", "rect", "path", "line", "text", "defs", "clippath", "lineargradient", "stop"}
HOSTILE = [
    "</svg><script>alert(1)</script>",
    '" onload="alert(1)',
    '=HYPERLINK("x")',
    "{=1+1}",
    "mailto:a@example.org",
    "<r><t>&</r>",
    "Summary!A1",
    "'\\\"] + url(#x) \\",
]


def rates_picture(rates, low, high, names="ab", text="Rate"):
    rows = pd.DataFrame(
        {"name": list(names[: len(rates)]), "rate": rates, "low": low, "high": high}
    )
    return Picture("Rates", lambda: ranked(rows, "name", "rate", ("low", "high"), text), "", 0.9)


def pictures_saying(text):
    lines = [
        FleetLineRisk.model_construct(line_id=name, rebuild_cost_per_year=1, outage_cost_per_year=2)
        for name in (text, "plain")
    ]
    risk = FleetRisk.model_construct(lines=lines, currency=text)
    place = {"layout_id": "L", "x": 0, "y": 0}
    bus = Symbol(component_id=text, kind="bus", x_end=1, normally_open=False, **place)
    wire = WirePoint(wire=1, step=0, is_tap=False, **place)
    towers = [
        {"line_id": name, "latitude": at, "longitude": at, "per_year": 1.0}
        for at, name in enumerate([text, "plain"])
    ]
    return [
        rates_picture([2, 1], 0.5, 3, [text, "plain"], text),
        Picture(text, lambda: worst_lines(risk), text),
        tower_map(towers),
        Picture("Diagram", lambda: single_line([bus], [wire])),
    ]


def marks(svg, kind):
    """The shapes or words that stand for data, and not those of axes or legends."""
    groups = (g for g in svg.iter("g") if f"mark-{kind} role-mark" in g.get("class", ""))
    return [mark for group in groups for mark in group]


def across(element):
    return float(re.match(r"translate\(([^,]+)", element.get("transform"))[1])


def document_saying(text, pictures=()):
    """With the text wherever a user's words can reach."""
    names, values = Column("Name", [text, "plain"]), Column(f"Loss ({text})", [2.0, 1.0], "money")
    table = Table("Rows", [names, values], text)
    section = Section(
        title="Section",
        finding=text,
        figures=[Figure(text, 1.0, text, note=text, is_key=True)],
        content=[text, table, *pictures],
    )
    return Document(
        title=text,
        made_at=datetime(2024, 1, 1),
        program_version="1",
        choices=text,
        verdict=[text],
        sections=[section],
        warnings=[
            Remark(Diagnostic("caveat", text, label="synthetic"), [1]),
            Remark(Diagnostic.of(text)),
        ],
        assumptions=[Remark(Diagnostic.of(text))],
        freshness=text,
        provenance=[],
        failed=False,
    )


@pytest.mark.parametrize("text", HOSTILE)
def test_a_users_text_stays_text(text):
    document = document_saying(text)
    page, harmless = Page(page_of(document)), Page(page_of(document_saying("harmless")))
    book = Book(workbook_of(document))

    assert text in page.text
    assert page.tags == harmless.tags
    assert {name for name, _ in page.attributes} == {name for name, _ in harmless.attributes}
    assert book.table("Rows")["Name"][0].strip() == text
    assert book.elements("xl/worksheets/sheet", "f") == []
    assert book.elements("xl/worksheets/sheet", "hyperlink") == []


def test_a_users_text_stays_text_in_a_chart():
    text = " ".join(HOSTILE)
    document = document_saying(text, pictures_saying(text))
    source, book = page_of(document), Book(workbook_of(document))
    pictures = [Page(svg) for svg in re.findall("<svg.*?</svg>", source)]

    assert len(pictures) == 4
    for picture in pictures:
        assert text in picture.text
        assert picture.tags <= SHAPES
        assert not any(name.startswith("on") or "href" in name for name, _ in picture.attributes)
    assert ("aria-label", text) in pictures[1].attributes
    assert book.elements("xl/worksheets/sheet", "f") == []
    assert book.elements("xl/worksheets/sheet", "hyperlink") == []
    assert all(f.text.startswith("'Chart data'!") for f in book.elements("xl/charts/chart", "f"))


def test_a_workbook_has_numbers_and_times_as_such_and_whiskers_that_reach_the_ends():
    rate = Column("Rate", [0.5], ends=([0.25], [2.0]))
    names, time = Column("Asset", ["007"]), Column("Start", [datetime(1999, 3, 4, 5, 6)])
    table = Table("Rows", [names, time, rate], confidence=0.9)
    section = Section(finding="", content=[rates_picture([0.5], 0.25, 2.0, ["007"]), table])
    book = Book(workbook_of(Document(**vars(document_saying("x")) | {"sections": [section]})))

    assert book.table("Rows") == {
        "Asset": ["007"],
        "Start": time.values,
        "Rate": [0.5],
        "Rate, 90% interval from": [0.25],
        "Rate, 90% interval to": [2.0],
    }
    assert book.sheets["Chart data"][2] == ["007", 0.5, 0.25, 1.5]
    (whiskers,) = book.elements("xl/charts/chart", "errBars")
    cells = [whiskers.find(f"{{*}}{side}//{{*}}f").text for side in ("minus", "plus")]
    assert [float(end.get("val")) for end in book.elements("xl/charts/chart", "max")] == [2]
    assert cells == ["'Chart data'!$C$3", "'Chart data'!$D$3"]


@pytest.mark.parametrize(("rates", "ticks"), [([4, 2], ["4", "2"]), ([1, 0.001], ["1", "0.001"])])
def test_a_dot_stands_over_the_tick_of_its_value(rates, ticks):
    svg = ElementTree.fromstring(svg_of(rates_picture(rates, rates, rates)))
    labels = {text.text: across(text) for text in svg.iter("text")}

    assert list(map(across, marks(svg, "symbol"))) == [labels[tick] for tick in ticks]


@pytest.mark.parametrize("values", [[0.0], [5.0, 5.0], [1e-310, 0.0], [1e12, 1e-12]])
def test_values_with_no_range_or_a_vast_one_are_drawn(values):
    towers = [{"line_id": "L", "latitude": 1, "longitude": 1, "per_year": x} for x in values]
    for picture in (rates_picture(values, values, None), tower_map(towers)):
        drawn = svg_of(picture)
        assert len(marks(ElementTree.fromstring(drawn), "symbol")) == len(values)
        assert "NaN" not in drawn


def test_a_crowded_map_stays_small_and_keeps_its_worst_tower():
    draw = random.Random(1).random
    picture = tower_map(
        [
            {"line_id": "L", "latitude": draw(), "longitude": draw(), "per_year": falls}
            for falls in [1.0] + [1e-4] * 29_999
        ]
    )
    dots = marks(ElementTree.fromstring(svg_of(picture)), "symbol")

    assert len(dots) <= MOST_POINTS
    assert dots[-1].get("fill") == "#650B3A" != dots[-2].get("fill")
    assert "30,000 towers crowd" in picture.note


def test_a_line_of_more_towers_than_altair_allows_has_each_in_its_place():
    rows = pd.DataFrame({"place": range(1, 5002), "per_year": 0.5, "condition": "sound"})
    picture = Picture("Towers", lambda: towers_along(rows, "per_year", "Falls a year"))
    written = Book(workbook_of(document_saying("x", [picture]))).sheets["Chart data"]

    assert written[1:3] == [["Tower, counted along the line", "Falls a year"], [1, 0.5]]
    assert written[-1] == [5001, 0.5]


def test_opening_a_workspace_does_not_wait_for_the_charts():
    code = "import sys, gridward.app.workspace; sys.exit('altair' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_an_axis_of_shares_has_percentages_in_the_workbook_too():
    bars = alt.Chart(pd.DataFrame({"name": ["a"], "share": [0.02]})).mark_bar()
    bars = bars.encode(y="name:N", x=alt.X("share:Q", title="Out", axis=alt.Axis(format=PERCENT)))
    book = Book(workbook_of(document_saying("plain", [Picture("Shares", lambda: bars)])))
    assert "0.0#%" in [
        each.get("formatCode") for each in book.elements("xl/charts/chart", "numFmt")
    ]
