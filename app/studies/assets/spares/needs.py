"""What one stock must meet."""

from dataclasses import dataclass

from gridward.engine.arrays import Floats

EMERGENCY = "emergency structures"
"""They are an alternative to spare towers, so no total holds them."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Need:
    name: str
    units: int
    per_year: float
    source: str
    lead_time_years: float
    demand: Floats
    """The chance of each count within a lead time."""
    demand_if_rate_known: Floats | None = None
    unit_price: float
    outage_per_hour: float
    """While one unit waits."""
