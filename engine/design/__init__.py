"""A line's reliability from its design data, after K. Żmuda (1986). Screening, not a code check."""

from gridward.engine.design.distributions import LogNormal, reliability_index
from gridward.engine.design.fragility import design_curve
from gridward.engine.design.risk import failure_risk
from gridward.engine.design.wind import WindPressure

__all__ = ["LogNormal", "WindPressure", "design_curve", "failure_risk", "reliability_index"]
