"""What a set of failures costs, in load shed by region."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from gridward.engine.arrays import Bools, Floats
from gridward.engine.grid.network import Network
from gridward.engine.grid.shed import ShedSolver

Impact = Callable[[Bools], Floats]
"""From the branches out, by [state, branch], to the MW shed, by [state, region]."""

_MOST_REMEMBERED = 50_000


class Regions:
    """The regions of a network's buses, in order of name. Buses with none are in region ""."""

    def __init__(self, network: Network) -> None:
        names, self._of_bus = np.unique(network.buses.region, return_inverse=True)
        self.names: list[str] = names.tolist()
        self.demand_mw = self.totals(network.buses.load_mw.clip(0))

    def totals(self, by_bus: Floats) -> Floats:
        """From [..., bus] to [..., region]."""
        return np.asarray(by_bus @ np.eye(len(self.names))[self._of_bus])


class LeastShed:
    """The impact if the operator sheds as little as possible."""

    def __init__(self, network: Network) -> None:
        self.network, self.regions = network, Regions(network)
        self._solver = ShedSolver(network)
        self._remembered_shares = lru_cache(_MOST_REMEMBERED)(self._shares)

    def in_total(self, *, load_factor: float) -> Impact:
        """With the whole grid as one region, which is much quicker."""
        return lambda states: np.array(
            [self._solver.shed_mw(out, load_factor=load_factor) for out in states]
        ).reshape(-1, 1)

    def by_region(self, *, load_factor: float) -> Impact:
        total = self.in_total(load_factor=load_factor)
        if len(self.regions.names) == 1:
            return total

        def impact(states: Bools) -> Floats:
            shed_mw = np.repeat(total(states), len(self.regions.names), axis=1)
            for row in np.flatnonzero(shed_mw[:, 0]):
                packed = np.packbits(states[row]).tobytes()
                shed_mw[row] *= self._remembered_shares(packed, load_factor)
            return shed_mw

        return impact

    def _shares(self, packed: bytes, load_factor: float) -> Floats:
        out = np.unpackbits(np.frombuffer(packed, np.uint8), count=len(self.network.branches))
        dispatch = self._solver.dispatch(out.astype(bool), load_factor=load_factor)
        shed_mw = self.regions.totals(dispatch.shed_mw)
        # A shed of a watt or so can be rounded away bus by bus.
        weights = shed_mw if shed_mw.any() else self.regions.demand_mw
        return np.asarray(weights / weights.sum())
