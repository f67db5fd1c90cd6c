"""The order of a line's towers, from their coordinates alone."""

import re
from collections.abc import Sequence

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.geodesy import in_space_m, spans_m

MOST_TOWERS = 20_000
"""The work grows with the square. The longest real lines have a quarter of this."""
_DETOUR = 1.1


def order_along(tower_ids: Sequence[str], places: Floats) -> list[int] | None:
    """Indices from one end to the other; None if the towers do not stand in one row.

    They do if the shortest wire that links them all has no branch. Failing that, the order of
    their ids serves if it is hardly longer than that wire, as round a sharp corner.

    >>> order_along(["T10", "T2", "T7"], np.array([[0, 0.02], [0, 0.0], [0, 0.01]]))
    [1, 2, 0]
    """
    if len(places) > MOST_TOWERS or not np.isfinite(places).all():
        return None
    if len(np.unique(places, axis=0)) < len(places):
        return None
    by_id = sorted(range(len(places)), key=lambda index: _naturally(tower_ids[index]))
    links, wire_m = _shortest_wire(in_space_m(places[by_id]))
    if max(map(len, links)) > 2:
        return by_id if spans_m(places[by_id]).sum() <= _DETOUR * wire_m else None
    path = [next(index for index, linked in enumerate(links) if len(linked) < 2)]
    while len(path) < len(links):
        path.append(next(index for index in links[path[-1]] if index not in path[-2:]))
    return [by_id[index] for index in path]


def filled(positions: Sequence[float | None]) -> list[float] | None:
    """Positions for towers in this order, keeping those known. None if those disagree with it.

    >>> filled([None, 7, None, 5]), filled([None, None]), filled([1, 3, None, 2])
    ([8.0, 7.0, 6.0, 5.0], [1.0, 2.0], None)
    """
    known = [(place, value) for place, value in enumerate(positions) if value is not None]
    places, values = np.array(known or [(0, 1)], float).T
    steps = set(np.sign(np.diff(values)).tolist()) or {1.0}
    if steps not in ({1}, {-1}):
        return None
    every = np.arange(len(positions))
    beyond = every - every.clip(places[0], places[-1])
    found: list[float] = (np.interp(every, places, values) + steps.pop() * beyond).tolist()
    return found


def _naturally(text: str) -> tuple[list[str], str]:
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", text)], text


def _shortest_wire(points: Floats) -> tuple[list[list[int]], float]:
    """Prim's minimum spanning tree: each point's neighbours in it, and its length."""
    links: list[list[int]] = [[] for _ in points]
    gap_m, nearest = np.full(len(points), np.inf), np.zeros(len(points), np.int64)
    is_out, last, wire_m = np.ones(len(points), bool), 0, 0.0
    for _ in range(len(points) - 1):
        is_out[last], gap_m[last] = False, np.inf
        away_m = np.linalg.norm(points - points[last], axis=1)
        closer = is_out & (away_m < gap_m)
        gap_m[closer], nearest[closer] = away_m[closer], last
        last = int(gap_m.argmin())
        links[last].append(int(nearest[last]))
        links[nearest[last]].append(last)
        wire_m += gap_m[last]
    return links, wire_m
