"""A substation's single-line diagram."""

from itertools import groupby

from gridward.app.export.colours import BLUE, GREY, INK, VERMILION
from gridward.app.report.document import Diagram
from gridward.app.report.drawing import canvas
from gridward.app.report.drawing.canvas import Scale, element
from gridward.schema.results.substations import Symbol

_SHAPES = {
    "source": "M-7,0a7,7 0 1 0 14,0a7,7 0 1 0-14,0",
    "line": "M0,-7L7,0 0,7-7,0Z",
    "cable": "M-6,-7L7,0-6,7Z",
    "breaker": "M-6,-6H6V6H-6Z",
    "disconnector": "M-6,6L6,-6M-6,-6H6M-6,6H6",
    "transformer": "".join(f"M-6,{y}a6,6 0 1 0 12,0a6,6 0 1 0-12,0" for y in (-4, 4)),
    "load": "M-7,-6H7L0,7Z",
    "other": "M-6,0H6M0,-6V6",
}
_ROW, _TALLEST, _MARGIN = 38, 760, 0.6


def draw_diagram(chart: Diagram) -> tuple[str, list[str]]:
    if not chart.symbols:
        return "", []
    xs = [x for symbol in chart.symbols for x in (symbol.x, symbol.x_end)]
    ys = [symbol.y for symbol in chart.symbols]
    height = canvas.LEGEND_HEIGHT + min(_ROW * (max(ys) - min(ys) + 2 * _MARGIN), _TALLEST)
    across = Scale(min(xs) - _MARGIN, max(xs) + _MARGIN, 0, canvas.WIDTH - 50, ())
    up = Scale(min(ys) - _MARGIN, max(ys) + _MARGIN, height, canvas.LEGEND_HEIGHT, ())

    drawn = []
    for _, wire in groupby(chart.wires, lambda point: point.wire):
        along = canvas.points((across(point.x), up(point.y)) for point in wire)
        drawn.append(element("polyline", points=along, fill="none", stroke=INK))
    for symbol in chart.symbols:
        drawn += _symbol(symbol, across, up(symbol.y))
    taps = (point for point in chart.wires if point.is_tap)
    drawn += [element("circle", cx=across(tap.x), cy=up(tap.y), r=4, fill=INK) for tap in taps]
    x = 12.0
    for kind in (kind for kind in _SHAPES if any(each.kind == kind for each in chart.symbols)):
        drawn += [_shape(kind, x, 11, is_open=False), canvas.text(kind, x + 12, 15)]
        x += 34 + canvas.LETTER_WIDTH * len(kind)
    note = "A dot is a connection; a crossing without one is not. Orange parts are normally open."
    return canvas.picture(chart.title, height, drawn), [note]


def _symbol(symbol: Symbol, across: Scale, y: float) -> list[str]:
    x, end, name = across(symbol.x), across(symbol.x_end), canvas.shortened(symbol.component_id, 16)
    if symbol.kind == "junction":
        return []
    if symbol.kind == "bus":
        bar = canvas.rule(x, y, end, y, BLUE, stroke_width=5, stroke_linecap="square")
        return [bar, canvas.text(name, end + 7, y - 6, font_weight="bold")]
    return [
        _shape(symbol.kind, x, y, is_open=symbol.normally_open),
        canvas.text(name, x + 10, y - 6),
    ]


def _shape(kind: str, x: float, y: float, *, is_open: bool) -> str:
    return element(
        "path",
        d=_SHAPES.get(kind, _SHAPES["other"]),
        transform=f"translate({x:.1f} {y:.1f})",
        stroke=VERMILION if is_open else INK,
        stroke_width=1.6,
        fill=GREY if kind in ("load", "breaker") and not is_open else "white",
    )
