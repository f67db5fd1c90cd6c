"""Physical towers, each of which may carry several lines."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.fleet.inputs import Member
from gridward.engine.line import FailureModel


@dataclass(frozen=True, kw_only=True, eq=False)
class Structures:
    """Rows are the towers of all lines, laid end to end."""

    of_row: Ints
    leading_row: Ints
    """For each structure, the row in which it is likeliest to fall."""
    rebuild_price: Floats
    """The highest among its rows: it is an anchor if any line takes it for one."""

    def shared_out(self, by_structure: Floats) -> Floats:
        """In equal parts among each structure's rows."""
        parts: Floats = (by_structure / np.bincount(self.of_row))[self.of_row]
        return parts

    def summed(self, by_row: Floats) -> Floats:
        return np.bincount(self.of_row, by_row).astype(float)


def find_structures(members: Sequence[Member], falls: Floats, model: FailureModel) -> Structures:
    """`falls` holds each row's chance, or yearly rate, of falling on its own line."""
    ids = (name for each in members for name in each.structure_ids or [None] * len(each.line))
    number: dict[str | int, int] = {}
    of_row = np.array([number.setdefault(name or row, len(number)) for row, name in enumerate(ids)])
    likeliest_first = np.lexsort([-falls, of_row])
    starts = np.flatnonzero(np.diff(of_row[likeliest_first], prepend=-1))
    prices = np.concatenate([member.rebuild_prices(model) for member in members])
    return Structures(
        of_row=of_row,
        leading_row=likeliest_first[starts],
        rebuild_price=np.maximum.reduceat(prices[likeliest_first], starts),
    )
