import math

import numpy as np
import pytest
from numpy import nan

from gridward.engine.weather import PrecipitationForm, WeatherRecord, estimate_ice
from tests.engine.weather.records import hours, said

UNKNOWN, LIQUID, SOLID, MIXED, FREEZING = PrecipitationForm
HOUR_MM = math.hypot(2, 3.6 * 5 * 0.067 * 2**0.846) / (0.9 * math.pi)
"""From an hour with 2 mm of freezing rain in a wind of 5 m/s."""


def ice_of(time, *, assume_liquid=False, **columns):
    usual = {"wind_speed_ms": 5, "temperature_c": -1, "precipitation_mm": 2}
    record = WeatherRecord(time=time, **usual | columns)
    return estimate_ice(record, record.wind_speed_ms, assume_liquid=assume_liquid)


@pytest.mark.parametrize("step_minutes", [10, 60, 180, 360])
def test_the_reporting_step_does_not_change_the_ice(step_minutes):
    time = hours(12 * 60 // step_minutes, step_minutes)
    ice = ice_of(time, precipitation_mm=step_minutes / 30, precipitation_form=LIQUID)
    assert (ice.greatest_mm, ice.freezing_hours) == pytest.approx((12 * HOUR_MM, 12))


def test_ice_stays_until_a_thaw():
    ice = ice_of(
        hours(7),
        precipitation_mm=[2, 2, 0, 2, 2, 0, 2],
        precipitation_form=[LIQUID, FREEZING, 0, SOLID, LIQUID, 0, LIQUID],
        temperature_c=[0, -1, -8, -8, 0.1, -1, -1],
    )
    assert ice.thickness_mm / HOUR_MM == pytest.approx([1, 2, 2, 2, 0, 0, 1])
    assert ice.warnings == ()


def test_ice_does_not_outlast_a_hole_in_the_record():
    time = np.concatenate([hours(3), hours(3) + np.timedelta64(200, "D")])
    ice = ice_of(time, precipitation_mm=[2, 2, 2, 2, 0, 0], precipitation_form=LIQUID)
    assert ice.thickness_mm / HOUR_MM == pytest.approx([1, 2, 3, 1, 1, 1])


@pytest.mark.parametrize("form", [UNKNOWN, MIXED])
def test_what_may_be_snow_counts_only_on_request(form):
    ice = ice_of(hours(10), precipitation_form=form)
    assert (ice.greatest_mm, ice.hours_left_out) == (0, 10)
    assert ice.greatest_if_liquid_mm == pytest.approx(10 * HOUR_MM)
    assert said(ice.warnings, "Left out 10 hours")
    assert said(ice.warnings, "10.4 mm; pass --assume-liquid")
    assumed = ice_of(hours(10), precipitation_form=form, assume_liquid=True)
    assert (assumed.greatest_mm, assumed.hours_left_out) == pytest.approx((10 * HOUR_MM, 0))
    assert said(assumed.warnings, "Counted 10 hours")


def test_wind_rain_temperature_and_form_may_come_in_separate_rows():
    ice = ice_of(
        hours(8, 15),
        wind_speed_ms=[5, nan, nan, nan] * 2,
        precipitation_form=[0, FREEZING, 0, 0] * 2,
        temperature_c=[nan, nan, -1, nan] * 2,
        precipitation_mm=[nan, nan, nan, 2] * 2,
    )
    assert ice.thickness_mm / HOUR_MM == pytest.approx([0, 0, 0, 1, 1, 1, 1, 2])


def test_dry_hours_may_be_left_blank():
    rain = np.full(72, nan)
    rain[[3, 4, 30, 60]] = 2
    ice = ice_of(hours(72), precipitation_mm=rain, precipitation_form=LIQUID)
    assert ice.greatest_mm == pytest.approx(4 * HOUR_MM)


def test_a_measurement_overrules_the_model():
    ice = ice_of(hours(4), precipitation_form=FREEZING, ice_mm=[7, 0, nan, nan])
    assert ice.thickness_mm == pytest.approx([7, 0, 3 * HOUR_MM, 4 * HOUR_MM])
    assert ice.source == "measured and modelled"


def test_a_daily_measurement_holds_for_its_day_or_until_a_thaw():
    measured, temperature = np.full(60, nan), np.where(np.arange(60) == 30, 2, -2)
    measured[[0, 24]] = 4, 6
    ice = ice_of(hours(60), ice_mm=measured, precipitation_mm=nan, temperature_c=temperature)
    assert ice.thickness_mm.tolist() == [4] * 24 + [6] * 6 + [0] * 30
    assert ice.source == "measured"


@pytest.mark.parametrize(
    ("time", "columns", "words"),
    [
        (hours(5), {"precipitation_mm": nan}, "no precipitation"),
        (hours(5), {"temperature_c": nan}, "no temperature"),
        (hours(5, 1440), {}, "totals over more than 6 hours"),
    ],
)
def test_a_record_that_cannot_support_an_estimate_says_so(time, columns, words):
    ice = ice_of(time, precipitation_form=FREEZING, **columns)
    assert (ice.source, ice.greatest_mm) == ("none", 0)
    assert said(ice.warnings, words)


def test_gaps_in_what_the_model_needs_are_reported():
    first_week = np.where(np.arange(24 * 100) < 24 * 7, 0, nan)
    assert said(ice_of(hours(24 * 100), precipitation_mm=first_week).warnings, "1 of the 4 months")
    windless = ice_of(hours(3), wind_speed_ms=nan, precipitation_form=FREEZING)
    assert said(windless.warnings, "wind is unknown in 3 hours")
    no_amount = ice_of(hours(3), precipitation_mm=[0, 0, nan], precipitation_form=[0, 0, FREEZING])
    assert said(no_amount.warnings, "goes with 1 report")
