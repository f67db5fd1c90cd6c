"""The banded tables and constants of the health score."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Lookups:
    """A band includes its upper end. The first and the last go on without end.

    >>> lookups = Lookups.of([("coast", 0, 1.35), ("coast", 1, 1.1), ("coast", 5, 0.9)])
    >>> lookups("coast", [0, 1, 5, 5.1, np.nan], unknown=1).tolist()
    [1.35, 1.35, 1.1, 0.9, 1.0]
    """

    tables: Mapping[str, tuple[Floats, Floats]]
    """By name: the bands' lower ends in rising order, and their values."""

    @classmethod
    def of(cls, rows: Iterable[tuple[str, float, float]]) -> Self:
        """From rows of a name, a band's lower end and its value, in any order."""
        bands = defaultdict(list)
        for name, lower_end, value in rows:
            bands[name].append((float(lower_end), float(value)))
        arrays = {name: np.array(sorted(pairs)) for name, pairs in bands.items()}
        return cls({name: (pairs[:, 0], pairs[:, 1]) for name, pairs in arrays.items()})

    def __call__(self, name: str, values: ArrayLike, *, unknown: float = np.nan) -> Floats:
        lower_ends, found = self.tables[name]
        values = np.asarray(values, dtype=float)
        return np.where(np.isnan(values), unknown, found[np.searchsorted(lower_ends[1:], values)])

    def values(self, name: str) -> Floats:
        return self.tables[name][1]

    def constant(self, name: str) -> float:
        return float(self.values(name)[0])

    def interpolated(self, name: str, values: Floats) -> Floats:
        return np.interp(values, *self.tables[name])

    def band(self, scores: ArrayLike) -> Ints:
        """The health index, 1 to 5. These bands alone include their lower end."""
        lower_ends, bands = self.tables["band"]
        places = np.searchsorted(lower_ends[1:], np.asarray(scores, dtype=float), side="right")
        return np.asarray(bands[places], dtype=np.int64)
