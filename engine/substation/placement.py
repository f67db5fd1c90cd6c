"""Places for a layout that came without any: sources on top, and supply flowing downwards."""

from itertools import pairwise
from statistics import fmean

import numpy as np
from scipy import optimize

from gridward.engine.substation.network import Network, members

Point = tuple[float, float]

_SWEEPS = 12
_COLUMN = 1.5
_BUS_STAGGER = 0.45


def place(network: Network) -> list[Point]:
    row_of = _rows(network)
    x = _first_guess(network)
    rows = [[i for i in x if row_of[i] == row] for row in sorted(set(row_of.values()))]
    for sweep in range(_SWEEPS):
        for row in rows if sweep % 2 else rows[::-1]:
            wish = {
                i: fmean([x[i], *(x[other] for other in members(network.links[i]))]) for i in row
            }
            row.sort(key=wish.__getitem__)
            # The nearest places to those wished for that keep a column between neighbours.
            offsets = _COLUMN * np.arange(len(row))
            packed = optimize.isotonic_regression(np.array([wish[i] for i in row]) - offsets).x
            x |= dict(zip(row, (packed + offsets).tolist(), strict=True))
    _straighten(network, rows, x)

    places, y = {}, 0.0
    for row in rows:
        drop = _bus_drops(network, row, x)
        places |= {index: (round(x[index], 3), y - drop.get(index, 0)) for index in row}
        y -= 1 + max(drop.values(), default=0)
    return [places[index] for index in range(len(network.parts))]


def _rows(network: Network) -> dict[int, int]:
    """Steps from a source, except that a coupler sits level with the two buses that it joins."""
    layers = network.layers(network.sources, blocked=0)
    row_of = {index: row for row, layer in enumerate(layers) for index in members(layer)}
    buses = network.of_kind("bus")
    for row, layer in enumerate(layers[1:], start=1):
        for index in members(layer):
            links = network.links[index]
            if links.bit_count() == 2 and not links & ~(layers[row - 1] & buses):
                row_of[index] = row - 1
    return row_of


def _first_guess(network: Network) -> dict[int, float]:
    """Depth-first order, which keeps each branch together."""
    x: dict[int, float] = {}
    waiting = list(members(network.sources))[::-1]
    while waiting:
        index = waiting.pop()
        if index not in x:
            x[index] = float(len(x))
            waiting += list(members(network.links[index]))[::-1]
    return x


def _straighten(network: Network, rows: list[list[int]], x: dict[int, float]) -> None:
    """Lines each component up under the only one that feeds it, where there is room."""
    for above, row in pairwise(rows):
        for index in row:
            feeders = [other for other in above if network.links[index] >> other & 1]
            if len(feeders) == 1 and network.parts[feeders[0]].kind != "bus":
                column = x[feeders[0]]
                if all(abs(x[other] - column) >= 1 for other in row if other != index):
                    x[index] = column


def _bus_drops(network: Network, row: list[int], x: dict[int, float]) -> dict[int, float]:
    """Buses of one row whose bars would run into anything else in it are drawn lower."""
    drops: dict[int, float] = {}
    spans = {}
    for index in row:
        tapped = [x[other] for other in members(network.links[index]) if other not in row]
        columns = [x[index], *(tapped if network.parts[index].kind == "bus" else [])]
        spans[index] = (min(columns) - 0.45, max(columns) + 0.45)
    for index in row:
        left, right = spans[index]
        level = [other for other in row if other != index and other not in drops]
        if network.parts[index].kind == "bus" and any(
            spans[other][0] < right and left < spans[other][1] for other in level
        ):
            drops[index] = _BUS_STAGGER * (len(drops) + 1)
    return drops
