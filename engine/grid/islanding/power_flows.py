"""The flows in a cascade's balanced islands, under DC or AC power flow."""

from dataclasses import dataclass, fields, replace
from functools import lru_cache
from typing import Any

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.grid.ac_flow import Complexes, Slack, ac_flow
from gridward.engine.grid.flows import dc_flows, islands
from gridward.engine.grid.network import Network

_MOST_COPIES_KEPT = 8


@dataclass(frozen=True, kw_only=True, eq=False)
class Flows:
    active_mw: Floats
    """By [state, branch]: what enters at the `from_bus`."""
    ends_mva: Floats
    """By [end, state, branch]: the apparent power."""
    unsolved: Bools
    """By [state, bus]: where the power flow has no solution. The flows there are 0."""


class PowerFlows:
    """Solves many states at once, as copies of the network side by side."""

    def __init__(
        self, network: Network, *, unit_voltage_pu: float | None, reactive_limits: bool
    ) -> None:
        self._network = network
        stored_pu = np.nan_to_num(network.buses.voltage_setpoint_pu, nan=1.0)
        self._setpoint_pu = unit_voltage_pu or stored_pu
        self._copies = lru_cache(_MOST_COPIES_KEPT)(lambda count: _side_by_side(network, count))
        units = network.units
        condensers = units.bus[units.has_reactive_range]
        self._has_reactive_range = np.isin(np.arange(len(network.buses)), condensers)
        self._limits_mvar = _reactive_limits(network) if reactive_limits else None

    def islands(self, out: Bools) -> Ints:
        """By [state, bus]. No two states share a label."""
        return islands(self._copies(len(out)), out.ravel()).reshape(len(out), -1)

    def dc(self, injection_mw: Floats, out: Bools) -> Flows:
        flow_mw = self._dc_flows(injection_mw, out)
        unsolved = np.broadcast_to(np.isnan(flow_mw).any(axis=1, keepdims=True), injection_mw.shape)
        flow_mw = np.nan_to_num(flow_mw)
        return Flows(active_mw=flow_mw, ends_mva=np.abs([flow_mw] * 2), unsolved=unsolved)

    def ac(
        self, injection_mva: Complexes, out: Bools, *, island: Ints, capacity_mw: Floats
    ) -> Flows:
        """Buses with units hold their voltage, and share their island's losses by capacity."""
        labels, count = island.ravel(), len(capacity_mw)
        by_bus_mw = np.tile(capacity_mw, len(out))
        island_mw = np.bincount(labels, by_bus_mw)[island]
        is_dead = island_mw == 0
        largest_first = np.argsort(-by_bus_mw, kind="stable")
        largest = largest_first[np.unique(labels[largest_first], return_index=True)[1]] % count
        slack = Slack(
            reference=np.where(is_dead, np.arange(count), largest[island]),
            share=np.divide(capacity_mw, island_mw, out=np.ones(island.shape), where=~is_dead),
        )
        holds = (capacity_mw > 0) | self._has_reactive_range
        held_pu = np.where(is_dead, 0, np.where(holds, self._setpoint_pu, np.nan))
        flow = ac_flow(
            self._network, injection_mva, held_pu, out, slack=slack, limits_mvar=self._limits_mvar
        )
        ends_mva = np.nan_to_num([flow.from_mva, flow.to_mva])
        return Flows(
            active_mw=ends_mva[0].real,
            ends_mva=np.abs(ends_mva),
            unsolved=np.isnan(flow.voltage_pu),
        )

    def _dc_flows(self, injection_mw: Floats, out: Bools) -> Floats:
        try:
            flow_mw = dc_flows(self._copies(len(out)), injection_mw.ravel(), out.ravel())
        except InputError:
            if len(out) == 1:
                return np.full(out.shape, np.nan)
            halves = zip(np.array_split(injection_mw, 2), np.array_split(out, 2), strict=True)
            return np.concatenate([self._dc_flows(*half) for half in halves])
        return flow_mw.reshape(out.shape)


def _reactive_limits(network: Network) -> Floats:
    """The least and the most, by bus."""
    units = network.units
    limits = np.sort([units.min_mvar, units.max_mvar], axis=0) * units.in_service
    return np.array([np.bincount(units.bus, mvar, len(network.buses)) for mvar in limits])


def _side_by_side(network: Network, count: int) -> Network:
    """Unconnected copies of the buses and branches, which is all that a power flow reads."""

    def repeated(elements: Any) -> dict[str, Any]:
        columns = {field.name: getattr(elements, field.name) for field in fields(elements)}
        return {
            name: column * count if isinstance(column, tuple) else np.tile(column, count)
            for name, column in columns.items()
        }

    branches = repeated(network.branches)
    offset = np.repeat(np.arange(count) * len(network.buses), len(network.branches))
    branches["from_bus"] += offset
    branches["to_bus"] += offset
    return replace(
        network,
        buses=replace(network.buses, **repeated(network.buses)),
        branches=replace(network.branches, **branches),
    )
