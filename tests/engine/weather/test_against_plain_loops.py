"""The vectorised storms and ice beside the rules written out one hour at a time."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridward.engine.weather import (
    HazardSettings,
    PrecipitationForm,
    WeatherRecord,
    annual_maxima,
    estimate_ice,
    hazard_from_record,
    synthetic_record,
)
from tests.engine.weather.records import hours

HOUR = st.tuples(
    st.sampled_from([0, 0.2, 3]),
    st.floats(0, 30),
    st.sampled_from([-6, -0.1, 0, 0.1]),
    st.sampled_from(PrecipitationForm),
)


@given(st.lists(HOUR, min_size=1, max_size=60))
def test_ice(readings):
    expected, thickness, form_at_start = [], 0.0, PrecipitationForm.UNKNOWN
    for rain, wind, temperature, form_at_end in readings:
        form, form_at_start = form_at_end or form_at_start, form_at_end
        if temperature > 0:
            thickness = 0.0
        elif form in (PrecipitationForm.FREEZING, PrecipitationForm.LIQUID):
            thickness += math.hypot(rain, 3.6 * wind * 0.067 * rain**0.846) / (0.9 * math.pi)
        expected.append(thickness)
    names = ("precipitation_mm", "wind_speed_ms", "temperature_c", "precipitation_form")
    columns = dict(zip(names, np.array(readings, dtype=float).T, strict=True))
    record = WeatherRecord(time=hours(len(readings)), **columns)
    assert estimate_ice(record, record.wind_speed_ms).thickness_mm == pytest.approx(expected)


def test_storms():
    record = synthetic_record(years=6, seed=5)
    unknown = np.random.default_rng(0).random(len(record)) < 0.5
    direction = np.where(unknown, np.nan, record.wind_direction_deg)
    runs, last = [], -math.inf
    for hour, (speed, side) in enumerate(zip(record.wind_speed_ms, direction, strict=True)):
        if speed >= 10:
            if hour - last > 24:
                runs.append([])
            runs[-1] += [] if math.isnan(side) else [(speed, side)]
            last = hour

    record = WeatherRecord(**vars(record) | {"wind_direction_deg": direction})
    hazard = hazard_from_record(record, HazardSettings(bootstrap_samples=100))
    storms = hazard.climate.storms
    readings = np.column_stack([storms.speed_ms, storms.direction_deg])
    found = [list(map(tuple, part)) for part in np.split(readings, storms.offsets[1:-1])]
    assert found == [run for run in runs if run]
    assert len(hazard.recorded_storms) == len(runs) > len(found)


@pytest.mark.parametrize("seed", range(30))
def test_the_reporting_step_is_that_of_trying_every_interval(seed):
    random = np.random.default_rng(seed)
    routine = 60 * random.choice([1, 10, 20, 60, 180, 1440]) * np.arange(random.integers(1, 300))
    kept = routine[random.random(len(routine)) < random.choice([1, 0.72, 0.3])]
    seconds = np.unique([0, *kept, *random.integers(0, routine[-1] + 1, random.choice([0, 40]))])
    tried = seconds[(annual_maxima._TRIED_AT * len(seconds)).astype(int)]
    later, steps = seconds - tried[:, None], annual_maxima._STEPS_SECONDS
    often = np.array([(abs(later - s) <= min(s // 10, 180)).any(axis=1).mean() for s in steps])
    expected = steps[often >= 0.7 * often.max()][0] if often.any() else 0
    assert annual_maxima._reporting_step(seconds) == expected
