import numpy as np
import pytest
from numpy import nan

from gridward.engine.errors import InputError
from gridward.engine.weather import HazardSettings, WeatherRecord, reference_wind
from tests.engine.weather.records import hours, said

MIXED = WeatherRecord(
    time=hours(7),
    wind_speed_ms=[20, 20, 20, 20, nan, 8, nan],
    gust_ms=[35, nan, nan, nan, 28, 21, nan],
    height_m=[10, 10, 25, nan, 10, 10, nan],
    averaging_minutes=[10, 60, 60, nan, nan, 1440, nan],
)


def test_each_reading_is_converted_by_what_is_known_of_it():
    wind = reference_wind(MIXED)
    expected = [20, 21.2, 21.2 * 0.4**0.2, 20, 20, 15, nan]
    assert wind.speed_ms == pytest.approx(expected, nan_ok=True)
    for words in ("2 hourly means by 1.06", "2 gusts by 1.4", "1 reading from a height of 25 m"):
        assert said(wind.conversions, words)
    assert said(wind.warnings, "height is unknown for 1 of 6")
    assert said(wind.warnings, "averaging time is unknown for 1 of 6")


def test_a_gap_in_the_heights_says_how_far_off_it_may_be():
    record = WeatherRecord(time=hours(3), wind_speed_ms=20, height_m=[27, nan, 27])
    assert said(
        reference_wind(record).warnings, "from 27 m, the station's usual height, they are 22%"
    )


def test_the_factors_can_be_set():
    settings = HazardSettings(height_exponent=0.1, hourly_factor=1.1, gust_factor=2)
    assert reference_wind(MIXED, settings).speed_ms[[2, 4]] == pytest.approx([22 * 0.4**0.1, 14])


def test_a_half_hourly_mean_gets_part_of_the_hourly_factor():
    record = WeatherRecord(time=hours(2), wind_speed_ms=10, averaging_minutes=[30, 2])
    assert reference_wind(record).speed_ms == pytest.approx([10.3679, 10], abs=1e-4)


def test_as_measured_never_mixes_gusts_with_means():
    wind = reference_wind(MIXED, HazardSettings(as_measured=True))
    assert wind.speed_ms == pytest.approx([20, 20, 20, 20, nan, nan, nan], nan_ok=True)
    assert wind.warnings == ()


def test_gusts_as_measured_come_with_a_warning():
    record = WeatherRecord(time=hours(1), gust_ms=28)
    wind = reference_wind(record, HazardSettings(as_measured=True))
    assert wind.speed_ms.tolist() == [28]
    assert said(wind.warnings, "gusts as measured")


def test_repeated_times_keep_the_strongest_wind_with_its_own_direction():
    record = WeatherRecord(
        time=hours(2)[[1, 0, 0, 0]],
        wind_speed_ms=[3, 5, 9, nan],
        wind_direction_deg=[30, 50, 90, nan],
        temperature_c=[nan, nan, 1, 2],
        precipitation_form=[0, 0, 0, 4],
    )
    assert record.wind_speed_ms.tolist() == [9, 3]
    assert record.wind_direction_deg.tolist() == [90, 30]
    assert record.temperature_c == pytest.approx([1, nan], nan_ok=True)
    assert record.precipitation_form.tolist() == [4, 0]


def test_masked_values_are_unknown():
    record = WeatherRecord(time=hours(2), wind_speed_ms=np.ma.array([4, 99], mask=[False, True]))
    assert record.wind_speed_ms == pytest.approx([4, nan], nan_ok=True)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"wind_speed_ms": [3, -999]}, "wind_speed_ms cannot be -999"),
        ({"wind_speed_ms": [3, np.inf]}, "cannot be inf"),
        ({"wind_direction_deg": 990}, "cannot be 990"),
        ({"height_m": 0}, "height_m cannot be 0"),
        ({"gust_ms": [1, 2, 3]}, "2 times but 3 values"),
        ({"precipitation_form": 7}, "PrecipitationForm"),
        ({"time": []}, "no readings"),
        ({"time": ["NaT"]}, "needs a time"),
    ],
)
def test_impossible_records_are_refused(columns, message):
    with pytest.raises(InputError, match=message):
        WeatherRecord(**{"time": hours(2)} | columns)


@pytest.mark.parametrize(
    "setting",
    [
        {"min_coverage": 90},
        {"year_start_month": 13},
        {"method": "weibull"},
        {"confidence": nan},
        {"gust_factor": 0.7},
        {"return_periods_years": (50, 1)},
        {"storm_gap_hours": 0},
        {"seed": -1},
    ],
)
def test_impossible_settings_are_refused(setting):
    with pytest.raises(InputError):
        HazardSettings(**setting)
