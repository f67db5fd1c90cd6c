"""The wind risk of a single square mast."""

from gridward.engine.mast.curves import STAND_IN_CURVES, MastCurves
from gridward.engine.mast.risk import MastRisk, mast_risk

__all__ = ["STAND_IN_CURVES", "MastCurves", "MastRisk", "mast_risk"]
