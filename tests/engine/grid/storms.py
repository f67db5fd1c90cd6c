"""Storms for the engine's tests."""

import numpy as np

from gridward.engine.grid.fragility import FailureChances, branch_winds, failure_chances
from gridward.engine.grid.storm import Storm
from gridward.engine.grid.winds import bell_shape
from tests.engine.grid.networks import built_in

_REGION_FACTORS = {"1": 1, "2": 0.85, "3": 0.7, "4": 0.6, "5": 0.45, "6": 0.45}


def gb_storm(peak_ms, *, robustness=1.0, network=None, regions="123456"):
    """The stand-in storm over the British network."""
    network = network or built_in("gb29")
    factors = np.array([_REGION_FACTORS[each] * (each in regions) for each in network.buses.region])
    shape = bell_shape(hours=24, peak_hour=12, width_hours=2)
    wind_ms = branch_winds(network, peak_ms * np.outer(shape, factors))
    return Storm(chances=failure_chances(network, wind_ms / robustness), wind_ms=wind_ms)


def certain_storm(*, conductor=(), towers=(), hours=4, branches=3, wind_ms=0.0, shared=()):
    """Each part that is listed, as (hour, branch), is sure to fail then."""
    chances = np.zeros((2, hours, branches))
    for part, failures in enumerate((conductor, towers)):
        for hour, branch in failures:
            chances[part, hour, branch] = 1
    return Storm(
        chances=FailureChances(conductor=chances[0], towers=chances[1], shared_towers=shared),
        wind_ms=np.zeros((hours, branches)) + wind_ms,
    )
