"""Figures with their intervals, one at a time or a column of them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from gridward.engine.arrays import Bools, Floats
from gridward.engine.diagnostics import Diagnostic


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """A figure and its two-sided interval. `None` marks what the data cannot give."""

    value: float | None
    low: float | None
    high: float | None
    confidence: float
    warnings: tuple[Diagnostic, ...] = ()


@dataclass(frozen=True, kw_only=True, eq=False)
class Estimates:
    """A figure and its interval for each row. NaN marks a gap, which `doubts` explains."""

    value: Floats
    low: Floats
    high: Floats
    confidence: float
    method: str
    doubts: Mapping[Diagnostic, Bools] = field(default_factory=dict)
    """Each warning, with the rows that it applies to."""

    def __len__(self) -> int:
        return len(self.value)

    def __getitem__(self, row: int) -> Estimate:
        return Estimate(
            value=known(self.value[row]),
            low=known(self.low[row]),
            high=known(self.high[row]),
            confidence=self.confidence,
            warnings=tuple(doubt for doubt, rows in self.doubts.items() if rows[row]),
        )

    @property
    def warnings(self) -> tuple[Diagnostic, ...]:
        """The warnings that apply to at least one row."""
        return tuple(doubt for doubt, rows in self.doubts.items() if rows.any())


def known(number: float) -> float | None:
    return float(number) if math.isfinite(number) else None
