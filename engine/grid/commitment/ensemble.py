"""The plausible contingencies of an ensemble, in which branches fail together."""

from collections.abc import Iterator
from math import exp

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.checks import require_weights
from gridward.engine.errors import InputError
from gridward.engine.grid.commitment.day import Day
from gridward.engine.grid.commitment.failures import UncertaintySet, mask_of
from gridward.engine.linear_program import Program


class EnsembleSet(UncertaintySet):
    """The joint probability of an hour's failures is each member's product, weighted.

    The product of the weighted chances would be too low for branches that fall in the same
    members, and too high for those that never do.
    """

    def __init__(
        self,
        day: Day,
        by_member: Floats,
        weights: Floats,
        *,
        threshold: float,
        leader: Ints | None = None,
    ) -> None:
        require_weights(weights, len(by_member))
        if not ((by_member >= 0) & (by_member <= 1)).all():
            raise InputError("Every failure probability must lie from 0 to 1.")
        probability = np.tensordot(weights, by_member, 1).clip(max=1)
        super().__init__(day, probability, threshold=threshold, leader=leader)
        self._by_member, self._weights = by_member * self._leads, weights
        self._least = exp(-self.budget)

    def drawn(self, random: np.random.Generator) -> Bools:
        chance = self._by_member[random.choice(len(self._weights), p=self._weights)]
        return np.asarray(random.random(chance.shape) < chance)

    def chances_of(self, branch: int) -> Floats:
        return self._by_member[:, :, branch]

    def admits(self, failure_hour: Ints) -> bool:
        return bool((self._joint(failure_hour).sum(axis=0) >= self._least).all())

    def room(self, failure_hour: Ints) -> Bools:
        room, chance = np.zeros_like(self.can_fail), self._by_member[:, :, self.fragile]
        joint = np.einsum("mh,mhb->hb", self._joint(failure_hour), chance)
        room[:, self.fragile] = joint >= self._least
        return room & self.can_fail

    def steps(self, hour: int, state: int) -> Iterator[int]:
        chance = self._by_member[:, hour]
        standing = np.flatnonzero(self.can_fail[hour] & ~mask_of(state, self.branches))
        pending = [(state, standing, self._weights)]
        while pending:
            reached, rest, joint = pending.pop()
            yield reached
            rest = rest[joint @ chance[:, rest] >= self._least]
            for place, branch in enumerate(rest.tolist()):
                following = reached | self.with_followers[branch]
                pending.append((following, rest[place + 1 :], joint * chance[:, branch]))

    def constrain(self, program: Program, out: Ints) -> None:
        for hour in np.flatnonzero(self.can_fail.any(axis=1)).tolist():
            self._constrain_hour(program, out, hour)

    def _constrain_hour(self, program: Program, out: Ints, hour: int) -> None:
        """Each member has a chain of columns, which bound its product up to each branch."""
        places = np.flatnonzero(self.can_fail[hour, self.fragile])
        chance = self._by_member[:, hour, self.fragile[places]]
        chance, member = np.unique(chance, axis=0, return_inverse=True)
        weights = np.bincount(member.ravel(), self._weights).astype(float)

        def put_failures(rows: Ints, factor: Floats | float) -> None:
            program.put(rows, out[hour, places], factor)
            if hour:
                program.put(rows, out[hour - 1, places], -factor)

        product = program.columns((len(weights), len(places) + 1), 0, 1)
        before, after = product[:, :-1], product[:, 1:]
        never_rises = program.rows(chance.shape, upper=0)
        program.put(never_rises, after)
        program.put(never_rises, before, -1)
        falls_with_a_failure = program.rows(chance.shape, upper=1 - chance)
        program.put(falls_with_a_failure, after)
        program.put(falls_with_a_failure, before, -chance)
        put_failures(falls_with_a_failure, 1 - chance)
        program.put(program.rows(1, lower=self._least), product[:, -1], weights)
        # The chains alone are exact, but their relaxation is loose.
        likeliest = weights @ np.sort(chance)[:, ::-1].cumprod(axis=1)
        put_failures(program.rows(1, upper=(likeliest >= self._least).sum()), 1.0)

    def _joint(self, failure_hour: Ints) -> Floats:
        """By [member, hour]: its weight, times its chance of that hour's failures."""
        joint = np.outer(self._weights, np.ones(self.hours))
        for branch in np.flatnonzero((failure_hour < self.hours) & self._leads).tolist():
            joint[:, failure_hour[branch]] *= self._by_member[:, failure_hour[branch], branch]
        return joint
