"""Places for a layout that came without any: sources on top, and supply flowing downwards."""

from statistics import fmean

import numpy as np
from scipy import optimize

from gridward.engine.substation.drawing import Point
from gridward.engine.substation.network import Network, group_of, members

_SWEEPS = 4
_COLUMN = 1.5
_BAR_MARGIN = 0.45
_BUS_GAP = 1.2


def place(network: Network) -> list[Point]:
    rows, couplers = _rows(network)
    x = {index: _COLUMN * column for column, index in enumerate(rows[0])}
    for _ in range(_SWEEPS):
        for position in range(1, len(rows)):
            _arrange(network, rows[position], rows[position - 1], x)
        for position in reversed(range(len(rows) - 1)):
            _arrange(network, rows[position], rows[position + 1], x)

    places: dict[int, Point] = {}
    top = 0.0
    for position, row in enumerate(rows):
        drops = _bus_drops(network, [index for index in row if index not in couplers], x)
        places |= {index: (x[index], top - drops.get(index, 0)) for index in row}
        top -= 1 + max(drops.values(), default=0)
        if not drops:
            continue
        # Wires from above and below pass stacked bars side by side, so they must not line up.
        above = [x[index] for index in rows[position - 1]]
        below = [index for lower in rows[position + 1 :] for index in lower]
        tapped = [x[index] for index in below if network.links[index] & group_of(row)]
        shift = max(
            (0.0, 0.25, -0.25, 0.5, -0.5, 0.75),
            key=lambda by: min([0.4, *(abs(a - b - by) for a in above for b in tapped)]),
        )
        x |= {index: x[index] + shift for index in below}
        edge = max(x[index] for index in members(network.neighbours(group_of(row))))
        for coupler in (index for index in row if index in couplers):
            first, second = (places[bus][1] for bus in members(network.links[coupler]))
            if first != second:
                edge += 1
                places[coupler] = (edge, max(first, second) - _BUS_GAP / 2)
    return [(round(places[index][0], 3), places[index][1]) for index in range(len(network.parts))]


def _rows(network: Network) -> tuple[list[list[int]], set[int]]:
    """By steps from a source, except that a coupler sits level with the two buses it joins."""
    layers = network.layers(network.sources, blocked=0)
    buses = network.of_kind("bus")
    couplers: set[int] = set()
    for row in range(1, len(layers)):
        for index in members(layers[row] & ~buses):
            links = network.links[index]
            if links.bit_count() == 2 and not links & ~(layers[row - 1] & buses):
                layers[row] ^= 1 << index
                layers[row - 1] |= 1 << index
                couplers.add(index)
    return [list(members(layer)) for layer in layers if layer], couplers


def _arrange(network: Network, row: list[int], guide: list[int], x: dict[int, float]) -> None:
    """Moves each component of a row towards its neighbours in the row above or below."""
    wish = {
        index: fmean(x[other] for other in members(links))
        for index in row
        if (links := network.links[index] & group_of(guide))
    }
    for index in [index for index in row if index not in wish]:
        beside = [wish[other] for other in members(network.links[index]) if other in wish]
        wish[index] = fmean(beside) if beside else x[index]
    row.sort(key=lambda index: round(wish[index], 6))
    # The nearest places to those wished for that keep a column between neighbours.
    offsets = _COLUMN * np.arange(len(row))
    packed = optimize.isotonic_regression(np.array([wish[index] for index in row]) - offsets).x
    x.update(zip(row, (packed + offsets).tolist(), strict=True))


def _bus_drops(network: Network, row: list[int], x: dict[int, float]) -> dict[int, float]:
    """A bus whose bar would run into anything else in its row is drawn lower."""
    spans = {}
    for index in row:
        is_bus = network.parts[index].kind == "bus"
        tapped = members(network.links[index] & ~group_of(row) if is_bus else 0)
        columns = [
            x[index],
            *(x[other] for other in tapped if not _is_coupler(network, other, row)),
        ]
        spans[index] = (min(columns) - _BAR_MARGIN, max(columns) + _BAR_MARGIN)
    drops: dict[int, float] = {}
    for index in reversed(row):
        left, right = spans[index]
        level = [spans[other] for other in row if other != index and other not in drops]
        if network.parts[index].kind == "bus" and any(a < right and left < b for a, b in level):
            drops[index] = _BUS_GAP * (len(drops) + 1)
    return drops


def _is_coupler(network: Network, index: int, row: list[int]) -> bool:
    return network.links[index].bit_count() == 2 and not network.links[index] & ~group_of(row)
