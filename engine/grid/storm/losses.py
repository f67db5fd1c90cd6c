"""What outages cost, sample by sample: circuits, connected capacity and served load."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.grid.flows import islands
from gridward.engine.grid.shed import ShedSolver
from gridward.engine.grid.storm.model import StormStudy
from gridward.engine.grid.storm.repairs import Outages

_CHORD_TOLERANCE_MW = 2e-6
_LEAST_CHORD_SHARE = 0.01


@dataclass(frozen=True, kw_only=True, eq=False)
class TrialLosses:
    by_sample: Floats
    """By [indicator, sample]: the shortfall against the intact grid, until all is repaired."""
    hours_out: Ints
    """By branch."""


class LossModel:
    """Solves only where the state or the demand changes. Not to be shared between threads."""

    def __init__(self, study: StormStudy) -> None:
        self._study, self._network = study, study.network
        self._solver = ShedSolver(study.network)
        units, branches = study.network.units, study.network.branches
        self._capacity_mw = np.bincount(
            units.bus, units.max_mw.clip(0) * units.in_service, len(study.network.buses)
        )
        self._is_convex = not (branches.in_service & (branches.phase_shift_deg != 0)).any()
        self._intact = np.zeros(len(branches), bool)

    @cached_property
    def demand_mw(self) -> Floats:
        """By sample. A negative load is generation."""
        return float(self._network.buses.load_mw.clip(0).sum()) * self._study.load_factor_at

    @cached_property
    def intact_levels(self) -> Floats:
        """By [indicator, sample]."""
        levels = (
            self._network.branches.in_service.sum(),
            self._connected_mw(self._intact[None])[0],
            self.demand_mw - self._intact_shed_mw,
        )
        return np.array(np.broadcast_arrays(*levels), float)

    def losses(self, outages: Outages) -> TrialLosses:
        study = self._study
        beyond = min(outages.up_from.max(initial=study.windows[-1][1]), study.last_sample) + 1
        up_from = outages.up_from.clip(max=beyond)
        changes = np.unique(np.concatenate([[0, beyond], outages.down_from, up_from]))
        open_jobs = np.zeros((len(changes), len(self._intact)), np.int16)
        np.add.at(open_jobs, (changes.searchsorted(outages.down_from), outages.branch), 1)
        np.add.at(open_jobs, (changes.searchsorted(up_from), outages.branch), -1)
        states, lengths = open_jobs.cumsum(axis=0, dtype=np.int16)[:-1] > 0, np.diff(changes)

        by_sample = np.zeros((3, beyond))
        by_sample[0] = states.sum(axis=1).repeat(lengths)
        connected_mw = self._connected_mw(states)
        by_sample[1] = (connected_mw[0] - connected_mw).repeat(lengths)
        for state in np.flatnonzero(states.any(axis=1)):
            lasting = slice(changes[state], changes[state + 1])
            shed_mw = self._shed_mw(states[state], study.load_factor_at[lasting])
            by_sample[2, lasting] = shed_mw - self._intact_shed_mw[lasting]
        lengths[-1] -= 1  # no hour follows the last sample
        return TrialLosses(by_sample=by_sample, hours_out=lengths @ states)

    @cached_property
    def _intact_shed_mw(self) -> Floats:
        factors = self._study.load_factor_at
        return np.broadcast_to(self._shed_mw(self._intact, factors), factors.shape)

    def _connected_mw(self, states: Bools) -> Floats:
        """By state."""
        if self._study.connected_to == "main-island":
            return np.array([self._main_island_mw(out) for out in states])
        branches = self._network.branches
        state, branch = np.nonzero(branches.in_service & ~states)
        connected = np.zeros((len(states), len(self._capacity_mw)), bool)
        connected[state, branches.from_bus[branch]] = True
        connected[state, branches.to_bus[branch]] = True
        return np.asarray((connected * self._capacity_mw).sum(axis=1))

    def _main_island_mw(self, out: Bools) -> float:
        island = islands(self._network, out)
        main = np.bincount(island, self._network.buses.load_mw.clip(0)).argmax()
        return float(self._capacity_mw[island == main].sum())

    def _shed_mw(self, out: Bools, factors: Floats) -> Floats | float:
        if not self._study.demand_varies:
            return self._solver.shed_mw(out, load_factor=float(factors[0]))
        levels, number = np.unique(np.append(0.0, factors), return_inverse=True)
        shed_mw = np.zeros(len(levels))

        def solve(level: int) -> None:
            shed_mw[level] = self._solver.shed_mw(out, load_factor=float(levels[level]))

        def fill_between(low: int, high: int) -> None:
            """The least shed is convex in the demand, and 0 at none. So it is 0 below any demand
            at which it is 0, and straight between two points if a third lies on their chord."""
            if high - low < 2 or (self._is_convex and not shed_mw[high]):
                return
            solve(middle := (low + high) // 2)
            share = (levels[low : high + 1] - levels[low]) / (levels[high] - levels[low])
            chord_mw = shed_mw[low] + share * (shed_mw[high] - shed_mw[low])
            if (
                self._is_convex
                and _LEAST_CHORD_SHARE < share[middle - low] < 1 - _LEAST_CHORD_SHARE
                and abs(chord_mw[middle - low] - shed_mw[middle]) <= _CHORD_TOLERANCE_MW
            ):
                shed_mw[low + 1 : high] = chord_mw[1:-1]
            else:
                fill_between(low, middle)
                fill_between(middle, high)

        solve(len(levels) - 1)
        fill_between(0, len(levels) - 1)
        return shed_mw[number[1:]]
