"""Overload cascades, and splitting a grid ahead of a storm to contain them (Trakas, 2018)."""

from gridward.engine.grid.islanding.cascade import CascadeRules
from gridward.engine.grid.islanding.defence import Defence
from gridward.engine.grid.islanding.split import Split, SplitRules, spectral_split

__all__ = ["CascadeRules", "Defence", "Split", "SplitRules", "spectral_split"]
