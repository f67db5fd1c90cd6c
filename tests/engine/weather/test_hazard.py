import dataclasses
import subprocess
import sys

import numpy as np
import pytest
from numpy import nan
from scipy import stats

from gridward.engine.errors import InputError
from gridward.engine.weather import (
    Gumbel,
    HazardSettings,
    WeatherRecord,
    hazard_from_record,
    synthetic_record,
)
from tests.engine.weather.records import breeze, record_at, said, times, year_of

HOURLY = times(2001, 2006)


@pytest.fixture(scope="module")
def record():
    return synthetic_record(years=30, seed=1)


def with_readings(readings, **columns):
    """A breeze, but for these {hour: (speed, direction)}."""
    speed, direction = breeze(HOURLY), np.full(len(HOURLY), 270.0)
    speed[list(readings)], direction[list(readings)] = np.transpose(list(readings.values()))
    columns |= {"wind_speed_ms": speed, "wind_direction_deg": direction}
    return record_at(HOURLY, **columns)


def test_readings_at_most_a_day_apart_make_one_storm():
    hazard = hazard_from_record(with_readings({0: (10, 10), 24: (14, 20), 49: (12, 30)}))
    assert hazard.climate.storms.offsets.tolist() == [0, 2, 3]
    assert hazard.climate.storms.duration_minutes.tolist() == [60, 60, 60]
    listed = hazard.recorded_storms
    assert (listed.start == HOURLY[[0, 49]]).all()
    assert (listed.peak_time == HOURLY[[24, 49]]).all()
    assert (listed.peak_ms.tolist(), listed.direction_deg.tolist()) == ([14, 12], [20, 30])
    assert listed.per_year == pytest.approx(2 / 6, rel=1e-3)


def test_a_reading_without_direction_joins_a_storm_before_it_is_dropped():
    readings = {0: (11, 10), 20: (19, nan), 40: (12, 30), 500: (15, nan)}
    hazard = hazard_from_record(with_readings(readings, ice_mm=np.arange(len(HOURLY)) % 7))
    storms = hazard.climate.storms
    assert (len(storms), storms.speed_ms.tolist(), storms.ice_mm.tolist()) == (1, [11, 12], [0, 5])
    assert said(hazard.notes, "2 storm readings without a direction, which leaves 1 of 2 storms")


def test_without_directions_every_side_is_alike_and_the_storms_stay_few():
    record = synthetic_record(years=30, seed=2, annual_maximum=Gumbel(loc_ms=24, scale_ms=2.2))
    with_direction = hazard_from_record(record).climate.storms
    hazard = hazard_from_record(dataclasses.replace(record, wind_direction_deg=nan))
    storms = hazard.climate.storms
    assert hazard.rose is None
    assert said(hazard.warnings, "equally likely")
    assert len(storms.speed_ms) < 6 * len(with_direction.speed_ms)
    assert storms.weight @ storms.peak_ms == pytest.approx(with_direction.peak_ms.mean())
    direction = storms.direction_deg[storms.offsets[:-1]]
    iced = np.maximum.reduceat(storms.ice_mm, storms.offsets[:-1]) > 0
    for chosen in (storms.peak_ms > 0, storms.peak_ms == storms.peak_ms.max(), iced):
        across = np.abs(np.sin(np.radians(direction[chosen] - 33)))
        assert np.average(across, weights=storms.weight[chosen]) == pytest.approx(2 / np.pi, 2e-3)


def test_a_record_without_storms_still_has_a_climate():
    hazard = hazard_from_record(record_at(HOURLY))
    assert hazard.recorded_storms is None
    assert len(hazard.climate.storms) > 1
    assert said(hazard.warnings, "never reaches 10 m/s")


def test_the_rose_shares_out_time_and_not_readings():
    time = np.concatenate([times(2001, 2003), times(2005, 2007, 10)])
    early = year_of(time) < 2004
    speed = np.where(early, 0.5 + breeze(time) / 3, 5 + breeze(time) / 3)
    record = record_at(time, wind_speed_ms=speed, wind_direction_deg=np.where(early, 350, 100))
    rose = hazard_from_record(record).rose
    assert rose.direction_deg[3] == 90
    assert (rose.share[0, 0], rose.share[3, 1]) == pytest.approx((0.5, 0.5), abs=1e-4)


