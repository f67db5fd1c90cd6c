"""A made-up hourly record with a known distribution, for demonstrations, tests and benchmarks."""

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.errors import InputError
from gridward.engine.weather.climate import Gumbel
from gridward.engine.weather.record import PrecipitationForm, WeatherRecord

_HOURS_PER_YEAR = 365.25 * 24
_STORMS_PER_YEAR = 12.0
_STORM_HOURS = np.arange(-30, 31)


def synthetic_record(
    *,
    years: int,
    seed: int,
    annual_maximum: Gumbel | None = None,
    prevailing_deg: float = 250.0,
    ice_storms_per_year: float = 0.5,
    last_year: int = 2023,
) -> WeatherRecord:
    """Whole calendar years of synthetic 10-minute means at 10 m, one an hour.

    Storms come at random, mostly in winter, with the peaks that give `annual_maximum`
    (by default Gumbel 17, 2.2). Between them the wind stays below the weakest storm.

    >>> len(synthetic_record(years=1, seed=0))
    8760
    """
    if not 1 <= years <= last_year <= 9999:
        raise InputError(f"A synthetic record cannot hold {years} years that end in {last_year}.")
    if not 0 <= ice_storms_per_year <= 100:
        raise InputError(f"Give 0 to 100 ice storms a year, not {ice_storms_per_year}.")
    gumbel = annual_maximum or Gumbel(loc_ms=17.0, scale_ms=2.2)
    random = np.random.default_rng(seed)
    first, end = (
        np.datetime64(year - 1970, "Y") for year in (last_year - years + 1, last_year + 1)
    )
    time = np.arange(first, end, dtype="datetime64[h]")
    hour = time.astype(np.int64)
    winter = np.cos(2 * np.pi * (hour - 15 * 24) / _HOURS_PER_YEAR)

    speed = _wind_ms(random, winter, gumbel)
    # Strong winds keep closer to the prevailing direction.
    spread_deg = 30 + 90 * np.exp(-4 * speed / gumbel.loc_ms)
    direction = prevailing_deg + spread_deg * _persistent(random, len(time), memory_hours=18)
    daytime = np.cos(2 * np.pi * (hour - 14) / 24)
    temperature = 9 - 9 * winter + 3 * daytime + 4 * _persistent(random, len(time), memory_hours=60)
    precipitation = 1.5 * np.maximum(_persistent(random, len(time), memory_hours=6) - 1.25, 0)
    form = np.where(temperature > 1, PrecipitationForm.LIQUID, PrecipitationForm.SOLID)

    ice_storms = random.poisson(ice_storms_per_year * years)
    chance = np.where((winter > 0.5) & (temperature < 2), speed**2, 1e-9)
    for start in random.choice(len(time), ice_storms, p=chance / chance.sum()):
        raining = slice(start, start + random.integers(3, 10))
        frost = slice(start, raining.stop + random.integers(6, 36))
        temperature[frost] = np.minimum(temperature[frost], -0.5)
        form[frost] = PrecipitationForm.SOLID
        form[raining] = PrecipitationForm.FREEZING
        precipitation[raining] = random.uniform(0.3, 1.2)

    precipitation = precipitation.round(1)
    return WeatherRecord(
        time=time,
        wind_speed_ms=speed.round(1),
        wind_direction_deg=direction.round(-1) % 360,
        gust_ms=(speed * random.uniform(1.25, 1.55, len(time))).round(1),
        height_m=np.array(10.0),
        averaging_minutes=np.array(10.0),
        temperature_c=temperature.round(1),
        precipitation_mm=precipitation,
        precipitation_form=np.where(precipitation > 0, form, 0).astype(np.int8),
    )


def _wind_ms(random: np.random.Generator, winter: Floats, gumbel: Gumbel) -> Floats:
    hours = len(winter)
    weakest_ms = max(gumbel.loc_ms - gumbel.scale_ms * np.log(_STORMS_PER_YEAR), gumbel.loc_ms / 4)
    east, north = (_persistent(random, hours, memory_hours=12) for _ in range(2))
    speed = weakest_ms * np.tanh(0.28 * (1 + 0.15 * winter) * np.hypot(east, north))

    # Poisson storms with exponential peaks have a Gumbel distribution as their yearly maximum.
    per_year = np.exp((gumbel.loc_ms - weakest_ms) / gumbel.scale_ms)
    storms = random.poisson(per_year * hours / _HOURS_PER_YEAR)
    season = 1 + 0.8 * winter
    peak_hour = random.choice(hours, (storms, 1), p=season / season.sum())
    peak_ms = weakest_ms + random.exponential(gumbel.scale_ms, (storms, 1))
    shape = 1 / (1 + (_STORM_HOURS / random.uniform(4, 12, (storms, 1))) ** 2)
    shape *= np.where(_STORM_HOURS == 0, 1, random.uniform(0.88, 1, shape.shape))
    np.maximum.at(speed, np.clip(peak_hour + _STORM_HOURS, 0, hours - 1), peak_ms * shape)
    return np.asarray(speed)


def _persistent(random: np.random.Generator, hours: int, *, memory_hours: int) -> Floats:
    """Standard normal noise whose correlation fades over `memory_hours`."""
    kernel = np.exp(-np.arange(5 * memory_hours) / memory_hours)
    noise = random.standard_normal(hours + len(kernel) - 1)
    return np.convolve(noise, kernel / np.linalg.norm(kernel), mode="valid")
