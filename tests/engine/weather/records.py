"""Small made-up records."""

import numpy as np

from gridward.engine.weather import WeatherRecord


def times(first_year, last_year, step_minutes=60):
    start, end = (np.datetime64(f"{year}-01-01T00:00") for year in (first_year, last_year + 1))
    return np.arange(start, end, np.timedelta64(step_minutes, "m"))


def hours(count, step_minutes=60):
    return np.datetime64("2020-01-10T00:00") + np.arange(count) * np.timedelta64(step_minutes, "m")


def year_of(time):
    return time.astype("datetime64[Y]").astype(int) + 1970


def breeze(time, seed=0):
    """Speeds that never reach a storm's 10 m/s."""
    return np.random.default_rng(seed).uniform(1, 9, len(time))


def record_at(time, **columns):
    """Reference wind from the west, unless `columns` say otherwise."""
    usual = {
        "wind_speed_ms": breeze(time),
        "wind_direction_deg": 270.0,
        "height_m": 10.0,
        "averaging_minutes": 10.0,
    }
    return WeatherRecord(time=time, **usual | columns)


def said(sentences, words):
    return any(words in sentence for sentence in sentences)
