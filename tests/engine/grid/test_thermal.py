from dataclasses import replace

import numpy as np
import pytest

from gridward.engine.errors import InputError
from gridward.engine.grid.thermal import DRAKE, Span, line_rating_a, rating_series
from gridward.engine.grid.thermal.conductor import cooling, solar_heat_w_per_m
from gridward.engine.grid.thermal.sun import sunshine
from gridward.engine.weather import WeatherRecord

MILD = {"air_c": 20, "wind_ms": 2, "wind_angle_deg": 90, "irradiance_w_m2": 0}
NAN = np.nan


def rating(conductor=DRAKE, **changes):
    return line_rating_a(conductor, **MILD | changes)


def record(minutes, **columns):
    time = np.datetime64("2020-01-01") + np.array(minutes) * np.timedelta64(1, "m")
    usual = {"wind_speed_ms": 2, "wind_direction_deg": 90, "temperature_c": 20, "height_m": 10}
    return WeatherRecord(time=time, **usual | columns)


def test_the_standards_drake_example():
    lost = cooling(DRAKE, air_c=40, wind_ms=0.61, wind_angle_deg=90)
    found = [
        lost.reynolds,
        lost.light_wind_w_per_m,
        lost.strong_wind_w_per_m,
        lost.radiation_w_per_m,
        DRAKE.hot_ohm_per_m,
        rating(air_c=40, wind_ms=0.61, irradiance_w_m2=22.44 / 0.8 / 0.02814),
    ]

    assert found == pytest.approx([864, 82.1, 77.0, 39.1, 9.39e-5, 1025], rel=0.005)


def test_the_sun_of_that_example():
    """An east-west line at 30° north, at 11 o'clock by the sun on 10 June."""
    sun = sunshine(np.array(["2021-06-10T17:00"], "datetime64[s]"), latitude=30, longitude=-90)

    assert solar_heat_w_per_m(DRAKE, sun.on_line_w_m2(90)) == pytest.approx([22.44], rel=0.005)


def test_the_sun_rises_in_the_east_and_leaves_the_night_dark():
    times = np.array(["2021-03-21T00:00", "2021-03-21T07:00"], "datetime64[s]")
    sun = sunshine(times, latitude=0, longitude=0)

    assert sun.beam_w_m2[0] == 0
    assert sun.east[1] > 0.95
    assert sun.on_line_w_m2(90)[1] < 0.3 * sun.on_line_w_m2(0)[1]


def test_the_winds_angle_is_folded_into_one_quadrant():
    assert rating(wind_angle_deg=[-30, 150, 210, 330]) == pytest.approx(
        [rating(wind_angle_deg=30)] * 4
    )
    along, across = (
        cooling(DRAKE, air_c=20, wind_ms=5, wind_angle_deg=angle).convection_w_per_m
        for angle in (0, 90)
    )
    assert along / across == pytest.approx(0.388)


def test_calm_air_still_cools_and_hot_air_allows_nothing():
    calm = cooling(DRAKE, air_c=40, wind_ms=0, wind_angle_deg=0)

    assert calm.convection_w_per_m == pytest.approx(42.4, rel=0.005)
    assert rating(air_c=[100, 120]).tolist() == [0, 0]


def test_the_rating_moves_the_right_way():
    assert (np.diff(rating(wind_ms=np.linspace(0, 30, 200))) >= 0).all()
    assert (np.diff(rating(air_c=np.linspace(-40, 60, 200))) < 0).all()
    assert rating(elevation_m=2000) < rating() > rating(irradiance_w_m2=500)
    assert rating(replace(DRAKE, conductors_per_phase=3)) == pytest.approx(3 * rating())


def test_missing_readings_are_counted_and_a_variable_wind_blows_along_the_line():
    readings = record(
        np.arange(7) * 60,
        wind_speed_ms=[2, NAN, 2, 2, 2, 0, NAN],
        averaging_minutes=[10, 10, 1440, 10, 10, 10, 10],
        temperature_c=[20, 20, 20, NAN, 20, 20, NAN],
        wind_direction_deg=[150, 150, 150, 150, NAN, NAN, 150],
    )
    series = rating_series(DRAKE, readings, Span(bearings_deg=[60], irradiance_w_m2=0))
    lacks = series.without_wind, series.long_means, series.without_temperature

    assert (*lacks, series.without_direction, series.calms) == (2, 1, 1, 1, 1)
    assert series.rating_a == pytest.approx([rating(), rating(wind_angle_deg=0), rating(wind_ms=0)])
    stated = Span(wind_angle_deg=90, temperature_c=20, irradiance_w_m2=0)
    assert len(rating_series(DRAKE, readings, stated).time) == 4


def test_the_wind_is_brought_to_the_line_and_the_worst_bearing_counts():
    span = Span(bearings_deg=[0, 70], line_height_m=20, irradiance_w_m2=0)
    series = rating_series(DRAKE, record([0], height_m=5), span)

    assert series.rating_a == pytest.approx([rating(wind_ms=2 * 4**0.143, wind_angle_deg=20)])


def test_shares_are_of_time_and_not_of_readings():
    """An hour of calm in six readings, then three windy hours, with a gap after the first."""
    readings = record([0, 10, 20, 30, 40, 50, 60, 600, 660], wind_speed_ms=[0] * 6 + [2] * 3)
    series = rating_series(DRAKE, readings, Span(wind_angle_deg=90, irradiance_w_m2=0))

    assert series.share_below(rating() - 1) == pytest.approx(0.25)
    assert series.percentiles_a([20, 50]) == pytest.approx([rating(wind_ms=0), rating()])
    assert series.share_below_interval(rating() - 1) is None


def test_a_long_record_equals_its_readings_and_has_a_fair_interval():
    wind_ms = np.random.default_rng(0).uniform(0, 10, 40_000)
    readings = record(np.arange(40_000) * 60, wind_speed_ms=wind_ms)
    series = rating_series(DRAKE, readings, Span(wind_angle_deg=90, irradiance_w_m2=0))
    low, high = series.share_below_interval(rating())

    assert np.allclose(series.rating_a, rating(wind_ms=wind_ms))
    assert low < np.mean(wind_ms < 2) < high
    assert high - low == pytest.approx(2 * 1.96 * np.sqrt(0.2 * 0.8 / 40_000), rel=0.25)


@pytest.mark.parametrize(
    ("columns", "span", "cause"),
    [
        ({}, {}, "latitude and a longitude"),
        ({"temperature_c": NAN}, {"irradiance_w_m2": 0}, "want of an air temperature"),
        ({"averaging_minutes": 1440}, {"irradiance_w_m2": 0}, "hour or less"),
    ],
)
def test_a_record_that_cannot_be_rated_says_why(columns, span, cause):
    with pytest.raises(InputError, match=cause):
        rating_series(DRAKE, record([0, 60], **columns), Span(**span))
