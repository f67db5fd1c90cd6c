"""Whether to split, and the reasons to doubt it."""

import math
from collections.abc import Mapping
from typing import Literal

from gridward.app.core.remarks import Remarks
from gridward.app.export.numbers import significant
from gridward.app.studies.grid.outlook import Outlook
from gridward.app.studies.grid.sri.report import standing
from gridward.engine.diagnostics import Level
from gridward.engine.grid.islanding.defence import Comparison
from gridward.engine.wording import named
from gridward.schema.results.grid_island import CalibrationSummary

Advice = Literal["split", "keep whole", "undecided"]

_CLEAR_ERRORS = 2
_LEAST_KEPT = 0.5
_FEWEST_TELLING = 10


def calibrated_threshold(summary: CalibrationSummary) -> float | None:
    """Infinite if splitting never paid, and None if the storms say too little to go by."""
    if summary.telling_decisions < _FEWEST_TELLING or summary.trials < 2:
        return None
    return math.inf if summary.threshold_mwh is None else summary.threshold_mwh


def advice(found: Comparison, threshold_mwh: float | None) -> Advice:
    """By the threshold, which is infinite if splitting never paid; without one, by the gain."""
    if not found.split.opened.any():
        return "keep whole"
    if threshold_mwh is None:
        return _by_gain(found)
    if found.index.sri_mwh > threshold_mwh:
        return "split"
    return "keep whole" if found.index.scenarios.kept >= _LEAST_KEPT else "undecided"


def _by_gain(found: Comparison) -> Advice:
    gain, error = found.gain_mwh, found.gain_error_mwh
    if error is None:
        # Each dropped scenario could turn the whole demand either way.
        is_cut = found.index.scenarios.method == "cut-off"
        dropped = 1 - found.index.scenarios.kept if is_cut else 1
        margin = dropped * found.whole.point.demand_mw.sum()
    else:
        margin = _CLEAR_ERRORS * error
    return "split" if gain > margin else "keep whole" if gain <= -margin else "undecided"


def verdict(outlook: Outlook, number: int, found: Comparison, threshold_mwh: float | None) -> str:
    grid, when, index = f"grid {outlook.grid_id}", outlook.when(number), found.index
    risk = f"{significant(index.sri_mwh)} MWh ({standing(index)})"
    if not found.split.opened.any():
        why = "all the buses joined to a vulnerable branch are vulnerable" * bool(
            len(index.probability)
        )
        return (
            f"Keep {grid} whole {when}, as {why or 'there is nothing to fence in'}: with cascades "
            f"it is expected to shed {risk}."
        )
    count = int(found.split.opened.sum())
    opening = f"opening {count:,} branch{'es' * (count > 1)}"
    islanded = f"{significant(found.islanded_index.sri_mwh)} MWh"
    lead = {
        "split": f"If its islands are stable, split {grid} {when}",
        "keep whole": f"Keep {grid} whole {when}",
        "undecided": f"It is unclear whether to split {grid} {when}",
    }[advice(found, threshold_mwh)]
    if threshold_mwh == math.inf:
        lead += ", as splitting did not pay in the simulated storms"
    elif threshold_mwh is not None:
        side = "above" if index.sri_mwh > threshold_mwh else "not above"
        lead += f", as the index is {side} the threshold of {significant(threshold_mwh)} MWh"
    return f"{lead}: cascades are expected to shed {risk}, or {islanded} after {opening}."


def warn_of_advice(
    compared: Mapping[int, Comparison], shown: int, threshold_mwh: float | None, said: Remarks
) -> None:
    said.warn(
        "stability_unchecked",
        "Stability is not checked. An island that balances in steady state can still collapse in "
        "frequency, voltage or angle: study that before any branch is opened.",
        level=Level.DECISIVE,
    )
    # The verdict is of one hour, and must not hide that another calls for a split.
    calling = [n for n, found in compared.items() if advice(found, threshold_mwh) == "split"]
    if calling and shown not in calling:
        cause = f"A split is advised in {named('hour', calling)}: study each by itself."
        said.warn("split_in_other_hours", cause, level=Level.DECISIVE)
    found, index = compared[shown], compared[shown].index
    if threshold_mwh is None or not found.split.opened.any():
        return
    by_threshold, by_gain = advice(found, threshold_mwh), _by_gain(found)
    if {by_threshold, by_gain} == {"split", "keep whole"}:
        said.warn(
            "threshold_contradicted",
            f"The threshold says {by_threshold}, but this hour's own scenarios say {by_gain}: the "
            f"split would {'save' if found.gain_mwh > 0 else 'add'} "
            f"{significant(abs(found.gain_mwh))} MWh of expected shed.",
            level=Level.DECISIVE,
        )
    if abs(index.sri_mwh - threshold_mwh) < _CLEAR_ERRORS * (index.sri_error_mwh or 0):
        cause = "The index is within two standard errors of the threshold."
        said.warn("near_threshold", cause, fix="Raise {samples}.")


def warn_of_calibration(summary: CalibrationSummary, said: Remarks) -> None:
    gain, error = summary.held_out_gain_mwh or 0, summary.held_out_gain_error_mwh or 0
    if not summary.decisions:
        cause = "No simulated hour had an index above 0, so there is no threshold to calibrate."
        said.warn("nothing_to_calibrate", cause)
    elif calibrated_threshold(summary) is None:
        said.warn(
            "few_telling_hours",
            f"The split changed the shed in {summary.telling_decisions} of the "
            f"{summary.decisions:,} simulated hours with an index above 0. A threshold takes at "
            f"least {_FEWEST_TELLING}, from several storms, so the advice does not rest on the "
            "calibration.",
            fix="Raise {trials}.",
        )
    elif summary.threshold_mwh is not None and gain <= _CLEAR_ERRORS * error:
        said.warn(
            "noisy_threshold",
            f"In storms that did not choose it, the calibrated threshold saves {significant(gain)} "
            f"MWh a storm (standard error {significant(error, 2)}), which may be noise.",
            fix="Raise {trials}.",
        )
