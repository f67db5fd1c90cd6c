"""Fragility curves fitted to trials, and saved for the studies of lines and masts."""

import math
from collections import defaultdict
from itertools import product
from typing import Any, Unpack

import numpy as np

from gridward.app.core.folder import Folder
from gridward.app.core.remarks import by_group
from gridward.app.core.results import keep, reading_inputs
from gridward.app.core.validation import unknown
from gridward.app.inputs.outages import CONFIDENCE
from gridward.app.studies.evidence.fragility import TrialOptions
from gridward.engine.checks import require_fraction, require_not_negative
from gridward.engine.errors import InputError
from gridward.engine.evidence import TrialFit, fit_trials
from gridward.engine.wording import counted
from gridward.schema.results.evidence import (
    FittedFragility,
    FragilityFit,
    FragilityPoint,
    TrialCase,
    TrialShare,
)
from gridward.schema.sql import Row, fetch_column

MAST = "mast"

_POOR_FIT = 0.05
_CURVE_SCORES = np.linspace(-3, 3, 25)
_FITTED_SCORES = np.linspace(-4, 4, 33)


def fragility_fit(
    workspace: Folder, condition: str, **options: Unpack[TrialOptions]
) -> FragilityFit:
    """Fit a curve to the trials of each role, ice and angle of one condition."""
    condition = str(condition).lower()
    chosen = workspace._options(TrialOptions, options)
    added, confidence = chosen.get("added_dispersion", []), chosen.get("confidence", CONFIDENCE)
    require_fraction("The confidence", confidence)
    for dispersion in added:
        require_not_negative("An added dispersion", dispersion)
    with reading_inputs(workspace) as inputs:
        if not (rows := inputs.rows("trials", condition=condition)):
            known = fetch_column(
                inputs.connection, "SELECT DISTINCT condition FROM trials ORDER BY 1"
            )
            way_out = "Load trials with `gridward import trials`."
            raise unknown("condition with trials named", condition, known, way_out)
    cases: dict[TrialCase, list[Row]] = defaultdict(list)
    for row in rows:
        cases[TrialCase(**row)].append(row)

    curves, counts, points = [], [], []
    for case, own in cases.items():
        shares = _by_speed(case, own)
        trials, collapses = [s.trials for s in shares], [s.collapses for s in shares]
        figures: Row = case.model_dump() | {"trials": sum(trials), "collapses": sum(collapses)}
        try:
            fit = fit_trials(
                speed_ms=[share.wind_speed_ms for share in shares],
                trials=trials,
                collapses=collapses,
                added_dispersions=added,
                confidence=confidence,
            )
        except InputError as error:
            figures["problem"] = str(error)
        else:
            figures |= _figures(fit)
            points += _points(case, fit)
        curves.append(FittedFragility(**figures))
        counts += shares
    if not points:
        raise InputError(f"Trials of {condition}, {case_name(curves[0])}: {curves[0].problem}")
    result = FragilityFit(
        verdict=_verdict(condition, curves, confidence),
        warnings=[
            *(f"Trials of {condition}: {caveat}" for caveat in caveats_of(rows)),
            *_warnings(curves, has_added=any(added)),
        ],
        assumptions=[
            "Each curve is lognormal, fitted by binomial maximum likelihood to independent trials. "
            "Intervals are by profile likelihood.",
            "Speeds are taken as 10-minute means at 10 m.",
        ],
        condition=condition,
        added_dispersion=math.hypot(*added),
        confidence=confidence,
        curves=curves,
        counts=counts,
        points=points,
    )
    return keep(workspace, result, inputs=inputs, parameters={"condition": condition} | chosen)


def caveats_of(trials: list[Row]) -> list[str]:
    return sorted({row["caveat"] for row in trials if row["caveat"]})


def case_name(case: TrialCase) -> str:
    """
    >>> case_name(TrialCase(role="anchor", ice_mm=15, angle_deg=90))
    'anchor at 90° with 15 mm of ice'
    """
    ice = f" with {case.ice_mm:g} mm of ice" if case.ice_mm else ""
    return f"{case.role} at {case.angle_deg:g}°{ice}"