def test_the_rose_sets_calm_and_unknown_directions_aside():
    rose = hazard_from_record(with_readings({0: (0, 90), 1: (0.4, nan), 2: (5, nan)})).rose
    assert rose.calm_share == pytest.approx(2 / len(HOURLY))
    assert rose.no_direction_share == pytest.approx(1 / len(HOURLY))
    assert (rose.prevailing_deg, rose.share[9].sum()) == pytest.approx((270, 1))


@pytest.mark.parametrize(
    ("speed_ms", "days", "words"),
    [(0, 20, "dead: it read 0 m/s for 20 days from 2001-01-11"), (7.3, 3, "stuck: it read 7.3")],
)
def test_a_dead_or_stuck_anemometer_is_flagged(speed_ms, days, words):
    record = with_readings({240 + hour: (speed_ms, 90) for hour in range(24 * days)})
    assert said(hazard_from_record(record).warnings, words)


def test_a_calm_weekend_is_not_a_dead_anemometer():
    record = with_readings(dict.fromkeys(range(60), (0, nan)))
    assert not said(hazard_from_record(record).warnings, "anemometer")


def test_a_feeble_year_is_flagged():
    speed = breeze(HOURLY) * np.where(year_of(HOURLY) == 2004, 0.3, 1)
    hazard = hazard_from_record(record_at(HOURLY, wind_speed_ms=speed))
    assert said(hazard.warnings, "mean wind of 2004")


def test_peaks_are_one_a_storm():
    readings = {
        1000 * storm + hour: (12 + storm - hour / 9, 90) for storm in range(12) for hour in range(9)
    }
    settings = HazardSettings(method="peaks", peaks_threshold_ms=11, bootstrap_samples=100)
    peaks = hazard_from_record(with_readings(readings), settings).fit.peaks
    assert (peaks.speed_ms.tolist(), peaks.per_year) == (list(range(12, 24)), 2)
    with pytest.raises(InputError, match="0 storms above 40 m/s"):
        hazard_from_record(record_at(HOURLY), dataclasses.replace(settings, peaks_threshold_ms=40))


@pytest.mark.parametrize("method", ["gumbel", "moments", "gev", "peaks"])
def test_every_method_finds_the_synthetic_distribution(record, method):
    settings = HazardSettings(method=method, return_periods_years=(50,), bootstrap_samples=300)
    hazard = hazard_from_record(record, settings)
    (level,) = hazard.return_levels
    assert level.low_ms < Gumbel(loc_ms=17, scale_ms=2.2).return_level_ms(50) < level.high_ms
    assert hazard.gumbel_fit.method == ("moments" if method == "moments" else "gumbel")
    assert hazard.warnings == ()


def test_order_and_repeats_change_nothing():
    record = synthetic_record(years=6, seed=3, ice_storms_per_year=5)
    order = np.random.default_rng(0).permutation(np.tile(np.arange(len(record)), 2))
    shuffled = WeatherRecord(**{name: values[order] for name, values in vars(record).items()})
    first, second = hazard_from_record(record), hazard_from_record(shuffled)
    assert first.return_levels == second.return_levels
    np.testing.assert_equal(vars(first.climate.storms), vars(second.climate.storms))


def test_the_synthetic_record_is_plausible(record):
    hazard = hazard_from_record(record)
    assert hazard.maxima.year.tolist() == list(range(1994, 2024))
    assert abs(hazard.rose.prevailing_deg - 250) <= 20
    assert np.corrcoef(record.wind_speed_ms[1:], record.wind_speed_ms[:-1])[0, 1] > 0.8
    assert 2 < hazard.ice.greatest_mm < 15
    month = record.time.astype("M8[M]").astype(int) % 12
    assert record.temperature_c[month == 6].mean() > record.temperature_c[month == 0].mean() + 10


def test_synthetic_maxima_follow_the_distribution_asked_for():
    law = Gumbel(loc_ms=25, scale_ms=3)
    maxima = hazard_from_record(synthetic_record(years=150, seed=0, annual_maximum=law)).maxima
    assert stats.kstest(maxima.speed_ms, stats.gumbel_r(25, 3).cdf).pvalue > 0.01


def test_fitting_does_not_wait_for_scipy_to_load():
    check = "import sys, gridward.engine.weather; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0
