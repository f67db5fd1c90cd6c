"""What inspections and tests found, and how several findings combine into one modifier."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from enum import IntEnum
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gridward.engine.arrays import Bools, Floats, Ints

Counts = NDArray[np.integer]

NEW_SCORE = 0.5
HIGHEST_NOW = 10.0
NO_SOURCE = -1


class Method(IntEnum):
    """Findings of one method combine first."""

    OBSERVED = 0
    MEASURED = 1
    OIL = 2
    GASES = 3
    FURANS = 4


@dataclass(frozen=True, kw_only=True, eq=False)
class Findings:
    """A row for each finding that counts. An item with no record needs none."""

    part: Ints
    """The index of the part that it is about."""
    method: Ints
    source: Ints
    """The caller's number for the item or test, by which a score names its driver."""
    factor: Floats
    cap: Floats
    collar: Floats

    @classmethod
    def of(
        cls,
        part: ArrayLike,
        method: ArrayLike,
        *,
        factor: ArrayLike,
        source: ArrayLike = 0,
        cap: ArrayLike = HIGHEST_NOW,
        collar: ArrayLike = NEW_SCORE,
    ) -> Self:
        """Any argument but `part` may be one value for all."""

        def spread(values: ArrayLike, dtype: type) -> np.ndarray:
            return np.broadcast_to(np.asarray(values, dtype=dtype), np.shape(part))

        return cls(
            part=spread(part, np.int64),
            method=spread(method, np.int64),
            source=spread(source, np.int64),
            factor=spread(factor, float),
            cap=spread(cap, float),
            collar=spread(collar, float),
        )

    @classmethod
    def joined(cls, several: Sequence["Findings"]) -> Self:
        names = [field.name for field in fields(cls)]
        return cls(**{n: np.concatenate([getattr(each, n) for each in several]) for n in names})

    def take(self, rows: Bools | Ints) -> Self:
        return type(self)(**{name: values[rows] for name, values in vars(self).items()})

    @property
    def has_effect(self) -> Bools:
        return np.asarray((self.factor != 1) | (self.cap < HIGHEST_NOW) | (self.collar > NEW_SCORE))

    @property
    def is_mendable(self) -> Bools:
        """The defects that a refurbishment removes.

        Furans tell of paper, which stays aged, and gases of a fault inside, which it may not reach.
        """
        is_defect = (self.factor > 1) | (self.collar > NEW_SCORE)
        return np.asarray(is_defect & (self.method < Method.GASES))


@dataclass(frozen=True, kw_only=True, eq=False)
class Modifiers:
    """For each part, what all its findings do to the score that its age gives."""

    factor: Floats
    cap: Floats
    collar: Floats
    factor_source: Ints
    """That of the largest factor above 1."""
    collar_source: Ints
    """That of the highest collar."""


def combined(group: Ints, factor: Floats, most: Counts, *, divider: float = 1.5) -> Floats:
    """One factor for each group, from at most `most[group]` of its own. It is 1 with none.

    >>> group, factor = np.array([0, 0, 0, 1, 1]), np.array([1.3, 1.6, 1.15, 0.85, 0.7])
    >>> combined(group, factor, np.array([2, 2, 2])).round(6).tolist()
    [1.8, 0.6, 1.0]
    """
    is_bad = np.zeros(len(most), dtype=bool)
    is_bad[group[factor > 1]] = True
    counts = np.where(is_bad[group], factor > 1, factor < 1)
    group, excess = group[counts], factor[counts] - 1
    order = np.lexsort((-abs(excess), group))
    group, excess = group[order], excess[order]
    rank = np.arange(len(group)) - np.searchsorted(group, group)
    allowed = np.where(is_bad[group], most[group], np.minimum(most[group], 2))
    weight = np.where(rank == 0, 1, (rank < allowed) / divider)
    return np.asarray(1 + np.bincount(group, weight * excess, len(most)), dtype=float)


def modifiers(findings: Findings, most: Counts, *, divider: float = 1.5) -> Modifiers:
    """`most` has a row for each part: how many factors combine of observed items, of measured
    ones, and of the methods' own."""
    count, part = len(most), findings.part
    pairs, pair = np.unique(part * len(Method) + findings.method, return_inverse=True)
    pair_part, pair_method = np.divmod(pairs, len(Method))
    most_of_pair = most[pair_part, np.minimum(pair_method, Method.MEASURED)]
    by_method = combined(pair, findings.factor, most_of_pair, divider=divider)
    cap = np.full(count, HIGHEST_NOW)
    np.minimum.at(cap, part, findings.cap)
    collar, collar_source = _highest(findings, findings.collar, count, above=NEW_SCORE)
    return Modifiers(
        factor=combined(pair_part, by_method, most[:, 2], divider=divider),
        cap=cap,
        collar=collar,
        factor_source=_highest(findings, findings.factor, count, above=1)[1],
        collar_source=collar_source,
    )


def _highest(findings: Findings, values: Floats, count: int, above: float) -> tuple[Floats, Ints]:
    """Of equals the highest source is named, so that the rows' order plays no part."""
    highest, source = np.full(count, float(above)), np.full(count, NO_SOURCE)
    np.maximum.at(highest, findings.part, values)
    leads = (values == highest[findings.part]) & (values > above)
    np.maximum.at(source, findings.part[leads], findings.source[leads])
    return highest, source
