"""Islands and DC power flow. `out` marks branches lost on top of those not in service."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.grid.network import Network

# Up to this many buses, the sparse routines spend longer setting up than the plain ones solving.
_MOST_DENSE_BUSES = 150
# Up to this many lost branches, correcting the intact grid's factors beats making new ones.
_MOST_CORRECTIONS = 25

_Solve = Callable[[Floats], Floats]


def closed_branches(network: Network, out: Bools | None = None) -> Bools:
    """The branches that can carry power."""
    in_service = network.branches.in_service
    if out is None:
        return in_service
    return in_service & ~checked_mask(out, len(in_service), "branches")


def checked_mask(mask: Bools, length: int, things: str) -> Bools:
    """A list of places taken for a mask would silently mean something else."""
    mask = np.asarray(mask)
    if mask.dtype != bool or mask.shape != (length,):
        raise InputError(
            f"Mark the {things} that are out with one true or false for each of the {length}, "
            f"as network.{things}.mask(ids) does."
        )
    return mask


def islands(network: Network, out: Bools | None = None) -> Ints:
    """Each bus's island. They count from 0, in the order of their first buses."""
    closed = closed_branches(network, out)
    starts, ends = network.branches.from_bus[closed], network.branches.to_bus[closed]
    count = len(network.buses)
    if count > _MOST_DENSE_BUSES:
        graph = csc_array((np.ones(len(starts)), (starts, ends)), shape=(count, count))
        return connected_components(graph, directed=False)[1].astype(np.int64)
    leader = list(range(count))
    for a, b in zip(starts.tolist(), ends.tolist(), strict=True):
        while leader[a] != a:
            a = leader[a]
        while leader[b] != b:
            b = leader[b]
        if a < b:
            leader[b] = a
        else:
            leader[a] = b
    # A bus's leader comes before it, so it has its label already.
    labels, found = [0] * count, 0
    for bus, ahead in enumerate(leader):
        if ahead == bus:
            labels[bus], found = found, found + 1
        else:
            labels[bus] = labels[ahead]
    return np.array(labels, dtype=np.int64)


def dc_flows(network: Network, injection_mw: Floats, out: Bools | None = None) -> Floats:
    """The flow on each branch, positive away from its `from_bus`, with taps and phase shifts.

    `injection_mw` is each bus's output less its load. Whatever an island lacks or has to spare
    is taken up by its reference bus, or else by its first bus.
    """
    count = len(network.buses)
    if np.shape(injection_mw) != (count,) or not np.isfinite(injection_mw).all():
        raise InputError(f"Give one finite injection for each of the {count} buses.")
    try:
        flow_mw: Floats = Wiring(network).without(out).flows(np.atleast_2d(injection_mw))[0]
    except np.linalg.LinAlgError:
        raise InputError(
            "The grid has no power flow, as negative reactances cancel the others round a loop. "
            "Check the branches with a negative reactance."
        ) from None
    return flow_mw


