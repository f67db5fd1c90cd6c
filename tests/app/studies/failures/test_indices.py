from datetime import datetime, timedelta

import numpy as np
import pytest

from gridward.engine.errors import InputError
from tests.preparing import prepared
from tests.stored import rows

HEADER = "point_id,start,end,customers,energy_mwh,load_mw,kind"
REFERENCE = (
    "A,2021-03-01T10:00Z,2021-03-01T11:30Z,200,3,,",
    "B,2021-06-01T10:00Z,2021-06-01T10:30Z,500,2.5,,",
    "C,2021-09-01T10:00:00Z,2021-09-01T10:00:20Z,1000,,,",
)
# 1, 2, 4 and 8 minutes for every customer, and then a year with a storm.
HISTORY = [f"A,2014-0{n + 1}-15T10:00Z,2014-0{n + 1}-15T10:0{2**n}Z,1000,,," for n in range(4)]
STORM = (
    "A,2015-03-01T23:50Z,2015-03-02T00:30Z,400,,6,",
    "A,2015-03-01T23:50Z,2015-03-02T00:50Z,200,,3,",
    "B,2015-03-02T01:00Z,2015-03-02T01:10Z,100,,,",
    "B,2015-07-01T12:00Z,2015-07-01T12:04Z,500,1,,",
    "B,2015-08-01T12:00Z,2015-08-01T14:00Z,500,9,,planned",
)
YEAR = {"start": "2015", "end": "2016"}


@prepared
def log(workspace, load):
    load("interruptions", HEADER, *HISTORY, *STORM, *REFERENCE, covers=["2014..2015", "2021"])


def codes(result):
    return {record.code for record in result.diagnostics}


def test_a_point_with_a_quiet_year_is_still_served(log):
    late = log.indices(start="2021-05", end="2022")
    assert (late.served, late.saidi_minutes) == (3, 10)


def test_the_reference_values(log):
    found = log.indices(
        start="2021", end="2022", customers=1000, energy_delivered_mwh=87_600, system_peak_mw=20
    )
    assert (found.saifi, found.saidi_minutes, found.maifi) == pytest.approx((0.7, 33, 1))
    assert found.caidi_minutes == pytest.approx(47.142857)
    assert (found.ens_mwh, found.ait_minutes, found.system_minutes) == pytest.approx(
        (5.5, 33, 16.5)
    )
    assert found.verdict.startswith("In the year, the average customer lost supply 0.7 times")
    assert rows(log, "SELECT year, saidi_minutes FROM indices_years") == [(2021, 33)]


def test_a_major_day_takes_its_interruptions_whole(log):
    found = log.indices(customers=1000)
    assert [(row.year, row.saidi_minutes) for row in found.years] == [
        (2014, 15),
        (2015, 31),
        (2021, 33),
    ]
    assert found.thresholds[1].threshold_minutes == pytest.approx(26.49202)
    assert [(row.day, row.saidi_minutes) for row in found.days_left_out] == [("2015-03-01", 28)]
    assert [row.saidi_minutes for row in found.ordinary_years] == [15, 3, 33]
    assert [row.ens_mwh for row in found.years] == [None, 8, 5.5]
    assert "energy_not_given" in codes(found)


def test_days_are_local_and_named_periods_leave_with_them(log):
    found = log.indices(
        **YEAR, customers=1000, timezone="Europe/Athens", exclude=["Strike=2015-06-30..2015-07-01"]
    )
    assert [(r.day, r.is_major, r.period, r.saidi_minutes) for r in found.days_left_out] == [
        ("2015-03-02", True, None, 29),
        ("2015-07-01", False, "Strike", 2),
    ]
    assert (found.ordinary.saifi, found.ordinary.caidi_minutes) == (0, None)


def test_per_point_the_steps_of_a_restoration_are_one(log):
    found = log.indices(**YEAR, momentary_seconds=300, count_planned=True)
    assert (found.per, found.served, found.saifi, found.maifi) == ("point", 2, 1.5, 0.5)
    assert (found.saidi_minutes, found.ens_mwh) == ((60 + 10 + 120) / 2, 17)
    assert [(row.point_id, row.saidi_minutes) for row in found.points] == [("B", 65), ("A", 30)]
    assert "points_known_from_log" in codes(found)


def test_what_has_not_ended_counts_so_far(log):
    found = log.indices(start="2021", as_of="2021-03-01T10:30", delivery_points=10)
    assert (found.saifi, found.saidi_minutes, found.ens_mwh) == (0.1, 3, 1)
    assert "interruptions_open" in codes(found)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"customers": 900}, "cut off 1,000 customers"),
        ({"delivery_points": 2}, "names 3 delivery points"),
        ({"start": "2018", "end": "2019"}, "No log of interruptions covers"),
        ({"exclude": ["2015-01-01"]}, "not a named period"),
        ({"exclude": ["Backwards=2015-01-02..2015-01-01"]}, "not a named period"),
    ],
)
def test_what_cannot_be_is_refused(log, options, cause):
    with pytest.raises(InputError, match=cause):
        log.indices(**options)


@pytest.mark.thorough
def test_a_corrected_log_updates_its_rows(workspace, load):
    header = "Delivery point,Start,Duration (min),Load lost (kW)"
    load("interruptions", header, "A,2021-03-01 10:00,ongoing,1500")
    load("interruptions", header, "A,2021-03-01 10:00,30,1500", "A,2021-03-01 10:00,30,1500")
    query = "SELECT minute(end_time), load_mw FROM interruptions"
    assert rows(workspace, query) == [(30, 1.5)]
    with pytest.raises(InputError, match="how many customers"):
        workspace.indices(customers=5)
    with pytest.raises(InputError, match="how long supply was off"):
        load("interruptions", "point_id,start", "A,2021-03-01 10:00")


@pytest.mark.thorough
def test_a_random_log_agrees_with_counting_minutes(workspace, load):
    rng, first = np.random.default_rng(3), datetime(2020, 1, 1)
    records = rng.integers([0, 0, 1, 1], [4, 20_000, 200, 99], (300, 4)).tolist()
    is_off, lines = np.zeros((4, 21_000), int), []
    for point, start, minutes, customers in records:
        is_off[point, start + 1 : start + 1 + minutes] = 1
        times = (f"{first + timedelta(minutes=m)}" for m in (start, start + minutes))
        lines.append(f"P{point},{','.join(times)},{customers},,,")
    load("interruptions", HEADER, *lines, covers=["2020"])
    by_point = workspace.indices(delivery_points=8)
    assert by_point.saidi_minutes == is_off.sum() / 8
    assert by_point.saifi == (np.diff(is_off) == 1).sum() / 8
    assert workspace.indices(customers=100).saidi_minutes == pytest.approx(
        sum(minutes * customers for *_, minutes, customers in records) / 100
    )
