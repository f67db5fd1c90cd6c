"""Indices of the supply at delivery points."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Self

from gridward.engine.units import HOURS_PER_YEAR


@dataclass(frozen=True, kw_only=True)
class SupplyTotals:
    """Sums over interruptions. Each weighs as its customers, or as one point."""

    interruptions: float = 0
    momentary: float = 0
    interrupted: float = 0
    """The weight of the sustained ones."""
    interrupted_minutes: float = 0
    interrupted_briefly: float = 0
    ens_mwh: float = 0
    with_energy: float = 0
    """Sustained ones whose energy is known."""

    @classmethod
    def of(cls, parts: Iterable[Self]) -> Self:
        rows = list(parts)
        return cls(**{f.name: math.fsum(getattr(row, f.name) for row in rows) for f in fields(cls)})


@dataclass(frozen=True, kw_only=True)
class SupplyIndices:
    saifi: float
    saidi_minutes: float
    caidi_minutes: float | None
    maifi: float
    ens_mwh: float | None
    ait_minutes: float | None
    system_minutes: float | None


def supply_indices(
    totals: SupplyTotals,
    *,
    served: float,
    has_energy: bool = True,
    energy_delivered_mwh: float | None = None,
    peak_mw: float | None = None,
) -> SupplyIndices:
    """Over the period of the totals. The energy delivered is that of a year.

    >>> totals = SupplyTotals(interrupted=700, interrupted_minutes=33_000, ens_mwh=5.5)
    >>> indices = supply_indices(totals, served=1000, energy_delivered_mwh=87_600, peak_mw=20)
    >>> indices.saifi, indices.saidi_minutes, indices.ait_minutes, indices.system_minutes
    (0.7, 33.0, 33.0, 16.5)
    """
    is_known = has_energy and (totals.with_energy or totals.ens_mwh or not totals.interruptions)
    ens_mwh = totals.ens_mwh if is_known else None

    def minutes_at(load_mw: float | None) -> float | None:
        return 60 * ens_mwh / load_mw if load_mw and ens_mwh is not None else None

    minutes, interrupted = totals.interrupted_minutes, totals.interrupted
    return SupplyIndices(
        saifi=interrupted / served,
        saidi_minutes=minutes / served,
        caidi_minutes=minutes / interrupted if interrupted else None,
        maifi=totals.interrupted_briefly / served,
        ens_mwh=ens_mwh,
        ait_minutes=minutes_at(energy_delivered_mwh and energy_delivered_mwh / HOURS_PER_YEAR),
        system_minutes=minutes_at(peak_mw),
    )
