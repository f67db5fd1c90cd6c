"""A cheap proof of the least shed, which spares most states the linear program.

No island can shed less than its load less its capacity. If a dispatch that sheds just that much
keeps every flow within its rating, it is optimal. If none is found, nothing is claimed.
"""

from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.compiled import inner_kernel, kernel
from gridward.engine.grid.elimination import Elimination, Factorised, elimination
from gridward.engine.grid.network import Network

_TOLERANCE_MW = 1e-7
# The usual dispatch aims for the first loading, and a dispatch that overloads for the second.
_USUAL_LOADING, _RELIEVED_LOADING = 0.7, 0.95
_USUAL_ROUNDS, _RELIEF_STEPS = 30, 10


class _Grid(NamedTuple):
    from_bus: Ints
    to_bus: Ints
    mw_per_radian: Floats
    shift_radians: Floats
    rating_mw: Floats
    peak_mw: Floats
    source_bus: Ints
    by_cost: Ints
    """The buses, cheapest to shed first."""
    first_of_cost: Ints
    """Where in that order each cost starts, and one more for the end."""
    usual_mw: Floats
    """The outputs, by bus, from which the search for a dispatch starts."""


class _Work(NamedTuple):
    island: Ints
    """Named by its first bus, at whose place its sums are kept."""
    susceptance: Floats
    pivots: Floats
    entries: Floats
    by_bus: Floats
    """A row for each of the quantities below."""
    flow_mw: Floats


_SUPPLY, _SERVED, _OUTPUT, _ANGLE, _MOVABLE, _SUM, _OTHER_SUM, _THIRD_SUM = range(8)


class ShedScreen:
    def __init__(
        self, network: Network, source_bus: Ints, full_supply_mw: Floats, shed_costs: Floats
    ) -> None:
        branches, count = network.branches, len(network.buses)
        by_cost = np.argsort(shed_costs, kind="stable")
        self._factor = elimination(network)
        self._grid = _Grid(
            from_bus=np.array(branches.from_bus, np.int64),
            to_bus=np.array(branches.to_bus, np.int64),
            mw_per_radian=branches.mw_per_radian,
            shift_radians=np.radians(branches.phase_shift_deg),
            rating_mw=np.array(branches.rating_mw, np.float64),
            peak_mw=np.maximum(network.buses.load_mw, 0.0),
            source_bus=source_bus,
            by_cost=by_cost,
            first_of_cost=np.append(np.unique(shed_costs[by_cost], return_index=True)[1], count),
            usual_mw=np.bincount(source_bus, full_supply_mw, count).astype(np.float64),
        )
        self._work = _Work(
            island=np.zeros(count, np.int64),
            susceptance=np.zeros(len(branches)),
            pivots=np.zeros(count),
            entries=np.zeros(len(self._factor.neighbour)),
            by_bus=np.zeros((_THIRD_SUM + 1, count)),
            flow_mw=np.zeros(len(branches)),
        )
        grid, factor, work = self._grid, self._factor, self._work
        self.last_state = Factorised(
            *(grid.from_bus, grid.to_bus, work.susceptance, grid.shift_radians, grid.rating_mw),
            *(factor.order, factor.first_entry, factor.neighbour, work.pivots, work.entries),
            *(work.island, work.by_bus[_SUPPLY], work.by_bus[_OUTPUT]),
        )
        """Its arrays follow the last case that was screened."""
        self._make_room(branches.in_service.copy(), full_supply_mw)

    def screen(
        self, closed: Bools, supply_mw: Floats, load_factors: Floats, steps: int = _RELIEF_STEPS
    ) -> Floats:
        """The shed by bus of each case, or a row of NaN. The arguments have a row for each."""
        shed_mw = np.empty((len(load_factors), len(self._grid.peak_mw)))
        search = (1.0, _RELIEVED_LOADING, steps)
        _screen(
            self._grid, self._factor, self._work, closed, supply_mw, load_factors, search, shed_mw
        )
        return shed_mw

    def last_dispatch(self) -> tuple[Floats, Floats]:
        """Of the last case: the share of each bus's supply that is used, and the flows."""
        by_bus = self._work.by_bus
        return by_bus[_OUTPUT] / np.maximum(by_bus[_SUPPLY], 1e-300), self._work.flow_mw.copy()

    def _make_room(self, closed: Bools, supply_mw: Floats) -> None:
        """Find outputs for the intact grid at its peak that leave its branches room."""
        grid, work = self._grid, self._work
        best_mw, least = grid.usual_mw.copy(), np.inf
        state, shed_mw = (closed[None], supply_mw[None], np.ones(1)), np.empty((1, len(best_mw)))
        for _ in range(_USUAL_ROUNDS):
            _screen(grid, self._factor, work, *state, (_USUAL_LOADING, _USUAL_LOADING, 2), shed_mw)
            grid.usual_mw[:] = work.by_bus[_OUTPUT]
            loading = np.abs(work.flow_mw) / np.maximum(grid.rating_mw, _TOLERANCE_MW)
            if (worst := loading.max(initial=0)) < least:
                best_mw, least = grid.usual_mw.copy(), worst
            if not worst > _USUAL_LOADING:
                break
        grid.usual_mw[:] = best_mw


