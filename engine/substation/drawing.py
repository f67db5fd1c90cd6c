"""The parts of a single-line diagram, with y upwards and neighbours about 1 apart."""

from dataclasses import dataclass

Point = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Symbol:
    id: str
    kind: str
    x: float
    y: float
    x_end: float
    """A bus is a bar from `x` to `x_end`; for anything else the two are equal."""
    normally_open: bool


@dataclass(frozen=True, kw_only=True)
class Wire:
    ends: tuple[str, str]
    points: tuple[Point, ...]


@dataclass(frozen=True, kw_only=True)
class Diagram:
    symbols: tuple[Symbol, ...]
    wires: tuple[Wire, ...]
    taps: tuple[Point, ...]
    """Where wires join buses. Draw a dot at each: a crossing without one is no connection."""
