import numpy as np
import pytest

from gridward.engine.errors import InputError
from gridward.engine.weather import HazardSettings, WeatherRecord, hazard_from_record
from tests.engine.weather.records import breeze, record_at, said, times, year_of

HOURLY = times(2001, 2007)
RANDOM = np.random.default_rng


def maxima_at(time, **settings):
    return hazard_from_record(record_at(time), HazardSettings(**settings)).maxima


@pytest.mark.parametrize(("hours_kept", "left_out"), [(7884, {}), (7883, {2003: 7883 / 8760})])
def test_a_year_needs_nine_tenths_of_its_readings(hours_kept, left_out):
    lost = np.flatnonzero(year_of(HOURLY) == 2003)[hours_kept:]
    assert maxima_at(np.delete(HOURLY, lost)).left_out == pytest.approx(left_out)


def test_readings_without_a_speed_do_not_count():
    speed = np.where((year_of(HOURLY) == 2003) & (breeze(HOURLY) < 5), np.nan, breeze(HOURLY))
    hazard = hazard_from_record(record_at(HOURLY, wind_speed_ms=speed, temperature_c=5))
    assert hazard.maxima.left_out == pytest.approx({2003: 0.5}, abs=0.02)
    assert said(hazard.notes, "Left out 1 year with under 90%")


def test_special_and_repeated_reports_do_not_fill_a_gap():
    routine = HOURLY[(np.datetime64("2003-09-01") > HOURLY) | (year_of(HOURLY) > 2003)]
    special = RANDOM(1).choice(routine, 20_000) + RANDOM(2).integers(0, 59, 20_000).astype("m8[m]")
    maxima = maxima_at(np.concatenate([routine, special, routine]))
    assert maxima.left_out == pytest.approx({2003: 243 / 365}, abs=1e-3)
    assert set(maxima.step_minutes) == {60}


def test_two_interleaved_hourly_reports_are_still_hourly():
    maxima = maxima_at(np.concatenate([HOURLY, HOURLY + np.timedelta64(50, "m")]))
    assert set(maxima.step_minutes) == {60}
    assert maxima.used.all()


def test_a_drifting_logger_clock_costs_no_coverage():
    time = times(2001, 2005, 10)[1:].astype("M8[s]")
    assert maxima_at(time + RANDOM(0).integers(-5, 6, len(time)).astype("m8[s]")).used.all()


@pytest.mark.parametrize(("step_minutes", "every"), [(60, 3), (60, 24), (10, 6)])
def test_a_thin_year_does_not_pass_as_a_coarse_one(step_minutes, every):
    time = times(2001, 2006, step_minutes)
    kept = (year_of(time) != 2003) | (np.arange(len(time)) % every == 0)
    assert maxima_at(time[kept]).left_out == pytest.approx({2003: 1 / every})


@pytest.mark.parametrize("share", [0.8, 0.5])
def test_a_record_thinned_throughout_is_refused(share):
    with pytest.raises(InputError, match="the record has 0"):
        maxima_at(HOURLY[RANDOM(0).random(len(HOURLY)) < share])


def test_a_change_from_hourly_to_ten_minute_readings_loses_no_year():
    hourly, finer = times(2001, 2004), times(2004, 2010, 10)
    assert maxima_at(np.concatenate([hourly, finer[finer > np.datetime64("2004-05")]])).used.all()


def test_a_three_hourly_era_counts_with_a_warning():
    time = np.concatenate([times(2001, 2004, 180), times(2005, 2010)])
    hazard = hazard_from_record(record_at(time))
    assert hazard.years_used == 10
    assert said(hazard.warnings, "In 4 years the wind was read only every 3 hours")


def test_daily_gusts_give_the_maxima_and_daily_means_do_not():
    days = times(2001, 2006, 1440)
    means = {"time": days, "wind_speed_ms": breeze(days), "averaging_minutes": 1440}
    gusts = 3 * breeze(days)
    maxima = hazard_from_record(WeatherRecord(**means, gust_ms=gusts)).maxima
    assert maxima.speed_ms[0] == pytest.approx(gusts[:365].max() / 1.4)
    assert maxima.used.all()
    with pytest.raises(InputError, match="no usable wind"):
        hazard_from_record(WeatherRecord(**means))


def test_a_storm_year_keeps_a_winter_together():
    speed = breeze(HOURLY)
    speed[np.isin(HOURLY, np.array(["2002-12-30", "2003-01-02"], "M8[m]"))] = 30, 29
    record = record_at(HOURLY, wind_speed_ms=speed)
    assert np.sum(hazard_from_record(record).maxima.speed_ms > 20) == 2
    maxima = hazard_from_record(record, HazardSettings(year_start_month=7)).maxima
    assert maxima.year[maxima.speed_ms > 20].tolist() == [2002]
    assert maxima.time[maxima.speed_ms > 20] == np.datetime64("2002-12-30")
    assert maxima.left_out == pytest.approx({2000: 181 / 365, 2007: 184 / 366})


def test_short_records_are_refused_or_flagged():
    with pytest.raises(InputError, match=r"needs 5 years.*the record has 4"):
        maxima_at(times(2001, 2004))
    with pytest.raises(InputError, match="the record has 0"):
        maxima_at(HOURLY[:1])
    assert said(hazard_from_record(record_at(times(2001, 2009))).warnings, "only 9 years")
    assert not said(hazard_from_record(record_at(times(2001, 2010))).warnings, "rests on only")


def test_a_lowered_coverage_rule_is_flagged():
    hazard = hazard_from_record(record_at(HOURLY[4000:]), HazardSettings(min_coverage=0.5))
    assert hazard.years_used == 7
    assert said(hazard.warnings, "includes 1 year with under 90%")
