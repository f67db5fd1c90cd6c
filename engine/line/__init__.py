"""How often a line's towers fall in storms, and how many go together."""

from gridward.engine.line.fragility import Curve, Fragility, FragilityRow
from gridward.engine.line.options import (
    Cascade,
    FailureModel,
    Method,
    OverStorm,
    Progress,
    PullRange,
    Renewal,
    Sampling,
)
from gridward.engine.line.results import (
    BackTest,
    EventResult,
    LineRisk,
    LossCurve,
    LossGroup,
    Rates,
    YearLosses,
)
from gridward.engine.line.towers import Inference, Line, Role, Tower

__all__ = [
    "BackTest",
    "Cascade",
    "Curve",
    "EventResult",
    "FailureModel",
    "Fragility",
    "FragilityRow",
    "Inference",
    "Line",
    "LineRisk",
    "LossCurve",
    "LossGroup",
    "Method",
    "OverStorm",
    "Progress",
    "PullRange",
    "Rates",
    "Renewal",
    "Role",
    "Sampling",
    "Tower",
    "YearLosses",
]
