"""The crews and spares that a count of fallen towers takes."""

import math

from gridward.schema.results.briefing import Readiness
from gridward.schema.results.fleet_storm import FleetStorm

CREWS = "repair crews"


def crews_for(towers: int, *, hours_per_tower: float, within_hours: float) -> int:
    """A crew works on one tower at a time, and a tower has one crew.

    >>> [crews_for(n, hours_per_tower=72, within_hours=216) for n in (0, 1, 3, 4)]
    [0, 1, 1, 2]
    >>> crews_for(4, hours_per_tower=72, within_hours=24)
    4
    """
    return math.ceil(towers / max(math.floor(round(within_hours / hours_per_tower, 9)), 1))


def readiness_for(
    storm: FleetStorm, *, hours_per_tower: float, within_hours: float
) -> list[Readiness]:
    """Anchors take the share of a count that they have of the mean."""
    anchors = sum(tower.probability or 0 for tower in storm.towers if tower.role == "anchor")
    share = anchors / storm.expected_towers_lost if anchors else 0.0

    def needs(towers: int) -> dict[str, int]:
        return {
            CREWS: crews_for(towers, hours_per_tower=hours_per_tower, within_hours=within_hours),
            "suspension towers": towers - round(share * towers),
            "anchor towers": round(share * towers),
        }

    median, high = needs(storm.towers_lost_median or 0), needs(storm.towers_lost_high or 0)
    return [Readiness(resource=name, for_median=median[name], for_high=high[name]) for name in high]
