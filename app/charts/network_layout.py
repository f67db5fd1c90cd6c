"""Where to draw the buses of a network. The same network always gets the same picture."""

import math
from functools import lru_cache

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from gridward.engine.arrays import Floats, Ints
from gridward.engine.grid.network import Network

_PIVOTS = 60
_MOST_FOR_ALL_PAIRS = 300
_ROUNDS = 200


def has_coordinates(network: Network) -> bool:
    """A few buses without any are drawn among their neighbours."""
    located = np.isfinite(network.buses.latitude + network.buses.longitude)
    return bool(located.mean() >= 0.8 and np.ptp(_on_the_map(network)[located], axis=0).any())


@lru_cache(maxsize=8)
def bus_places(network: Network) -> Floats:
    """[bus, x and y], on one scale for both."""
    count, branches = len(network.buses), network.branches
    ends = branches.from_bus, branches.to_bus
    joined = sparse.csr_array((np.ones(len(branches)), ends), shape=(count, count))
    neighbours = sparse.csr_array(joined + joined.T)
    neighbours.data[:] = 1
    if has_coordinates(network):
        return _filled_in(_on_the_map(network), neighbours)
    _, labels = csgraph.connected_components(neighbours)
    members = sorted((np.flatnonzero(labels == label) for label in set(labels)), key=len)[::-1]
    return _side_by_side(members, [_spread(neighbours[own][:, own]) for own in members])


def uncrowded(places: Floats, network: Network, *, gap: float) -> Floats:
    """Keeps buses off one another, and off the branches of a schematic that only pass them."""
    if len(places) > _MOST_FOR_ALL_PAIRS:
        return places
    starts, ends = network.branches.from_bus, network.branches.to_bus
    turn = np.arange(len(places))
    spot = places[:, 0] + 1j * places[:, 1] + 1e-3 * gap * np.exp(2.4j * turn)
    passes = (turn[:, None] != starts) & (turn[:, None] != ends) & (not has_coordinates(network))
    for _ in range(_ROUNDS // 5):
        along, offset = spot[ends] - spot[starts], spot[:, None] - spot[starts]
        beside = passes * (offset - along * np.clip((offset / along).real, 0, 1))
        for away, least in ((spot[:, None] - spot, gap), (beside, 0.6 * gap)):
            distance = np.maximum(np.abs(away), 1e-9)
            spot = spot + 0.3 * (away / distance * np.maximum(least - distance, 0)).sum(axis=1)
    return np.column_stack([spot.real, spot.imag])


def _on_the_map(network: Network) -> Floats:
    north, east = network.buses.latitude, network.buses.longitude
    known = np.isfinite(north + east)
    if np.ptp(east[known] % 360) < np.ptp(east[known]) - 1:  # across the date line
        east = east % 360
    return np.column_stack([east * math.cos(math.radians(north[known].mean())), north])


def _filled_in(places: Floats, neighbours: sparse.csr_array) -> Floats:
    unknown = np.isnan(places).any(axis=1)
    places[unknown] = places[~unknown].mean(axis=0)
    degree = neighbours.sum(axis=1)[:, None]
    movable = unknown & (degree[:, 0] > 0)
    for _ in range(_ROUNDS * int(movable.any())):
        places[movable] = (neighbours @ places)[movable] / degree[movable]
    turn = np.arange(unknown.sum())  # or a spur would hide below the bus that feeds it
    places[unknown] += 0.02 * np.ptp(places, axis=0).max() * np.c_[np.cos(turn), np.sin(turn)]
    return places


def _spread(neighbours: sparse.csr_array) -> Floats:
    """Distances on the page that are close to the numbers of branches between buses.

    It starts from a scaling of the distances to some pivots (Brandes and Pich, 2006), and then
    lowers the stress. A large network only counts its pivots and its near neighbours.
    """
    count = neighbours.shape[0]
    if count <= 2:
        return np.column_stack([np.arange(count), np.zeros(count)])
    pivots, hops = _pivots(neighbours, count if count <= _MOST_FOR_ALL_PAIRS else _PIVOTS)
    squares = hops.T**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    places = _level(centred)
    bus, other = np.tile(np.arange(count), len(pivots)), np.repeat(pivots, count)
    wanted = hops.ravel()
    weight = count / len(pivots) / np.maximum(wanted, 1) ** 2
    if len(pivots) < count:
        near = sparse.coo_array(neighbours + neighbours @ neighbours)
        apart = np.where(neighbours[near.row, near.col] > 0, 1.0, 2.0)
        weight = np.r_[np.minimum(weight, 0.05), apart**-2]
        bus, other, wanted = np.r_[bus, near.row], np.r_[other, near.col], np.r_[wanted, apart]
    weight[bus == other] = 0
    turn = np.arange(count)  # parts twins, which have the same distances to all others
    spot = (places[:, 0] + 1j * places[:, 1]) * hops.max() / np.ptp(places[:, 0])
    spot += 0.1 * np.exp(1j * turn)
    total = np.bincount(bus, weight)
    for _ in range(_ROUNDS if len(pivots) == count else _ROUNDS // 4):
        there = spot[other]
        gap = spot[bus] - there
        pull = weight * (there + gap * (wanted / np.maximum(np.abs(gap), 1e-9)))
        spot = (
            0.2 * spot
            + 0.8 * (np.bincount(bus, pull.real) + 1j * np.bincount(bus, pull.imag)) / total
        )
    return _level(np.column_stack([spot.real, spot.imag]))


def _pivots(neighbours: sparse.csr_array, count: int) -> tuple[Ints, Floats]:
    """Buses far from one another, and the hops from each to every bus."""
    pivots, hops, nearest = [0], [], np.full(neighbours.shape[0], np.inf)
    for _ in range(count):
        hops.append(csgraph.dijkstra(neighbours, indices=pivots[-1:], unweighted=True)[0])
        nearest = np.minimum(nearest, hops[-1])
        pivots.append(int(nearest.argmax()))
    return np.array(pivots[:-1]), np.array(hops)


def _level(points: Floats) -> Floats:
    """The two widest directions, with the first bus towards the upper left."""
    left, sizes, _ = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)
    places: Floats = left[:, :2] * sizes[:2]
    return places * np.where(places[0] * [-1, 1] < 0, -1, 1)


def _side_by_side(members: list[Ints], drawings: list[Floats]) -> Floats:
    """Separate parts in rows, the largest first."""
    places = np.zeros((sum(map(len, members)), 2))
    widest = max(np.ptp(drawings[0][:, 0]), 2 * math.sqrt(len(places)))
    left = top = row_height = 0.0
    for own, drawing in zip(members, drawings, strict=True):
        width, height = np.ptp(drawing, axis=0)
        if left and left + width > widest:
            left, top, row_height = 0.0, top - row_height - 1, 0.0
        places[own] = drawing + np.array([left - drawing[:, 0].min(), top - drawing[:, 1].max()])
        left, row_height = left + width + 1, max(row_height, height)
    return places
