"""Sequential Monte Carlo of a grid's outages, year after independent year."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from gridward.engine import limits
from gridward.engine.arrays import Floats
from gridward.engine.checks import require_fraction, require_product, require_whole
from gridward.engine.grid.adequacy.components import (
    Components,
    Spells,
    draw_spells,
    failing_components,
)
from gridward.engine.grid.adequacy.control_variate import ControlVariate
from gridward.engine.grid.adequacy.generation import GenerationOnly, generation_only
from gridward.engine.grid.adequacy.load import LoadCycle
from gridward.engine.grid.adequacy.losses import Losses, find_losses
from gridward.engine.grid.network import Network
from gridward.engine.grid.shed import ShedSolver
from gridward.engine.means import Mean
from gridward.engine.workers import Progress, slices

TARGET_ERROR = 0.01
FEWEST_LOSS_TRIALS = 30
"""A standard error that rests on fewer trials with a loss is itself unsure."""

# A run that cannot reach its target stops after about this many states times buses, or this many
# linear programs times buses. A limit in seconds would not give the same answer twice.
_WORK, _PROGRAM_WORK = 40_000_000, 300_000
_SMALL_PROGRAMS_IN_ONE = 20
_FEWEST_TRIALS, _MOST_TRIALS = 5, 100_000
_CELLS_IN_A_BATCH = 10_000_000


@dataclass(frozen=True, kw_only=True)
class LossIndices:
    """Expectations a year."""

    energy_mwh: Mean
    """Expected energy not served (EENS)."""
    hours: Mean
    """Loss of load expectation (LOLE)."""
    events: Mean
    """Loss of load frequency (LOLF). An event is an unbroken time with some load shed."""

    @property
    def hours_per_event(self) -> float | None:
        """Loss of load duration (LOLD)."""
        return self.hours.value / self.events.value if self.events.value else None


@dataclass(frozen=True, kw_only=True, eq=False)
class GridAdequacy:
    system: LossIndices
    buses: list[LossIndices]
    network_energy_mwh: Mean
    """The part of the system's energy that a perfect network would have served."""
    components: Components
    energy_while_down_mwh: list[Mean]
    """By component. A loss counts for each that is down, whether or not it is the cause."""
    generation_only: GenerationOnly
    trials: int
    loss_trials: int
    relative_error: float
    """That of the system's energy, or half that of its frequency if this is more."""


def grid_adequacy(
    network: Network,
    load: LoadCycle | None = None,
    *,
    lines: Mapping[str, str] | None = None,
    trials: int | None = None,
    target_error: float = TARGET_ERROR,
    seed: int = 0,
    progress: Progress | None = None,
) -> GridAdequacy:
    """LOLE, EENS and LOLF by bus. What lacks a failure rate or a repair time never fails.

    `lines` names the line of branches that fail together. Without `trials`, each about a year
    long, the run ends when the system's energy reaches the relative `target_error` and its
    frequency twice that, or at a limit that depends on the grid's size and congestion.
    """
    require_fraction("The target error", target_error)
    require_whole("The seed", seed, least=0)
    if trials is not None:
        require_whole(
            "The number of simulated years", trials, least=2, most=limits.MOST_ADEQUACY_YEARS
        )
    load, components = load or LoadCycle(), failing_components(network, lines)
    sums, solver = _IndexSums(network, components, load), ShedSolver(network)
    spells = 1 + components.changes_per_year * max(1, load.hours / load.year_hours)
    states = {"states a year": round(spells)}
    require_product(states | {"components": len(components)}, most=limits.MOST_ADEQUACY_CELLS)
    work = {"simulated years": trials or _FEWEST_TRIALS, **states, "buses": len(network.buses)}
    require_product(work, most=limits.MOST_ADEQUACY_WORK)
    affordable = _WORK / (spells * len(network.buses))
    most = trials or int(np.clip(float(f"{affordable:.1g}"), _FEWEST_TRIALS, _MOST_TRIALS))
    largest_batch = max(1, int(_CELLS_IN_A_BATCH / (spells * (len(components) + 50))))
    reached = 0.0
    for done, drawn, ends_batch in _histories(components, load, most, largest_batch, seed):
        for losses in find_losses(solver, components, load, drawn):
            sums.add(losses)
        if not trials:
            if ends_batch:
                reached = max(reached, sums.share_of_target(done, target_error))
            small = solver.small_programs_solved / _SMALL_PROGRAMS_IN_ONE
            spent = (solver.programs_solved + small) * len(network.buses) / _PROGRAM_WORK
            reached = max(reached, min(spent, done / _FEWEST_TRIALS))
        if progress:
            progress(min(1.0, max(done / most, reached)))
        if reached >= 1:
            break
    return sums.close(done)


