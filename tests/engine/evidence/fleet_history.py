"""A fleet's trips, drawn event by event from known curves."""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter
from scipy.special import log_ndtr

from gridward.engine.evidence import station_wind
from gridward.engine.evidence.trip_history import StationDays, TripLine, trip_history
from gridward.engine.weather import WeatherRecord

START = np.datetime64("2016-01-01T00:00:00")
EXPONENT, STORM_VARIANCE = 6.0, 0.5
_STORM_HOURS = 100
"""One factor holds so long. It has nothing to do with the weeks of the fit."""


class Drawn(NamedTuple):
    station: int
    length_km: float
    calm_per_hour: float
    wind_per_hour: float
    start: np.ndarray
    end: np.ndarray


@cache
def weather(years, station):
    """Times and speeds: Weibull winds that persist for a day. Each station is 15% windier."""
    hours = round(years * 8766)
    normal = lfilter([0.28], [1, -0.96], np.random.default_rng(station).normal(size=hours))
    speed_ms = 6.5 * 1.15**station * np.sqrt(-log_ndtr(normal))
    return START + np.arange(hours) * np.timedelta64(1, "h"), speed_ms.round(1)


@cache
def station_days(years, station):
    time, speed_ms = weather(years, station)
    record = WeatherRecord(time=time, wind_speed_ms=speed_ms, height_m=10, averaging_minutes=10)
    return StationDays(station_wind(record))


def drawn(seed, *, lines, years, wind=0.02, stations=2, repair_hours=4):
    """`wind` is the rate of 100 km at 15 m/s. Lines on a station share half the storm factor."""
    random = np.random.default_rng(seed)
    storms = len(weather(years, 0)[0]) // _STORM_HOURS + 1
    half = 0.5 / STORM_VARIANCE, STORM_VARIANCE
    shared = random.gamma(*half, (stations, storms))
    for number in range(lines):
        station, km = number % stations, random.uniform(20, 180)
        time, speed_ms = weather(years, station)
        calm, own = np.array([3e-4, wind]) * km / 100 * random.gamma(2.5, 0.4, 2)
        factor = (shared[station] + random.gamma(*half, storms)).repeat(_STORM_HOURS)[: len(time)]
        rate = calm + own * factor * (speed_ms / 15) ** EXPONENT
        hours = np.arange(len(time)).repeat(random.poisson(rate))
        starts, ends = [], [-1.0]
        for hour in np.sort(hours + random.uniform(-0.5, 0.5, len(hours))):
            if hour > ends[-1]:
                starts.append(hour)
                ends.append(hour + random.exponential(repair_hours) * (random.random() < 0.3))
        times = (START + (3600 * np.array(t)).astype("timedelta64[s]") for t in (starts, ends[1:]))
        yield Drawn(station, km, calm, own, *times)


def trip_line(line, years, line_class="150 kV"):
    history = trip_history(
        station_days(years, line.station),
        periods=[START, weather(years, 0)[0][-1]],
        outage_start=line.start,
        outage_end=line.end,
    )
    return TripLine(line_class=line_class, length_km=line.length_km, history=history)
