import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridward.engine.errors import InputError
from gridward.engine.evidence import fit_outage_curve, station_wind, wind_history
from gridward.engine.weather import WeatherRecord
from tests.engine.evidence.simulating import record_of, simulated, true_rate

ZERO, MINUTE = np.datetime64("2020-01-01T00:00:00"), np.timedelta64(1, "m")


def at(minutes):
    return np.array(
        [np.datetime64("NaT", "s") if m is None else ZERO + m * MINUTE for m in minutes], "M8[s]"
    )


def joined(readings, outages, period=(0, 600), selected=True):
    record = WeatherRecord(
        time=at(readings), wind_speed_ms=np.array(list(readings.values()), float)
    )
    return wind_history(
        station_wind(record),
        since=at(period)[0],
        until=at(period)[1],
        outage_start=at([start for start, _ in outages]),
        outage_end=at([end for _, end in outages]),
        selected=selected,
    )


def test_a_history_worked_by_hand():
    outages = [(-60, 6), (70, 100), (80, 90), (200, 200), (310, None), (400, 410), (700, 700)]
    history = joined({0: 3, 60: 18, 120: 3, 300: 11}, outages)

    assert history.speed_ms.tolist() == [3, 11, 18]
    assert 60 * history.exposure_hours == pytest.approx([24 + 50, 40, 40])
    assert history.outages().tolist() == [0, 1, 1]
    masks = (history.counted, history.while_out, history.without_reading, history.outside_period)
    assert [np.flatnonzero(mask).tolist() for mask in masks] == [[1, 4], [2, 5], [3], [0, 6]]
    assert 60 * history.hours_in_service == pytest.approx(310 - 6 - 30)


@given(
    st.dictionaries(st.integers(-10, 70).map(lambda n: 10 * n), st.integers(0, 6), min_size=1),
    st.lists(st.tuples(st.integers(-50, 650), st.integers(0, 90), st.booleans()), max_size=8),
)
def test_it_agrees_with_walking_through_every_minute(readings, drawn):
    outages = [(start, start + length) for start, length, _ in drawn]
    selected = np.array([chosen for *_, chosen in drawn], dtype=bool)
    minutes = np.zeros(7)
    for now in np.arange(0.5, 600):
        nearest = min(readings, key=lambda time: abs(time - now))
        if abs(nearest - now) < 30 and not any(start < now < end for start, end in outages):
            minutes[readings[nearest]] += 1

    history = joined(readings, outages, selected=selected)

    assert history.speed_ms.tolist() == np.flatnonzero(minutes).tolist()
    assert 60 * history.exposure_hours == pytest.approx(minutes[minutes > 0])
    masks = (history.counted, history.while_out, history.without_reading, history.outside_period)
    assert np.sum(masks, axis=0).tolist() == selected.tolist()
    reverse = joined(readings, outages[::-1], selected=selected[::-1])
    assert reverse.outages().tolist() == history.outages().tolist()


def test_an_outage_midway_between_readings_counts():
    history = joined({0: 3, 60: 18}, [(30, 200)])
    assert (history.speed_ms.tolist(), history.outages().tolist()) == ([3], [1])


def resampled(years, time_of, speed_of):
    record = record_of(years)
    start, end = simulated(
        record, 0, rate=lambda v: true_rate(v, calm=5e-3, wind=0.3), repair_hours=2
    )
    other = WeatherRecord(time=time_of(record.time), wind_speed_ms=speed_of(record.wind_speed_ms))
    period = {"since": record.time[0], "until": record.time[-1]}
    return wind_history(station_wind(other), **period, outage_start=start, outage_end=end)


def test_the_same_wind_reported_every_ten_minutes_changes_nothing():
    offsets = np.arange(-25, 30, 10) * MINUTE
    hourly = resampled(3, lambda time: time, lambda speed: speed)
    often = resampled(3, lambda time: (time[:, None] + offsets).ravel(), lambda v: v.repeat(6))

    assert often.outages().tolist() == hourly.outages().tolist()
    assert often.exposure_hours == pytest.approx(hourly.exposure_hours)
    curves = [fit_outage_curve(history).curve for history in (hourly, often)]
    assert curves[1].per_hour([5, 20]) == pytest.approx(curves[0].per_hour([5, 20]))


def test_a_station_that_reports_every_three_hours_gives_the_same_curve_less_surely():
    hourly = resampled(10, lambda time: time, lambda speed: speed)
    seldom = resampled(10, lambda time: time[::3], lambda speed: speed[::3])
    (low, high), (tight_low, tight_high) = (
        fit_outage_curve(history).curve.interval_per_hour([3, 12, 18])
        for history in (seldom, hourly)
    )
    truth = true_rate([3, 12, 18], calm=5e-3, wind=0.3)

    assert seldom.counted.sum() + seldom.without_reading.sum() == hourly.counted.sum()
    assert seldom.hours.sum() == pytest.approx(hourly.hours.sum() / 3, rel=0.01)
    assert np.all((low < truth) & (truth < high))
    assert np.all(high / low > tight_high / tight_low)


def test_daily_gusts_do_not_say_when_the_wind_blew():
    daily = WeatherRecord(time=at(range(0, 14400, 1440)), gust_ms=np.arange(10.0, 20))
    with pytest.raises(InputError, match="when the wind blew"):
        station_wind(daily)


def test_an_outage_that_ends_before_it_starts_is_refused():
    with pytest.raises(InputError, match="not before it"):
        joined({0: 3}, [(50, 40)])


def test_a_gap_in_the_log_has_no_exposure_and_no_outage():
    record = WeatherRecord(time=at(range(0, 601, 30)), wind_speed_ms=np.full(21, 5.0))
    history = wind_history(
        station_wind(record),
        since=at([0])[0],
        until=at([600])[0],
        outage_start=at([90, 150, 310]),
        outage_end=at([110, 160, 320]),
        gaps=[at([100, 300])],
    )
    assert history.counted.tolist() == [True, False, True]
    assert history.outside_period.tolist() == [False, True, False]
    assert 60 * history.hours.sum() == pytest.approx(600 - 200 - 10 - 10)
