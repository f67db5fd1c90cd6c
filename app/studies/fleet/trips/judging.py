"""How the curves did on years left out, as the rows of a result."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from gridward.engine.evidence.trip_curves import TripCurve
from gridward.engine.evidence.trip_history import TripLine
from gridward.engine.evidence.trip_skill import LeftOutDays, finding_of, left_out_days
from gridward.engine.workers import Progress
from gridward.schema.results.trips import TripReliability, TripScore


class Judged(NamedTuple):
    scores: list[TripScore]
    """That of all days first. Empty if the history is too short."""
    reliability: list[TripReliability]
    by_line: dict[str, float]
    """The Brier skill, of the lines that tripped often enough to tell."""


def judged(
    lines: Mapping[str, TripLine], curves: Mapping[str, TripCurve], progress: Progress
) -> Judged:
    has_curve = any(curve.finding == "fitted" for curve in curves.values())
    days = left_out_days(list(lines.values()), progress=progress) if has_curve else None
    if days is None or not days.can_be_judged:
        return Judged([], [], {})
    scopes = {"all days": days, "windy days": days[days.is_windy]}
    classes = np.array([line.line_class for line in lines.values()])
    if len(names := sorted({e.line_class for e in lines.values() if e.history})) > 1:
        scopes |= {name: days[(classes == name)[days.line]] for name in names}
    skills = zip(lines, days.brier_skill_by_line(len(lines)).tolist(), strict=True)
    return Judged(
        [_score(scope, own) for scope, own in scopes.items() if own.can_be_judged],
        [TripReliability(**band._asdict()) for band in days.reliability()],
        {name: skill for name, skill in skills if not np.isnan(skill)},
    )


def _score(scope: str, days: LeftOutDays) -> TripScore:
    brier, log_loss = days.brier(), days.log_loss()
    return TripScore(
        scope=scope,
        finding=finding_of(brier, log_loss),
        line_days=len(days.chance),
        days_with_trip=int(days.has_tripped.sum()),
        expected_days_with_trip=days.chance.sum(),
        brier_score=brier.loss,
        plain_brier_score=brier.plain_loss,
        brier_skill=brier.skill,
        brier_skill_low=brier.skill_low,
        brier_skill_high=brier.skill_high,
        log_loss=log_loss.loss,
        plain_log_loss=log_loss.plain_loss,
        log_loss_skill=log_loss.skill,
        log_loss_skill_low=log_loss.skill_low,
        log_loss_skill_high=log_loss.skill_high,
    )
