import math
from dataclasses import replace
from itertools import combinations, pairwise

import pytest

from gridward.engine import substation as sub
from gridward.engine.errors import InputError
from tests.engine.substation.layouts import total_loss
from tests.engine.substation.test_predictive import random_layout


def lone_failures(scheme):
    events = total_loss(sub.bus_scheme_layout(scheme)).events
    return {event.components[0]: event.duration_hours for event in events if event.category == "A"}


@pytest.mark.parametrize(
    ("scheme", "hours"),
    [
        ("single", {"Bus 1": 6, "CB-F1": 24}),
        ("single_with_transfer", {"Bus 1": 6, "CB-F1": 1}),
        ("main_and_transfer", {"Bus 1": 6, "CB-F1": 1}),
        ("double", {"Bus 1": 1, "CB-F1": 24}),
        ("double_with_transfer", {"Bus 1": 1, "CB-F1": 1}),
        ("double_bus_double_breaker", {}),
        ("triple", {"Bus 1": 1, "CB-F1": 24}),
        ("ring", {"Bus 2": 6}),
    ],
)
def test_each_scheme_has_its_known_weak_points(scheme, hours):
    assert lone_failures(scheme) == hours


def test_a_transfer_bus_spares_the_planned_outage():
    single, transfer = (
        sub.evaluate_layout(sub.bus_scheme_layout(s)) for s in ("single", "main_and_transfer")
    )
    assert single.load_points[0].planned_outage_hours_per_year == 6
    assert transfer.load_points[0].planned_outage_hours_per_year == 0
    assert "not in the indices" in single.warnings[-1]


def test_default_figures_stay_labelled_until_replaced():
    own = {
        kind: replace(each, switching_hours=2) for kind, each in sub.ILLUSTRATIVE_FIGURES.items()
    }
    assert sub.bus_scheme_layout("double", figures=own).warnings == ()
    partly = sub.bus_scheme_layout("ring", figures={"line": own["line"]})
    assert (
        "Illustrative figures stand in for: breaker, bus."
        in sub.evaluate_layout(partly).warnings[0]
    )


@pytest.mark.parametrize(
    "options",
    [{"scheme": "star"}, {"loads": 0}, {"figures": {"pylon": sub.Figures()}}, {"load_mw": -1}],
)
def test_bad_requests_are_refused(options):
    with pytest.raises(InputError):
        sub.bus_scheme_layout(**{"scheme": "ring", **options})


def distance_to_wire(symbol, wire):
    point = complex(symbol.x, symbol.y)
    distances = []
    for start, end in pairwise(complex(*corner) for corner in wire.points):
        along = min(max(((point - start) / (end - start)).real, 0), 1)
        distances.append(abs(start + along * (end - start) - point))
    return min(distances)


def check_nothing_overlaps(layout):
    diagram = sub.single_line_diagram(layout)
    for first, second in combinations(diagram.symbols, 2):
        gap = max(first.x - second.x_end, second.x - first.x_end, 0)
        assert math.hypot(gap, first.y - second.y) > 0.15, (first.id, second.id)
    links = {
        frozenset((part.id, other)) for part in layout.components for other in part.connects_to
    }
    assert sorted(map(sorted, links)) == sorted(sorted(wire.ends) for wire in diagram.wires)
    return diagram


@pytest.mark.parametrize("scheme", sub.BUS_SCHEMES)
@pytest.mark.parametrize(("sources", "loads"), [(1, 1), (2, 1), (2, 2), (3, 4)])
@pytest.mark.parametrize("automatic", [False, True])
def test_drawings_are_unambiguous(scheme, sources, loads, automatic):
    layout = sub.bus_scheme_layout(scheme, sources=sources, loads=loads)
    assert [part.load_mw for part in layout.components if part.kind == "load"] == [10] * loads
    if automatic:
        layout = replace(layout, components=tuple(replace(p, x=None) for p in layout.components))
    diagram = check_nothing_overlaps(layout)
    for wire in diagram.wires:
        for symbol in diagram.symbols:
            if symbol.kind != "bus" and symbol.id not in wire.ends:
                assert distance_to_wire(symbol, wire) > 0.15, (symbol.id, wire.ends)


@pytest.mark.parametrize("seed", range(20))
def test_any_layout_gets_places(seed):
    layout = random_layout(seed, size=12)
    parts = [replace(p, kind="bus") if p.kind == "line" else p for p in layout.components]
    diagram = check_nothing_overlaps(replace(layout, components=tuple(parts)))
    assert max(diagram.symbols, key=lambda symbol: symbol.y).kind == "source"