@kernel
def _screen(
    grid: _Grid,
    factor: Elimination,
    work: _Work,
    closed: Bools,
    supply_mw: Floats,
    load_factors: Floats,
    search: tuple[float, float, int],
    shed_mw: Floats,
) -> None:
    """`search` is the loading that is accepted, the one that is aimed for, and the most steps."""
    accepted, aim, steps = search
    supply, output = work.by_bus[_SUPPLY], work.by_bus[_OUTPUT]
    for case in range(len(load_factors)):
        is_new = case == 0
        for branch in range(len(grid.from_bus)):
            susceptance = grid.mw_per_radian[branch] * closed[case, branch]
            is_new |= susceptance != work.susceptance[branch]
            work.susceptance[branch] = susceptance
        if is_new:
            _find_islands(grid, work)
            _factorise(grid, factor, work)
        for bus in range(len(supply)):
            supply[bus], output[bus] = 0.0, grid.usual_mw[bus]
        for source, bus in enumerate(grid.source_bus):
            supply[bus] += supply_mw[case, source]
        _shed_shortages(grid, work, load_factors[case], shed_mw[case])
        is_proven = False
        for step in range(steps + 1):
            _balance(work)
            is_proven = _flows_within(grid, factor, work, accepted)
            if is_proven or step == steps or not _relieve(grid, factor, work, aim):
                break
        if not is_proven:
            for bus in range(len(supply)):
                shed_mw[case, bus] = np.nan


@inner_kernel
def _find_islands(grid: _Grid, work: _Work) -> None:
    leader = work.island
    for bus in range(len(leader)):
        leader[bus] = bus
    for branch in range(len(grid.from_bus)):
        if work.susceptance[branch]:
            a, b = grid.from_bus[branch], grid.to_bus[branch]
            while a != b:
                if a < b:
                    a, b = b, a
                ahead = leader[a]
                leader[a] = min(ahead, b)
                a = b if ahead == a else ahead
    for bus in range(len(leader)):
        leader[bus] = leader[leader[bus]]


@inner_kernel
def _factorise(grid: _Grid, factor: Elimination, work: _Work) -> None:
    """Each island's first bus is tied to earth, which makes the matrix regular."""
    pivots, entries = work.pivots, work.entries
    for bus in range(len(pivots)):
        pivots[bus] = 1000.0 * (work.island[bus] == bus)
    for entry in range(len(entries)):
        entries[entry] = 0.0
    for branch, entry in enumerate(factor.branch_entry):
        if entry >= 0:
            pivots[grid.from_bus[branch]] += work.susceptance[branch]
            pivots[grid.to_bus[branch]] += work.susceptance[branch]
            entries[entry] -= work.susceptance[branch]
    pair = 0
    for place, bus in enumerate(factor.order):
        end = factor.first_entry[place + 1]
        for entry in range(factor.first_entry[place], end):
            ratio = entries[entry] / pivots[bus]
            pivots[factor.neighbour[entry]] -= ratio * entries[entry]
            for other in range(entry + 1, end):
                entries[factor.fill_entry[pair]] -= ratio * entries[other]
                pair += 1
            entries[entry] = ratio


@inner_kernel
def _solve(factor: Elimination, work: _Work, values: Floats) -> None:
    """From injections to angles, in place."""
    for place, bus in enumerate(factor.order):
        for entry in range(factor.first_entry[place], factor.first_entry[place + 1]):
            values[factor.neighbour[entry]] -= work.entries[entry] * values[bus]
    for place in range(len(factor.order) - 1, -1, -1):
        bus = factor.order[place]
        values[bus] /= work.pivots[bus]
        for entry in range(factor.first_entry[place], factor.first_entry[place + 1]):
            values[bus] -= work.entries[entry] * values[factor.neighbour[entry]]


@inner_kernel
def _shed_shortages(grid: _Grid, work: _Work, load_factor: float, shed_mw: Floats) -> None:
    """Each island's shortage, from the cheapest buses first, and in proportion among equals."""
    served, short, offered = work.by_bus[_SERVED], work.by_bus[_SUM], work.by_bus[_OTHER_SUM]
    for bus, island in enumerate(work.island):
        served[bus], short[bus], offered[bus] = load_factor * grid.peak_mw[bus], 0.0, 0.0
        short[island] += served[bus] - work.by_bus[_SUPPLY, bus]
    for cost in range(len(grid.first_of_cost) - 1):
        first, end = grid.first_of_cost[cost], grid.first_of_cost[cost + 1]
        for place in range(first, end):
            offered[work.island[grid.by_cost[place]]] += served[grid.by_cost[place]]
        for place in range(first, end):
            bus = grid.by_cost[place]
            shed_mw[bus] = served[bus] * _share(short[work.island[bus]], offered[work.island[bus]])
            served[bus] -= shed_mw[bus]
        for place in range(first, end):
            island = work.island[grid.by_cost[place]]
            short[island], offered[island] = short[island] - offered[island], 0.0


