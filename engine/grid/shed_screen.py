"""A cheap proof of the least shed, which spares most states the linear program.

No island can shed less than its load less its capacity. If a dispatch that sheds just that much
keeps every flow within its rating, it is optimal. If none is found, nothing is claimed.
"""

from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Bools, Floats
from gridward.engine.grid.flows import Topology, Wiring
from gridward.engine.grid.network import Network

_TINY_MW = 1e-300
_TOLERANCE_MW = 1e-7
# The usual dispatch aims for the first loading, and a dispatch that overloads for the second.
_USUAL_LOADING, _RELIEVED_LOADING = 0.7, 0.9
_USUAL_STEPS = 60


@dataclass(kw_only=True, eq=False)
class Screened:
    """A row for each case. Only the rows that are `proven` mean anything."""

    proven: Bools
    shed_mw: Floats
    output_mw: Floats
    """By bus."""
    flow_mw: Floats


class ShedScreen:
    def __init__(self, network: Network, full_supply_mw: Floats, shed_costs: Floats) -> None:
        """The arrays are by bus."""
        self._wiring = Wiring(network, is_reused=True)
        self._rating_mw = network.branches.rating_mw
        self._peak_mw = np.maximum(network.buses.load_mw, 0)
        self._cheapest_first = [
            shed_costs == cost for cost in np.unique(shed_costs[self._peak_mw > 0])
        ]
        self._may_be_singular = bool((self._wiring.stiffness < 0).any())
        self._usual_mw = full_supply_mw
        self._usual_mw = self._roomy_dispatch(full_supply_mw[None])

    def screen(
        self, out: Bools | None, supply_mw: Floats, load_factor: Floats, *, steps: int = 0
    ) -> Screened | None:
        """Cases of one topology: a row of supply by bus, and a load factor, for each.

        A dispatch that overloads a branch gets `steps` tries at relieving it.
        """
        try:
            return self._screened(self._wiring.without(out), supply_mw, load_factor, steps)
        except np.linalg.LinAlgError:
            return None

    def _screened(
        self, topology: Topology, supply_mw: Floats, load_factor: Floats, steps: int
    ) -> Screened:
        demand_mw = load_factor[:, None] * self._peak_mw
        shed_mw = self._unavoidable_shed(topology, supply_mw, demand_mw)
        served_mw = demand_mw - shed_mw
        output_mw = _balanced(topology, self._usual_mw, supply_mw, served_mw)
        flow_mw = topology.flows(output_mw - served_mw)
        proven = self._within_ratings(flow_mw)
        for _ in range(steps):
            if not len(left := np.flatnonzero(~proven)):
                break
            moved = self._relieved(
                topology, output_mw[left], supply_mw[left], flow_mw[left], _RELIEVED_LOADING
            )
            output_mw[left] = _balanced(topology, moved, supply_mw[left], served_mw[left])
            flow_mw[left] = topology.flows(output_mw[left] - served_mw[left])
            proven[left] = self._within_ratings(flow_mw[left])
        if self._may_be_singular:
            leaving_mw = (self._wiring.incidence @ flow_mw.T).T
            proven &= (np.abs(leaving_mw - output_mw + served_mw) <= _TOLERANCE_MW).all(axis=1)
        return Screened(proven=proven, shed_mw=shed_mw, output_mw=output_mw, flow_mw=flow_mw)

    def _unavoidable_shed(self, topology: Topology, supply_mw: Floats, demand_mw: Floats) -> Floats:
        """Each island's shortage, from the cheapest buses first, and in proportion among equals."""
        short_mw = topology.island_totals(demand_mw - supply_mw)
        shed_mw = np.zeros(demand_mw.shape)
        for chosen in self._cheapest_first:
            if short_mw.max() <= 0:
                break
            offered_mw = demand_mw * chosen
            total_mw = topology.island_totals(offered_mw)
            shed_mw += offered_mw * _share(np.maximum(short_mw, 0), total_mw)
            short_mw = short_mw - total_mw
        return shed_mw

    def _within_ratings(self, flow_mw: Floats) -> Bools:
        within: Bools = np.logical_and.reduce(np.abs(flow_mw) <= self._rating_mw, axis=1)
        return within

    def _relieved(
        self,
        topology: Topology,
        output_mw: Floats,
        supply_mw: Floats,
        flow_mw: Floats,
        loading: float,
    ) -> Floats:
        """Outputs after a step down the squared excess of the flows over that loading."""
        limit_mw = loading * self._rating_mw
        excess_mw = flow_mw - np.clip(flow_mw, -limit_mw, limit_mw)
        slope = topology.sensitivity(excess_mw)
        movable = supply_mw > 0
        for _ in range(2):
            weight = supply_mw * movable
            level = topology.island_totals(weight * slope) / (
                topology.island_totals(weight) + _TINY_MW
            )
            movable = np.where(slope > level, output_mw > 0, output_mw < supply_mw)
        move = (level - slope) * supply_mw * movable
        gain = ((level - slope) * move).sum(axis=1, keepdims=True)
        needed = (excess_mw**2).sum(axis=1, keepdims=True)
        moved: Floats = np.maximum(output_mw + move * needed / np.maximum(gain, 1e-12), 0)
        return moved

    def _roomy_dispatch(self, supply_mw: Floats) -> Floats:
        """Outputs for the intact grid at its peak that leave the branches room for an outage."""
        best_mw, least = supply_mw, np.inf
        try:
            topology = self._wiring.without(None)
            demand_mw = self._peak_mw[None]
            served_mw = demand_mw - self._unavoidable_shed(topology, supply_mw, demand_mw)
            moved = supply_mw
            for _ in range(_USUAL_STEPS):
                output_mw = _balanced(topology, moved, supply_mw, served_mw)
                flow_mw = topology.flows(output_mw - served_mw)
                loading = np.abs(flow_mw) / np.maximum(self._rating_mw, _TOLERANCE_MW)
                if (worst := loading.max(initial=0)) < least:
                    best_mw, least = output_mw, worst
                if least <= _USUAL_LOADING:
                    break
                moved = self._relieved(topology, output_mw, supply_mw, flow_mw, _USUAL_LOADING)
        except np.linalg.LinAlgError:
            pass
        return best_mw


def _balanced(
    topology: Topology, wished_mw: Floats, supply_mw: Floats, served_mw: Floats
) -> Floats:
    """Outputs that meet each island's load: scaled down, or raised in proportion to headroom."""
    output_mw = np.minimum(wished_mw, supply_mw)
    room_mw = supply_mw - output_mw
    needed_mw, given_mw = topology.island_totals(served_mw), topology.island_totals(output_mw)
    raised = _share(np.maximum(needed_mw - given_mw, 0), topology.island_totals(room_mw))
    return output_mw * _share(needed_mw, given_mw) + room_mw * raised


def _share(part: Floats, whole: Floats) -> Floats:
    """At most 1, and 0 of nothing."""
    return np.minimum(part, whole) / (whole + _TINY_MW)