def _histories(
    components: Components, load: LoadCycle, most: int, largest_batch: int, seed: int
) -> Iterator[tuple[int, Spells, bool]]:
    """The trials so far, the spells of the latest, and whether they end a batch of draws.

    The first come one at a time, as a year of a congested grid can take seconds.
    """
    done = batch = 0
    while done < most:
        size = min(max(FEWEST_LOSS_TRIALS, done // 2), largest_batch, most - done)
        drawn = draw_spells(components, load, trials=size, seed=seed, batch=batch)
        for some in slices(size, 1 + done // 3):
            part = drawn.of_trials(some.start, some.stop, load)
            yield done + some.stop, part, some.stop == size
        done, batch = done + size, batch + 1


class _IndexSums:
    """Each index's columns are the system, then the buses. Energy has further ones."""

    def __init__(self, network: Network, components: Components, load: LoadCycle) -> None:
        self._components = components
        self._net_load_mw = float(network.buses.load_mw.sum())
        self._per_year = load.year_hours / (load.trial_steps * load.step_hours)
        self._exact = exact = generation_only(network, components, load)
        self._places = places = 1 + len(network.buses)
        self._energy = ControlVariate(
            places + len(components) + 1, exact_control=exact.energy_mwh_per_year
        )
        self._hours = ControlVariate(places, exact_control=exact.loss_hours_per_year)
        self._events = ControlVariate(places, exact_control=exact.loss_hours_per_year)
        self._loss_trials = 0

    def add(self, losses: Losses) -> None:
        firsts = np.flatnonzero(np.diff(losses.trial, prepend=-1))

        def yearly(amounts: Floats) -> Floats:
            return np.add.reduceat(amounts * self._per_year, firsts)

        hours, total_mw = losses.hours[:, None], losses.shed_mw.sum(axis=1, keepdims=True)
        capacity_mw = ~losses.down[:, self._components.of_unit] @ self._exact.capacity_mw
        lacking_mw = losses.load_factor * self._net_load_mw - capacity_mw
        short_mw = np.maximum(lacking_mw.round(6), 0)[:, None]
        # A shortfall of a few watts is the rounding of the shed, not the network's doing.
        network_mw = np.where(total_mw - short_mw > 1e-4, total_mw - short_mw, 0)
        shed_mw = np.hstack([total_mw, losses.shed_mw])
        energy = hours * np.hstack([shed_mw, total_mw * losses.down[:, :-1], network_mw])
        short_energy = energy * (1 - network_mw / total_mw)
        short_energy[:, -1] = 0
        self._energy.add(
            whole=yearly(energy), short=yearly(short_energy), control=yearly(hours * short_mw)[:, 0]
        )
        is_lost, is_short = (shed_mw > 0) & (hours > 0), short_mw > 0
        begins = is_lost & ~(np.roll(shed_mw > 0, 1, axis=0) & losses.follows[:, None])
        short_hours = yearly(hours * is_short)[:, 0]
        for sums, amount in (
            (self._hours, hours * is_lost),
            (self._events, begins.astype(np.float64)),
        ):
            sums.add(whole=yearly(amount), short=yearly(amount * is_short), control=short_hours)
        self._loss_trials += int(np.count_nonzero(yearly(hours)))

    def share_of_target(self, trials: int, target_error: float) -> float:
        """The trials so far, over those that the target seems to need."""
        if self._loss_trials < FEWEST_LOSS_TRIALS:
            return 0.0
        return (target_error / max(self._relative_error(trials), target_error)) ** 2

    def _relative_error(self, trials: int) -> float:
        energy, events = (
            system.error / system.value if system.value else 0.0
            for system in (self._energy.means(trials)[0], self._events.means(trials)[0])
        )
        return max(energy, events / 2)

    def close(self, trials: int) -> GridAdequacy:
        energy, hours, events = (
            sums.means(trials) for sums in (self._energy, self._hours, self._events)
        )
        system, *buses = (
            LossIndices(energy_mwh=energy[place], hours=hours[place], events=events[place])
            for place in range(self._places)
        )
        return GridAdequacy(
            system=system,
            buses=buses,
            network_energy_mwh=energy[-1],
            components=self._components,
            energy_while_down_mwh=energy[self._places : -1],
            generation_only=self._exact,
            trials=trials,
            loss_trials=self._loss_trials,
            relative_error=self._relative_error(trials),
        )
