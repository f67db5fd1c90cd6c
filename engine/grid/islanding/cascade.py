"""An overload cascade in which the operator does nothing."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np

from gridward.engine import limits
from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.checks import require_between, require_choice, require_positive, require_whole
from gridward.engine.errors import InputError
from gridward.engine.grid.flows import closed_branches
from gridward.engine.grid.islanding.power_flows import Flows, PowerFlows
from gridward.engine.grid.network import Network

PowerFlow = Literal["dc", "ac"]
Deficit = Literal["headroom", "shed"]
Collapse = Literal["island", "grid"]
ReactiveLimits = Literal["keep", "ignore"]

# A branch that a dispatch loads exactly to its limit must not trip on rounding.
_MARGIN_MW = 1e-4
_BUSES_AT_ONCE = 8000


@dataclass(frozen=True, kw_only=True)
class CascadeRules:
    """The defaults are stand-ins."""

    power_flow: PowerFlow = "dc"
    unit_voltage_pu: float | None = None
    """What all units hold under AC flow. By default, their bus's set point, or else 1."""
    reactive_limits: ReactiveLimits | None = None
    """Whether they let the voltage go at those. By default, if the grid has set points too."""
    collapse: Collapse = "island"
    """What is lost when an island's AC flow has no solution."""
    deficit: Deficit = "headroom"
    """An island that lacks power takes it from its units' headroom, or sheds it at once."""
    short_term_factor: float = 1.2
    """A branch trips above this many times its rating."""
    max_rounds: int = 20
    """If the last of these power flows still trips a branch, the whole demand is lost."""

    def __post_init__(self) -> None:
        require_choice("The power flow", self.power_flow, get_args(PowerFlow))
        if self.unit_voltage_pu is not None:
            require_between("The units' voltage in per unit", self.unit_voltage_pu, 0.8, 1.2)
        if self.reactive_limits is not None:
            require_choice("The reactive limits", self.reactive_limits, get_args(ReactiveLimits))
        require_choice("The extent of a collapse", self.collapse, get_args(Collapse))
        require_choice("The rule for a deficit", self.deficit, get_args(Deficit))
        require_positive("The short-term factor", self.short_term_factor)
        require_whole(
            "The most rounds of a cascade",
            self.max_rounds,
            least=1,
            most=limits.MOST_CASCADE_ROUNDS,
        )

    def keeps_reactive_limits(self, network: Network) -> bool:
        """Unless asked, not against a stand-in voltage, which may take any reactive power."""
        has_limits = network.units.has_reactive_range.any()
        if self.reactive_limits == "keep" and not has_limits:
            raise InputError(
                "No unit of the grid has reactive limits to keep. Give the units their min_mvar "
                "and max_mvar, or ignore the limits."
            )
        if self.reactive_limits is not None:
            return self.reactive_limits == "keep"
        return bool(has_limits and np.isfinite(network.buses.voltage_setpoint_pu).any())


@dataclass(frozen=True, kw_only=True, eq=False)
class OperatingPoint:
    """All by bus. Every rule of balancing is a proportion, so a bus's units act as one."""

    demand_mw: Floats
    demand_mvar: Floats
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
        demand_mvar=network.buses.load_mvar * load_factor,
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
    """Both are 0 where the grid has collapsed."""
    flows: Flows
    trips: Bools