def missing_cases(curves: list[FittedFragility]) -> list[str]:
    """A role's table needs a curve for every pair of its ices and angles."""
    fitted = {(c.role, c.ice_mm, c.angle_deg) for c in curves if not c.problem}
    return [
        case_name(TrialCase(role=role, ice_mm=ice_mm, angle_deg=angle_deg))
        for role in sorted({curve.role for curve in curves})
        for ice_mm, angle_deg in product(
            sorted({curve.ice_mm for curve in curves if curve.role == role}),
            sorted({curve.angle_deg for curve in curves if curve.role == role}),
        )
        if (role, ice_mm, angle_deg) not in fitted
    ]


def _by_speed(case: TrialCase, rows: list[Row]) -> list[TrialShare]:
    batches: dict[float, list[Row]] = defaultdict(list)
    for row in rows:
        batches[row["wind_speed_ms"]].append(row)
    return [
        TrialShare(
            **case.model_dump(),
            wind_speed_ms=speed_ms,
            trials=sum(row["trials"] for row in batch),
            collapses=sum(row["collapses"] for row in batch),
        )
        for speed_ms, batch in batches.items()
    ]


def _figures(fit: TrialFit) -> dict[str, Any]:
    return {
        "median_ms": fit.curve.median_ms,
        "median_low_ms": fit.median_interval_ms[0],
        "median_high_ms": fit.median_interval_ms[1],
        "dispersion": fit.curve.dispersion,
        "dispersion_low": fit.dispersion_interval[0],
        "dispersion_high": fit.dispersion_interval[1],
        "fitted_dispersion": fit.curve.fitted_dispersion,
        "deviance": fit.deviance,
        "goodness_p_value": fit.goodness_p_value,
    }


def _points(case: TrialCase, fit: TrialFit) -> list[FragilityPoint]:
    curve = fit.curve
    steps = [_CURVE_SCORES * curve.dispersion, _FITTED_SCORES * curve.fitted_dispersion]
    speeds_ms = curve.median_ms * np.exp(np.unique(np.concatenate(steps).clip(-1, 1).round(4)))
    return [
        FragilityPoint(
            **case.model_dump(),
            wind_speed_ms=speed_ms,
            probability=curve.probability(speed_ms=speed_ms),
            fitted_probability=fitted,
            fitted_low=low,
            fitted_high=high,
        )
        for speed_ms, fitted, low, high in zip(speeds_ms, *fit.band(speeds_ms), strict=True)
    ]


def _warnings(curves: list[FittedFragility], *, has_added: bool) -> list[str]:
    warnings = by_group({case_name(curve): _doubts(curve, len(curves)) for curve in curves})
    if not has_added:
        warnings.append(
            "No dispersion is added, so the curves hold only the scatter of the trials. If those "
            "leave out the scatter of strength, drag or workmanship, rare collapses are far too "
            "rare: pass --added-dispersion."
        )
    for role in sorted({curve.role for curve in curves}):
        if len(angles := {curve.angle_deg for curve in curves if curve.role == role}) == 1:
            warnings.append(
                f"The {role} trials are all at {angles.pop():g}°. Once saved, that curve stands "
                "for every angle."
            )
    return warnings


def _doubts(curve: FittedFragility, curves: int) -> list[str]:
    if curve.problem:
        return [f"No curve. {curve.problem}"]
    doubts = []
    if None in (curve.median_low_ms, curve.median_high_ms, curve.dispersion_high):
        doubts.append("The trials are too few to bound the curve. Add more, over a wider range.")
    if curve.goodness_p_value is None:
        doubts.append("Any curve passes through two speeds, so its shape is untested.")
    elif curve.goodness_p_value < _POOR_FIT / curves:  # so that many curves raise no false alarm
        doubts.append("A lognormal curve fits the counts poorly, so its intervals are too narrow.")
    return doubts


def _verdict(condition: str, curves: list[FittedFragility], confidence: float) -> str:
    fitted = [curve for curve in curves if not curve.problem]
    weakest = min(fitted, key=lambda curve: curve.median_ms or 0)
    low, high = weakest.median_low_ms, weakest.median_high_ms
    interval = f"{100 * confidence:g}% interval {low:.1f} to {high:.1f}" if low and high else ""
    figures = (
        f"a median of {weakest.median_ms:.1f} m/s ({interval or 'not bounded'}) and a dispersion "
        f"of {weakest.dispersion:.3f}"
    )
    if len(curves) == 1:
        return f"The curve of {condition}, {case_name(weakest)}, has {figures}."
    of = "" if len(fitted) == len(curves) else f"{len(fitted):,} of "
    return (
        f"Fitted {of}{counted(len(curves), 'curve')} of {condition}. The weakest, "
        f"{case_name(weakest)}, has {figures}."
    )
