"""Fragility curves fitted to trials."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from gridward.app.core.remarks import by_group
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.core.validation import unknown
from gridward.app.studies.estimates import with_ends
from gridward.app.studies.evidence.fragility import Params
from gridward.engine.diagnostics import Diagnostic, Level, caveat, neutral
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

_POOR_FIT = 0.05
_CURVE_SCORES = np.linspace(-3, 3, 25)
_FITTED_SCORES = np.linspace(-4, 4, 33)
_NOTHING_ADDED = Diagnostic(
    "no_added_dispersion",
    "No dispersion is added, so the curves hold only the scatter of the trials. If those leave out "
    "the scatter of strength, drag or workmanship, rare collapses are far too rare:",
    fix="pass {added_dispersion}.",
)


def read(inputs: Inputs, params: Params) -> list[Row]:
    if rows := inputs.rows("trials", condition=params.condition):
        return rows
    known = fetch_column(inputs.connection, "SELECT DISTINCT condition FROM trials ORDER BY 1")
    way_out = "Load trials with {command:import trials}."
    raise unknown("condition with trials named", params.condition, known, way_out)


def compute(rows: list[Row], params: Params, run: Run) -> FragilityFit:
    condition, added = params.condition, params.added_dispersion or []
    cases: dict[TrialCase, list[Row]] = defaultdict(list)
    for row in rows:
        cases[TrialCase(**row)].append(row)

    curves, counts, points, doubts = [], [], [], {}
    for case, own in cases.items():
        shares = _by_speed(own)
        trials, collapses = [s.trials for s in shares], [s.collapses for s in shares]
        figures: Row = case.model_dump() | {"trials": sum(trials), "collapses": sum(collapses)}
        try:
            fit = fit_trials(
                speed_ms=[share.wind_speed_ms for share in shares],
                trials=trials,
                collapses=collapses,
                added_dispersions=added,
                confidence=params.confidence,
            )
        except InputError as error:
            figures["problem"] = neutral(error.diagnostic)
        else:
            figures |= _figures(fit)
            points += _points(case, fit)
        curves.append(FittedFragility(**figures))
        counts += shares
        doubts[case_name(case).capitalize()] = list(_doubts(curves[-1], shares, len(cases)))
    if not points:
        raise InputError(f"Trials of {condition}, {case_name(curves[0])}: {curves[0].problem}")
    return FragilityFit(
        verdict=_verdict(condition, curves, params.confidence),
        warnings=[
            *(f"Trials of {condition}: " + caveat(text) for text in caveats_of(rows)),
            *by_group(doubts),
            *[_NOTHING_ADDED] * (not any(added)),
            *_single_angles(curves),
        ],
        assumptions=[
            "Each curve is lognormal, fitted by binomial maximum likelihood to independent trials. "
            "Intervals are by profile likelihood.",
            "Speeds are taken as 10-minute means at 10 m.",
        ],
        condition=condition,
        added_dispersion=math.hypot(*added),
        confidence=params.confidence,
        curves=curves,
        counts=counts,
        points=points,
    )


def caveats_of(trials: list[Row]) -> list[str]:
    return sorted({row["caveat"] for row in trials if row["caveat"]})


def case_name(case: TrialCase) -> str:
    """
    >>> case_name(TrialCase(role="anchor", ice_mm=15, angle_deg=90))
    'anchor at 90° with 15 mm of ice'
    """
    ice = f" with {case.ice_mm:g} mm of ice" if case.ice_mm else ""
    return f"{case.role} at {case.angle_deg:g}°{ice}"


def _by_speed(rows: list[Row]) -> list[TrialShare]:
    """The batches of one speed are added up."""
    sums: dict[float, Row] = {}
    for row in rows:
        before = sums.get(row["wind_speed_ms"], {})
        added = {name: row[name] + before.get(name, 0) for name in ("trials", "collapses")}
        sums[row["wind_speed_ms"]] = row | added
    return [TrialShare(**row) for row in sums.values()]


def _figures(fit: TrialFit) -> Row:
    return {
        **with_ends("median", fit.curve.median_ms, fit.median_interval_ms, "_ms"),
        **with_ends("dispersion", fit.curve.dispersion, fit.dispersion_interval),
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


def _single_angles(curves: list[FittedFragility]) -> Iterator[Diagnostic]:
    for role in sorted({curve.role for curve in curves}):
        if len(angles := {curve.angle_deg for curve in curves if curve.role == role}) == 1:
            yield Diagnostic(
                "trials_at_one_angle",
                f"The {role} trials are all at {angles.pop():g}°. Once saved, that curve stands "
                "for every angle.",
            )


def _doubts(curve: FittedFragility, shares: list[TrialShare], curves: int) -> Iterator[Diagnostic]:
    if curve.problem:
        yield Diagnostic("no_curve", f"No curve. {curve.problem}", level=Level.DECISIVE)
        return
    if None in (curve.median_low_ms, curve.median_high_ms, curve.dispersion_high):
        few = "The trials are too few to bound the curve. Add more, over a wider range."
        yield Diagnostic("curve_unbounded", few, level=Level.DECISIVE)
    if (curve.median_ms or 0) > (top_ms := max(share.wind_speed_ms for share in shares)):
        beyond = f"The median lies beyond the strongest wind that was tried, {top_ms:g} m/s."
        yield Diagnostic("median_extrapolated", f"{beyond} It rests on the curve's assumed shape.")
    if curve.goodness_p_value is None:
        untested = "Any curve passes through two speeds, so its shape is untested."
        yield Diagnostic("shape_untested", untested)
    elif curve.goodness_p_value < _POOR_FIT / curves:  # so that many curves raise no false alarm
        poor = "A lognormal curve fits the counts poorly, so its intervals are too narrow."
        yield Diagnostic("poor_curve_fit", poor)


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
