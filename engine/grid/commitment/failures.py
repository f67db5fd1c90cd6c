"""The N-k contingencies, as sequences of line failures, that a schedule must withstand.

A state is the set of failed branches, as the bits of an integer. A sequence has one for each hour.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import log

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.grid.commitment.day import Day
from gridward.engine.linear_program import Program

Outages = tuple[int, ...]

_ROUNDING = 1e-9


@lru_cache(maxsize=1 << 14)
def mask_of(state: int, branches: int) -> Bools:
    """
    >>> mask_of(0b101, 4).tolist()
    [True, False, True, False]
    """
    packed = np.frombuffer(state.to_bytes(branches // 8 + 1, "little"), dtype=np.uint8)
    return np.unpackbits(packed, count=branches, bitorder="little").astype(bool)


def outages_of(out: Bools) -> Outages:
    """From a mask by hour and branch."""
    packed = np.packbits(out, axis=1, bitorder="little")
    return tuple(int.from_bytes(row.tobytes(), "little") for row in packed)


class UncertaintySet:
    """The branches that fail in one hour have a joint probability of at least the threshold.

    A branch may follow a leader, whose towers it shares. Only leaders are drawn or chosen.
    """

    def __init__(
        self, day: Day, probability: Floats, *, threshold: float, leader: Ints | None = None
    ) -> None:
        branches = day.network.branches
        self.hours, self.branches = day.hours, len(branches)
        if probability.shape != (self.hours, self.branches):
            raise InputError(
                f"Give a failure probability for each of the {self.hours} hours and "
                f"{self.branches} branches, not an array of shape {probability.shape}."
            )
        if not ((probability >= 0) & (probability <= 1)).all():
            raise InputError("Every failure probability must lie from 0 to 1.")
        if not 0 < threshold <= 1:
            raise InputError(
                f"The threshold is {threshold}. Give a probability above 0 and up to 1, "
                "as in 0.05 for 5%."
            )
        places = np.arange(self.branches)
        self.leader = places if leader is None else np.asarray(leader)
        is_known = self.leader.shape == places.shape and np.isin(self.leader, places).all()
        if not (is_known and (self.leader[self.leader] == self.leader).all()):
            raise InputError("Give each branch its leader's index. A leader must lead itself.")
        if (branches.in_service & ~branches.in_service[self.leader]).any():
            raise InputError("A branch in service cannot follow one that is not. Swap them.")
        self.with_followers = [0] * self.branches
        """By leader: the state in which it has failed, and nothing but its followers with it."""
        for branch in np.flatnonzero(branches.in_service).tolist():
            self.with_followers[self.leader[branch]] |= 1 << branch
        self._in_service = branches.in_service
        self._leads: Bools = (self.leader == places) & branches.in_service
        self.probability: Floats = probability * self._leads
        self.budget = _ROUNDING - log(threshold)
        with np.errstate(divide="ignore"):
            self.surprise: Floats = -np.log(self.probability)
        self.can_fail: Bools = self.surprise <= self.budget
        self.may_be_out: Bools = self.out_after(self.can_fail)
        self.fragile: Ints = np.flatnonzero(self.can_fail.any(axis=0))
        self.calm: Outages = (0,) * self.hours

    def out_after(self, fails: Bools) -> Bools:
        """From the leaders that fail in each hour to the branches that are out in it."""
        out: Bools = np.logical_or.accumulate(fails)[:, self.leader] & self._in_service
        return out

    def chances_of(self, branch: int) -> Floats:
        """Two branches for which these are equal can change places in any sequence."""
        return self.probability[:, branch]

    def admits(self, failure_hour: Ints) -> bool:
        """`failure_hour` is by branch, and is the number of hours for one that holds."""
        failing = np.flatnonzero((failure_hour < self.hours) & self._leads)
        hours = failure_hour[failing]
        return bool((np.bincount(hours, self.surprise[hours, failing]) <= self.budget).all())

    def room(self, failure_hour: Ints) -> Bools:
        """By hour and branch: whether it could fail then too, beside these failures."""
        failing = np.flatnonzero((failure_hour < self.hours) & self._leads)
        hours = failure_hour[failing]
        left = self.budget - np.bincount(hours, self.surprise[hours, failing], self.hours)
        return np.asarray(self.surprise <= left[:, None])

    def drawn(self, random: np.random.Generator) -> Bools:
        """By hour and branch: the leaders that fail in a random storm, plausibly or not."""
        return np.asarray(random.random(self.probability.shape) < self.probability)

    def constrain(self, program: Program, out: Ints) -> None:
        """Keeps plausible the columns that say, by hour and fragile branch, whether it is out."""
        surprise = np.where(self.can_fail, self.surprise, 0)[:, self.fragile]
        most = (np.sort(self.surprise).cumsum(axis=1) <= self.budget).sum(axis=1)
        budget = program.rows((self.hours, 1), upper=self.budget)
        count = program.rows((self.hours, 1), upper=most[:, None])
        for own, weight in ((budget, surprise), (count, np.ones(out.shape))):
            program.put(own, out, weight)
            program.put(own[1:], out[:-1], -weight[1:])

    def outages(self, failure_hour: Ints) -> Outages:
        return outages_of(self.out_after(failure_hour == np.arange(self.hours)[:, None]))

    def failure_hours(self, outages: Outages) -> Ints:
        out = np.array([mask_of(state, self.branches) for state in outages])
        return np.asarray(self.hours - out.sum(axis=0), dtype=np.int64)

    def steps(self, hour: int, state: int) -> Iterator[int]:
        """Every state that can follow this one in an hour, itself first."""
        standing = np.flatnonzero(self.can_fail[hour] & ~mask_of(state, self.branches))
        choices = sorted(
            zip(self.surprise[hour, standing].tolist(), standing.tolist(), strict=True)
        )
        pending = [(state, 0, self.budget)]
        while pending:
            reached, first, left = pending.pop()
            yield reached
            for place in range(first, len(choices)):
                surprise, branch = choices[place]
                if surprise > left:
                    break
                pending.append((reached | self.with_followers[branch], place + 1, left - surprise))

    def sequences(self) -> Iterator[Outages]:
        pending: list[tuple[Outages, Iterator[int]]] = [((), self.steps(0, 0))]
        while pending:
            past, following = pending[-1]
            if (state := next(following, None)) is None:
                pending.pop()
            elif len(past) + 1 == self.hours:
                yield (*past, state)
            else:
                pending.append(((*past, state), self.steps(len(past) + 1, state)))
