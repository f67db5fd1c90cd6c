"""Stand-in storms as the hours that the index takes."""

import numpy as np

from gridward.engine.grid.fragility import branch_winds, failure_chances
from gridward.engine.grid.severity.contingencies import hourly_threats
from gridward.engine.grid.severity.forecast import Hour
from tests.engine.grid.networks import built_in, built_in_rows
from tests.engine.grid.storms import gb_storm


def nothing_out(network):
    return np.zeros(len(network.branches), dtype=bool)


def rts_day(*, peak_ms, region_factors=(1, 1, 1, 1)):
    """The day's load and wind shape."""
    network, day = built_in("rts24"), built_in_rows("rts24", "profiles")
    factors = [region_factors[int(region) - 1] for region in network.buses.region]
    by_bus = peak_ms * np.outer([row["wind_fraction"] for row in day], factors)
    threats = hourly_threats(network, failure_chances(network, branch_winds(network, by_bus)))
    return [
        Hour(threat=threat, load_factor=row["demand_mw"] / network.buses.load_mw.sum())
        for threat, row in zip(threats, day, strict=True)
    ]


def gb_northern_storm(*, peak_ms):
    """The stand-in storm in regions 1 and 2 alone, at peak load."""
    chances = gb_storm(peak_ms, regions="12").chances
    return [Hour(threat=threat) for threat in hourly_threats(built_in("gb29"), chances)]
