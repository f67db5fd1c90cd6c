"""The least load that a grid must shed in an N-1 or N-k contingency, by DC optimal power flow."""

import math
from collections import OrderedDict
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np

from gridward.engine.arrays import Bools, Floats
from gridward.engine.checks import require_not_negative
from gridward.engine.errors import InputError
from gridward.engine.grid.flows import checked_mask, closed_branches, islands
from gridward.engine.grid.network import Network
from gridward.engine.grid.shed_program import ShedProgram
from gridward.engine.grid.shed_screen import ShedScreen
from gridward.engine.grid.shed_simplex import ShedSimplex

# Answers are given to the watt, which hides the rounding that depends on earlier solves.
_DECIMALS = 6
_CACHE_BYTES = 32_000_000
_ENTRY_OVERHEAD_BYTES = 300
_LINEAR_WITHIN_MW = 1e-5
_NOISE_MW = 1e-4
"""A split can leave a few watts at a bus that sheds nothing. They would count as a loss of load."""
# Compiling the small simplex takes seconds, which a study of a few states would never win back.
_PROGRAMS_BEFORE_COMPILING = 50

_Key = tuple[bytes, bytes, float]
_Answer = TypeVar("_Answer")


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
    shifts_eased: bool = False
    """True if phase shifters had to be turned towards neutral for any flow to be possible."""


