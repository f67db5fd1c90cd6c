"""The independent causes of failure from which an hour's contingencies arise."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.grid.fragility import FailureChances
from gridward.engine.grid.network import Network, Texts
from gridward.engine.streams import generator

_STORM_STREAM = 61


@dataclass(frozen=True, kw_only=True, eq=False)
class Threat:
    """The probabilities of an hour's branch contingencies, N-1 and N-k alike.

    Each branch has a cause of its own. Towers that carry several circuits are a further one: a
    common-mode contingency.
    """

    names: Texts
    """By cause, the branches first. They key the random streams."""
    chance: Floats
    """By cause."""
    towers: Ints
    """By branch: the cause that it shares, or else its own again."""

    @classmethod
    def of(cls, network: Network, probability: Mapping[str, float]) -> Self:
        """From the chances of some branches, by id. The others cannot fail."""
        for name, value in probability.items():
            if not 0 <= value <= 1:
                raise InputError(
                    f"The probability of branch {name} is {value:g}. "
                    "Give a fraction from 0 to 1, as in 0.2 for 20%."
                )
        chance = np.zeros(len(network.branches))
        chance[network.branches.indices(probability)] = list(probability.values())
        return cls(names=network.branches.ids, chance=chance, towers=np.arange(len(chance)))

    @cached_property
    def probability(self) -> Floats:
        """By branch: that it fails from either cause."""
        own = self.chance[: len(self.towers)]
        shared = np.where(self.towers < len(own), 0.0, self.chance[self.towers])
        return 1 - (1 - own) * (1 - shared) if shared.any() else own

    def struck(self, happens: Bools) -> Bools:
        """From [..., cause] to [..., branch]."""
        return happens[..., : len(self.towers)] | happens[..., self.towers]

    def after(self, earlier: Self) -> Self:
        """Of failing in this hour or in the earlier ones."""
        return replace(self, chance=earlier.chance + self.chance * (1 - earlier.chance))


def hourly_threats(network: Network, chances: FailureChances) -> list[Threat]:
    """Each hour's contingency probabilities, with shared towers as common-mode causes."""
    count = len(network.branches)
    sharing: dict[str, list[int]] = {}
    for branch, name in enumerate(chances.shared_towers):
        if name is not None:
            sharing.setdefault(name, []).append(branch)
    own, towers = chances.branch.clip(0, 1), np.arange(count)
    shared: dict[str, Floats] = {}
    for name, circuits in sharing.items():
        exposed = [branch for branch in circuits if chances.towers[:, branch].any()]
        if len(exposed) > 1:
            common = chances.towers[:, exposed].min(axis=1, keepdims=True)
            rest = (own[:, exposed] - common) / np.where(common < 1, 1 - common, 1)
            own[:, exposed] = np.where(rest > 1e-15, rest.clip(0, 1), 0)
            towers[exposed] = count + len(shared)
            shared[f"towers of {name}"] = common
    names = (*network.branches.ids, *shared)
    return [
        Threat(names=names, chance=row, towers=towers) for row in np.hstack([own, *shared.values()])
    ]


def simulated_storms(hours: list[Threat], *, trials: int, seed: int) -> Iterator[Bools]:
    """For each trial, by [hour, branch]: whether the wind would break it in that hour."""
    chance = np.array([hour.chance for hour in hours])
    live = np.flatnonzero(chance.any(axis=0))
    streams = [generator(seed, hours[0].names[cause], _STORM_STREAM) for cause in live]
    for _ in range(trials):
        happens = np.zeros(chance.shape, dtype=bool)
        for cause, stream in zip(live, streams, strict=True):
            happens[:, cause] = stream.random(len(chance)) < chance[:, cause]
        yield hours[0].struck(happens)
