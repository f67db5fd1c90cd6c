"""The resilience trapezoid of any curve, and its FLEP metrics (Trakas, 2018, tables 2.3, 2.4)."""

from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Bools, Floats
from gridward.engine.errors import InputError

_RELATIVE_TOLERANCE = 1e-8
"""A solver's rounding must not pass for a fall or a first repair."""


@dataclass(frozen=True, kw_only=True)
class Trapezoid:
    """In the curve's unit, and areas in unit-hours. None where undefined or censored."""

    initial: float
    degraded: float
    """At the storm's end."""
    minimum: float
    """From the storm's start on. It may lie below `degraded`."""
    fall_per_hour: float
    """Φ, negative in a fall."""
    depth: float
    """Λ."""
    wait_hours: float | None
    """E: from the storm's end to the last sample before the first rise."""
    recovery_per_hour: float | None
    """Π."""
    recovery_hours: float | None
    """From that sample to the first at which the curve is back."""
    fall_area: float
    wait_area: float | None
    recovery_area: float | None
    area: float | None
    """The performance lost: the sum of the three."""
    exact_area: float
    """Between the initial level and the curve until it is back, or until it ends if censored."""
    is_censored: bool
    """The curve ends before it is back."""


def trapezoid(
    hours: Floats,
    values: Floats,
    *,
    storm_start: float,
    storm_end: float,
    recovery_target: float = 1.0,
) -> Trapezoid:
    """The curve runs straight between its samples. It is back at this share of its initial level.

    >>> found = trapezoid([50, 74, 127, 577], [99, 73, 73, 99], storm_start=50, storm_end=74)
    >>> found.depth, found.wait_hours, found.area
    (26.0, 53.0, 7540.0)
    """
    hours, values = np.asarray(hours, float), np.asarray(values, float)
    _check(hours, values, storm_start, storm_end)
    require_recovery_target(recovery_target)
    initial, degraded = np.interp([storm_start, storm_end], hours, values).tolist()
    during = slice(np.searchsorted(hours, storm_start, "right"), np.searchsorted(hours, storm_end))
    after = slice(np.searchsorted(hours, storm_end, "right"), None)
    end = 1 + len(hours[during])
    hours = np.concatenate([[storm_start], hours[during], [storm_end], hours[after]])
    values = np.concatenate([[initial], values[during], [degraded], values[after]])

    tolerance = _RELATIVE_TOLERANCE * abs(initial)
    depth = initial - degraded if abs(initial - degraded) > tolerance else 0.0
    lost = max(depth, 0.0)
    back = _first(values >= recovery_target * initial - tolerance, end)
    rise = _first(values > degraded + tolerance, end) or back
    fall_area = lost * (storm_end - storm_start) / 2
    wait_hours = recovery_hours = wait_area = recovery_area = area = None
    if back == end:
        wait_area, recovery_area, area = 0.0, 0.0, fall_area
    elif rise is not None:
        last_low = min(rise, back or rise) - 1
        wait_hours = float(hours[last_low] - storm_end)
        wait_area = lost * wait_hours
        if back is not None:
            recovery_hours = float(hours[back] - hours[last_low])
            recovery_area = lost * recovery_hours / 2
            area = fall_area + wait_area + recovery_area
    counted = slice(None if back is None else back + 1)
    below = initial - values[counted]
    return Trapezoid(
        initial=initial,
        degraded=degraded,
        minimum=float(values.min()),
        fall_per_hour=-depth / (storm_end - storm_start) + 0.0,
        depth=depth,
        wait_hours=wait_hours,
        recovery_per_hour=lost / recovery_hours if recovery_hours else None,
        recovery_hours=recovery_hours,
        fall_area=fall_area,
        wait_area=wait_area,
        recovery_area=recovery_area,
        area=area,
        exact_area=float(((below[1:] + below[:-1]) * np.diff(hours[counted])).sum() / 2),
        is_censored=back is None,
    )


def require_recovery_target(share: float) -> None:
    if not 0 < share <= 1:
        raise InputError(
            f"The recovery target is {share:g}. Give a share of the initial level above 0 and up "
            "to 1, as in 0.99."
        )


def _first(holds: Bools, start: int) -> int | None:
    found = start + int(holds[start:].argmax())
    return found if holds[found] else None


def _check(hours: Floats, values: Floats, storm_start: float, storm_end: float) -> None:
    if hours.ndim != 1 or hours.shape != values.shape or len(hours) < 2:
        raise InputError("A curve needs at least two samples, each with an hour and a value.")
    if not (np.isfinite(values).all() and (hours[1:] > hours[:-1]).all()):
        raise InputError("A curve's hours must rise, and all its values must be known.")
    if not hours[0] <= storm_start < storm_end <= hours[-1]:
        raise InputError(
            f"A storm from hour {storm_start:g} to {storm_end:g} does not fit a curve from "
            f"{hours[0]:g} to {hours[-1]:g}. It must start before it ends, within the curve."
        )
