"""The Severity Risk Index: the load expected to be shed in the next hour (Trakas, 2018)."""

from gridward.engine.grid.severity.contingencies import Threat, hourly_threats
from gridward.engine.grid.severity.forecast import Hour
from gridward.engine.grid.severity.impacts import LeastShed
from gridward.engine.grid.severity.index import SeverityIndex, severity_index
from gridward.engine.grid.severity.scenarios import ScenarioRules

__all__ = [
    "Hour",
    "LeastShed",
    "ScenarioRules",
    "SeverityIndex",
    "Threat",
    "hourly_threats",
    "severity_index",
]
