"""How often a line's towers fall in storms, and how many go together."""

from gridward.engine.line.building import build_line
from gridward.engine.line.event import line_event
from gridward.engine.line.fitting import FittedCurve, fit_curve
from gridward.engine.line.fragility import Curve, Fragility, FragilityRow
from gridward.engine.line.options import (
    Cascade,
    FailureModel,
    Method,
    OverStorm,
    PullRange,
    Renewal,
    Sampling,
)
from gridward.engine.line.results import EventResult, LineRisk, Rates
from gridward.engine.line.risk import line_risk
from gridward.engine.line.towers import Line, Role, Tower

__all__ = [
    "Cascade",
    "Curve",
    "EventResult",
    "FailureModel",
    "FittedCurve",
    "Fragility",
    "FragilityRow",
    "Line",
    "LineRisk",
    "Method",
    "OverStorm",
    "PullRange",
    "Rates",
    "Renewal",
    "Role",
    "Sampling",
    "Tower",
    "build_line",
    "fit_curve",
    "line_event",
    "line_risk",
]