@inner_kernel
def _balance(work: _Work) -> None:
    """Meet each island's load: scale its outputs down, or raise them in proportion to headroom."""
    supply, output = work.by_bus[_SUPPLY], work.by_bus[_OUTPUT]
    needed, given, room = work.by_bus[_SUM], work.by_bus[_OTHER_SUM], work.by_bus[_THIRD_SUM]
    for bus, island in enumerate(work.island):
        output[bus] = min(max(output[bus], 0.0), supply[bus])
        needed[bus] = given[bus] = room[bus] = 0.0
        needed[island] += work.by_bus[_SERVED, bus]
        given[island] += output[bus]
        room[island] += supply[bus] - output[bus]
    for bus, island in enumerate(work.island):
        raised = (supply[bus] - output[bus]) * _share(needed[island] - given[island], room[island])
        output[bus] = output[bus] * _share(needed[island], given[island]) + raised


@inner_kernel
def _flows_within(grid: _Grid, factor: Elimination, work: _Work, loading: float) -> bool:
    """Every bus's balance is checked too, as negative reactances can spoil the factors."""
    angle, left = work.by_bus[_ANGLE], work.by_bus[_SUM]
    for bus in range(len(angle)):
        angle[bus] = left[bus] = work.by_bus[_OUTPUT, bus] - work.by_bus[_SERVED, bus]
    for branch, shift in enumerate(grid.shift_radians):
        if shift:
            angle[grid.from_bus[branch]] += work.susceptance[branch] * shift
            angle[grid.to_bus[branch]] -= work.susceptance[branch] * shift
    _solve(factor, work, angle)
    is_within = True
    for branch, shift in enumerate(grid.shift_radians):
        a, b = grid.from_bus[branch], grid.to_bus[branch]
        work.flow_mw[branch] = flow_mw = work.susceptance[branch] * (angle[a] - angle[b] - shift)
        left[a] -= flow_mw
        left[b] += flow_mw
        is_within &= abs(flow_mw) <= loading * grid.rating_mw[branch]
    for bus in range(len(left)):
        is_within &= abs(left[bus]) <= _TOLERANCE_MW
    return is_within


@inner_kernel
def _relieve(grid: _Grid, factor: Elimination, work: _Work, loading: float) -> bool:
    """Step down the squared excess of the flows over that loading. False if nothing can move."""
    supply, output = work.by_bus[_SUPPLY], work.by_bus[_OUTPUT]
    slope, movable = work.by_bus[_ANGLE], work.by_bus[_MOVABLE]
    weighted, total = work.by_bus[_SUM], work.by_bus[_OTHER_SUM]
    squares = gain = headroom_mw = 0.0
    for bus in range(len(slope)):
        slope[bus], movable[bus] = 0.0, supply[bus]
        headroom_mw += supply[bus] - output[bus]
    if headroom_mw < _TOLERANCE_MW:
        return False
    for branch, flow_mw in enumerate(work.flow_mw):
        limit_mw = loading * grid.rating_mw[branch]
        excess_mw = flow_mw - min(max(flow_mw, -limit_mw), limit_mw)
        squares += excess_mw * excess_mw
        slope[grid.from_bus[branch]] += work.susceptance[branch] * excess_mw
        slope[grid.to_bus[branch]] -= work.susceptance[branch] * excess_mw
    _solve(factor, work, slope)
    # Outputs move against their slope, measured from the mean of those that are free to move.
    for _ in range(2):
        for bus, island in enumerate(work.island):
            weighted[bus] = total[bus] = 0.0
            weighted[island] += movable[bus] * slope[bus]
            total[island] += movable[bus]
        for bus, island in enumerate(work.island):
            slope[bus] -= weighted[island] / max(total[island], 1e-300)
            is_free = output[bus] > 0 if slope[bus] > 0 else output[bus] < supply[bus]
            movable[bus] = supply[bus] * is_free
    for bus in range(len(slope)):
        gain += movable[bus] * slope[bus] * slope[bus]
    if not gain > 1e-12:
        return False
    for bus in range(len(slope)):
        output[bus] -= movable[bus] * slope[bus] * squares / gain
    return True


@inner_kernel
def _share(part: float, whole: float) -> float:
    """From 0 to 1."""
    return 0.0 if part <= 0 else 1.0 if part >= whole else part / whole