class Cascades:
    """Runs many cascades at once."""

    def __init__(self, network: Network, rules: CascadeRules) -> None:
        self.network, self.rules = network, rules
        self._limit_mva = network.branches.rating_mw * rules.short_term_factor + _MARGIN_MW
        self._power_flows = PowerFlows(
            network,
            unit_voltage_pu=rules.unit_voltage_pu,
            reactive_limits=rules.keeps_reactive_limits(network),
        )

    def shed_mw(self, start: OperatingPoint, states: Bools) -> Floats:
        """From the branches out, by [state, branch], to the load lost, by [state, bus]."""
        served_mw = np.zeros((len(states), len(start.demand_mw)))
        step = max(1, _BUSES_AT_ONCE // len(start.demand_mw))
        for first in range(0, len(states), step):
            for each in self.rounds(start, states[first : first + step]):
                served_mw[first + each.states] = each.served_mw
        return (start.demand_mw - served_mw).round(6).clip(0)

    def rounds(self, start: OperatingPoint, states: Bools) -> Iterator[Round]:
        running, out = np.arange(len(states)), states | ~closed_branches(self.network)
        served_mw, output_mw = (
            np.tile(mw, (len(states), 1)) for mw in (start.served_mw, start.output_mw)
        )
        for number in range(1, self.rules.max_rounds + 1):
            island = self._power_flows.islands(out)
            most_mw = start.capacity_mw if self.rules.deficit == "headroom" else output_mw
            served_mw, output_mw = _balanced(island, served_mw, output_mw, most_mw)
            flows = self._flows(start, island, served_mw, output_mw, out)
            trips = flows.ends_mva.max(axis=0) > self._limit_mva
            dark = flows.unsolved | (trips.any(axis=1) & (number == self.rules.max_rounds))[:, None]
            if self.rules.collapse == "grid":
                dark = dark.any(axis=1, keepdims=True)
            served_mw, output_mw = served_mw * ~dark, output_mw * ~dark
            yield Round(
                states=running,
                island=island,
                served_mw=served_mw,
                output_mw=output_mw,
                flows=flows,
                trips=trips,
            )
            if not (goes_on := trips.any(axis=1) & ~dark.all(axis=1)).any():
                return
            running, out = running[goes_on], (out | trips)[goes_on]
            served_mw, output_mw = served_mw[goes_on], output_mw[goes_on]

    def first_round(self, start: OperatingPoint, out: Bools) -> Round:
        """Of one state."""
        return next(self.rounds(start, out[None]))

    def flows_before(self, start: OperatingPoint, out: Bools) -> Flows:
        """Of a balanced state, before anything trips. DC flow stands in if AC has no solution."""
        flows = self.first_round(start, out).flows
        if not flows.unsolved.any():
            return flows
        return self._power_flows.dc((start.output_mw - start.served_mw)[None], out[None])

    def _flows(
        self, start: OperatingPoint, island: Ints, served_mw: Floats, output_mw: Floats, out: Bools
    ) -> Flows:
        if self.rules.power_flow == "dc":
            return self._power_flows.dc(output_mw - served_mw, out)
        load_mvar = start.demand_mvar * _share(served_mw, start.demand_mw)
        injection_mva = output_mw - served_mw - 1j * load_mvar
        return self._power_flows.ac(
            injection_mva, out, island=island, capacity_mw=start.capacity_mw
        )


def balanced(point: OperatingPoint, island: Ints) -> OperatingPoint:
    """With each island's output made to meet its load, as far as its capacity allows."""
    served_mw, output_mw = _balanced(island, point.served_mw, point.output_mw, point.capacity_mw)
    return replace(point, served_mw=served_mw, output_mw=output_mw)


def _balanced(
    island: Ints, served_mw: Floats, output_mw: Floats, most_mw: Floats
) -> tuple[Floats, Floats]:
    """Loads shrink by one factor, a deficit is shared by headroom, and a surplus by output."""

    def total(by_bus: Floats) -> Floats:
        return np.bincount(island.ravel(), by_bus.ravel()).astype(float)[island]

    headroom_mw = most_mw - output_mw
    load, output, headroom = total(served_mw), total(output_mw), total(headroom_mw)
    return (
        served_mw * _share(output + headroom, load),
        output_mw * _share(load, output) + headroom_mw * _share(load - output, headroom),
    )


def _share(part: Floats, whole: Floats) -> Floats:
    return np.asarray(np.divide(part, whole, out=np.ones_like(part), where=whole > 0).clip(0, 1))
