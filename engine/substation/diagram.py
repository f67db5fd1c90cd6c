"""Coordinates for a layout's single-line diagram."""

from gridward.engine.substation.clearance import cleared
from gridward.engine.substation.drawing import Diagram, Point, Symbol, Wire
from gridward.engine.substation.layout import Layout
from gridward.engine.substation.network import Network, members
from gridward.engine.substation.placement import place

_BAR_OVERHANG = 0.35


def single_line_diagram(layout: Layout) -> Diagram:
    """Uses the components' own places if all have one, and otherwise works places out."""
    network, parts = Network(layout.components), layout.components
    given = [(part.x, part.y) for part in parts if part.x is not None and part.y is not None]
    if len(given) == len(parts):
        return _draw(network, given, square=True)
    return cleared(place(network), lambda places: _draw(network, places, square=False))


def _draw(network: Network, places: list[Point], *, square: bool) -> Diagram:
    symbols = []
    for index, (part, (x, y)) in enumerate(zip(network.parts, places, strict=True)):
        left = right = x
        if part.kind == "bus":
            spots = [places[other] for other in members(network.links[index])]
            columns = [x, *(spot_x for spot_x, spot_y in spots if spot_y != y)]
            left, right = min(columns) - _BAR_OVERHANG, max(columns) + _BAR_OVERHANG
        symbols.append(
            Symbol(
                id=part.id,
                kind=part.kind,
                x=left,
                y=y,
                x_end=right,
                normally_open=part.normally_open,
            )
        )

    wires: list[Wire] = []
    taps: list[Point] = []
    for index, links in enumerate(network.links):
        for other in members(links >> index << index):
            start, end = sorted(
                (symbols[index], symbols[other]),
                key=lambda symbol: (symbol.kind != "bus", symbol.kind != "junction"),
            )
            points = _route(start, end, square=square)
            wires.append(Wire(ends=(start.id, end.id), points=points))
            taps += [at for at, on in ((points[0], start), (points[-1], end)) if on.kind == "bus"]
    return Diagram(symbols=tuple(symbols), wires=tuple(wires), taps=tuple(taps))


def _route(start: Symbol, end: Symbol, *, square: bool) -> tuple[Point, ...]:
    """Square corners suit places that were chosen; elsewhere they could run into each other."""
    if start.kind == "bus":
        leaves = min(max((end.x + end.x_end) / 2, start.x), start.x_end)
        return (leaves, start.y), (min(max(leaves, end.x), end.x_end), end.y)
    if square and start.x != end.x and start.y != end.y:
        return (start.x, start.y), (end.x, start.y), (end.x, end.y)
    return (start.x, start.y), (end.x, end.y)
