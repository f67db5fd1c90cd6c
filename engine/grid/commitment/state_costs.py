"""An hour's cost in very many states at once: a quick bound from above, and the cost itself.

Here a state's bits stand for the fragile leaders, in their order.
"""

from itertools import combinations

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.grid.commitment import state_kernels
from gridward.engine.grid.commitment.day import Day
from gridward.engine.grid.commitment.failures import UncertaintySet

MOST_FRAGILE = 62
_LANES = 128
_ROUNDING = 2e-5
"""Of single precision, as a share of all that an hour's moves could cost."""


class Circuit:
    """The network's pattern of elimination, which is the same in every state."""

    def __init__(self, day: Day, plausible: UncertaintySet) -> None:
        branches, self.day = day.network.branches, day
        used = np.flatnonzero(branches.in_service & (branches.from_bus != branches.to_bus))
        ends = np.column_stack([branches.from_bus, branches.to_bus])[used]
        neighbours = _eliminated(len(day.network.buses), ends)
        self.place: Ints = np.argsort(list(neighbours))
        later = [sorted(self.place[list(own)].tolist()) for own in neighbours.values()]
        pairs = [(bus, to) for bus, own in enumerate(later) for to in own]
        link = {pair: number for number, pair in enumerate(pairs)}
        fills = [link[near, far] for own in later for n, far in enumerate(own) for near in own[:n]]
        bit = np.full(len(branches), MOST_FRAGILE)
        bit[plausible.fragile] = np.arange(len(plausible.fragile))
        ends = np.sort(self.place[ends])
        links = [link[one, other] for one, other in ends.tolist()]
        self.pattern: state_kernels.Pattern = (
            np.cumsum([0, *map(len, later)], dtype=np.int64),
            np.array([to for _, to in pairs], dtype=np.int64),
            np.array(fills, dtype=np.int64),
            np.column_stack([ends, links, bit[plausible.leader[used]]]).astype(np.int64, order="C"),
        )
        susceptance = branches.mw_per_radian[used]
        tightness = np.r_[susceptance / branches.rating_mw[used], 1 / day.rules.angle_limit_rad]
        self.limits = susceptance, tightness


def _eliminated(buses: int, ends: Ints) -> dict[int, set[int]]:
    """The buses, fewest neighbours first, each with those that it has when its turn comes."""
    left: dict[int, set[int]] = {bus: set() for bus in range(buses)}
    order, joined = {}, ends.tolist()
    while left:
        for one, other in joined:
            left[one].add(other)
            left[other].add(one)
        bus = min(left, key=lambda each: len(left[each]))
        order[bus] = left.pop(bus)
        for other in order[bus]:
            left[other].remove(bus)
        joined = list(combinations(order[bus], 2))
    return order


class StateCosts:
    """One hour, with each unit kept within a range."""

    def __init__(self, circuit: Circuit, hour: int, low_mw: Floats, high_mw: Floats) -> None:
        self._circuit, day = circuit, circuit.day
        load, plant, buses = day.load_mw[hour], day.plant, np.arange(len(circuit.place))
        self._least_cost = float(low_mw @ plant.cost_per_mwh)
        idle = np.bincount(plant.bus, low_mw, len(buses)) - load
        kinds, kind = np.unique(np.c_[plant.bus, plant.cost_per_mwh], axis=0, return_inverse=True)
        at, price = kinds[:, 0].astype(np.int64), kinds[:, 1]
        room = np.bincount(kind.ravel(), high_mw - low_mw).astype(float)

        # A bus serves itself in the order of cost, and `kinds` is in that order.
        before = np.tril(at[:, None] == at, -1) @ room
        used = np.clip(-idle[at] - before, 0, room)
        up, down, of_up, of_down = (
            np.bincount(at, each, len(buses))
            for each in (room - used, used, (room - used) * price, -used * price)
        )
        shed, spill = np.maximum(-idle - down, 0), np.maximum(idle, 0)
        of_shed, of_spill = shed * day.value_of_lost_load_per_mwh, spill * day.spill_cost_per_mwh
        moves = np.array([up, shed, down, spill, of_up, of_shed, of_down, of_spill])
        order = np.argsort(circuit.place)
        self._moves = np.ascontiguousarray(moves[:, order], dtype=np.float32)
        self._alone = self._least_cost + (of_shed + of_spill - of_down).sum()
        self._alone += _ROUNDING * np.abs(moves[4:]).sum()

        most_spill = np.full(len(buses), high_mw.sum() + np.abs(load).sum())
        size = np.r_[room, np.maximum(load, 0), -most_spill]
        price = np.r_[price, day.value_of_lost_load_per_mwh, [-day.spill_cost_per_mwh] * len(buses)]
        at, has = circuit.place[np.r_[at, buses, buses]], size != 0
        self._offers = at[has], size[has], price[has], idle[order]

    def at_most(self, states: Ints) -> Floats:
        pattern, (susceptance, tightness) = self._circuit.pattern, self._circuit.limits
        buses, added = len(self._circuit.place), np.empty(len(states), dtype=np.float32)
        by_link, by_bus, by_lane = (
            np.zeros((*shape, _LANES), dtype=np.float32)
            for shape in ((2, max(len(pattern[1]), buses)), (6, buses), (2 + len(susceptance),))
        )
        limits = susceptance.astype(np.float32), tightness.astype(np.float32)
        work = by_link, by_bus, by_lane
        state_kernels.screen(pattern, limits, self._moves, states, added, work)
        return np.asarray(self._alone + added.astype(float))

    def exactly(self, states: Ints) -> Floats:
        """Where rounding defeats the simplex method, the bound stands in."""
        circuit, costs = self._circuit, self.at_most(states) - self._least_cost
        buses, offers = len(circuit.place), len(self._offers[0])
        rows = buses + 2 * len(circuit.limits[1])
        work = (
            np.zeros((2, len(circuit.pattern[1]), 1)),
            np.zeros((3, buses, 1)),
            np.zeros((rows, offers)),
            np.zeros((4, offers + rows)),
            np.zeros((3, offers + rows), dtype=np.int64),
        )
        state_kernels.solve(circuit.pattern, circuit.limits, self._offers, states, costs, work)
        return costs + self._least_cost
