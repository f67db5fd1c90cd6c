"""Unit commitment against the worst plausible line failures (Trakas, 2018, chapter 5)."""

from gridward.engine.grid.commitment.day import OperatingRules
from gridward.engine.grid.commitment.plant import InitialState
from gridward.engine.grid.commitment.solve import Commitment, commit_units

__all__ = ["Commitment", "InitialState", "OperatingRules", "commit_units"]
