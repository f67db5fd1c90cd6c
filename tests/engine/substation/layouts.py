"""Small layouts, and an exact Markov solution that shares no code with the engine."""

from itertools import product

import numpy as np

from gridward.engine.substation import Component, Figures, Layout, evaluate_layout


def part(id_, kind, *links, figures=None, **details):
    return Component(id=id_, kind=kind, connects_to=links, figures=figures or Figures(), **details)


def passive(rate, hours, **more):
    return Figures(failures_per_year=rate, active_failures_per_year=0, repair_hours=hours, **more)


def parallel(*figures, common_modes=(), **details):
    """Units U1, U2... side by side between a source and a 10 MW load."""
    units = [
        part(f"U{number}", "transformer", "S", "P", figures=each, **details)
        for number, each in enumerate(figures, start=1)
    ]
    parts = (part("S", "source"), part("P", "load", load_mw=10), *units)
    return Layout(name="parallel", components=parts, common_modes=common_modes)


def total_loss(layout, **options):
    return evaluate_layout(layout, **options).load_points[0].total_loss


def spread(layout, start, may_enter, may_leave=lambda id_: True):
    links = {each.id: set(each.connects_to) for each in layout.components}
    for each in layout.components:
        for other in each.connects_to:
            links[other].add(each.id)
    found, waiting = set(start), list(start)
    while waiting:
        for other in links[waiting.pop()] - found:
            if may_enter(other):
                found.add(other)
                if may_leave(other):
                    waiting.append(other)
    return found


def is_supplied(layout, load, out, faulted=()):
    kind = {each.id: each.kind for each in layout.components}
    dead = set(out) | spread(
        layout,
        faulted,
        lambda id_: kind[id_] != "source" and id_ not in out,
        lambda id_: kind[id_] != "breaker",
    )
    sources = [id_ for id_ in kind if kind[id_] == "source"]
    return load in spread(layout, sources, lambda id_: id_ not in dead)


def markov_indices(layout, load):
    """Interruptions and hours a year, with each component up (0), faulted (1) or in repair (2)."""
    parts = [each for each in layout.components if each.figures.failures_per_year]
    chances, moves = [], []
    for figures in (each.figures for each in parts):
        active, isolating = figures.active_per_year, 8760 / (figures.switching_hours or 1)
        total, repairing = figures.failures_per_year, 8760 / figures.repair_hours
        weights = np.array([1, active / isolating, total / repairing])
        chances.append(weights / weights.sum())
        moves.append([{1: active, 2: total - active}, {2: isolating}, {0: repairing}])

    def named(state, wanted):
        return [each.id for each, own in zip(parts, state, strict=True) if own == wanted]

    supplied = {
        state: is_supplied(layout, load, named(state, 2), named(state, 1))
        for state in product(range(3), repeat=len(parts))
    }
    frequency = down = 0.0
    for state, is_up in supplied.items():
        chance = np.prod([chances[index][own] for index, own in enumerate(state)])
        down += chance * (not is_up)
        for index, own in enumerate(state if is_up else ()):
            for target, rate in moves[index][own].items():
                if not supplied[(*state[:index], target, *state[index + 1 :])]:
                    frequency += chance * rate
    return frequency, down * 8760
