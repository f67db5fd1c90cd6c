"""Stand-in storms as the hours that the index takes."""

import numpy as np

from gridward.engine.grid.fragility import branch_winds, failure_chances
from gridward.engine.grid.severity.forecast import Hour
from gridward.engine.grid.severity.threats import hourly_threats
from tests.engine.grid.networks import built_in, built_in_rows


def nothing_out(network):
    return np.zeros(len(network.branches), dtype=bool)


def rts_day(*, peak_ms):
    """The day's load, and its wind shape over the whole grid."""
    network, day = built_in("rts24"), built_in_rows("rts24", "profiles")
    wind_ms = np.array([[peak_ms * row["wind_fraction"]] * len(network.branches) for row in day])
    threats = hourly_threats(network, failure_chances(network, wind_ms))
    return [
        Hour(threat=threat, load_factor=row["demand_mw"] / network.buses.load_mw.sum())
        for threat, row in zip(threats, day, strict=True)
    ]


def gb_northern_storm(*, peak_ms):
    """The built-in shape over regions 1 and 2, at peak load."""
    network = built_in("gb29")
    shape = np.exp(-0.5 * ((np.arange(24) - 12) / 2) ** 2)
    by_bus = peak_ms * np.outer(shape, np.isin(network.buses.region, ["1", "2"]))
    chances = failure_chances(network, branch_winds(network, by_bus))
    return [Hour(threat=threat) for threat in hourly_threats(network, chances)]
