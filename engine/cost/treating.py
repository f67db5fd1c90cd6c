"""What work does to the towers of a line."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Bools
from gridward.engine.cost.inputs import Strategy
from gridward.engine.line import Line, Role
from gridward.engine.line.towers import ROLES


class Strengthening(NamedTuple):
    """Brings towers to a condition, multiplies their median, or both."""

    condition: str | None = None
    strength_factor: float = 1.0
    applies_to: frozenset[str] | None = None
    """The present conditions that it suits; None for all."""

    @classmethod
    def of(cls, strategy: Strategy, role: Role) -> "Strengthening | None":
        if role == "anchor":
            work = strategy.anchor_condition, strategy.anchor_strength_factor
        else:
            work = strategy.suspension_condition, strategy.suspension_strength_factor
        return cls(*work, strategy.applies_to) if work[0] or work[1] != 1 else None

    def changes(self, line: Line) -> Bools:
        """By tower, whatever its role."""
        return suited(line, self.applies_to) & (self._is_other(line) | (self.strength_factor != 1))

    def applied(self, line: Line, towers: Bools) -> Line:
        """One that is in the condition already is not replaced, and keeps its calibration."""
        if self.condition:
            is_new = towers & self._is_other(line)
            line = line.with_new_towers([self.condition if new else None for new in is_new])
        factor = np.where(towers, self.strength_factor, 1)
        return replace(line, strength_factor=line.strength_factor * factor)

    def _is_other(self, line: Line) -> Bools:
        """A tower that has lost steel is no longer in the condition whose curves it has."""
        is_other: Bools = np.array(line.conditions) != (self.condition or "")
        return is_other | (line.strength_kept < 1)


class Works(NamedTuple):
    """By tower."""

    strengthened: Bools
    anti_cascade: Bools


def suited(line: Line, conditions: frozenset[str] | None) -> Bools:
    return np.isin(line.conditions, sorted(line.conditions if conditions is None else conditions))


def anti_cascade_places(line: Line, every: int) -> Bools:
    """The fewest, evenly spread, that leave no more than so many suspension towers in a row."""
    places = np.zeros(len(line), bool)
    for first, last in pairwise(np.flatnonzero(line.is_anchor).tolist()):
        parts = (last - first - 1) // (every + 1) + 1
        places[first + np.arange(1, parts) * (last - first) // parts] = True
    return places


def with_anti_cascade_towers(line: Line, towers: Bools) -> Line:
    """Each becomes an anchor in the condition that it has, which no neighbour pulls down."""
    return replace(line, stops_cascade=line.stops_cascade | towers) if towers.any() else line


def works_of(line: Line, strategy: Strategy) -> Works:
    strengthened, stops = np.zeros((2, len(line)), bool)
    for is_anchor, role in enumerate(ROLES):
        if work := Strengthening.of(strategy, role):
            strengthened |= work.changes(line) & (line.is_anchor == is_anchor)
    if every := strategy.anti_cascade_every:
        stops = anti_cascade_places(line, every) & suited(line, strategy.applies_to)
    return Works(strengthened, stops)


def work_price(line: Line, strategy: Strategy) -> float:
    strengthened, stops = works_of(line, strategy)
    return float(
        (strengthened & line.is_anchor).sum() * strategy.anchor_work_price
        + (strengthened & ~line.is_anchor).sum() * strategy.suspension_work_price
        + stops.sum() * strategy.anti_cascade_price
    )


def towers_treated(line: Line, strategy: Strategy) -> int:
    return int(np.logical_or(*works_of(line, strategy)).sum())


def apply_strategy(line: Line, strategy: Strategy) -> Line:
    """The line once the work is done."""
    strengthened, stops = works_of(line, strategy)
    for is_anchor, role in enumerate(ROLES):
        if work := Strengthening.of(strategy, role):
            line = work.applied(line, strengthened & (line.is_anchor == is_anchor))
    return with_anti_cascade_towers(line, stops)