class ShedSolver:
    """Solves state after state of one network. It is not to be shared between threads.

    Every unit in service, whatever its kind, gives anything from 0 to its `max_mw`. A negative
    load is generation that can be turned down. Nothing else supplies power, not even a reference
    bus. `out` and `units_out` are masks, on top of what is not in service.

    >>> network = Network.from_rows(
    ...     buses=[{"bus_id": "a"}, {"bus_id": "b", "load_mw": 150}],
    ...     branches=[
    ...         {"branch_id": n, "from_bus": "a", "to_bus": "b", "reactance_pu": 1, "rating_mw": 90}
    ...         for n in (1, 2)
    ...     ],
    ...     units=[{"unit_id": 1, "bus_id": "a", "max_mw": 200}],
    ... )
    >>> ShedSolver(network).shed_mw(network.branches.mask([2]))
    60.0
    """

    def __init__(self, network: Network, *, cache: bool = True) -> None:
        self.network = network
        self.programs_solved = 0
        """The states that took the whole linear program."""
        self.small_programs_solved = 0
        """Those given to the small one, as neither the cache nor the cheap test settled them."""
        load_mw, units = network.buses.load_mw, network.units
        self._exporting = np.flatnonzero(load_mw < 0)
        self._source_bus = np.append(units.bus, self._exporting)
        self._capacity_mw = np.maximum(units.max_mw, 0.0) * units.in_service
        costs = network.buses.value_of_lost_load_per_mwh
        self._shed_costs = np.nan_to_num(costs, nan=np.nanmax(costs, initial=0))
        entry_bytes = _ENTRY_OVERHEAD_BYTES + (len(network.branches) + len(units)) // 8
        self._totals: _Recent[float] = _Recent(cache * _CACHE_BYTES // entry_bytes)
        self._splits: _Recent[Floats] = _Recent(
            cache * _CACHE_BYTES // (entry_bytes + 16 * len(load_mw))
        )

    def shed_mw(
        self, out: Bools | None = None, *, load_factor: float = 1.0, units_out: Bools | None = None
    ) -> float:
        """The least total shed, with every load multiplied by `load_factor`."""
        closed = closed_branches(self.network, out)
        lost = b"" if units_out is None else np.packbits(self._checked(units_out)).tobytes()
        key = (np.packbits(closed).tobytes(), lost, load_factor)
        if (shed_mw := self._totals.recall(key)) is None:
            supply_mw = self._supply_mw(load_factor, units_out)
            shed_mw = round(sum(self._screened(closed, supply_mw, load_factor).tolist()), _DECIMALS)
            if math.isnan(shed_mw):
                self._least_shed(self._total_program, closed, supply_mw, load_factor)
                shed_mw = max(0.0, round(self._total_program.objective, _DECIMALS))
            self._totals.remember(key, shed_mw)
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
        supply_mw, units = self._supply_mw(load_factor, units_out), self.network.units
        closed = closed_branches(self.network, out)
        if not cheapest and not np.isnan(shed := self._screened(closed, supply_mw, load_factor))[0]:
            used, flow_mw = self._screen.last_dispatch()
            output_mw = supply_mw[: len(units)] * used[units.bus]
            return Dispatch(
                shed_mw=_rounded(shed), output_mw=_rounded(output_mw), flow_mw=_rounded(flow_mw)
            )
        program, eased = self._split_program, self._settle_shed(closed, supply_mw, load_factor)
        if cheapest:
            program.prefer(program.supply, np.append(units.cost_per_mwh, 0.0 * self._exporting))
        # Weights with no simple ratios between them leave one optimum: earlier units run first.
        program.prefer(program.supply, np.log(2 + np.arange(len(supply_mw))))
        values = _rounded(program.values)
        return Dispatch(
            shed_mw=_without_noise(values[program.shed]),
            output_mw=values[: len(units)],
            flow_mw=values[program.flow],
            shifts_eased=eased,
        )

    def shed_by_bus(self, out: Bools, *, load_factors: Floats, units_out: Bools) -> Floats:
        """`dispatch().shed_mw` of many cases, with a row for each load factor.

        Each mask has a row for each case too, or is one row for them all.
        """
        out, units_out = (
            np.broadcast_to(mask, (len(load_factors), mask.shape[-1])) for mask in (out, units_out)
        )
        if len(load_factors):  # these refuse what they would refuse of a single case
            closed_branches(self.network, out[0])
            for extreme in (load_factors.min(), load_factors.max()):
                self._supply_mw(extreme, units_out[0])
        closed = np.ascontiguousarray(self.network.branches.in_service & ~out)
        supply_mw = np.ascontiguousarray(self._supplies_mw(load_factors, units_out))
        shed_mw = self._screen.screen(closed, supply_mw, np.array(load_factors, np.float64))
        for case in np.flatnonzero(np.isnan(shed_mw[:, 0])):
            at_buses = np.bincount(self._source_bus, supply_mw[case])
            key = (np.packbits(closed[case]).tobytes(), at_buses.tobytes(), load_factors[case])
            if (split_mw := self._splits.recall(key)) is None:
                found_mw = self._congested_shed_mw(closed[case], supply_mw[case], key[2])
                self._splits.remember(key, split_mw := _without_noise(found_mw))
            shed_mw[case] = split_mw
        return _rounded(shed_mw)

    def shed_at_levels(self, out: Bools | None, load_factors: Floats) -> Floats:
        """`shed_mw` at each of many load levels, from a few solves.

        The shed is convex in the load, so a stretch whose middle lies on its chord is straight.
        """
        levels = np.unique(load_factors)
        known = {float(x): self.shed_mw(out, load_factor=float(x)) for x in levels[[0, -1]]}
        stretches = [(0, len(levels) - 1)]
        while stretches:
            first, last = stretches.pop()
            if last - first > 1:
                middle = (first + last) // 2
                low, level, high = levels[[first, middle, last]].tolist()
                known[level] = self.shed_mw(out, load_factor=level)
                on_chord = np.interp(level, [low, high], [known[low], known[high]])
                if abs(known[level] - on_chord) > _LINEAR_WITHIN_MW:
                    stretches += [(first, middle), (middle, last)]
        solved = sorted(known)
        return _rounded(np.interp(load_factors, solved, [known[level] for level in solved]))

    @cached_property
    def _screen(self) -> ShedScreen:
        full_mw = self._supply_mw(1.0, None)
        return ShedScreen(self.network, self._source_bus, full_mw, self._shed_costs)

    @cached_property
    def _simplex(self) -> ShedSimplex:
        return ShedSimplex(len(self.network.buses), self._shed_costs)

    @cached_property
    def _total_program(self) -> ShedProgram:
        program = ShedProgram(self.network, self._source_bus)
        program.aim(program.shed, 1.0)
        return program

    @cached_property
    def _split_program(self) -> ShedProgram:
        """Its changes of objective would spoil the other's warm start."""
        return ShedProgram(self.network, self._source_bus, with_level=True)

    def _checked(self, units_out: Bools) -> Bools:
        return checked_mask(units_out, len(self._capacity_mw), "units")

    def _supply_mw(self, load_factor: float, units_out: Bools | None) -> Floats:
        """By source: the units, then the negative loads."""
        require_not_negative("The load factor", load_factor)
        if units_out is None and not len(self._exporting):
            return self._capacity_mw
        lost = np.zeros(len(self._capacity_mw), bool) if units_out is None else units_out
        supply_mw: Floats = self._supplies_mw(np.array([load_factor]), self._checked(lost)[None])[0]
        return supply_mw

    def _supplies_mw(self, load_factors: Floats, units_out: Bools) -> Floats:
        exported_mw = load_factors[:, None] * -self.network.buses.load_mw[self._exporting]
        return np.concatenate([self._capacity_mw * ~units_out, exported_mw], axis=1)

    def _screened(self, closed: Bools, supply_mw: Floats, load_factor: float) -> Floats:
        """By bus; NaN unless the cheap test proves it."""
        factors = np.array([load_factor], np.float64)
        shed_mw: Floats = self._screen.screen(closed[None], supply_mw[None], factors)[0]
        return shed_mw

    def _congested_shed_mw(self, closed: Bools, supply_mw: Floats, load_factor: float) -> Floats:
        if self.programs_solved >= _PROGRAMS_BEFORE_COMPILING:
            self.small_programs_solved += 1
            self._screen.screen(closed[None], supply_mw[None], np.full(1, load_factor, float), 0)
            demand_mw = load_factor * np.maximum(self.network.buses.load_mw, 0.0)
            if (shed_mw := self._simplex.shed_mw(self._screen.last_state, demand_mw)) is not None:
                return shed_mw
        self._settle_shed(closed, supply_mw, load_factor)
        return self._split_program.values[self._split_program.shed]

    def _settle_shed(self, closed: Bools, supply_mw: Floats, load_factor: float) -> bool:
        """Leave the split program with each bus's shed fixed. True if shifters were eased."""
        program = self._split_program
        program.aim(program.shed, 1.0)
        eased = self._least_shed(program, closed, supply_mw, load_factor)
        program.keep_optimal()
        if round(program.objective, _DECIMALS) <= 0:
            program.hold(program.shed)
            return eased
        if np.ptp(self._shed_costs):
            program.prefer(program.shed, self._shed_costs / self._shed_costs.max())
        program.even_out()
        return eased

    def _least_shed(
        self, program: ShedProgram, closed: Bools, supply_mw: Floats, load_factor: float
    ) -> bool:
        def solves(eased: Bools | None = None) -> bool:
            program.pose(closed, supply_mw, load_factor, eased=eased)
            return program.solve()

        self.programs_solved += 1
        if solves():
            return False
        # Shedding everything is always possible, unless a phase shift alone overloads a loop.
        branches = self.network.branches
        island = islands(self.network, ~closed)[branches.from_bus]
        shifters = closed & (branches.phase_shift_deg != 0)
        stuck = [n for n in np.unique(island[shifters]) if not solves(shifters & (island != n))]
        if solves(shifters & np.isin(island, stuck)):
            return True
        raise InputError(
            "The grid's power flow cannot be solved. Check for negative ratings, and for loads "
            "or reactances that are far out of scale."
        )


class _Recent(Generic[_Answer]):
    """The answers that were last asked for, up to a number."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._answers: OrderedDict[_Key, _Answer] = OrderedDict()

    def recall(self, key: _Key) -> _Answer | None:
        if (answer := self._answers.get(key)) is not None:
            self._answers.move_to_end(key)
        return answer

    def remember(self, key: _Key, answer: _Answer) -> None:
        self._answers[key] = answer
        if len(self._answers) > self._most:
            self._answers.popitem(last=False)


def _without_noise(shed_mw: Floats) -> Floats:
    return np.where(shed_mw < _NOISE_MW, 0.0, shed_mw)


def _rounded(power_mw: Floats) -> Floats:
    return power_mw.round(_DECIMALS) + 0.0  # which turns -0.0 into 0.0
