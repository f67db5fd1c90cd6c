"""The ways in which a row of towers can fail, and the risk of each tower and of the row."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats, Ints
from gridward.engine.design.distributions import Load
from gridward.engine.design.numbers import floats, positive
from gridward.engine.design.risk import Weakest, any_of, failure_risk, weakest_group
from gridward.engine.errors import InputError


@dataclass(frozen=True, kw_only=True, eq=False)
class Limit:
    """One state of load, against the strength of each tower in the row."""

    name: str
    load: Load
    median: Floats
    """The load at which half of such towers fail."""
    dispersion: Floats
    is_local: bool = False
    """True if one extreme covers a single tower, as wind on ice does."""

    def __post_init__(self) -> None:
        median = np.atleast_1d(positive("The median strength", self.median))
        dispersion = positive("The strength's dispersion", self.dispersion)
        if median.ndim != 1 or not median.size or dispersion.shape not in ((), median.shape):
            raise InputError("Give a median for each tower, and a dispersion for each or for all.")
        object.__setattr__(self, "median", median)
        object.__setattr__(self, "dispersion", np.broadcast_to(dispersion, median.shape))

    def risk(self, *, years: float = 1.0) -> Floats:
        return failure_risk(self.load, median=self.median, dispersion=self.dispersion, years=years)

    def weakest(self, size: int) -> Weakest:
        return weakest_group(self.load, median=self.median, dispersion=self.dispersion, size=size)

    def of(self, towers: Sequence[int] | Ints) -> Self:
        return replace(self, median=self.median[towers], dispersion=self.dispersion[towers])

    def stronger(self, ratio: ArrayLike) -> Self:
        return replace(self, median=self.median * floats(ratio))


def tower_risk(limits: Sequence[Limit], *, years: float = 1.0) -> Floats:
    return any_of([limit.risk(years=years) for limit in limits])


def group_risk(limits: Sequence[Limit], *, size: int) -> float:
    """That any tower fails in a year, in the worst run of `size` that one storm covers."""
    risks = []
    for limit in limits:
        if limit.is_local:
            each, count = limit.risk(), min(size, len(limit.median))
            running = np.append(0, each.cumsum())
            worst = (running[count:] - running[:-count]).argmax()
            risks.append(any_of(each[worst : worst + count]))
        else:
            risks.append(limit.weakest(size).risk(limit.load))
    return float(any_of(risks))


@dataclass(frozen=True, kw_only=True)
class LineRange:
    """The yearly chance that a line loses any tower, from the lowest view of it to the highest."""

    one_group: float
    one_storm: float
    """With the whole line under the same load."""
    independent: float


def line_range(limits: Sequence[Limit], *, towers_in_one_event: int) -> LineRange:
    return LineRange(
        one_group=group_risk(limits, size=towers_in_one_event),
        one_storm=group_risk(limits, size=len(limits[0].median)),
        independent=float(any_of(tower_risk(limits))),
    )
