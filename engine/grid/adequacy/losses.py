"""From the spells of a history to the load that is lost in them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.grid.adequacy.components import Components, Spells
from gridward.engine.grid.adequacy.load import LoadCycle
from gridward.engine.grid.shed import ShedSolver
from gridward.engine.workers import slices

# Arrays of so many numbers stay in the processor's cache, and in little memory.
_CELLS_AT_ONCE, _CELLS_IN_MEMORY = 150_000, 3_000_000


@dataclass(frozen=True, kw_only=True, eq=False)
class Losses:
    """Stretches of time with one state and one load, in order. All shed some load."""

    trial: Ints
    hours: Floats
    """0 for the step that leads a trial in."""
    follows: Bools
    """Whether it starts as the one before it ends."""
    load_factor: Floats
    down: Bools
    shed_mw: Floats
    """By stretch and bus."""


def find_losses(
    solver: ShedSolver, components: Components, load: LoadCycle, spells: Spells
) -> Iterator[Losses]:
    """Some whole trials at a time."""
    span = load.trial_steps + 1
    first = spells.start.astype(np.int64)
    steps = np.ceil(spells.end).astype(np.int64) - first
    # The shed is convex in the load, so a spell that sheds nothing at either extreme never does.
    # Only a phase shift can make a low load the harder one to serve.
    longer = np.flatnonzero(steps > 1)
    extremes = [load.highest(first[longer] % span - 1, steps[longer])]
    if solver.network.branches.phase_shift_deg.any():
        extremes.append(np.full(len(longer), load.factors.min()))
    is_suspect = steps == 1
    for factors in extremes:
        for cases, shed_mw in _solved(solver, components, spells.down[longer], factors):
            is_suspect[longer[cases]] |= shed_mw.any(axis=1)
    suspects = np.flatnonzero(is_suspect)
    trial = first[suspects] // span
    cells = np.bincount(trial, steps[suspects]) * (len(solver.network.buses) + len(components))
    share = (cells.cumsum() // _CELLS_IN_MEMORY)[trial]
    for chosen in np.split(suspects, np.flatnonzero(np.diff(share)) + 1):
        spell = np.repeat(chosen, steps[chosen])
        step = first[spell] + np.arange(len(spell)) - np.searchsorted(spell, spell)
        factors = load.factors[(step % span - 1) % len(load.factors)]
        shed_mw = np.zeros((len(spell), len(solver.network.buses)))
        for cases, found_mw in _solved(solver, components, spells.down[spell], factors):
            shed_mw[cases] = found_mw
        if (lost := shed_mw.any(axis=1)).any():
            spell, step = spell[lost], step[lost]
            start = np.maximum(spells.start[spell], step)
            end = np.minimum(spells.end[spell], step + 1)
            yield Losses(
                trial=step // span,
                hours=(end - start) * load.step_hours * (step % span > 0),
                follows=np.append(False, start[1:] == end[:-1]),
                load_factor=factors[lost],
                down=spells.down[spell],
                shed_mw=shed_mw[lost],
            )


def _solved(
    solver: ShedSolver, components: Components, down: Bools, load_factors: Floats
) -> Iterator[tuple[slice, Floats]]:
    """Some cases at a time, and their shed by bus."""
    network = solver.network
    at_once = 1 + _CELLS_AT_ONCE // (len(network.buses) + len(network.units))
    for cases in slices(len(down), at_once):
        out, units_out = (down[cases][:, of] for of in (components.of_branch, components.of_unit))
        yield cases, solver.shed_by_bus(out, load_factors=load_factors[cases], units_out=units_out)
