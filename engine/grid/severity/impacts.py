"""What a contingency costs, in load shed by region."""

from collections.abc import Callable

import numpy as np

from gridward.engine.arrays import Bools, Floats
from gridward.engine.grid.network import Network
from gridward.engine.grid.shed import ShedSolver

Impact = Callable[[Bools], Floats]
"""From the branches out, by [state, branch], to the MW shed, by [state, region]."""


class Regions:
    """The regions of a network's buses, in order of name. Buses with none are in region ""."""

    def __init__(self, network: Network, *, as_one: bool = False) -> None:
        by_bus = [""] * len(network.buses) if as_one else network.buses.region
        names, self._of_bus = np.unique(by_bus, return_inverse=True)
        self.names: list[str] = names.tolist()
        self.demand_mw = self.totals(network.buses.load_mw.clip(0))

    def totals(self, by_bus: Floats) -> Floats:
        """From [..., bus] to [..., region]."""
        return np.asarray(by_bus @ np.eye(len(self.names))[self._of_bus])


class LeastShed:
    """The impact if the operator sheds as little as possible."""

    def __init__(self, network: Network, *, with_regions: bool = True) -> None:
        self.network, self.regions = network, Regions(network, as_one=not with_regions)
        self._solver = ShedSolver(network)

    def in_total(self, *, load_factor: float) -> Impact:
        """With the whole grid as one region, which is much quicker."""
        return lambda states: np.array(
            [self._solver.shed_mw(out, load_factor=load_factor) for out in states]
        ).reshape(-1, 1)

    def by_region(self, *, load_factor: float) -> Impact:
        total = self.in_total(load_factor=load_factor)
        if len(self.regions.names) == 1:
            return total

        units_out = np.zeros((1, len(self.network.units)), dtype=bool)

        def impact(states: Bools) -> Floats:
            shed_mw = np.repeat(total(states), len(self.regions.names), axis=1)
            for row in np.flatnonzero(shed_mw[:, 0]):
                (by_bus,) = self._solver.shed_by_bus(
                    states[row], load_factors=np.array([load_factor]), units_out=units_out
                )
                # A shed of a watt or so can be rounded away bus by bus.
                parts = self.regions.totals(by_bus) if by_bus.any() else self.regions.demand_mw
                shed_mw[row] *= parts / parts.sum()
            return shed_mw

        return impact
