"""Whether a yearly result loses far more towers than real networks do, or than its own have."""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from gridward.app.core.remarks import IMPLAUSIBLE
from gridward.app.export.numbers import percent, significant
from gridward.app.inputs.lines import Strength
from gridward.engine.arrays import Bools, Floats
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.fleet import Member
from gridward.engine.fleet.structures import find_structures
from gridward.engine.line import Line
from gridward.engine.line.towers import DESIGN_WIND
from gridward.engine.wording import named
from gridward.schema.results.base import Result

AnyResult = TypeVar("AnyResult", bound=Result)

REPORTED_PER_TOWER_YEAR = 1e-4
"""Roughly India's, from its 76 collapses at 220 kV and above in 2024."""
MOST_PER_TOWER_YEAR = 1e-3
IMPLAUSIBLE_FIGURES = "These figures are implausible: "
"""Opens the last sentences of a verdict."""
BESIDE_REAL_NETWORKS = f"Before cascades. Real networks lose about {REPORTED_PER_TOWER_YEAR:g}"


class Contradiction(NamedTuple):
    """Between the curves and the record of damage."""

    expected_collapses: float
    """At the winds as given, and before cascades."""
    towers_lost: int
    chance: float
    """Of no more than that, if the winds are off as far as they may be."""
    storm_ids: list[str]
    """The one that should have felled most comes first."""


def judged(
    result: AnyResult,
    strength: Strength,
    members: Sequence[Member],
    direct_per_year: Sequence[Floats],
    contradiction: Contradiction | None = None,
) -> AnyResult:
    """With its `collapses_per_tower_year`, and a verdict that says if its figures cannot be."""
    rate, sequel, warnings = judgement(strength, members, direct_per_year, contradiction)
    update = {"collapses_per_tower_year": rate, "verdict": result.verdict + sequel}
    return result.model_copy(update=update).with_warnings(warnings)


def judgement(
    strength: Strength,
    members: Sequence[Member],
    direct_per_year: Sequence[Floats],
    contradiction: Contradiction | None,
) -> tuple[float, str, list[Diagnostic]]:
    """The collapses a tower-year, any sentences to end a verdict, and their warnings.

    `direct_per_year` is by member and tower: at the median strength, and before cascades.
    """
    by_row = np.concatenate(direct_per_year)
    rows = find_structures(members, by_row, strength.model).leading_row
    rate, lines = float(by_row[rows].mean()), [member.line for member in members]
    in_doubt = by_row * np.concatenate([_is_in_doubt(line, strength) for line in lines])
    is_designed = np.concatenate([np.array(line.conditions) == DESIGN_WIND for line in lines])
    by_design = in_doubt[is_designed].sum() > in_doubt[~is_designed].sum()
    reasons, warnings, mend = [], [], ""
    if in_doubt[rows].mean() > MOST_PER_TOWER_YEAR:
        reasons.append(
            f"{significant(rate, 2)} collapses a tower-year is far above the "
            f"{REPORTED_PER_TOWER_YEAR:g} or so that real networks lose"
        )
        warnings.append(_too_many(rate, by_design=by_design))
        mend = f"{'Check the' if by_design else 'Give a'} design wind, or calibrate"
    if found := contradiction:
        reasons.append(
            f"the recorded storms should have felled {significant(found.expected_collapses, 2)} "
            f"towers, where {found.towers_lost:,} fell"
        )
        warnings.append(_still_standing(found))
        mend = mend or "Calibrate"
    sequel = f" {IMPLAUSIBLE_FIGURES}{', and '.join(reasons)}. {mend} the towers on past storms."
    return rate, sequel * bool(reasons), warnings


def _is_in_doubt(line: Line, strength: Strength) -> Bools:
    """Whether each tower's curves are borrowed, or uncalibrated."""
    calibrated = strength.uncertainty.calibrated
    curves = zip(line.conditions, line.roles, strict=True)
    return np.array(
        [
            group not in calibrated or curve in strength.borrowed
            for group, curve in zip(line.design_groups, curves, strict=True)
        ]
    )


def _too_many(rate: float, *, by_design: bool) -> Diagnostic:
    first = (
        "Check that neither the climate nor the design wind mistakes a gust for a 10-minute mean. "
        if by_design
        else "Check that the climate takes no gust for a 10-minute mean. Pass {design_wind}, "
        "which serves towers that name no condition. "
    )
    return Diagnostic(
        IMPLAUSIBLE,
        f"The wind fells each tower once in {significant(1 / rate, 2)} years on average, before "
        f"cascades: {significant(rate / REPORTED_PER_TOWER_YEAR, 2)} times as often as India "
        "reported for 2024. The curves are probably too weak, or the wind too strong.",
        fix=first + "To calibrate, run {command:import damage} and {command:fleet calibrate}.",
        level=Level.DECISIVE,
        severity=rate,
        values={"collapses_per_tower_year": rate},
    )


def _still_standing(found: Contradiction) -> Diagnostic:
    chance = "under 0.1%" if found.chance < 0.001 else percent(found.chance, 2)
    return Diagnostic(
        IMPLAUSIBLE,
        f"Towers still stand that, on these curves, {named('storm', found.storm_ids)} should have "
        f"felled. Even with the error of the winds, the chance of losing so few is {chance}.",
        fix="Run {command:fleet calibrate}, and do not set it aside.",
        level=Level.DECISIVE,
        subjects=found.storm_ids,
        values={"expected_collapses": found.expected_collapses, "towers_lost": found.towers_lost},
    )
