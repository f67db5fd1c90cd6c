"""Tracks that the tests share."""

import numpy as np
import pandas as pd

from gridward.engine.hazard.tracks import CycloneSettings, Track
from tests.benchmarks import plain_cyclone

START = np.datetime64("2020-05-01T00:00", "s")


def track(latitude, longitude, wind_ms=50.0, *, hours=6, pressure_hpa=np.nan, radius_km=np.nan):
    count = len(latitude)
    given = {"wind_ms": wind_ms, "pressure_hpa": pressure_hpa, "radius_km": radius_km}
    return Track(
        times=START + np.arange(count) * np.timedelta64(hours, "h"),
        latitude=np.array(latitude, float),
        longitude=np.array(longitude, float),
        **{name: np.full(count, value, float) for name, value in given.items()},
    )


def random_track(random, latitude=20.0, longitude=85.0, fixes=7):
    """It passes near the place."""
    legs = random.normal(0, 0.6, 2) + random.normal(0, 0.4, (fixes, 2))
    course = legs.cumsum(axis=0)
    course += (latitude, longitude) - course[fixes // 2] + random.normal(0, 0.3, 2)

    def at_times(low, high):
        return np.where(random.random(fixes) < 0.4, np.nan, random.uniform(low, high, fixes))

    wind_ms = random.uniform(2, 75, fixes)
    return track(*course.T, wind_ms, pressure_hpa=at_times(900, 1012), radius_km=at_times(8, 120))


def deck(path):
    fixes = plain_cyclone.read_track(path)
    names = "latitude", "longitude", "wind_ms", "pressure_hpa", "radius_km"
    columns = dict(zip(names, fixes.to_numpy().T, strict=True))
    return Track(times=fixes.index.to_numpy(), **columns)


def plain_peaks(track, places):
    """By the formula as it is written, at the steps when the eye is within 8° of the places."""
    full = track.filled(CycloneSettings())
    columns = full.latitude, full.longitude, full.wind_ms, full.pressure_hpa, full.radius_km
    fixes = pd.DataFrame(
        np.column_stack(columns), full.times, ["lat", "lon", "wind", "hpa", "radius"]
    )
    return plain_cyclone.peak_winds(fixes, places.latitude, places.longitude)
