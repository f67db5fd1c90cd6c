"""Picks one point from each frontier: a multiple-choice knapsack, by dynamic programming."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol, Self

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.plan.pareto import undominated

_MOST_KEPT, _MOST_TRIED = 20_000, 1_000_000
"""Choices after a frontier, and those times the next one's points. Counts, so that runs repeat."""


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
    rounding = 1e-12 * abs(bound)
    slack = bound - _gain(frontiers, chosen) + rounding
    open_points = [
        np.union1d(np.flatnonzero(each >= each.max() - slack), [point])
        for each, point in zip(worth, chosen, strict=True)
    ]
    first = [int(own[0]) for own in open_points]
    undecided = [index for index, own in enumerate(open_points) if len(own) > 1]
    found = _solve(
        [_Open.of(frontiers[index], open_points[index]) for index in undecided],
        budget - _spend(frontiers, first),
        known=_gain(frontiers, chosen) - _gain(frontiers, first),
        rounding=rounding,
    )
    points = first.copy()
    for index, point in zip(undecided, found.points, strict=True):
        points[index] = int(open_points[index][point])
    is_better = _gain(frontiers, points) > _gain(frontiers, chosen)
    return Selection(points=points if is_better else chosen, gap=min(found.gap, slack))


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


class _Open(NamedTuple):
    """Some points of a frontier, counted from the first of them."""

    spend: Ints
    gain: Floats

    @classmethod
    def of(cls, frontier: Points, points: Ints) -> Self:
        spend, gain = frontier.spend[points], frontier.gain[points]
        return cls(spend - spend[0], gain - gain[0])


def _solve(frontiers: Sequence[_Open], budget: int, known: float, rounding: float) -> Selection:
    """Frontier by frontier, it keeps the choices so far that could still beat the best known.

    The hulls of the frontiers to come bound what a choice can yet gain: from below by their whole
    steps that fit, and from above with a part of the next.
    """
    steps = [(at, frontiers[at], start, end) for _, at, start, end in hull_steps(frontiers)]
    owner = np.array([at for at, *_ in steps], np.int64)
    prices = np.array([f.spend[end] - f.spend[start] for _, f, start, end in steps], np.int64)
    gains = np.array([f.gain[end] - f.gain[start] for _, f, start, end in steps])
    spend, gain, layers, dropped = np.zeros(1, np.int64), np.zeros(1), [], -np.inf
    for at, frontier in enumerate(frontiers):
        before = len(spend)
        spend = (frontier.spend[:, None] + spend).ravel()
        gain = (frontier.gain[:, None] + gain).ravel()
        kept = undominated(spend, gain)
        kept = kept[spend[kept] <= budget]
        price, more = (np.append(0, each[owner > at].cumsum()) for each in (prices, gains))
        left = budget - spend[kept]
        least = gain[kept] + more[price.searchsorted(left, "right") - 1]
        most = gain[kept] + np.interp(left, price, more)
        known = max(known, least.max())
        most[least.argmax()] = np.inf  # it leads to a whole choice, whatever else is dropped
        hopeful = np.flatnonzero(most > known + rounding)
        following = max((len(each.spend) for each in frontiers[at + 1 : at + 2]), default=1)
        if len(hopeful) > (room := min(_MOST_KEPT, 1 + _MOST_TRIED // following)):
            hopeful = hopeful[np.argsort(-most[hopeful], kind="stable")]
            dropped, hopeful = max(dropped, most[hopeful[room]]), np.sort(hopeful[:room])
        kept = kept[hopeful]
        layers.append((kept.astype(np.int32), before))
        spend, gain = spend[kept], gain[kept]
    points, row = [], int(gain.argmax())
    for made, before in reversed(layers):
        point, row = divmod(int(made[row]), before)
        points.append(point)
    gap = float(dropped - known)
    return Selection(points=points[::-1], gap=gap if gap > rounding else 0.0)
