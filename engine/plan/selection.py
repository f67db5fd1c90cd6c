"""Picks one point from each frontier: a multiple-choice knapsack, solved by HiGHS."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import highspy
import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.linear_program import Program, solution_of

_MOST_NODES = 5_000
"""Of the branch and bound. A count and not a time, so that runs repeat."""


class Points(Protocol):
    """In order of spend, each with a higher gain. The first costs nothing."""

    @property
    def spend(self) -> Ints: ...
    @property
    def gain(self) -> Floats: ...


@dataclass(frozen=True, kw_only=True, eq=False)
class Selection:
    points: list[int]
    gap: float
    """The most by which another choice of points might gain more. 0 once none can."""


def hull_steps(frontiers: Sequence[Points]) -> list[tuple[float, int, int, int]]:
    """The edges of each frontier's concave hull, steepest first: slope, frontier, from and to."""
    steps = []
    for index, frontier in enumerate(frontiers):
        spend, gain = frontier.spend.tolist(), frontier.gain.tolist()
        edges: list[tuple[float, int, int, int]] = []
        for end in range(1, len(spend)):
            start = end - 1
            while True:
                slope = (gain[end] - gain[start]) / (spend[end] - spend[start])
                if not edges or edges[-1][0] > slope:
                    break
                start = edges.pop()[2]
            edges.append((slope, index, start, end))
        steps += edges
    return sorted(steps, key=lambda step: -step[0])


def select(frontiers: Sequence[Points], budget: int) -> Selection:
    """The budget is in the frontiers' whole units, and is never exceeded."""
    chosen, slope = _greedy(frontiers, budget)
    if slope is None:
        return Selection(points=chosen, gap=0.0)
    # Priced at the slope where the money ran out, a point that falls short of its frontier's best
    # by more than the greedy choice falls short in all cannot be part of a better choice.
    worth = [np.where(f.spend <= budget, f.gain - slope * f.spend, -np.inf) for f in frontiers]
    bound = slope * budget + sum(float(each.max()) for each in worth)
    slack = bound - _gain(frontiers, chosen) + 1e-12 * abs(bound)
    open_points = [
        np.union1d(np.flatnonzero(each >= each.max() - slack), [point])
        for each, point in zip(worth, chosen, strict=True)
    ]
    limit, margin = budget, 1
    while True:
        found = _solve(frontiers, open_points, chosen, limit)
        excess = _spend(frontiers, found.points) - budget
        if excess <= 0:
            break
        # The solver took a sliver over the budget to be within it.
        limit, margin = budget - excess - margin, 4 * margin
    if _gain(frontiers, found.points) <= _gain(frontiers, chosen):
        return Selection(points=chosen, gap=min(found.gap, slack))
    return Selection(points=found.points, gap=min(found.gap, slack))


def _gain(frontiers: Sequence[Points], points: Sequence[int]) -> float:
    return sum(float(f.gain[point]) for f, point in zip(frontiers, points, strict=True))


def _spend(frontiers: Sequence[Points], points: Sequence[int]) -> int:
    return sum(int(f.spend[point]) for f, point in zip(frontiers, points, strict=True))


def _greedy(frontiers: Sequence[Points], budget: int) -> tuple[list[int], float | None]:
    """A choice within the budget, and the slope of the first step that did not fit."""
    chosen, left, critical = [0] * len(frontiers), budget, None
    for slope, index, start, end in hull_steps(frontiers):
        price = int(frontiers[index].spend[end] - frontiers[index].spend[start])
        if chosen[index] == start and price <= left:
            chosen[index], left = end, left - price
        elif critical is None:
            critical = slope
    while critical is not None:
        reach = [
            int(np.searchsorted(f.spend, f.spend[point] + left, side="right")) - 1
            for f, point in zip(frontiers, chosen, strict=True)
        ]
        more = [f.gain[b] - f.gain[a] for f, a, b in zip(frontiers, chosen, reach, strict=True)]
        if max(more) <= 0:
            break
        index = int(np.argmax(more))
        left -= int(frontiers[index].spend[reach[index]] - frontiers[index].spend[chosen[index]])
        chosen[index] = reach[index]
    return chosen, critical


def _solve(
    frontiers: Sequence[Points], open_points: Sequence[Ints], start: list[int], limit: int
) -> Selection:
    """Spend and gain are counted from the starting choice, which keeps the numbers small."""
    moves = [
        (index, point)
        for index, points in enumerate(open_points)
        for point in points.tolist()
        if point != start[index]
    ]
    if not moves:
        return Selection(points=start, gap=0.0)
    spend = np.array([frontiers[i].spend[p] - frontiers[i].spend[start[i]] for i, p in moves])
    gain = np.array([frontiers[i].gain[p] - frontiers[i].gain[start[i]] for i, p in moves])
    # Prices are often multiples of a few figures, and the solver gains much from knowing it.
    unit = int(np.gcd.reduce(spend))
    room = (limit - _spend(frontiers, start)) // unit
    scale = np.abs(gain).max() / 1e4
    shrink = 2.0 ** -max(int(np.abs(spend // unit).max()).bit_length() - 20, 0)
    moved, frontier = np.unique([index for index, _ in moves], return_inverse=True)

    program = Program()
    taken = program.columns(len(moves), 0, 1, whole=True)
    program.charge(taken, -gain / scale)
    program.put(program.rows(1, upper=room * shrink), taken, spend // unit * shrink)
    program.put(program.rows(len(moved), 0, 1)[frontier], taken)
    solver = program.solver(
        mip_rel_gap=0.0, mip_feasibility_tolerance=1e-9, mip_max_nodes=_MOST_NODES
    )
    solver.run()

    info, points = solver.getInfo(), list(start)
    if (solution := solution_of(solver)) is None:
        return Selection(points=points, gap=np.inf)
    for move in np.flatnonzero(solution > 0.5).tolist():
        points[moves[move][0]] = moves[move][1]
    if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        return Selection(points=points, gap=0.0)
    return Selection(
        points=points, gap=scale * (info.objective_function_value - info.mip_dual_bound)
    )
