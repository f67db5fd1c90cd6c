"""Storms over a grid, with repair crews, by sequential Monte Carlo (Trakas, 2018, chapter 2)."""

from gridward.engine.grid.storm.model import (
    Ensemble,
    Repairs,
    Scenario,
    Storm,
    StormStudy,
    Timeline,
)
from gridward.engine.grid.storm.outcome import ScenarioOutcome
from gridward.engine.grid.storm.simulation import simulate_storms

__all__ = [
    "Ensemble",
    "Repairs",
    "Scenario",
    "ScenarioOutcome",
    "Storm",
    "StormStudy",
    "Timeline",
    "simulate_storms",
]
