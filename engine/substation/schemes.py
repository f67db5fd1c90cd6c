"""The usual bus schemes, built round the same circuits so that they compare fairly."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import zip_longest
from types import MappingProxyType
from typing import Any

from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.limits import MOST_CIRCUITS
from gridward.engine.substation.components import Component, Figures
from gridward.engine.substation.layout import Layout

BUS_SCHEMES: Mapping[str, str] = MappingProxyType(
    {
        "single": "Single bus",
        "single_with_transfer": "Single bus with transfer bus",
        "main_and_transfer": "Main and transfer bus",
        "double": "Double bus",
        "double_with_transfer": "Double bus with transfer bus",
        "double_bus_double_breaker": "Double bus, double breaker",
        "triple": "Triple bus",
        "ring": "Ring bus",
    }
)

ILLUSTRATIVE_FIGURES: Mapping[str, Figures] = MappingProxyType(
    {
        "line": Figures(
            failures_per_year=0.5,
            active_failures_per_year=0.5,
            repair_hours=8,
            switching_hours=1,
            maintenance_per_year=1,
            maintenance_hours=8,
        ),
        "breaker": Figures(
            failures_per_year=0.02,
            active_failures_per_year=0.01,
            repair_hours=24,
            switching_hours=1,
            maintenance_per_year=0.5,
            maintenance_hours=12,
            stuck_probability=0.05,
        ),
        "bus": Figures(
            failures_per_year=0.005,
            active_failures_per_year=0.005,
            repair_hours=6,
            switching_hours=1,
        ),
        "disconnector": Figures(switching_hours=1),
    }
)
"""Round figures that describe no real equipment. The disconnector never fails."""

_BUS_GAP = 1.4
_MAIN_BUSES = {"double": 2, "double_with_transfer": 2, "double_bus_double_breaker": 2, "triple": 3}


def bus_scheme_layout(
    scheme: str,
    *,
    sources: int = 2,
    loads: int = 2,
    load_mw: float = 10.0,
    line_capacity_mw: float | None = None,
    figures: Mapping[str, Figures] | None = None,
) -> Layout:
    """One of `BUS_SCHEMES`, with a line from each source and `load_mw` at each load point.

    `figures` replaces `ILLUSTRATIVE_FIGURES` for the kinds that it names.
    """
    if scheme not in BUS_SCHEMES:
        raise InputError(f'There is no scheme "{scheme}". Choose from {", ".join(BUS_SCHEMES)}.')
    if min(sources, loads) < 1 or sources + loads > MOST_CIRCUITS:
        raise InputError(
            f"A scheme takes at least one source and one load, and {MOST_CIRCUITS} circuits at "
            f"most, not {sources} and {loads}."
        )
    figures = figures or {}
    if unknown := sorted(set(figures) - set(ILLUSTRATIVE_FIGURES)):
        kinds = ", ".join(ILLUSTRATIVE_FIGURES)
        raise InputError(f"The schemes have no {', '.join(unknown)}. Give figures for {kinds}.")

    yard = _Yard({**ILLUSTRATIVE_FIGURES, **figures}, load_mw, line_capacity_mw)
    incoming = [_Circuit(number, is_source=True) for number in range(1, sources + 1)]
    outgoing = [_Circuit(number, is_source=False) for number in range(1, loads + 1)]
    circuits = [each for pair in zip_longest(incoming, outgoing) for each in pair if each]
    if scheme == "ring":
        _build_ring(yard, circuits)
    else:
        _build_bays(yard, circuits, scheme)

    used = {part.kind for part in yard.parts}
    illustrative = [
        kind
        for kind, default in ILLUSTRATIVE_FIGURES.items()
        if kind in used and figures.get(kind, default) == default
    ]
    warning = Diagnostic(
        "illustrative_figures",
        f"Illustrative figures stand in for: {', '.join(illustrative)}. "
        "Give your own before deciding anything.",
        level=Level.DECISIVE,
        label="stand_in",
    )
    return Layout(
        name=BUS_SCHEMES[scheme],
        components=tuple(yard.parts),
        warnings=(warning,) if illustrative else (),
    )


@dataclass(frozen=True)
class _Circuit:
    number: int
    is_source: bool

    @property
    def tag(self) -> str:
        return f"{'S' if self.is_source else 'F'}{self.number}"


class _Yard:
    def __init__(
        self, figures: Mapping[str, Figures], load_mw: float, line_capacity_mw: float | None
    ) -> None:
        self._figures, self._load_mw, self._line_capacity_mw = figures, load_mw, line_capacity_mw
        self.parts: list[Component] = []

    def add(self, id_: str, kind: str, x: float, y: float, *links: str, **details: Any) -> str:
        figures = self._figures.get(kind, Figures())
        part = Component(id=id_, kind=kind, connects_to=links, figures=figures, x=x, y=y)
        self.parts.append(replace(part, **details))
        return id_

    def add_far_end(self, circuit: _Circuit, near: str, x: float, y: float, step: float) -> None:
        number = circuit.number
        if circuit.is_source:
            rating = self._line_capacity_mw
            line = self.add(f"Line {number}", "line", x, y + step, near, capacity_mw=rating)
            self.add(f"Source {number}", "source", x, y + 2 * step, line)
        else:
            self.add(f"Load {number}", "load", x, y + step, near, load_mw=self._load_mw)

    def add_selectors(
        self, tag: str, buses: list[str], closed: int | None, x: float, y: float, step: float
    ) -> str:
        """A disconnector to each bus, and the junction where they meet."""
        selectors = [
            self.add(
                f"Q{position + 1}-{tag}",
                "disconnector",
                x + position - (len(buses) - 1) / 2,
                y + step,
                bus,
                normally_open=position != closed,
            )
            for position, bus in enumerate(buses)
        ]
        return self.add(f"N-{tag}", "junction", x, y + 1.6 * step, *selectors)


def _build_bays(yard: _Yard, circuits: list[_Circuit], scheme: str) -> None:
    """Sources rise from the buses and feeders hang from them, each in columns of its own."""
    count, has_transfer = _MAIN_BUSES.get(scheme, 1), "transfer" in scheme
    two_breakers = scheme == "double_bus_double_breaker"
    pitch = max(count + has_transfer, 1.5)
    right = pitch * len(circuits)
    buses = [yard.add(f"Bus {n + 1}", "bus", 0, -n * _BUS_GAP) for n in range(count)]
    bottom = -(count - 1 + has_transfer) * _BUS_GAP
    transfer = yard.add("Transfer bus", "bus", pitch, bottom) if has_transfer else ""

    for column, circuit in enumerate(circuits):
        tag, x = circuit.tag, column * pitch
        y, step = (0.0, 1.0) if circuit.is_source else (bottom, -1.0)
        near = buses[0]
        if two_breakers:
            pair = [
                yard.add(f"CB{n + 1}-{tag}", "breaker", x + n - 0.5, y + step, bus)
                for n, bus in enumerate(buses)
            ]
            y += 1.6 * step
            near = yard.add(f"N-{tag}", "junction", x, y, *pair)
        else:
            if count > 1:
                near = yard.add_selectors(tag, buses, (circuit.number - 1) % count, x, y, step)
                y += 1.4 * step
            y += step
            near = yard.add(f"CB-{tag}", "breaker", x, y, near)
        if has_transfer:
            bypass = f"QT-{tag}"
            beside = x + (count + 1) / 2
            switch = {"normally_open": True, "interlock": "transfer"}
            yard.add(bypass, "disconnector", beside, y, transfer, **switch)
            y += 0.6 * step
            near = yard.add(f"J-{tag}", "junction", x, y, near, bypass)
        yard.add_far_end(circuit, near, x, y, step)

    if not two_breakers:
        for n in range(1, count):
            between = (0.5 - n) * _BUS_GAP
            yard.add(
                f"Coupler {n}-{n + 1}", "breaker", -count / 2 - n, between, *buses[n - 1 : n + 1]
            )
    if has_transfer and count == 1:
        kind = "breaker" if scheme == "main_and_transfer" else "disconnector"
        yard.add("Tie", kind, right, bottom / 2, buses[0], transfer, normally_open=True)
    elif has_transfer:
        meeting = yard.add_selectors("Tie", buses, None, right, 0, 1)
        yard.add("Tie", "breaker", right + 1.5, 1, meeting, transfer, normally_open=True)


def _build_ring(yard: _Yard, circuits: list[_Circuit]) -> None:
    """Sources and feeders alternate round a rectangle, with a breaker between neighbours."""
    count = len(circuits)
    upper = (count + 1) // 2
    places = [(3.0 * n, 1.0) for n in range(upper)]
    places += [(3.0 * (upper - 1 - n), -1.0) for n in range(count - upper)]
    for n, (circuit, (x, y)) in enumerate(zip(circuits, places, strict=True)):
        bus = yard.add(f"Bus {n + 1}", "bus", x, y)
        yard.add_far_end(circuit, bus, x, y, y)
        following = (n + 1) % count
        next_x, next_y = places[following]
        place = ((x + next_x) / 2, y) if next_y == y else (x + 0.8 if following else -0.8, 0.0)
        yard.add(f"CB{n + 1}", "breaker", *place, bus, f"Bus {following + 1}")
