"""Draws which branches a storm breaks, and when.

Every random number is a hash of the seed, the trial, the storm's number, the branch's id and the
hour. So scenarios face the same draws, and neither the order of branches nor the split of trials
into batches changes a result.
"""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.checks import require_whole
from gridward.engine.grid.fragility import FailureChances
from gridward.engine.streams import drawn_by_weight

_Bits = NDArray[np.uint64]


@dataclass(frozen=True, kw_only=True, eq=False)
class Damage:
    """By [trial, branch]: the storm's first hour in which the part fails, or `hours` if none."""

    hours: int
    conductor_hour: Ints
    towers_hour: Ints

    @property
    def hour(self) -> Ints:
        return np.minimum(self.conductor_hour, self.towers_hour)

    def out_after(self, hour: int) -> Bools:
        """By [trial, branch]: down at the end of this hour, if nothing is repaired."""
        return self.hour <= min(hour, self.hours - 1)


class Draws:
    """The random numbers of some branches in one storm."""

    def __init__(
        self,
        branch_ids: Sequence[str],
        shared_towers: Sequence[str | None] = (),
        *,
        seed: int,
        storm: int = 0,
    ) -> None:
        require_whole("The seed", seed, least=0)
        circuits = [f"branch {name}" for name in branch_ids]
        owners = shared_towers or [None] * len(circuits)
        towers = [
            own if owner is None else f"line {owner}"
            for own, owner in zip(circuits, owners, strict=True)
        ]
        self.conductor = Streams(f"{seed} {storm} conductor", circuits)
        self.towers = Streams(f"{seed} {storm} towers", towers)
        self._member = Streams(f"{seed} {storm} member", [""])

    def members(self, weights: Floats, trials: Sequence[int]) -> Ints:
        """The member of the storm's ensemble that each trial meets."""
        return drawn_by_weight(weights, self._member.uniform(trials, 0)[:, 0])

    def damage(self, chances: FailureChances, trials: Sequence[int]) -> Damage:
        return Damage(
            hours=len(chances.conductor),
            conductor_hour=self.conductor.first_hour(chances.conductor, trials),
            towers_hour=self.towers.first_hour(chances.towers, trials),
        )


def draw_damage(
    chances: FailureChances, branch_ids: Sequence[str], *, seed: int, trials: Sequence[int]
) -> Damage:
    """The damage in the trials with these numbers, such as `range(100)`."""
    return Draws(branch_ids, chances.shared_towers, seed=seed).damage(chances, trials)


class Streams:
    """One for each branch and trial. Steps from 0 are the hours; those below are for other uses."""

    def __init__(self, purpose: str, names: Sequence[str]) -> None:
        digests = (hashlib.sha256(f"{purpose} {name}".encode()).digest()[:8] for name in names)
        self._keys = np.frombuffer(b"".join(digests), "<u8")

    def uniform(self, trials: Sequence[int], step: int) -> Floats:
        """By [trial, branch], from 0 to below 1."""
        return _uniform(self._states(trials), step)

    def first_hour(self, chances: Floats, trials: Sequence[int]) -> Ints:
        states = self._states(trials)
        first = np.full(states.shape, len(chances))
        for hour in np.flatnonzero(chances.any(axis=1))[::-1].tolist():
            first[_uniform(states, hour) < chances[hour]] = hour
        return first

    def _states(self, trials: Sequence[int]) -> _Bits:
        return _mixed(self._keys, np.array(trials, np.int64)[:, None])


def _mixed(states: _Bits, steps: Ints) -> _Bits:
    """Those outputs of SplitMix64 generators (Steele, Lea and Flood, 2014)."""
    bits = states + steps.astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        bits = (bits ^ (bits >> np.uint64(shift))) * np.uint64(factor)
    return bits


def _uniform(states: _Bits, step: int) -> Floats:
    return (_mixed(states, np.array([step])) >> np.uint64(11)) * 2.0**-53