class Wiring:
    """What the power flows of all a network's states have in common."""

    def __init__(self, network: Network, *, is_reused: bool = False) -> None:
        branches = network.branches
        self.network, self.count = network, len(network.buses)
        self.starts, self.ends = branches.from_bus, branches.to_bus
        self.stiffness = branches.mw_per_radian
        self.shift_radians = np.radians(branches.phase_shift_deg)
        self.has_shifts = bool(self.shift_radians.any())
        self._by_preference = np.argsort(~network.buses.is_reference, kind="stable")
        self._tie = np.abs(self.stiffness).max(initial=1.0)
        self._rows = np.concatenate([self.starts, self.ends, self.starts, self.ends])
        self._columns = np.concatenate([self.starts, self.ends, self.ends, self.starts])
        self._cells = self._rows * self.count + self._columns
        self._is_reused = is_reused

    def without(self, out: Bools | None) -> "Topology":
        return Topology(self, closed_branches(self.network, out), islands(self.network, out))

    @cached_property
    def incidence(self) -> csc_array:
        """By bus and branch: 1 where the branch starts, and -1 where it ends."""
        lines = np.tile(np.arange(len(self.starts)), 2)
        signs = np.repeat([1.0, -1.0], len(self.starts))
        shape = (self.count, len(self.starts))
        return csc_array((signs, (np.append(self.starts, self.ends), lines)), shape=shape)

    def solver(self, closed: Bools, island: Ints) -> _Solve:
        """From injections to angles, with a column for each case.

        Tying each island's slack bus to earth makes the matrix regular, and the tie carries the
        island's imbalance.
        """
        slack = self._slack_buses(island)
        if self.count <= _MOST_DENSE_BUSES:
            cells = np.bincount(self._cells, self._entries(closed), self.count**2)
            matrix = cells.astype(np.float64, copy=False).reshape(self.count, self.count)
            matrix[slack, slack] += self._tie
            return partial(np.linalg.solve, matrix)
        lost = np.flatnonzero(self.network.branches.in_service & ~closed)
        if self._is_reused and len(lost) <= _MOST_CORRECTIONS:
            return self._corrected(lost, slack)
        return self._factored(closed, slack)

    def _slack_buses(self, island: Ints) -> Ints:
        ranked = self._by_preference
        if not island.any():
            return ranked[:1]
        return ranked[np.unique(island[ranked], return_index=True)[1]]

    def _entries(self, closed: Bools) -> Floats:
        stiffness = self.stiffness * closed
        across = -stiffness
        return np.concatenate([stiffness, stiffness, across, across])

    def _factored(self, closed: Bools, slack: Ints) -> _Solve:
        values = np.append(self._entries(closed), np.full(len(slack), self._tie))
        places = np.append(self._rows, slack), np.append(self._columns, slack)
        matrix = csc_array((values, places), shape=(self.count, self.count))
        try:
            factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", options={"SymmetricMode": True})
        except RuntimeError as error:
            raise np.linalg.LinAlgError(error) from None
        return factors.solve

    @cached_property
    def _intact(self) -> tuple[_Solve, Ints]:
        slack = self._slack_buses(islands(self.network))
        return self._factored(self.network.branches.in_service, slack), slack

    def _corrected(self, lost: Ints, slack: Ints) -> _Solve:
        """Woodbury's identity, for the branches taken away and the new islands' ties."""
        solve, old_slack = self._intact
        if not len(lost):
            return solve
        tied = np.setdiff1d(slack, old_slack, assume_unique=True)
        change = np.zeros((self.count, len(lost) + len(tied)), order="F")
        change[self.starts[lost], np.arange(len(lost))] += 1
        change[self.ends[lost], np.arange(len(lost))] -= 1
        change[tied, len(lost) + np.arange(len(tied))] = 1
        response = solve(change)
        sizes = np.append(-self.stiffness[lost], np.full(len(tied), self._tie))
        weights = np.linalg.inv(np.diag(1 / sizes) + change.T @ response)
        return lambda pushed: solve(pushed) - response @ (weights @ (response.T @ pushed))


class Topology:
    """One set of closed branches. Arrays have a row for each case, such as an hour."""

    def __init__(self, wiring: Wiring, closed: Bools, island: Ints) -> None:
        self._wiring, self._island = wiring, island
        self._stiffness = wiring.stiffness * closed
        self._solve = wiring.solver(closed, island)
        self._is_whole = not island.any()
        if not self._is_whole:
            self._by_island = np.argsort(island, kind="stable")
            sizes = np.bincount(island)
            self._firsts = sizes.cumsum() - sizes

    def island_totals(self, by_bus: Floats) -> Floats:
        """At each bus, the sum over its island; a single column if there is one island."""
        if self._is_whole:
            total: Floats = np.add.reduce(by_bus, axis=1, keepdims=True)
            return total
        return np.add.reduceat(by_bus[:, self._by_island], self._firsts, axis=1)[:, self._island]

    def flows(self, injection_mw: Floats) -> Floats:
        wiring = self._wiring
        if not wiring.has_shifts:
            return self._across(injection_mw)
        shift_mw = self._stiffness * wiring.shift_radians
        return self._across(injection_mw + wiring.incidence @ shift_mw) - shift_mw

    def sensitivity(self, weights: Floats) -> Floats:
        """How a weighted sum of the flows grows with the injection at each bus."""
        return self._angles(self._wiring.incidence @ (weights * self._stiffness).T).T

    def _across(self, injection_mw: Floats) -> Floats:
        angles, wiring = self._angles(injection_mw.T), self._wiring
        return (angles[wiring.starts] - angles[wiring.ends]).T * self._stiffness

    def _angles(self, pushed: Floats) -> Floats:
        count, cases = pushed.shape
        if cases > 2 * count:
            return self._solve(np.eye(count)) @ pushed
        return self._solve(pushed)
