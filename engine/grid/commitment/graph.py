"""The worst case as a longest path through the states of the network, hour by hour.

Only ramps tie the hours of a dispatch together. Give each slow unit a band for each hour, so narrow
that no move from one band to the next breaks its ramp, and the hours come apart: the sum of their
costs then bounds every sequence from above. Bands laid round one sequence's dispatch make that
bound exact for it. So the search takes the sequence whose least bound is highest, prices it, lays
bands round it, and ends when no bound is above the dearest price.
"""

import heapq
from array import array
from dataclasses import dataclass
from itertools import count, islice
from math import inf
from typing import Self

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.grid.commitment.failures import UncertaintySet
from gridward.engine.grid.commitment.worst import Subproblem
from gridward.engine.grid.solving import SolveClock

MOST_STATES = 250_000
_MOST_STEPS = 8_000_000
_MOST_PATHS = 3_000_000


@dataclass(frozen=True, eq=False)
class StateGraph:
    """A node is a state in an hour. Node 0 stands before the first hour."""

    states: list[int]
    layers: list[slice]
    """The nodes before the first hour, then those of each hour."""
    first_step: Ints
    """Where each node's steps start in `target`."""
    target: Ints

    @classmethod
    def of(cls, plausible: UncertaintySet, clock: SolveClock) -> Self | None:
        """None if there are too many states, or no time to list them."""
        states, layers, first_step = [0], [slice(0, 1)], [0]
        target = array("q")
        for hour in range(plausible.hours):
            nodes: dict[int, int] = {}
            for state in states[layers[-1]]:
                steps = islice(plausible.steps(hour, state), MOST_STATES)
                target.extend(nodes.setdefault(step, len(states) + len(nodes)) for step in steps)
                first_step.append(len(target))
                # No state ever goes away, so every later hour has at least as many.
                least = len(states) + len(nodes) * (plausible.hours - hour)
                if least > MOST_STATES or len(target) > _MOST_STEPS or clock.stopped():
                    return None
            layers.append(slice(len(states), len(states) + len(nodes)))
            states += nodes
        return cls(states, layers, np.array(first_step), np.array(target))

    def following(self, node: int) -> Ints:
        return self.target[self.first_step[node] : self.first_step[node + 1]]

    def longest_from(self, cost: Floats) -> Floats:
        """From each node to the day's end, with the node's own cost."""
        longest = cost.copy()
        for layer in reversed(self.layers[:-1]):
            firsts = self.first_step[layer.start : layer.stop + 1]
            ahead = longest[self.target[firsts[0] : firsts[-1]]]
            longest[layer] += np.maximum.reduceat(ahead, firsts[:-1] - firsts[0])
        return longest

    def longest_to(self, cost: Floats) -> Floats:
        """From the day's start to each node, without the node's own cost."""
        longest: Floats = np.r_[0.0, np.full(len(cost) - 1, -inf)]
        for layer in self.layers[:-1]:
            firsts = self.first_step[layer.start : layer.stop + 1]
            behind = np.repeat((longest + cost)[layer], np.diff(firsts))
            np.maximum.at(longest, self.target[firsts[0] : firsts[-1]], behind)
        return longest


def search_graph(
    graph: StateGraph, subproblem: Subproblem, clock: SolveClock, *, tolerance: float
) -> None:
    """Until the bound is within `tolerance` of the dearest sequence, or the work must end."""
    worst, order = subproblem.worst, count()
    alive = np.ones(len(graph.states), dtype=bool)
    costs, ahead = np.empty((0, len(alive))), np.empty((0, len(alive)))
    # Each entry has a path's bound, a tie-break that prefers the newest, and the path.
    paths: list[tuple[float, int, tuple[int, ...]]] = [(-worst.bound, 0, (0,))]
    dropped, outages = -inf, worst.outages
    # A sequence that is priced leaves the heap, and `worst.cost` then stands for it.
    while True:
        output_mw = subproblem.price(outages).output_mw
        if (cost := _banded(graph, subproblem, output_mw, alive, clock)) is None:
            break
        costs = np.vstack([costs, cost])
        ahead = np.array([graph.longest_from(own) for own in costs])
        through = (ahead + [graph.longest_to(own) for own in costs]).min(axis=0)
        floor = worst.cost + tolerance
        dropped = max(dropped, through[alive & (through <= floor)].max(initial=-inf))
        alive &= through > floor
        costs[:, ~alive] = ahead[:, ~alive] = -inf

        while paths and -paths[0][0] > floor and len(paths) < _MOST_PATHS and not clock.stopped():
            known, _, path = heapq.heappop(paths)
            so_far = costs[:, path].sum(axis=1)
            if len(path) < len(graph.layers):
                nodes = graph.following(path[-1])
                bounds = np.minimum((so_far[:, None] + ahead[:, nodes]).min(axis=0), -known)
                for node, bound in zip(nodes.tolist(), bounds.round(6).tolist(), strict=True):
                    if bound > floor:
                        heapq.heappush(paths, (-bound, -next(order), (*path, node)))
                    else:
                        dropped = max(dropped, bound)
            elif (bound := round(so_far.min(), 6)) < -known:
                heapq.heappush(paths, (-bound, -next(order), path))
            else:
                outages = tuple(graph.states[node] for node in path[1:])
                break
        else:
            break
    subproblem.prove(max(dropped, worst.cost, -paths[0][0] if paths else -inf))


def _banded(
    graph: StateGraph, subproblem: Subproblem, output_mw: Floats, alive: Bools, clock: SolveClock
) -> Floats | None:
    """Each live node's cost within bands round a dispatch, or None if the work must end."""
    low_mw, high_mw = bands_mw(subproblem, output_mw)
    cost: Floats = np.r_[0.0, np.full(len(alive) - 1, -inf)]
    for hour, layer in enumerate(graph.layers[1:]):
        subproblem.hourly.choose(hour, low_mw[hour], high_mw[hour])
        for node in (layer.start + np.flatnonzero(alive[layer])).tolist():
            if clock.stopped():
                return None
            cost[node] = subproblem.hourly.cost(graph.states[node])
    return cost


def bands_mw(subproblem: Subproblem, output_mw: Floats) -> tuple[Floats, Floats]:
    """Ranges round a dispatch, within which any outputs keep to the ramps."""
    plant, on = subproblem.day.plant, subproblem.worst.on
    output_mw = np.clip(output_mw, subproblem.low_mw, subproblem.high_mw)
    below, above = output_mw - subproblem.low_mw, subproblem.high_mw - output_mw
    rise, is_tied = np.diff(output_mw, axis=0), on[1:] & on[:-1] & plant.is_slow
    # Each hour's room on one side shares a ramp's slack with the next hour's on the other side.
    for earlier, later, slack in (
        (below[:-1], above[1:], plant.ramp_up_mw - rise),
        (above[:-1], below[1:], plant.ramp_down_mw + rise),
    ):
        slack = np.where(is_tied, np.maximum(slack, 0), inf)
        np.minimum(earlier, np.maximum(slack / 2, slack - later), out=earlier)
        np.minimum(later, slack - earlier, out=later)
    return output_mw - below, output_mw + above
