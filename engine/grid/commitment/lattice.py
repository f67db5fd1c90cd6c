"""The states that failures can reach, as whole numbers with a bit for each fragile leader.

Of identical circuits in parallel only the number out matters, so the first is made to fail first.
"""

from collections.abc import Iterator
from itertools import islice, pairwise
from typing import Self

import numpy as np

from gridward.engine.arrays import Ints
from gridward.engine.compiled import kernel
from gridward.engine.grid.commitment.day import Day
from gridward.engine.grid.commitment.failures import Outages, UncertaintySet, mask_of
from gridward.engine.grid.solving import SolveClock

MOST_STEPS = 2_000_000
_MOST_IN_HALF = 4_000_000
_BATCH = 1 << 18
_TRIES_BETWEEN_POLLS = 20_000_000
_SCATTER = 0x2545F4914F6CDD1D


class Lattice:
    def __init__(self, day: Day, plausible: UncertaintySet, steps: list[Ints]) -> None:
        self._plausible, self._steps = plausible, steps
        self._most_out = np.cumsum([np.bitwise_count(own).max() for own in steps])
        lines, groups = day.network.branches, dict[object, list[int]]()
        for bit, branch in enumerate(plausible.fragile.tolist()):
            ends = frozenset((lines.from_bus[branch], lines.to_bus[branch]))
            kind = ends, lines.mw_per_radian[branch], lines.rating_mw[branch]
            is_alone = plausible.with_followers[branch] == 1 << branch
            key = (kind, plausible.chances_of(branch).tobytes()) if is_alone else branch
            groups.setdefault(key, []).append(1 << bit)
        self._groups = list(groups.values())
        twins = [pair for own in self._groups for pair in pairwise(own)]
        self._twins = np.array(twins, dtype=np.int64).reshape(-1, 2)

    @classmethod
    def of(cls, day: Day, plausible: UncertaintySet, clock: SolveClock) -> Self | None:
        """None if an hour's failures can combine in too many ways, or there is no time."""
        steps, fragile = list[Ints](), plausible.fragile.tolist()
        for hour in range(plausible.hours):
            own = np.array(list(islice(plausible.steps(hour, 0), MOST_STEPS)), dtype=object)
            if len(own) + sum(map(len, steps)) >= MOST_STEPS or clock.stopped():
                return None
            own = own.astype(np.int64) if plausible.branches < 64 else own
            bits = [(own >> branch & 1).astype(np.int64) << n for n, branch in enumerate(fragile)]
            steps.append(sum(bits, np.zeros(len(own), dtype=np.int64)))
        return cls(day, plausible, steps)

    def outages(self, path: list[int]) -> Outages:
        fragile, whole = self._plausible.fragile, self._plausible.with_followers
        return tuple(sum(whole[b] for b in fragile[mask_of(state, len(fragile))]) for state in path)

    def every_state(self, hour: int, most_listed: int) -> Iterator[Ints] | None:
        """In batches, all with no more out than an hour can have. None if they are too many."""
        at_risk = self._plausible.may_be_out[hour, self._plausible.fragile]
        groups = [own for own in self._groups if at_risk[own[0].bit_length() - 1]]
        most, halves = self._most_out[hour], []
        for half in (groups[::2], groups[1::2]):
            states = np.zeros(1, dtype=np.int64)
            for own in half:
                states = (states[:, None] | np.cumsum([0, *own])).ravel()
                if len(states := states[np.bitwise_count(states) <= most]) > _MOST_IN_HALF:
                    return None
            halves.append((states, np.bitwise_count(states).astype(np.int64)))
        (left, in_left), (right, in_right) = halves
        blocks = [(left[in_left == n], right[in_right <= most - n]) for n in np.unique(in_left)]
        if sum(len(some) * len(others) for some, others in blocks) > most_listed:
            return None
        return (
            (part[:, None] | others).ravel()
            for some, others in blocks
            for part in np.array_split(some, min(len(some), len(some) * len(others) // _BATCH + 1))
        )

    def following(
        self, hour: int, states: Ints, most: int, clock: SolveClock
    ) -> tuple[Ints, Ints, int]:
        """The states that follow these, each with the place of the first that leads to it.

        It ends once it has about `most`, and says how many of those given it has dealt with.
        """
        steps = self._steps[hour]
        room = min(most + len(steps), len(states) * len(steps))
        seen = np.full(1 << (room + room // 2).bit_length(), -1, dtype=np.int64)
        found, done, count = np.empty((2, room), dtype=np.int64), 0, 0
        while done < len(states) and count < most and not (done and clock.stopped()):
            some = states[: done + _TRIES_BETWEEN_POLLS // len(steps)]
            done, count = _follow(some, steps, self._twins, seen, found, done, count, most)
        return found[0, :count], found[1, :count], done


@kernel
def _follow(
    states: Ints,
    steps: Ints,
    twins: Ints,
    seen: Ints,
    found: Ints,
    done: int,
    count: int,
    most: int,
) -> tuple[int, int]:
    """`seen` is a hash table with open addressing."""
    last = len(seen) - 1
    while done < len(states) and count < most:
        for step in steps:
            if step & states[done]:
                continue
            state, is_in_order = states[done] | step, True
            for pair in range(len(twins)):
                is_in_order &= (state & twins[pair, 0] != 0) | (state & twins[pair, 1] == 0)
            if not is_in_order:
                continue
            slot = ((state ^ state >> 31) * _SCATTER >> 32) & last
            while seen[slot] >= 0 and seen[slot] != state:
                slot = (slot + 1) & last
            if seen[slot] < 0:
                seen[slot] = found[0, count] = state
                found[1, count] = done
                count += 1
        done += 1
    return done, count
