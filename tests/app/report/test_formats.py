"""The two formats and the charts, on documents made for the purpose."""

import random
from datetime import datetime
from xml.etree import ElementTree

import pytest

from gridward.app.charts import style
from gridward.app.export import colours
from gridward.app.report.document import (
    Bars,
    Column,
    Curves,
    Diagram,
    Document,
    Figure,
    Map,
    Remark,
    Section,
    Series,
    Table,
)
from gridward.app.report.drawing.bars import draw_bars
from gridward.app.report.drawing.curves import draw_curves
from gridward.app.report.drawing.places import draw_map
from gridward.app.report.page import page_of
from gridward.app.report.workbook import workbook_of
from gridward.schema.results.substations import Symbol
from tests.app.report.reading import Book, Page

HOSTILE = [
    "</svg><script>alert(1)</script>",
    '" onload="alert(1)',
    '=HYPERLINK("x")',
    "{=1+1}",
    "mailto:a@example.org",
    "<r><t>&</r>",
    "Summary!A1",
]


def document_saying(text):
    """With the text wherever a user's words can reach."""
    names, values = Column("Name", [text, "plain"]), Column(f"Loss ({text})", [2.0, 1.0], "money")
    table = Table("Rows", [names, values], text)
    place = {"x": 0, "y": 0, "x_end": 1, "normally_open": False}
    section = Section(
        title="Section",
        finding=text,
        figures=[Figure(text, 1.0, text, note=text, is_key=True)],
        content=[
            text,
            table,
            Bars(title="Bars", axis=text, table=table, names=names, parts=[values, values]),
            Curves(
                title="C", x_axis=text, y_axis=text, series=[Series("S", table, values, values)]
            ),
            Map(
                title="M", table=table, latitude=values, longitude=values, value=values, names=names
            ),
            Diagram(
                title="Diagram",
                symbols=[Symbol(layout_id="L", component_id=text, kind="bus", **place)],
                wires=[],
            ),
        ],
    )
    return Document(
        title=text,
        made_at=datetime(2024, 1, 1),
        program_version="1",
        choices=text,
        verdict=[text],
        sections=[section],
        warnings=[Remark(text, [1], "Synthetic"), Remark(text)],
        assumptions=[Remark(text)],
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
    assert all(f.text.startswith("'Chart data'!") for f in book.elements("xl/charts/chart", "f"))


def test_a_workbook_has_numbers_and_times_as_such_and_whiskers_that_reach_the_ends():
    rate = Column("Rate", [0.5], ends=([0.25], [2.0]))
    names, time = Column("Asset", ["007"]), Column("Start", [datetime(1999, 3, 4, 5, 6)])
    table = Table("Rows", [names, time, rate], confidence=0.9)
    chart = Bars(title="Rates", axis="Rate", table=table, names=names, parts=[rate])
    section = Section(finding="", content=[chart, table])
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
    names, rate = Column("Name", ["a", "b"]), Column("Rate", rates, ends=(rates, rates))
    table = Table("Rows", [names, rate], confidence=0.95)
    picture, _ = draw_bars(Bars(title="", axis="", table=table, names=names, parts=[rate]))
    svg = ElementTree.fromstring(picture)
    labels = {text.text: float(text.get("x")) for text in svg.iter("text")}

    assert [float(dot.get("cx")) for dot in svg.iter("circle")] == [labels[tick] for tick in ticks]


@pytest.mark.parametrize("values", [[0.0], [0.0, 0.0], [5.0, 5.0], [1e-310, 0.0], [1e12, 1e-12]])
def test_values_with_no_range_or_a_vast_one_are_drawn(values):
    unbounded = [None] * len(values)
    column = Column("Value", values, ends=(values, unbounded))
    table = Table("Rows", [column], confidence=0.95)
    series = [Series("Series", table, column, column)]
    pictures = [
        draw_bars(Bars(title="", axis="", table=table, names=column, parts=[column])),
        draw_curves(Curves(title="", x_axis="", y_axis="", series=series)),
        draw_map(
            Map(
                title="",
                table=table,
                latitude=(at := Column("", [1.0] * len(values))),
                longitude=at,
                value=column,
            )
        ),
    ]
    for picture, _ in pictures:
        assert ElementTree.fromstring(picture).tag == "svg"
        assert "nan" not in picture


def test_a_crowded_map_stays_small_and_keeps_its_worst_tower():
    draw, count = random.Random(1).random, 30_000
    north, east = (Column("", [draw() for _ in range(count)]) for _ in range(2))
    falls = Column("Falls a year", [1.0] + [1e-4] * (count - 1))
    table = Table("Towers", [falls])
    picture, notes = draw_map(
        Map(title="", table=table, latitude=north, longitude=east, value=falls)
    )
    darkest = ElementTree.fromstring(picture).find(f"path[@stroke='{colours.HEAT[-1]}']")

    assert len(picture) < 200_000
    assert darkest.get("d").count("M") == 1
    assert "30,000 towers crowd" in notes[0]


def test_the_colours_are_the_web_apps():
    assert style.COLOURS[:4] == colours.SERIES
    assert (style.INK, style.GREY, style.PALE) == (colours.INK, colours.GREY, colours.PALE)
