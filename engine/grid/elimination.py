"""An order in which to eliminate a network's buses, and the fill that it makes.

It is found once, with every branch closed, and so serves every set of outages.
"""

import heapq
from itertools import combinations
from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.grid.network import Network


class Elimination(NamedTuple):
    """The pattern of the factor L in B = L D L'. Its entries run bus by bus, in `order`."""

    order: Ints
    first_entry: Ints
    """By place in the order, and one more for the end."""
    neighbour: Ints
    """By entry: the later bus that it joins."""
    fill_entry: Ints
    """For each pair of a bus's entries in turn, the entry that joins their neighbours."""
    branch_entry: Ints
    """By branch; -1 for one that joins a bus to itself."""


class Factorised(NamedTuple):
    """One state of the network: its branches, their factors, and a balanced dispatch by bus."""

    from_bus: Ints
    to_bus: Ints
    susceptance: Floats
    """In MW a radian; 0 while the branch is open."""
    shift_radians: Floats
    rating_mw: Floats
    order: Ints
    first_entry: Ints
    neighbour: Ints
    pivots: Floats
    entries: Floats
    island: Ints
    """Named by its first bus."""
    supply_mw: Floats
    output_mw: Floats


def elimination(network: Network) -> Elimination:
    """By minimum degree."""
    ends = list(
        zip(network.branches.from_bus.tolist(), network.branches.to_bus.tolist(), strict=True)
    )
    joined: dict[int, set[int]] = {bus: set() for bus in range(len(network.buses))}
    for a, b in ends:
        if a != b:
            joined[a].add(b)
            joined[b].add(a)
    waiting = sorted((len(others), bus) for bus, others in joined.items())
    later: dict[int, list[int]] = {}
    while waiting:
        degree, bus = heapq.heappop(waiting)
        if bus in later or degree != len(joined[bus]):
            continue
        later[bus] = sorted(joined[bus])
        for other in later[bus]:
            joined[other] |= joined[bus]
            joined[other] -= {bus, other}
            heapq.heappush(waiting, (len(joined[other]), other))
    pairs = [(bus, other) for bus, others in later.items() for other in others]
    entry = {pair: n for n, (a, b) in enumerate(pairs) for pair in ((a, b), (b, a))}
    columns = (
        list(later),
        np.cumsum([0, *map(len, later.values())]),
        [other for _, other in pairs],
        [entry[pair] for others in later.values() for pair in combinations(others, 2)],
        [entry.get(pair, -1) for pair in ends],
    )
    return Elimination(*(np.array(column, dtype=np.int64) for column in columns))
