"""The voltage at which half of all trials flash an air gap over, and the weakest of many gaps.

Voltages are kV at the crest. The formulas are those of IEC 60071-2; that for surges is Gallet's.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from gridward.engine.arrays import Floats
from gridward.engine.design.numbers import floats, not_negative, positive
from gridward.engine.errors import InputError

GAP_OVER_ARCING_DISTANCE = 1.05
"""So that an arc strikes the string's fittings, and not the tower."""
LIGHTNING_WIND_MS = {110: 4.9, 220: 5.0, 400: 5.4}
"""Swinging the string at these speeds keeps gap faults to a tenth of string faults."""

_GALLET_KV, _GALLET_M = 3400.0, 8.0


def phase_crest_kv(highest_voltage_kv: float) -> float:
    return float(positive("The highest voltage", highest_voltage_kv)) * math.sqrt(2 / 3)


def switching_strength_kv(*, gap_m: ArrayLike, gap_factor: float) -> Floats:
    gap = not_negative("The gap", gap_m)
    return floats(_GALLET_KV * positive("The gap factor", gap_factor) * gap / (gap + _GALLET_M))


def switching_slope_per_m(gap_m: ArrayLike) -> Floats:
    """The relative gain of that strength with the gap."""
    return floats(_GALLET_M / (floats(gap_m) * (_GALLET_M + floats(gap_m))))


def switching_gap_m(*, strength_kv: float, gap_factor: float) -> float:
    if strength_kv >= _GALLET_KV * gap_factor:
        raise InputError(f"No air gap withstands surges with {strength_kv:,.0f} kV. Limit them.")
    return _GALLET_M * strength_kv / (_GALLET_KV * gap_factor - strength_kv)


def lightning_strength_kv(*, gap_m: ArrayLike, gap_factor: float) -> Floats:
    return floats(530 * not_negative("The gap", gap_m) * (0.74 + 0.26 * gap_factor))


def _operating_scale_kv(gap_factor: float) -> float:
    return 1061 * (1.35 * gap_factor - 0.35 * gap_factor**2)


def operating_strength_kv(*, gap_m: ArrayLike, gap_factor: float) -> Floats:
    gap = not_negative("The gap", gap_m)
    return floats(_operating_scale_kv(gap_factor) * np.log1p(0.55 * gap**1.2))


def operating_gap_m(*, strength_kv: float, gap_factor: float) -> float:
    return float((math.expm1(strength_kv / _operating_scale_kv(gap_factor)) / 0.55) ** (1 / 1.2))


def lowest_of(count: ArrayLike) -> tuple[Floats, Floats]:
    """A normal fit to the lowest of so many standard normals: its drop below 0, and its spread.

    It has the true median and the true 10% point.
    """
    number = positive("The number of gaps", count)
    drop, tenth = (-ndtri(-np.expm1(math.log(share) / number)) for share in (0.5, 0.9))
    return floats(drop), floats((tenth - drop) / ndtri(0.9))
