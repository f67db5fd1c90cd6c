"""What fails in a grid, and the histories of its outages."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.grid.adequacy.load import LoadCycle
from gridward.engine.grid.network import Branches, Network, Units
from gridward.engine.streams import generator
from gridward.engine.units import HOURS_PER_YEAR

NEVER_FAILS = -1


@dataclass(frozen=True, kw_only=True, eq=False)
class Components:
    """Each is up, then down, for exponential times, whatever the others do."""

    names: list[tuple[str, str]]
    """The kind (branch, line or unit) and the id."""
    failures_per_year: Floats
    """While in service."""
    repair_hours: Floats
    of_branch: Ints
    """Each branch's component, or NEVER_FAILS."""
    of_unit: Ints

    def __len__(self) -> int:
        return len(self.names)

    @property
    def unavailability(self) -> Floats:
        down_hours = self.failures_per_year * self.repair_hours
        return down_hours / (HOURS_PER_YEAR + down_hours)

    @property
    def changes_per_year(self) -> float:
        return float(2 * self.failures_per_year @ (1 - self.unavailability))


def failing_components(network: Network, lines: Mapping[str, str] | None = None) -> Components:
    """The branches and units in service that have a failure rate and a repair time.

    `lines` names the line of some branches. A line's branches fail as one, with the figures of
    the first that has them.
    """
    lines = lines or {}
    names = (
        [("line", lines[n]) if n in lines else ("branch", n) for n in network.branches.ids],
        [("unit", name) for name in network.units.ids],
    )
    figures: dict[tuple[str, str], tuple[float, float]] = {}
    parts: list[Branches | Units] = [network.branches, network.units]
    for part, own in zip(parts, names, strict=True):
        for name, works, rate, hours in zip(
            own, part.in_service, part.failures_per_year, part.repair_hours, strict=True
        ):
            if min(rate, hours) < 0 or np.isinf(rate + hours):
                raise InputError(
                    f"The failure rate and repair time of {' '.join(name)} are {rate:g} and "
                    f"{hours:g}. Give finite numbers of 0 or more."
                )
            if works and rate * hours > 0:
                figures.setdefault(name, (rate, hours))
    places = {name: place for place, name in enumerate(figures)}
    rates, repair_hours = np.reshape(list(figures.values()), (-1, 2)).T
    of_branch, of_unit = (
        np.array([places.get(name, NEVER_FAILS) for name in own], dtype=np.int64) for own in names
    )
    return Components(
        names=list(figures),
        failures_per_year=rates,
        repair_hours=repair_hours,
        of_branch=of_branch,
        of_unit=of_unit,
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class Spells:
    """Independent trials laid end to end, and cut wherever a component fails or returns.

    Time is in steps of the load. Each trial is led in by one step in its opening state, which
    tells whether a loss at its start began earlier.
    """

    start: Floats
    end: Floats
    down: Bools
    """By spell and component, with a last column of False for NEVER_FAILS to point at."""

    def of_trials(self, first: int, end: int, load: LoadCycle) -> "Spells":
        span = load.trial_steps + 1
        chosen = slice(*np.searchsorted(self.start, [first * span, end * span]))
        return Spells(start=self.start[chosen], end=self.end[chosen], down=self.down[chosen])


def draw_spells(
    components: Components, load: LoadCycle, *, trials: int, seed: int, batch: int
) -> Spells:
    """A component's history depends on its name, and not on what else the grid holds."""
    span = load.trial_steps + 1
    origins = span * np.arange(trials, dtype=np.float64)
    up_steps = HOURS_PER_YEAR / components.failures_per_year / load.step_hours
    down_steps = components.repair_hours / load.step_hours
    outages = [
        _outages(generator(seed, " ".join(name), batch), origins, span, up, down)
        for name, up, down in zip(components.names, up_steps, down_steps, strict=True)
    ]
    cuts = np.unique(np.concatenate([origins, origins + span, *(o.ravel() for o in outages)]))
    changes = np.zeros((len(components) + 1, len(cuts)), np.int8)
    for row, times in zip(changes, outages, strict=False):
        fails, returns = np.searchsorted(cuts, times)
        np.add.at(row, fails, np.int8(1))
        np.add.at(row, returns, np.int8(-1))
    down = changes.cumsum(axis=1, dtype=np.int8)[:, :-1] > 0
    return Spells(start=cuts[:-1], end=cuts[1:], down=np.ascontiguousarray(down.T))


def _outages(
    random: np.random.Generator, origins: Floats, span: int, up_steps: float, down_steps: float
) -> Floats:
    """A row of failures and a row of returns. Each trial opens in the long-run state."""
    trials, cycle = len(origins), up_steps + down_steps
    starts_down = random.random(trials) < down_steps / cycle
    times = np.ones((trials, 1))
    while times[:, -1].min() < span:
        lengths = random.exponential(size=(trials, int(span / cycle) + 3, 2))
        lengths *= (up_steps, down_steps)
        if times.shape[1] == 1:
            lengths[starts_down, 0, 0] = 0
        times = np.hstack([times, times[:, -1:] + lengths.reshape(trials, -1).cumsum(axis=1)])
    times[starts_down, 1] = 0
    fails, returns = times[:, 1::2], np.minimum(times[:, 2::2], span)
    within = fails < span
    return np.array([(fails + origins[:, None])[within], (returns + origins[:, None])[within]])
