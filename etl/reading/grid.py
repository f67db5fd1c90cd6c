"""Rows and cells of text, whatever kind of file they come from."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import NamedTuple, Protocol, TypeVar

import pyarrow as pa

from gridward.engine.arrays import Ints

STORED_NUMBER = "="
"""Starts a number that a workbook stores as a number, so that its point is beyond doubt."""

_In = TypeVar("_In")
_Out = TypeVar("_Out")


class Row(NamedTuple):
    number: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [text for cell in self.cells if (text := cell.strip())]


@dataclass(frozen=True, kw_only=True)
class Block:
    """Consecutive rows, less the blank ones."""

    numbers: Ints
    cells: Mapping[int, pa.Array]
    """By position in the row."""
    misfits: Mapping[int, str] = field(default_factory=dict)
    """Rows that do not divide into the header's cells, with the reason. Their cells are blank."""
    short: Mapping[int, int] = field(default_factory=dict)
    """Rows that end early, with their number of cells."""
    writes_last_blank: bool = False
    """Whether some row spells out an empty last cell."""


class Grid(Protocol):
    source: str
    top: list[Row]
    """The first rows that are not blank."""
    point_is_decimal: bool
    """Whether 1.234 is a fraction, unless the file shows otherwise."""

    def blocks(self, *, after: Row, width: int, wanted: Mapping[int, bool]) -> Iterator[Block]:
        """`wanted` tells for each position whether it is to be read as a number."""

    def texts_at(self, numbers: Ints) -> pa.Array:
        """Rows as they are written. The numbers ascend."""

    def rows_at(self, numbers: Sequence[int]) -> list[Row]: ...


def in_parallel(work: Callable[[_In], _Out], items: Iterable[_In]) -> Iterator[_Out]:
    """As `map`, on several cores, with only a few items in hand at a time."""
    rest = iter(items)
    first = list(islice(rest, 2))
    if len(first) < 2:
        yield from map(work, first)
        return
    workers = min(pa.cpu_count(), 6)
    pending: list[Future[_Out]] = []
    with ThreadPoolExecutor(workers) as pool:
        for item in chain(first, rest):
            pending.append(pool.submit(work, item))
            if len(pending) > workers:
                yield pending.pop(0).result()
        for future in pending:
            yield future.result()
