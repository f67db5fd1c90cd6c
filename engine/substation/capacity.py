"""How much of each load the surviving components can carry."""

import math
from collections import deque

from gridward.engine.substation.network import Network, group_of, members

_TOLERANCE = 1e-9
_SUPPLY, _DEMAND = -1, -2


def fair_levels(
    network: Network, demand_mw: dict[int, float], *, blocked: int, peak: float
) -> tuple[dict[int, float], int]:
    """The multiple of its demand, up to `peak`, that each load gets, and the components used.

    Loads behind one bottleneck are cut in proportion; the others are not cut at all.
    """
    levels: dict[int, float] = {}
    used = 0
    while rising := [load for load in demand_mw if load not in levels]:
        level, limited = peak, rising
        while True:
            wanted = {load: mw * levels.get(load, level) for load, mw in demand_mw.items()}
            served, starved, used = _maximum_flow(network, wanted, blocked)
            short = [load for load in rising if starved >> load & 1]
            missing_mw = sum(wanted.values()) - served
            if not short or missing_mw <= _TOLERANCE * (1 + served):
                break
            level = max(level - missing_mw / sum(demand_mw[load] for load in short), 0.0)
            limited = short
        levels |= dict.fromkeys(limited, level)
    return levels, used


def _maximum_flow(
    network: Network, wanted_mw: dict[int, float], blocked: int
) -> tuple[float, int, int]:
    """MW served, the components beyond the bottleneck, and those that carry flow."""
    room: dict[int, dict[int, float]] = {_SUPPLY: {}, _DEMAND: {}}

    def join(start: int, end: int, capacity_mw: float) -> None:
        room.setdefault(start, {})[end] = capacity_mw
        room.setdefault(end, {}).setdefault(start, 0.0)

    # Each component is an inlet (2i) and an outlet (2i + 1), with its capacity between them.
    live = network.reach(network.sources, blocked=blocked)
    for index in members(live):
        capacity_mw = network.parts[index].capacity_mw
        join(2 * index, 2 * index + 1, math.inf if capacity_mw is None else capacity_mw)
        for other in members(network.links[index] & live):
            join(2 * index + 1, 2 * other, math.inf)
    for source in members(network.sources):
        join(_SUPPLY, 2 * source, math.inf)
    for load, mw in wanted_mw.items():
        join(2 * load + 1, _DEMAND, mw)

    served = 0.0
    while True:
        came_from, queue = {_SUPPLY: _SUPPLY}, deque([_SUPPLY])
        while queue and _DEMAND not in came_from:
            start = queue.popleft()
            for end, spare in room[start].items():
                if spare > 0 and end not in came_from:
                    came_from[end] = start
                    queue.append(end)
        if _DEMAND not in came_from:
            starved = group_of(load for load in wanted_mw if 2 * load + 1 not in came_from)
            return served, starved, group_of(i for i in members(live) if room[2 * i + 1][2 * i] > 0)
        steps, end = [], _DEMAND
        while end != _SUPPLY:
            steps.append((came_from[end], end))
            end = came_from[end]
        flow = min(room[start][end] for start, end in steps)
        for start, end in steps:
            room[start][end] -= flow
            room[end][start] += flow
        served += flow
