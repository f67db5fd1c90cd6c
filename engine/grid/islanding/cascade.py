"""An overload cascade in which the operator does nothing."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from typing import Any

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.checks import require_positive, require_whole
from gridward.engine.errors import InputError
from gridward.engine.grid.flows import closed_branches, dc_flows, islands
from gridward.engine.grid.network import Network

# A branch that a dispatch loads exactly to its limit must not trip on rounding.
_MARGIN_MW = 1e-4
_BUSES_AT_ONCE = 8000
_MOST_COPIES_KEPT = 8


@dataclass(frozen=True, kw_only=True)
class CascadeRules:
    """Both defaults are stand-ins."""

    short_term_factor: float = 1.2
    """A branch trips above this many times its rating."""
    max_rounds: int = 20
    """If the last of these power flows still trips a branch, the whole demand is lost."""

    def __post_init__(self) -> None:
        require_positive("The short-term factor", self.short_term_factor)
        require_whole("The most rounds of a cascade", self.max_rounds, least=1)


@dataclass(frozen=True, kw_only=True, eq=False)
class OperatingPoint:
    """All by bus. Every rule of balancing is a proportion, so a bus's units act as one."""

    demand_mw: Floats
    capacity_mw: Floats
    served_mw: Floats
    output_mw: Floats


def operating_point(
    network: Network, *, output_mw: Floats, shed_mw: Floats | float = 0.0, load_factor: float = 1.0
) -> OperatingPoint:
    """From outputs by unit and shed by bus. A negative load is generation, running in full."""
    units, load_mw = network.units, network.buses.load_mw * load_factor
    capacity_mw = units.max_mw.clip(0) * units.in_service

    def by_bus(by_unit: Floats) -> Floats:
        return np.asarray(np.bincount(units.bus, by_unit, len(load_mw)) + (-load_mw).clip(0))

    return OperatingPoint(
        demand_mw=load_mw.clip(0),
        capacity_mw=by_bus(capacity_mw),
        served_mw=(load_mw - shed_mw).clip(0),
        output_mw=by_bus(output_mw.clip(0, capacity_mw)),
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class Round:
    """One balancing and power flow, of each state whose cascade still runs: by [state, ...]."""

    states: Ints
    island: Ints
    served_mw: Floats
    output_mw: Floats
    flow_mw: Floats
    trips: Bools
    collapses: Bools
    """The power flow has no solution, or this is the last round allowed and a branch trips."""


class Cascades:
    """Runs many cascades at once, as one power flow of copies of the network side by side."""

    def __init__(self, network: Network, rules: CascadeRules) -> None:
        self.network, self.rules = network, rules
        self._limit_mw = network.branches.rating_mw * rules.short_term_factor + _MARGIN_MW
        self._copies = lru_cache(_MOST_COPIES_KEPT)(lambda count: _side_by_side(network, count))

    def shed_mw(self, start: OperatingPoint, states: Bools) -> Floats:
        """From the branches out, by [state, branch], to the load lost, by [state, bus]."""
        served_mw = np.zeros((len(states), len(start.demand_mw)))
        step = max(1, _BUSES_AT_ONCE // len(start.demand_mw))
        for first in range(0, len(states), step):
            for each in self.rounds(start, states[first : first + step]):
                served_mw[first + each.states] = each.served_mw * ~each.collapses[:, None]
        return (start.demand_mw - served_mw).round(6).clip(0)

    def rounds(self, start: OperatingPoint, states: Bools) -> Iterator[Round]:
        running, out = np.arange(len(states)), states | ~closed_branches(self.network)
        served_mw, output_mw = (
            np.tile(mw, (len(states), 1)) for mw in (start.served_mw, start.output_mw)
        )
        for number in range(1, self.rules.max_rounds + 1):
            island = islands(self._copies(len(out)), out.ravel()).reshape(served_mw.shape)
            served_mw, output_mw = _balanced(island, served_mw, output_mw, start.capacity_mw)
            flow_mw = self._flows(output_mw - served_mw, out)
            trips = np.abs(flow_mw) > self._limit_mw
            goes_on = trips.any(axis=1)
            is_last = number == self.rules.max_rounds
            yield Round(
                states=running,
                island=island,
                served_mw=served_mw,
                output_mw=output_mw,
                flow_mw=np.nan_to_num(flow_mw),
                trips=trips,
                collapses=np.asarray(np.isnan(flow_mw).any(axis=1) | (goes_on & is_last)),
            )
            if not goes_on.any():
                return
            running, out = running[goes_on], (out | trips)[goes_on]
            served_mw, output_mw = served_mw[goes_on], output_mw[goes_on]

    def _flows(self, injection_mw: Floats, out: Bools) -> Floats:
        """NaN for a state that has no power flow."""
        try:
            flow_mw = dc_flows(self._copies(len(out)), injection_mw.ravel(), out.ravel())
        except InputError:
            if len(out) == 1:
                return np.full(out.shape, np.nan)
            halves = zip(np.array_split(injection_mw, 2), np.array_split(out, 2), strict=True)
            return np.concatenate([self._flows(*half) for half in halves])
        return flow_mw.reshape(out.shape)


def _balanced(
    island: Ints, served_mw: Floats, output_mw: Floats, capacity_mw: Floats
) -> tuple[Floats, Floats]:
    """Loads shrink by one factor, a deficit is shared by headroom, and a surplus by output."""

    def total(by_bus: Floats) -> Floats:
        return np.bincount(island.ravel(), by_bus.ravel()).astype(float)

    def share(part: Floats, whole: Floats) -> Floats:
        return np.divide(part, whole, out=np.ones_like(part), where=whole > 0).clip(0, 1)[island]

    headroom_mw = capacity_mw - output_mw
    load, output, headroom = total(served_mw), total(output_mw), total(headroom_mw)
    return (
        served_mw * share(output + headroom, load),
        output_mw * share(load, output) + headroom_mw * share(load - output, headroom),
    )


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
