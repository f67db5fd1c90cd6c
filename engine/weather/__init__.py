"""Wind and ice hazard from a weather record."""

from gridward.engine.weather.climate import Climate, Gumbel, StormRate, Storms

__all__ = ["Climate", "Gumbel", "StormRate", "Storms"]
