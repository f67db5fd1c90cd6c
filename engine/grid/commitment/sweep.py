"""The worst case among far more states than the graph search can hold.

Bands take the hours apart, as they do there. A sweep goes through the hours, and keeps the states
that were dearest to reach. No sequence through a state that it drops can cost more than the way
there plus a ceiling for each hour to come, so every sweep gives a bound. The ceilings come from
pricing every state that an hour could have.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from math import inf
from typing import Self

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.grid.commitment.bands import fitted_bands_mw
from gridward.engine.grid.commitment.failures import Outages
from gridward.engine.grid.commitment.lattice import MOST_STEPS, Lattice
from gridward.engine.grid.commitment.state_costs import MOST_FRAGILE, Circuit, StateCosts
from gridward.engine.grid.commitment.worst import Subproblem
from gridward.engine.grid.solving import SolveClock

_MOST_BUSES = 150
SUITS = (
    f"at most {_MOST_BUSES} buses, {MOST_FRAGILE} branches that can fail and {MOST_STEPS:,} sets "
    "of failures within an hour, over all hours; and reactances and ratings above 0"
)
_WIDTHS = (1000, 10_000, 100_000, 1_000_000)
"""The states that a sweep keeps in each hour: for the guesses, then for ever closer bounds."""
_SEEN_FOR_EACH_KEPT, _MOST_SEEN = 100, 10_000_000
_FEW_LISTED, _MOST_LISTED = 50_000_000, 300_000_000
_MOST_REFITS = 2
_CLOSE = 0.002
_BATCH = 20_000


@dataclass(eq=False)
class _Bands:
    hours: list[StateCosts]
    ceilings: Floats
    dearest: float = -inf
    """Of the sequences found, when dispatched within these bands."""
    path: tuple[int, ...] = ()


class Sweep:
    def __init__(self, subproblem: Subproblem, lattice: Lattice) -> None:
        self._subproblem, self._lattice = subproblem, lattice
        self._circuit = Circuit(subproblem.day, subproblem.plausible)

    @classmethod
    def of(cls, subproblem: Subproblem, clock: SolveClock) -> Self | None:
        """None if the grid or the storm does not suit it."""
        day, plausible = subproblem.day, subproblem.plausible
        lines = day.network.branches
        is_odd = lines.in_service & ~((lines.mw_per_radian > 0) & (lines.rating_mw > 0))
        if len(plausible.fragile) > MOST_FRAGILE or len(day.network.buses) > _MOST_BUSES:
            return None
        lattice = None if is_odd.any() else Lattice.of(day, plausible, clock)
        return cls(subproblem, lattice) if lattice else None

    def guess(self, clock: SolveClock) -> None:
        self._overpriced: list[Outages] = []
        self._bands = self._fitted([self._subproblem.worst.outages])
        self._sweep(self._bands, _WIDTHS[0], clock, tolerance=0)
        self._refit(_WIDTHS[0], clock)

    def _refit(self, width: int, clock: SolveClock) -> None:
        """Fit the bands again while a sweep finds a sequence that they overprice."""
        worst, last = self._subproblem.worst, self._bands
        for _ in range(_MOST_REFITS):
            if clock.stopped() or last.dearest <= worst.cost + _CLOSE * abs(worst.cost):
                return
            self._overpriced.append(self._lattice.outages(list(last.path)))
            last = self._fitted(list(dict.fromkeys([worst.outages, *self._overpriced])))
            self._sweep(last, width, clock, tolerance=0)
            if last.path and last.dearest < self._bands.dearest:
                self._bands = last

    def guess_wider(self, clock: SolveClock) -> None:
        """After a guess. It finds sequences that cost little at first, to cost more later."""
        self._sweep(self._bands, _WIDTHS[1], clock, tolerance=0)

    def prove(self, clock: SolveClock, *, tolerance: float) -> None:
        """After a guess for the same schedule: as close a bound as its bands allow."""
        self._refit(_WIDTHS[1], clock)
        bands, hours, swept = self._bands, list(range(len(self._bands.path))), None
        # The longest lists take most of the time, and are often not needed.
        for most, width in [(_FEW_LISTED, _WIDTHS[1]), *product([_MOST_LISTED], _WIDTHS[1:])]:
            for hour in hours.copy():
                if (batches := self._lattice.every_state(hour, most)) is not None:
                    bands.ceilings[hour] = _ceiling(bands, hour, batches, clock)
                    hours.remove(hour)
            if swept == (swept := (len(hours), width)):
                continue
            if self._sweep(bands, width, clock, tolerance=tolerance) or clock.stopped():
                return

    def _fitted(self, sequences: list[Outages]) -> _Bands:
        subproblem, hours, ceilings = self._subproblem, [], []
        for hour, band_mw in enumerate(zip(*fitted_bands_mw(subproblem, sequences), strict=True)):
            hours.append(StateCosts(self._circuit, hour, *band_mw))
            subproblem.hourly.choose(hour, *band_mw)
            ceilings.append(subproblem.hourly.cost_without(subproblem.plausible.may_be_out[[hour]]))
        return _Bands(hours, np.array(ceilings))

    def _sweep(self, bands: _Bands, width: int, clock: SolveClock, *, tolerance: float) -> bool:
        """Whether it was wide enough: a wider one would prove no more."""
        subproblem, most = self._subproblem, min(_SEEN_FOR_EACH_KEPT * width, _MOST_SEEN)
        floor = max(bands.dearest, subproblem.worst.cost) + tolerance if bands.path else -inf
        ahead = np.r_[bands.ceilings[::-1].cumsum()[::-1], 0]
        states, so_far = np.zeros(1, dtype=np.int64), np.zeros(1)
        layers: list[tuple[Ints, Ints]] = []
        dropped = floor
        for hour, costs in enumerate(bands.hours):
            if not len(states) or clock.stopped():
                dropped = max(dropped, so_far.max(initial=-inf) + ahead[hour])
                break
            states, parent, done = self._lattice.following(hour, states, most, clock)
            dropped = max(dropped, so_far[done:].max(initial=-inf) + ahead[hour])
            least = floor - ahead[hour + 1]
            kept, so_far, lost = _dearest(costs, states, so_far[parent], least, width, clock)
            dropped, states = max(dropped, lost + ahead[hour + 1]), states[kept]
            layers.append((states, parent[kept]))
        else:
            if len(states):
                bands.dearest, bands.path = float(so_far[0]), _path_through(layers)
                subproblem.price(self._lattice.outages(list(bands.path)))
        subproblem.prove(max(dropped, bands.dearest))
        return dropped <= max(floor, bands.dearest + tolerance)


def _ceiling(bands: _Bands, hour: int, batches: Iterator[Ints], clock: SolveClock) -> float:
    costs, known = bands.hours[hour], float(bands.ceilings[hour])
    dearest = float(costs.exactly(np.array([bands.path[hour]]))[0])
    for states in batches:
        if dearest >= known - _CLOSE * abs(known) or clock.stopped():
            return known
        dearest = costs.exactly(states[costs.at_most(states) > dearest]).max(initial=dearest)
    return min(known, dearest)


def _dearest(
    costs: StateCosts, states: Ints, before: Floats, least: float, width: int, clock: SolveClock
) -> tuple[Ints, Floats, float]:
    """The places and totals of the dearest states above `least`, in order; and the most of others.

    States are priced in the order of their bounds, until no bound is among the dearest totals.
    """
    totals = before + costs.at_most(states)
    places = np.flatnonzero(totals > least)
    places, done = places[np.argsort(-totals[places], kind="stable")], 0
    while done < len(places) and not clock.stopped():
        if done >= width and (totals[places[:done]] >= totals[places[done]]).sum() >= width:
            break
        some = places[done : done + min(width, _BATCH)]
        totals[some], done = before[some] + costs.exactly(states[some]), done + len(some)
    places = places[totals[places] > least]
    places = places[np.argsort(-totals[places], kind="stable")]
    return places[:width], totals[places[:width]], totals[places[width:]].max(initial=-inf)


def _path_through(layers: list[tuple[Ints, Ints]]) -> tuple[int, ...]:
    path, place = [], 0
    for states, parent in reversed(layers):
        path.append(int(states[place]))
        place = parent[place]
    return tuple(reversed(path))
