"""One step's decisions, and the voltages and flows that follow from them.

In the lossless model a branch carries conj(P + jQ) = y (Δv + jΔθ), so one complex matrix gives
every voltage and flow. The exposed branch stays in that matrix. To open it is to put a voltage
across its breaker, the `gap`, at which it carries nothing: that serves loops and islands alike.
"""

import numpy as np
from scipy.sparse import csc_array, diags_array
from scipy.sparse.linalg import splu

from gridward.engine.arrays import Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.grid.ac_flow import Complexes
from gridward.engine.grid.flows import islands
from gridward.engine.grid.network import BASE_MVA
from gridward.engine.grid.wildfire.system import System

_ROUNDING = 1e-9


class Columns:
    """Where each decision stands among those of a step."""

    def __init__(self, system: System, island_count: int) -> None:
        self.count = 0
        plants, stores = len(system.plants), len(system.stores)
        self.on, self.start, self.stop = (self._next(plants) for _ in range(3))
        self.first_stage = np.arange(self.count)
        self.output = self._next(plants)
        self.renewable = self._next(len(system.renewables))
        self.charging, self.discharging = self._next(stores), self._next(stores)
        self.may_charge, self.charge, self.shortfall = (self._next(stores) for _ in range(3))
        self.bought = self._next(len(system.supplies))
        # In multiples of each bus's stated load, so that the response is the same in every step.
        self.shed = self._next(len(system.loads))
        self.load_factor, self.one, self.closed = self._next(3).tolist()
        self.active = np.arange(self.count)
        self.mvar_given, self.mvar_taken = self._next(plants + stores), self._next(plants + stores)
        self.bought_mvar = self._next(len(system.supplies))
        self.level = self._next(island_count)
        self.gap = self._next(2)
        self.margin = int(self._next(1)[0])

    def _next(self, size: int) -> Ints:
        self.count += size
        return np.arange(self.count - size, self.count)


class Response:
    """Matrices that turn a step's decisions into what the network does."""

    def __init__(self, system: System) -> None:
        network, branches = system.network, system.network.branches
        self.system = system
        self.island = islands(network)
        by_preference = np.argsort(~network.buses.is_reference, kind="stable")
        self.anchors = by_preference[np.unique(self.island[by_preference], return_index=True)[1]]
        self.columns = columns = Columns(system, len(self.anchors))
        self.injection_mva = self._injections()
        self.imbalance_mva = np.zeros((len(self.anchors), columns.count), dtype=complex)
        np.add.at(self.imbalance_mva, self.island, self.injection_mva)

        each = np.arange(len(branches))
        ends = (np.tile(each, 2), np.concatenate([branches.from_bus, branches.to_bus]))
        shape = (len(branches), len(network.buses))
        incidence = csc_array((np.repeat([1.0, -1.0], len(branches)), ends), shape=shape)
        impedance = branches.resistance_pu + 1j * branches.reactance_pu
        admittance = diags_array(branches.in_service / impedance)
        boost = np.zeros((len(branches), columns.count), dtype=complex)
        shift = np.radians(branches.phase_shift_deg)
        boost[:, columns.one] = 1 / branches.tap_ratio - 1 - 1j * shift
        boost[system.branch, columns.gap] = -1, -1j
        pushed = self.injection_mva.conj() / BASE_MVA - incidence.T @ (admittance @ boost)
        others = np.setdiff1d(np.arange(shape[1]), self.anchors)
        bus_admittance = csc_array(incidence.T @ admittance @ incidence)[others][:, others]
        state = np.zeros_like(pushed)
        try:
            state[others] = splu(csc_array(bus_admittance)).solve(pushed[others])
        except RuntimeError:
            raise InputError(
                "The grid has no power flow, as impedances cancel round a loop. Check the "
                "branches with a negative reactance."
            ) from None
        flow_mva = BASE_MVA * (admittance @ (incidence @ state + boost)).conj()
        self.flow_mw, self.flow_mvar = _cleaned(flow_mva.real), _cleaned(flow_mva.imag)
        self.voltage_pu = _cleaned(state.real)
        self.voltage_pu[np.arange(shape[1]), columns.level[self.island]] = 1
        self.line = np.stack([self.flow_mw[system.branch], self.flow_mvar[system.branch]])

    def _injections(self) -> Complexes:
        system, columns, bus = self.system, self.columns, self.system.units.bus
        buses = system.network.buses
        load = buses.load_mw + 1j * buses.load_mvar
        injection = np.zeros((len(buses), columns.count), dtype=complex)
        injection[bus[system.plants], columns.output] = 1
        injection[bus[system.renewables], columns.renewable] = 1
        injection[bus[system.stores], columns.discharging] = 1
        injection[bus[system.stores], columns.charging] = -1
        injection[bus[system.reactive_units], columns.mvar_given] = 1j
        injection[bus[system.reactive_units], columns.mvar_taken] = -1j
        injection[system.supplies, columns.bought] = 1
        injection[system.supplies, columns.bought_mvar] = 1j
        injection[system.loads, columns.shed] = load[system.loads]
        injection[:, columns.load_factor] = -load
        return injection


def _cleaned(matrix: Floats) -> Floats:
    """Zeros that rounding has blurred would make the programs dense."""
    return np.where(np.abs(matrix) < _ROUNDING, 0.0, matrix)
