"""The hourly fragility curves that a user chose, and what a result must say of them."""

from collections.abc import Mapping
from typing import Any

from gridward.engine.errors import InputError
from gridward.engine.grid.fragility import (
    STAND_IN_FRAGILITY,
    BranchFragility,
    HourlyCurve,
    LognormalCurve,
    PointCurve,
)

_LOGNORMAL = ("tower_median_ms", "tower_dispersion", "tower_critical_ms", "tower_collapse_ms")


def branch_fragility(options: Mapping[str, Any]) -> BranchFragility:
    lognormal = {
        name.removeprefix("tower_"): options[name] for name in _LOGNORMAL if name in options
    }
    if lognormal and options.get("tower_curve"):
        raise InputError(
            "The tower curve is given both as points and as a lognormal curve. Give one of the two."
        )
    return BranchFragility(
        conductor=_points("Conductor", options) or STAND_IN_FRAGILITY.conductor,
        tower=_points("Tower", options) or LognormalCurve(**lognormal),
        **{key: options[key] for key in ("fair_weather_probability", "span_m") if key in options},
    )


def curve_remarks(fragility: BranchFragility, *, peak_ms: float) -> tuple[list[str], list[str]]:
    """Assumptions and warnings, for branches that meet up to this wind."""
    curves = {
        "conductor": (fragility.conductor, STAND_IN_FRAGILITY.conductor),
        "tower": (fragility.tower, STAND_IN_FRAGILITY.tower),
    }
    assumptions = [
        f"The {part} curve{', a stand-in,' * (curve == stand_in)} gives the chance of failing in "
        f"an hour: {_described(curve)}."
        for part, (curve, stand_in) in curves.items()
    ]
    if chance := fragility.fair_weather_probability:
        assumptions.append(f"In any wind or none, a branch fails in at least {chance:g} of hours.")
    warnings = [
        f"The {part} curve ends at {curve.points[-1][0]:g} m/s, but the wind reaches "
        f"{peak_ms:.3g} m/s. Its last probability was held, which may be far too low."
        for part, (curve, _) in curves.items()
        if isinstance(curve, PointCurve)
        and curve.points[-1][0] < peak_ms
        and curve.points[-1][1] < 1
    ]
    if parts := [part for part, (curve, stand_in) in curves.items() if curve == stand_in]:
        warnings.append(
            f"The hourly {' and '.join(parts)} curve{'s are' if len(parts) > 1 else ' is'} made "
            "up, not measured on any line. Give your own, or link branches to stored lines."
        )
    return assumptions, warnings


def _points(part: str, options: Mapping[str, Any]) -> PointCurve | None:
    if not (points := options.get(f"{part.lower()}_curve")):
        return None
    try:
        return PointCurve(tuple(sorted(points.items())))
    except InputError as error:
        raise InputError(f"{part} curve: {error}") from None


def _described(curve: HourlyCurve) -> str:
    if isinstance(curve, PointCurve):
        return ", ".join(f"{chance:g} at {wind_ms:g} m/s" for wind_ms, chance in curve.points)
    assert isinstance(curve, LognormalCurve)
    return (
        f"lognormal for each tower, with a median of {curve.median_ms:g} m/s and a dispersion of "
        f"{curve.dispersion:g}, from {curve.critical_ms:g} to {curve.collapse_ms:g} m/s"
    )
