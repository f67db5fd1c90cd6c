"""Flashover at the operating voltage, when a storm blows the lightest string against its tower."""

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.checks import require_not_negative, require_positive
from gridward.engine.design import gaps
from gridward.engine.design.distributions import Load
from gridward.engine.design.numbers import floats
from gridward.engine.design.swing import Suspension
from gridward.engine.design.wind import HALF_AIR_DENSITY
from gridward.engine.errors import InputError

EXPOSED_TOWERS = {110: 10, 220: 30, 400: 50}
"""In one storm. The source gives the two ends."""

_DEVIATES = np.linspace(-8, 8, 641)


def lowest_span_ratio(*, mean: float, variation: float, towers: int) -> tuple[float, float]:
    """The mean and standard deviation of the lowest among so many towers."""
    require_positive("The mean span ratio", mean)
    require_not_negative("The span ratio's variation", variation)
    drop, spread = map(float, gaps.lowest_of(towers))
    return mean * (1 - drop * variation), mean * variation * spread


def needed_strength_kv(
    *,
    highest_voltage_kv: float,
    towers: int,
    flashover_variation: float = 0.03,
    weather_variation: float = 0.0,
) -> float:
    """Of one swung gap, so that two on each tower all withstand the voltage 9 times in 10."""
    drop, spread = map(float, gaps.lowest_of(2 * towers))
    mean = 1 - drop * flashover_variation
    withstood = mean - 1.28 * float(
        np.hypot(flashover_variation * spread, weather_variation * mean)
    )
    if withstood <= 0:
        raise InputError("No gap withstands the operating voltage with this scatter. Check it.")
    return gaps.phase_crest_kv(highest_voltage_kv) / withstood


def flashover_risk(
    suspension: Suspension,
    pressure: Load,
    *,
    crossarm_m: float,
    gap_m: float,
    span_ratio_mean: float,
    span_ratio_sd: float,
    least_span_ratio: float,
) -> Floats:
    """A year. Span ratios below the least allowed are raised to it, as spotting a line does."""
    ratios = np.maximum(span_ratio_mean + span_ratio_sd * _DEVIATES, least_span_ratio)
    speed_ms = suspension.closing_speed_ms(crossarm_m=crossarm_m, gap_m=gap_m, span_ratio=ratios)
    closes = np.where(speed_ms > 0, pressure.exceedance(HALF_AIR_DENSITY * speed_ms**2), 1)
    weights = np.exp(-(_DEVIATES**2) / 2)
    return floats(closes @ weights / weights.sum())
