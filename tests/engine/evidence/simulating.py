"""Outage histories drawn from a known curve, on a synthetic record."""

from functools import cache

import numpy as np

from gridward.engine.evidence import station_wind, wind_history
from gridward.engine.weather import synthetic_record

SECOND = np.timedelta64(1, "s")


def true_rate(speed_ms, calm=2e-4, wind=4e-3, exponent=7.0):
    """Outages an hour."""
    return calm + wind * (np.asarray(speed_ms) / 15) ** exponent


@cache
def record_of(years):
    return synthetic_record(years=years, seed=3, ice_storms_per_year=0)


@cache
def wind_of(years):
    return station_wind(record_of(years))


def simulated(record, seed, *, rate=true_rate, repair_hours=0.0, storm_variance=0.0):
    """Starts and ends. Each hourly reading is the wind from 30 minutes before to 30 after."""
    random = np.random.default_rng(seed)
    per_hour = rate(record.wind_speed_ms)
    if storm_variance:  # one stretch of three days hits the line harder than the station shows
        severity = random.gamma(1 / storm_variance, storm_variance, len(record) // 72 + 1)
        per_hour = per_hour * severity.repeat(72)[: len(record)]
    hours = record.time.repeat(random.poisson(per_hour))
    starts, ends = [], []
    for start in np.sort(hours + random.integers(-1799, 1800, len(hours)) * SECOND):
        if not ends or start > ends[-1]:  # a line that is out cannot trip
            starts.append(start)
            ends.append(start + int(3600 * random.exponential(repair_hours)) * SECOND)
    return np.array(starts, "datetime64[s]"), np.array(ends, "datetime64[s]")


def history_of(years, seed, **simulation):
    record = record_of(years)
    start, end = simulated(record, seed, **simulation)
    return wind_history(
        wind_of(years),
        since=record.time[0],
        until=record.time[-1],
        outage_start=start,
        outage_end=end,
    )
