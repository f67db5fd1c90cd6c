"""Quick guesses at a schedule's worst case. They prove nothing, but each one is a real sequence."""

from collections.abc import Iterator
from itertools import combinations, islice

import numpy as np

from gridward.engine.arrays import Ints
from gridward.engine.grid.commitment.failures import Outages
from gridward.engine.grid.commitment.worst import Examiner
from gridward.engine.grid.solving import SolveClock

_MOST_MOVES = 3000


def guess_greedily(examiner: Examiner, clock: SolveClock) -> None:
    """Fail, hour by hour, what adds most cost for its surprise; among equals, the fullest line."""
    plausible, hourly = examiner.plausible, examiner.hourly
    failure_hour, state = np.full(plausible.branches, plausible.hours), 0
    for hour, surprise in enumerate(plausible.surprise):
        left = plausible.budget
        while not clock.stopped():
            choices = np.flatnonzero((surprise <= left) & (failure_hour > hour))
            if not len(choices):
                break
            cost = examiner.hour_cost(hour, state)
            states = [state | plausible.with_followers[each] for each in choices]
            added = np.array([hourly.cost(each) - cost for each in states])
            merit = added + np.abs(hourly.flows_mw(state)[choices])
            place = int((merit / (surprise[choices] + 1e-3)).argmax())
            failure_hour[choices[place]] = hour
            state, left = states[place], left - surprise[choices[place]]
    examiner.price(plausible.outages(failure_hour))


def improve_locally(examiner: Examiner, clock: SolveClock) -> None:
    """Move or swap the failures of the worst case so far, while its hours get dearer."""
    plausible = examiner.plausible
    known: dict[tuple[int, int], float] = {}

    def cost_of(outages: Outages) -> float:
        for node in enumerate(outages):
            if node not in known:
                known[node] = examiner.hour_cost(*node)
        return sum(known[node] for node in enumerate(outages))

    failure_hour = plausible.failure_hours(examiner.worst.outages)
    dearest = cost_of(examiner.worst.outages)
    moves = (move for _ in range(3) for move in _moves(examiner, failure_hour))
    for moved in islice(moves, _MOST_MOVES):
        if clock.stopped():
            break
        if (cost := cost_of(plausible.outages(moved))) > dearest + 1e-6:
            failure_hour[:], dearest = moved, cost
    examiner.price(plausible.outages(failure_hour))


def _moves(examiner: Examiner, failure_hour: Ints) -> Iterator[Ints]:
    """Plausible neighbours of `failure_hour`, as it stands when each is asked for."""
    plausible = examiner.plausible
    for first, second in combinations(plausible.fragile.tolist(), 2):
        if failure_hour[first] != failure_hour[second]:
            moved = failure_hour.copy()
            moved[[first, second]] = moved[[second, first]]
            if plausible.admits(moved):
                yield moved
    for branch in plausible.fragile:
        for hour in [*np.flatnonzero(plausible.can_fail[:, branch]), plausible.hours]:
            moved = failure_hour.copy()
            moved[branch] = hour
            if hour != failure_hour[branch] and plausible.admits(moved):
                yield moved
