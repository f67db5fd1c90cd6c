"""Composite adequacy: LOLE and EENS from the failure rates of a grid's branches and units."""

from gridward.engine.grid.adequacy.load import LoadCycle
from gridward.engine.grid.adequacy.simulation import GridAdequacy, grid_adequacy

__all__ = ["GridAdequacy", "LoadCycle", "grid_adequacy"]
