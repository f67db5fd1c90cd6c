"""Stand-ins for what assets cost, and bands of criticality."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Floats, Ints

STAND_IN_KV = 132.0
"""Stand-in prices are for this voltage, which is also that of an asset with none on record."""
_LEAST_KV = 20.0
CRITICALITY_BANDS = ("C1", "C2", "C3", "C4")
_BAND_EDGES = (0.75, 1.25, 2.0)  # CNAIM 2.1's


@dataclass(frozen=True, kw_only=True)
class StandIn:
    """Round figures of the right size, and no more. Other prices are shares of the new unit's."""

    new_unit_eur: float
    """Of one km, for a line or a cable."""
    refurbishment: float = math.nan
    painting: float = math.nan
    damage: float = 0.1
    lost_load: float = 1.0
    repair: float = 0.03
    replacement_hours: float
    repair_hours: float
    lead_time_years: float


STAND_INS: Mapping[str, StandIn] = {
    "transformer": StandIn(
        new_unit_eur=1_400_000,
        refurbishment=0.3,
        replacement_hours=720,
        repair_hours=48,
        lead_time_years=1.5,
    ),
    "breaker": StandIn(
        new_unit_eur=200_000,
        refurbishment=0.3,
        lost_load=2,
        replacement_hours=168,
        repair_hours=12,
        lead_time_years=0.75,
    ),
    "line": StandIn(
        new_unit_eur=40_000,
        refurbishment=0.3,
        repair=0.5,
        replacement_hours=math.nan,  # the outage of a line is an option
        repair_hours=8,
        lead_time_years=0.5,
    ),
    "cable": StandIn(
        new_unit_eur=1_000_000,
        repair=0.1,
        replacement_hours=720,
        repair_hours=240,
        lead_time_years=1,
    ),
    "tower": StandIn(
        new_unit_eur=math.nan,  # the price of rebuilding is an option
        refurbishment=0.4,
        painting=0.15,
        damage=0,
        replacement_hours=math.nan,
        repair_hours=0,
        lead_time_years=1,
    ),
    "other": StandIn(
        new_unit_eur=150_000, replacement_hours=168, repair_hours=12, lead_time_years=0.75
    ),
}


def voltage_factor(voltage_kv: Floats) -> Floats:
    """Stand-in prices are in proportion to the voltage.

    >>> voltage_factor(np.array([264.0, 66.0])).tolist()
    [2.0, 0.5]
    """
    return np.maximum(voltage_kv, _LEAST_KV) / STAND_IN_KV


def criticality_bands(cost: Floats, typical: Floats) -> Ints:
    """Places in `CRITICALITY_BANDS`. A band includes its lower end.

    >>> criticality_bands(np.array([74.0, 75, 125, 200, 0]), np.array([100.0] * 4 + [0])).tolist()
    [0, 1, 2, 3, 1]
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = np.where(cost == typical, 1.0, cost / typical)
    return np.digitize(ratio.round(9), _BAND_EDGES).astype(np.int64)
