"""The hazard of real records, against values computed apart with pandas and SciPy."""

import numpy as np
import pytest
from scipy import stats

from gridward.engine.weather import (
    HazardSettings,
    PrecipitationForm,
    WeatherRecord,
    estimate_ice,
    hazard_from_record,
)
from tests.engine.weather.records import hours, said
from tests.etl.formats.weather.files import parsed_path, record_of

BROCKEN = "dwd_hourly_wind/stundenwerte_FF_00722_19560101_20231231_hist.zip"
FRIEDRICHSHAFEN = "dwd_hourly_wind/stundenwerte_FF_01490_19650101_20231231_hist.zip"
HELGOLAND = "dwd_hourly_wind/stundenwerte_FF_02115_19590101_20231231_hist.zip"
KAHLER_ASTEN = "dwd_daily_kl/02483-data.txt"
RHEINSTETTEN = "dwd_daily_kl/produkt_klima_tag_19480101_20221231_04177.txt"


@pytest.fixture
def hazard_of(public_data):
    def fitted(name, **settings):
        record = record_of(parsed_path(public_data / "weather" / name))
        return hazard_from_record(record, HazardSettings(return_periods_years=(50,), **settings))

    return fitted


def assert_law(hazard, years, loc_ms, scale_ms):
    law = hazard.climate.annual_maximum
    assert hazard.years_used == years
    assert (law.loc_ms, law.scale_ms) == pytest.approx((loc_ms, scale_ms), abs=5e-5)
    peer = stats.gumbel_r.fit(hazard.maxima.speed_ms[hazard.maxima.used])
    assert (law.loc_ms, law.scale_ms) == pytest.approx(peer, rel=1e-7)


@pytest.mark.parametrize(
    ("name", "law"),
    [(FRIEDRICHSHAFEN, (44, 17.6144, 1.9636)), (HELGOLAND, (64, 22.3611, 2.1356))],
)
def test_converted_speeds(hazard_of, name, law):
    hazard = hazard_of(name)
    assert_law(hazard, *law)
    assert said(hazard.conversions, "hourly means by 1.06")
    assert said(hazard.warnings, "cannot support an ice estimate")


@pytest.mark.parametrize(
    ("name", "complete_years", "all_years"),
    [
        (BROCKEN, (66, 34.5551, 3.8149, 49.44), (69, 33.8965, 6.1675, 57.96)),
        (FRIEDRICHSHAFEN, (44, 16.6174, 1.8524, 23.85), (50, 15.2335, 5.0446, 34.92)),
        (HELGOLAND, (64, 22.1065, 1.8167, 29.20), (66, 21.5630, 3.2009, 34.05)),
        (KAHLER_ASTEN, (50, 31.6258, 3.6504, 45.87), (51, 31.6233, 3.6128, 45.72)),
        (RHEINSTETTEN, (14, 26.0093, 2.0927, 34.17), (15, 25.2448, 3.0150, 37.01)),
    ],
)
def test_speeds_as_measured_and_what_part_years_would_do(
    hazard_of, name, complete_years, all_years
):
    for (*law, fifty_year_ms), coverage in ((complete_years, 0.9), (all_years, 0)):
        hazard = hazard_of(name, as_measured=True, min_coverage=coverage)
        assert_law(hazard, *law)
        assert hazard.return_levels[0].speed_ms == pytest.approx(fifty_year_ms, abs=0.005)
        assert said(hazard.warnings, "A part year's low maximum") == (coverage == 0)


def test_the_years_left_out_are_those_that_counting_finds(hazard_of, public_data):
    rows = parsed_path(public_data / "weather" / FRIEDRICHSHAFEN).rows.to_pandas()
    counts = rows.groupby(rows.time.dt.year).wind_speed_ms.count()
    share = counts / np.where(counts.index % 4, 8760, 8784)
    left_out = hazard_of(FRIEDRICHSHAFEN).maxima.left_out
    assert left_out == pytest.approx(share[(share > 0) & (share < 0.9)].to_dict())


@pytest.mark.parametrize("method", ["moments", "gev", "peaks"])
def test_the_other_methods_agree_within_their_intervals(hazard_of, method):
    (level,) = hazard_of(FRIEDRICHSHAFEN, method=method, bootstrap_samples=300).return_levels
    assert level.low_ms < 17.6144 - 1.9636 * np.log(-np.log(0.98)) < level.high_ms


def test_twelve_years_without_a_height_are_flagged(hazard_of):
    assert said(hazard_of(BROCKEN).warnings, "they are 22% too high")


def test_ten_hours_of_freezing_rain():
    record = WeatherRecord(
        time=hours(10),
        wind_speed_ms=5,
        precipitation_mm=2,
        temperature_c=-1,
        precipitation_form=PrecipitationForm.FREEZING,
    )
    ice = estimate_ice(record, record.wind_speed_ms)
    assert ice.greatest_mm == pytest.approx(10.4316, abs=5e-5)
