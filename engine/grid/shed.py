"""The least load that a damaged grid must shed, by DC optimal power flow."""

from collections import OrderedDict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gridward.engine.arrays import Bools, Floats
from gridward.engine.checks import require_not_negative
from gridward.engine.errors import InputError
from gridward.engine.grid.flows import checked_mask, closed_branches, islands
from gridward.engine.grid.network import Network
from gridward.engine.grid.shed_program import ShedProgram

# Answers are given to the watt, which hides the rounding that depends on earlier solves.
_DECIMALS = 6
_CACHE_BYTES = 32_000_000
_ENTRY_OVERHEAD_BYTES = 250


@dataclass(frozen=True, kw_only=True, eq=False)
class Dispatch:
    """One way to run a state with the least shed. It does not depend on earlier solves."""

    shed_mw: Floats
    """By bus. Among the ways to shed the least, the cheapest by the buses' shed costs; among
    those, the most even: the largest share of a bus's load is least, then the next largest."""
    output_mw: Floats
    """By unit."""
    flow_mw: Floats
    """By branch, positive away from its `from_bus`."""


class ShedSolver:
    """Solves state after state of one network. It is not to be shared between threads.

    Every unit in service, whatever its kind, gives anything from 0 to its `max_mw`. A negative
    load is generation that can be turned down. Nothing else supplies power, not even a reference
    bus. `out` and `units_out` are masks, on top of what is not in service.
    """

    def __init__(self, network: Network, *, cache: bool = True) -> None:
        self.network = network
        load_mw, units = network.buses.load_mw, network.units
        self._exporting = np.flatnonzero(load_mw < 0)
        self._source_bus = np.append(units.bus, self._exporting)
        self._capacity_mw = np.maximum(units.max_mw, 0) * units.in_service
        self._shifting = network.branches.phase_shift_deg != 0
        entry_bytes = _ENTRY_OVERHEAD_BYTES + (len(network.branches) + len(units)) // 8
        self._most_cached = cache * _CACHE_BYTES // entry_bytes
        self._cached: OrderedDict[tuple[bytes, bytes, float], float] = OrderedDict()

    def shed_mw(
        self, out: Bools | None = None, *, load_factor: float = 1.0, units_out: Bools | None = None
    ) -> float:
        """The least total shed, with every load multiplied by `load_factor`."""
        closed = closed_branches(self.network, out)
        lost = b"" if units_out is None else np.packbits(self._units(units_out)).tobytes()
        key = (np.packbits(closed).tobytes(), lost, load_factor)
        if (known := self._cached.get(key)) is not None:
            self._cached.move_to_end(key)
            return known
        supply_mw = self._supply_mw(load_factor, units_out)
        self._least_shed(self._totals, closed, supply_mw, load_factor)
        shed_mw = max(0.0, round(self._totals.objective, _DECIMALS))
        self._cached[key] = shed_mw
        if len(self._cached) > self._most_cached:
            self._cached.popitem(last=False)
        return shed_mw

    def dispatch(
        self,
        out: Bools | None = None,
        *,
        load_factor: float = 1.0,
        units_out: Bools | None = None,
        cheapest: bool = False,
    ) -> Dispatch:
        """The shed by bus, with outputs and flows that serve the rest: at least cost, if asked."""
        closed = closed_branches(self.network, out)
        program, units = self._splits, self.network.units
        program.aim(program.shed, 1.0)
        self._least_shed(program, closed, self._supply_mw(load_factor, units_out), load_factor)
        values = program.values()

        def then(columns: slice, cost: Floats) -> None:
            nonlocal values
            program.aim(columns, cost)
            if program.solve():
                values = program.values()
                program.keep_optimal()

        if round(program.objective, _DECIMALS) > 0:
            program.keep_optimal()
            costs = self.network.buses.shed_cost_per_mwh
            if not np.isnan(costs).all():
                then(program.shed, np.nan_to_num(costs, nan=np.nanmax(costs)))
            program.even_out()
        else:
            program.upper[program.shed] = 0
        if cheapest:
            then(program.supply, np.append(units.cost_per_mwh, np.zeros(len(self._exporting))))
        then(program.supply, np.log(2 + np.arange(len(self._source_bus))))
        values = values.round(_DECIMALS) + 0.0
        return Dispatch(
            shed_mw=values[program.shed],
            output_mw=values[: len(units)],
            flow_mw=values[program.flow],
        )

    @cached_property
    def _totals(self) -> ShedProgram:
        program = ShedProgram(self.network, self._source_bus)
        program.aim(program.shed, 1.0)
        return program

    @cached_property
    def _splits(self) -> ShedProgram:
        return ShedProgram(self.network, self._source_bus, with_level=True)

    def _units(self, units_out: Bools) -> Bools:
        return checked_mask(units_out, len(self._capacity_mw), "units")

    def _supply_mw(self, load_factor: float, units_out: Bools | None) -> Floats:
        require_not_negative("The load factor", load_factor)
        supply_mw = self._capacity_mw
        if units_out is not None:
            supply_mw = np.where(self._units(units_out), 0.0, supply_mw)
        if not len(self._exporting):
            return supply_mw
        return np.append(supply_mw, -load_factor * self.network.buses.load_mw[self._exporting])

    def _least_shed(
        self, program: ShedProgram, closed: Bools, supply_mw: Floats, load_factor: float
    ) -> None:
        program.pose(closed, supply_mw, load_factor)
        if program.solve():
            return
        # Shedding everything is always possible, unless a phase shift alone overloads a loop.
        island = islands(self.network, ~closed)[self.network.branches.from_bus]
        shifters = closed & self._shifting
        stuck = np.zeros_like(shifters)
        for label in np.unique(island[shifters]):
            program.pose(closed, supply_mw, load_factor)
            program.ease_shifters(shifters & (island != label))
            if not program.solve():
                stuck |= shifters & (island == label)
        program.pose(closed, supply_mw, load_factor)
        program.ease_shifters(stuck)
        if not program.solve():
            raise InputError(
                "The grid's power flow cannot be solved. Check for negative ratings, and for "
                "loads or reactances that are far out of scale."
            )
