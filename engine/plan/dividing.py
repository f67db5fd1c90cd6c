"""Work on many lines or few, divided so that every core has some."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from gridward.engine.workers import Workers

_Piece = TypeVar("_Piece")
_Result = TypeVar("_Result")
_MOST_SHARE_ON_ONE_THREAD = 0.2


def divided(
    work: Callable[[_Piece, Workers], _Result],
    pieces: Sequence[_Piece],
    sizes: Sequence[int],
    workers: Workers,
) -> list[_Result]:
    """A large piece gets all threads. The others get one each, largest first to end together."""
    order = np.argsort(np.negative(sizes), kind="stable").tolist()
    total, done, found = sum(sizes), 0, {}
    while order and sizes[order[0]] > _MOST_SHARE_ON_ONE_THREAD * total:
        index = order.pop(0)
        found[index] = work(
            pieces[index], workers.during(done / total, (done + sizes[index]) / total)
        )
        done += sizes[index]
    results = Workers(workers.threads).map(lambda index: work(pieces[index], Workers(1)), order)
    for index, result in zip(order, results, strict=True):
        found[index], done = result, done + sizes[index]
        workers.report(done / (total or 1))
    return [found[index] for index in range(len(pieces))]
