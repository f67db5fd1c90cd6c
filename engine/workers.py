"""Spreads pieces of work over the cores, and reports how far it has come."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Protocol, Self, TypeVar

from gridward.engine import limits
from gridward.engine.checks import require_whole

Progress = Callable[[float], None]
"""Called on the caller's thread with the share done, rising to 1. Raise from it to stop the run."""

_Piece = TypeVar("_Piece")
_Result = TypeVar("_Result")


class Cluster(Protocol):
    """Other processes or machines. The work is pickled, so it must change nothing that it sees."""

    def map(self, work: Callable[[_Piece], _Result], pieces: Sequence[_Piece]) -> Iterator[_Result]:
        """The results, in the order of the pieces."""


def slices(total: int, size: int) -> list[slice]:
    return [slice(start, min(start + size, total)) for start in range(0, total, size)]


@dataclass(frozen=True)
class Workers:
    """The pieces never depend on the thread count and come back in order, so sums do not either."""

    threads: int | None = None
    progress: Progress | None = None
    cluster: Cluster | None = None
    """Does the work instead of the threads."""
    start: float = 0.0
    end: float = 1.0

    def __post_init__(self) -> None:
        if self.threads is not None:
            require_whole("The number of threads", self.threads, least=1, most=limits.MOST_THREADS)

    def during(self, start: float, end: float) -> Self:
        """The same workers, for the stage that runs between these shares of the job."""
        return replace(self, start=self._overall(start), end=self._overall(end))

    def report(self, share: float) -> None:
        if self.progress:
            self.progress(self._overall(share))

    def map(self, work: Callable[[_Piece], _Result], pieces: Sequence[_Piece]) -> Iterator[_Result]:
        threads = min(self.threads or _cores(), len(pieces))
        if self.cluster:
            results = self.cluster.map(work, pieces)
        else:
            results = _threaded(work, pieces, threads) if threads > 1 else map(work, pieces)
        for done, result in enumerate(results, start=1):
            self.report(done / len(pieces))
            yield result

    def _overall(self, share: float) -> float:
        return self.end if share >= 1 else self.start + share * (self.end - self.start)


def _threaded(
    work: Callable[[_Piece], _Result], pieces: Sequence[_Piece], threads: int
) -> Iterator[_Result]:
    # Few pieces are queued at a time, which bounds memory and lets an interrupt end the run.
    queued: deque[Future[_Result]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        for piece in pieces:
            queued.append(pool.submit(work, piece))
            if len(queued) > 2 * threads:
                yield queued.popleft().result()
        while queued:
            yield queued.popleft().result()


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
