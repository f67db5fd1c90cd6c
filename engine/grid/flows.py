"""Islands and DC power flow. `out` marks branches lost on top of those not in service."""

from typing import Any

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.grid.network import Network

# Up to this many buses, the sparse routines spend longer setting up than the plain ones solving.
_MOST_DENSE_BUSES = 150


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
    branches, count = network.branches, len(network.buses)
    if np.shape(injection_mw) != (count,) or not np.isfinite(injection_mw).all():
        raise InputError(f"Give one finite injection for each of the {count} buses.")
    by_preference = np.argsort(~network.buses.is_reference, kind="stable")
    slack = by_preference[np.unique(islands(network, out)[by_preference], return_index=True)[1]]
    susceptance = branches.mw_per_radian * closed_branches(network, out)
    starts, ends = branches.from_bus, branches.to_bus
    shift_mw = susceptance * np.radians(branches.phase_shift_deg)
    pushed: Floats = (
        injection_mw + np.bincount(starts, shift_mw, count) - np.bincount(ends, shift_mw, count)
    )
    # Tying the slack buses to earth makes the matrix regular, and the ties carry the imbalance.
    rows = np.concatenate([starts, ends, starts, ends, slack])
    columns = np.concatenate([starts, ends, ends, starts, slack])
    ties = np.full(len(slack), np.abs(susceptance).max(initial=1.0))
    values = np.concatenate([susceptance, susceptance, -susceptance, -susceptance, ties])
    angles: Any
    try:
        if count > _MOST_DENSE_BUSES:
            angles = splu(csc_array((values, (rows, columns)), shape=(count, count))).solve(pushed)
        else:
            matrix = np.bincount(rows * count + columns, values, count * count)
            angles = np.linalg.solve(matrix.reshape(count, count), pushed)
    except (np.linalg.LinAlgError, RuntimeError):
        raise InputError(
            "The grid has no power flow, as negative reactances cancel the others round a loop. "
            "Check the branches with a negative reactance."
        ) from None
    flow_mw: Floats = susceptance * (angles[starts] - angles[ends]) - shift_mw
    return flow_mw
