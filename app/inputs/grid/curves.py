"""The hourly fragility curves that a user chose, and what a result must say of them."""

from collections.abc import Mapping

from gridward.app.core.options.grid_wind import BranchCurveOptions
from gridward.app.core.remarks import Remarks
from gridward.engine.diagnostics import Level
from gridward.engine.errors import InputError
from gridward.engine.grid.fragility import (
    STAND_IN_FRAGILITY,
    BranchFragility,
    HourlyCurve,
    LognormalCurve,
    PointCurve,
)


def branch_fragility(options: BranchCurveOptions) -> BranchFragility:
    lognormal = LognormalCurve(
        median_ms=options.tower_median_ms,
        dispersion=options.tower_dispersion,
        critical_ms=options.tower_critical_ms,
        collapse_ms=options.tower_collapse_ms,
    )
    if options.tower_curve and lognormal != STAND_IN_FRAGILITY.tower:
        raise InputError(
            "The tower curve is given both as points and as a lognormal curve. Give one of the two."
        )
    return BranchFragility(
        conductor=_points("Conductor", options.conductor_curve),
        tower=_points("Tower", options.tower_curve) if options.tower_curve else lognormal,
        fair_weather_probability=options.fair_weather_probability,
        span_m=options.span_m,
    )


def curve_remarks(fragility: BranchFragility, *, peak_ms: float) -> Remarks:
    """For branches that meet up to this wind."""
    said, curves = Remarks(), {"conductor": fragility.conductor, "tower": fragility.tower}
    made_up = [part for part, curve in curves.items() if curve == getattr(STAND_IN_FRAGILITY, part)]
    for part, curve in curves.items():
        said.assume(
            f"The {part} curve{', a stand-in,' * (part in made_up)} gives the chance of failing "
            f"in an hour: {_described(curve)}.",
            stand_in=f"{part}_curve" if part in made_up else None,
        )
        last_ms, last = curve.points[-1] if isinstance(curve, PointCurve) else (0, 1)
        if last_ms < peak_ms and last < 1:
            said.warn(
                f"{part}_curve_ends",
                f"The {part} curve ends at {last_ms:g} m/s, but the wind reaches {peak_ms:.3g} "
                "m/s. Its last probability was held, which may be far too low.",
                level=Level.DECISIVE,
            )
    if chance := fragility.fair_weather_probability:
        said.assume(f"In any wind or none, a branch fails in at least {chance:g} of hours.")
    if made_up:
        said.warn(
            "made_up_curves",
            f"The hourly {' and '.join(made_up)} curve{'s are' if len(made_up) > 1 else ' is'} "
            "made up, not measured on any line. Give your own, or link branches to stored lines.",
            level=Level.DECISIVE,
            label="stand_in",
        )
    return said


def _points(part: str, points: Mapping[float, float]) -> PointCurve:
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
