"""Joining the pieces of each line into one course."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.geodesy import spans_m
from gridward.engine.wording import listed
from gridward.etl.formats.towers.network import Item, Network
from gridward.etl.geography.routes import chained


@dataclass(frozen=True, kw_only=True)
class Corner:
    name: str
    """Its node's id, or else its place."""
    piece: Item


@dataclass(frozen=True, kw_only=True, eq=False)
class Course:
    line_id: str
    named: str
    """The id that the file gives. A line with branches becomes several courses."""
    pieces: list[Item]
    places: Floats
    corners: list[Corner]

    @property
    def is_osm(self) -> bool:
        return all(piece.feature.osm_id for piece in self.pieces)

    def row(self) -> dict[str, Any]:
        """Its row in `lines`. Of pieces that disagree the first counts, and the highest voltage."""
        row: dict[str, Any] = {"length_km": round(float(spans_m(self.places).sum()) / 1000, 6)}
        for piece in reversed(self.pieces):
            row |= {name: value for name, value in piece.values.items() if value is not None}
        if voltages := [kv for piece in self.pieces if (kv := piece.values.get("voltage_kv"))]:
            row["voltage_kv"] = max(voltages)
        return row | {"line_id": self.line_id}


def place_name(place: Sequence[float] | Floats) -> str:
    """
    >>> place_name([38.1234567, -0.00000001])
    '38.123457,0.000000'
    """
    return f"{place[0]:z.6f},{place[1]:z.6f}"


def courses_of(network: Network) -> list[Course]:
    by_line, unnamed = defaultdict(list), []
    for route in network.routes:
        feature = route.feature
        name = route.values.get("line_id") or feature.osm_id or route.values.get("name")
        if not name:
            unnamed.append(name := f"{PurePath(route.source).stem}-{feature.number}")
        by_line[name].append(route)
    joined = {name: _joined(name, pieces) for name, pieces in by_line.items()}
    courses = [course for found in joined.values() for course in found]
    findings = network.findings
    if unnamed:
        findings.warnings.append(
            Diagnostic(
                "lines_without_ids",
                "Lines without an id are named by their place in the file: "
                f"{listed(unnamed, most=3)}.",
                fix="Give lasting ids with {columns=line_id=ATTRIBUTE}.",
            )
        )
    if split := [name for name, found in joined.items() if len(found) > 1]:
        findings.warnings.append(
            f"Lines that branch or have gaps are stored in pieces, as NAME, NAME (2) and so on: "
            f"{listed(split)}."
        )
    ends = Counter(name for c in courses for name in {c.corners[0].name, c.corners[-1].name})
    if meetings := sum(count == 2 for count in ends.values()):
        findings.notes.append(
            Diagnostic(
                "lines_meet",
                f"Places where one line ends and another begins: {meetings:,}.",
                fix="They stay two lines, unless {columns=line_id=ATTRIBUTE} or "
                "{codes=line_id:THEIRS=OURS} gives them one id.",
            )
        )
    return courses


def _joined(name: str, routes: Sequence[Item]) -> list[Course]:
    pieces = [
        (route, part, route.feature.node_ids or [place_name(place) for place in part.tolist()])
        for route in routes
        for part in route.feature.parts
    ]
    # Sorted, so that neither a line's direction nor its branches' names depend on the file's order.
    pieces.sort(key=lambda piece: (-len(piece[2]), piece[2]))
    courses = []
    for number, links in enumerate(chained([(names[0], names[-1]) for *_, names in pieces]), 1):
        places, corners = [], list[Corner]()
        for index, is_reversed in links:
            route, part, names = pieces[index]
            first, step = bool(corners), -1 if is_reversed else 1
            places.append(part[::step][first:])
            corners += [Corner(name=corner, piece=route) for corner in names[::step][first:]]
        courses.append(
            Course(
                line_id=name if number == 1 else f"{name} ({number})",
                named=name,
                pieces=[pieces[index][0] for index, _ in links],
                places=np.concatenate(places),
                corners=corners,
            )
        )
    return courses
