"""Paths, cuts and protection zones. A set of components is an integer with one bit for each."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from gridward.engine.substation.components import Component


def members(group: int) -> Iterator[int]:
    while group:
        lowest = group & -group
        yield lowest.bit_length() - 1
        group ^= lowest


def group_of(indices: Iterable[int]) -> int:
    return sum(1 << index for index in set(indices))


class Network:
    def __init__(self, components: Sequence[Component]) -> None:
        self.parts = components
        self.index = {part.id: index for index, part in enumerate(components)}
        self.links = [0] * len(components)
        interlocks: dict[str, list[int]] = {}
        for index, part in enumerate(components):
            for other in part.connects_to:
                if other in self.index:
                    self.links[index] |= 1 << self.index[other]
                    self.links[self.index[other]] |= 1 << index
            if part.interlock and part.normally_open:
                interlocks.setdefault(part.interlock, []).append(index)
        self.interlocks = list(interlocks.values())
        self.sources, self.breakers = self.of_kind("source"), self.of_kind("breaker")
        self.open = group_of(index for index, part in enumerate(components) if part.normally_open)
        self._reached: dict[int, list[int]] = {}

    def of_kind(self, kind: str) -> int:
        return group_of(index for index, part in enumerate(self.parts) if part.kind == kind)

    def ids(self, group: int) -> tuple[str, ...]:
        return tuple(sorted(self.parts[index].id for index in members(group)))

    def neighbours(self, group: int) -> int:
        found = 0
        for index in members(group):
            found |= self.links[index]
        return found

    def layers(self, start: int, *, blocked: int) -> list[int]:
        """What lies no steps from `start`, one step, two steps and so on."""
        layers, seen = [], start | blocked
        while start:
            layers.append(start)
            start = self.neighbours(start) & ~seen
            seen |= start
        return layers

    def reach(self, start: int, *, blocked: int) -> int:
        return sum(self.layers(start, blocked=blocked))

    def switching_plans(self) -> list[int]:
        """For each way of closing all that the interlocks allow, the switches left open."""
        interlocked = group_of(index for group in self.interlocks for index in group)
        return [interlocked & ~group_of(closed) for closed in product(*self.interlocks)]

    def path(self, load: int, out: int, *, switched: bool = False) -> int:
        """The components on one supply path to a load, or 0 if it is cut off."""
        found = self._path(load, out | self.open)
        if found or not (switched and self.open):
            return found
        return next(
            filter(None, (self._path(load, out | left) for left in self.switching_plans())), 0
        )

    def _path(self, load: int, blocked: int) -> int:
        if blocked not in self._reached:
            self._reached[blocked] = self.layers(self.sources, blocked=blocked)
        path, wanted = 0, 1 << load
        for layer in reversed(self._reached[blocked]):
            if step := layer & wanted:
                step &= -step
                path |= step
                wanted = self.links[step.bit_length() - 1]
        return path

    def minimal_cuts(self, load: int, *, among: int, order: int, switched: bool) -> set[int]:
        """A cut must break any given path, so only that path's components need trying."""
        cuts: set[int] = set()
        candidates = {0}
        for size in range(order + 1):
            paths = {out: self.path(load, out, switched=switched) for out in candidates}
            cuts |= {out for out, path in paths.items() if not path}
            if size < order:
                grown = {out | 1 << i for out, path in paths.items() for i in members(path & among)}
                candidates = {out for out in grown if not any(out & cut == cut for cut in cuts)}
        return cuts

    def restoration_hours(self, load: int, out: int) -> float:
        """The time to isolate what is out and close a way round it; infinite if there is none."""
        if not self.path(load, out, switched=True):
            return math.inf
        hours = {i: self.parts[i].figures.switching_hours or 0.0 for i in members(self.open | out)}
        isolation = max(hours[index] for index in members(out))
        for limit in sorted(set(hours.values())):
            slower = group_of(index for index in members(self.open) if hours[index] > limit)
            if self.path(load, out | slower, switched=True):
                break
        return max(limit, isolation)

    def zone(self, failed: int, *, isolated: int = 0, stuck: int = 0) -> int:
        """What protection disconnects for a fault, the breakers that open included."""
        barrier = self.breakers & ~stuck
        untouched = self.sources | self.open | isolated
        faulted = self.reach(1 << failed, blocked=barrier | untouched)
        return faulted | (self.neighbours(faulted) & barrier & ~untouched)
