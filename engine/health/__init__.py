"""The health of assets: scores from age and condition, and the failures that they imply."""

from gridward.engine.health.findings import Findings, Method
from gridward.engine.health.gases import duval_zones, gas_trends
from gridward.engine.health.lives import location_factor, years_between
from gridward.engine.health.lookups import Lookups
from gridward.engine.health.oil import (
    GASES,
    furan_modifier,
    gas_change_percent,
    gas_modifier,
    gas_score,
    gas_states,
    oil_modifier,
)
from gridward.engine.health.scaling import scales, score_effect
from gridward.engine.health.score import Parts, Scores, failure_curve, health_scores

__all__ = [
    "GASES",
    "Findings",
    "Lookups",
    "Method",
    "Parts",
    "Scores",
    "duval_zones",
    "failure_curve",
    "furan_modifier",
    "gas_change_percent",
    "gas_modifier",
    "gas_score",
    "gas_states",
    "gas_trends",
    "health_scores",
    "location_factor",
    "oil_modifier",
    "scales",
    "score_effect",
    "years_between",
]
