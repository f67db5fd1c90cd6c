"""Ampacity: how much current the weather lets a conductor carry (IEEE Std 738)."""

from gridward.engine.grid.thermal.conductor import DRAKE, FEEDER_CONDUCTOR, Conductor, line_rating_a
from gridward.engine.grid.thermal.record import RatingSeries, Span, rating_series

__all__ = [
    "DRAKE",
    "FEEDER_CONDUCTOR",
    "Conductor",
    "RatingSeries",
    "Span",
    "line_rating_a",
    "rating_series",
]
