"""Shifts symbols until nothing in a drawing seems to join what it does not."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from gridward.engine.substation.drawing import Diagram, Point

_CLEARANCE = 0.2
_STEPS = [(0.3, 0.0), (0.6, 0.0), (0.0, 0.45), (0.9, 0.0), (1.5, 0.0), (2.5, 0.0), (4.0, 0.0)]
_SHIFTS = [(sign * across, sign * up) for across, up in _STEPS for sign in (1, -1)]
_MOST_DRAWINGS = 400


def cleared(places: list[Point], draw: Callable[[list[Point]], Diagram]) -> Diagram:
    """The clearest drawing found by moving one culprit at a time."""
    best = draw(places)
    clashes, culprits = _clashes(best)
    untried = [(index, shift) for shift in _SHIFTS for index in culprits]
    for _ in range(_MOST_DRAWINGS):
        if not untried:
            break
        index, (across, up) = untried.pop(0)
        moved, (x, y) = list(places), places[index]
        moved[index] = (round(x + across, 3), y + up)
        trial = draw(moved)
        remaining, culprits = _clashes(trial)
        if remaining < clashes:
            places, best, clashes = moved, trial, remaining
            untried = [(index, shift) for shift in _SHIFTS for index in culprits]
    return best


def _clashes(diagram: Diagram) -> tuple[int, list[int]]:
    """How many symbols and taps touch something foreign, and whose move could help."""
    index = {symbol.id: number for number, symbol in enumerate(diagram.symbols)}
    buses = {index[symbol.id] for symbol in diagram.symbols if symbol.kind == "bus"}
    # A stroke is a symbol, a bar or a length of wire; a mark is a symbol, a bar's end or a tap.
    strokes = [((s.x, s.y), (s.x_end, s.y), index[s.id], index[s.id]) for s in diagram.symbols]
    marks = [(at, own, own) for start, end, own, _ in strokes for at in sorted({start, end})]
    for wire in diagram.wires:
        first, second = (index[id_] for id_ in wire.ends)
        strokes += [(start, end, first, second) for start, end in pairwise(wire.points)]
        if first in buses:
            marks.append((wire.points[0], first, second))

    start = np.array([complex(*stroke[0]) for stroke in strokes])
    end = np.array([complex(*stroke[1]) for stroke in strokes])
    offset = np.array([[complex(*mark[0])] for mark in marks]) - start
    along = np.clip((offset / np.where(end == start, 1, end - start)).real, 0, 1)
    stroke_owners = np.array([stroke[2:] for stroke in strokes])
    mark_owners = np.array([mark[1:] for mark in marks])
    foreign = (mark_owners[:, :1] != stroke_owners[:, 0]) & (
        mark_owners[:, :1] != stroke_owners[:, 1]
    )
    mark, stroke = np.nonzero(foreign & (np.abs(offset - along * (end - start)) < _CLEARANCE))
    return len(mark), np.union1d(mark_owners[mark], stroke_owners[stroke]).tolist()
