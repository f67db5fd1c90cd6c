"""Distances over the Earth, taken as a sphere."""

import numpy as np

from gridward.engine.arrays import Floats

_EARTH_RADIUS_KM = 6371.0088


def distances_km(places: Floats, others: Floats) -> Floats:
    """From each place (a row) to each of the others. Both are rows of latitude and longitude.

    >>> distances_km(np.array([[0.0, 179.5]]), np.array([[0.0, -179.5], [90, 0]])).round().tolist()
    [[111.0, 10008.0]]
    """
    here, there = np.radians(places)[:, None], np.radians(others)
    north, east = np.moveaxis(np.sin((there - here) / 2) ** 2, 2, 0)
    haversine = north + np.cos(here[..., 0]) * np.cos(there[:, 0]) * east
    km: Floats = 2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))
    return km
