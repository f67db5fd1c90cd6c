from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridward.engine import substation as sub
from gridward.engine.errors import InputError

START = np.datetime64("2020-01-25T00", "h")
WINDOW = {"window_start": START + 100, "window_end": START + 1000}
ENERGY = [
    sub.MonthlyEnergy(year=2020, month=month, energy_mwh=month * 24 * days)
    for month, days in ((1, 31), (2, 29), (3, 31))
]


@given(st.lists(st.tuples(st.integers(0, 1100), st.integers(1, 300)), max_size=8))
def test_union_agrees_with_counting_hour_by_hour(outages):
    down = np.zeros(1500, dtype=bool)
    for start, hours in outages:
        down[start : start + hours] = True
    result = sub.historical_indices(
        starts=[START + start for start, _ in outages],
        ends=[START + start + hours for start, hours in outages],
        energy=ENERGY,
        mode="union",
        **WINDOW,
    )
    load_mw = (START + np.arange(1500)).astype("datetime64[M]").astype(int) % 12 + 1
    assert result.outages == (down[100:1000] & ~down[99:999]).sum()
    assert result.outage_hours_per_year * result.years == pytest.approx(down[100:1000].sum())
    energy = result.energy_not_served_mwh_per_year * result.years
    assert energy == pytest.approx((down * load_mw)[100:1000].sum())


def test_an_open_outage_and_a_month_without_energy():
    result = sub.historical_indices(starts=[START + 890], ends=[None], as_of=START + 900, **WINDOW)
    assert (result.mean_outage_hours, result.years) == (10, 800 / 8760)
    assert result.energy_not_served_mwh_per_year is result.mean_load_lost_mw is None
    for text in ("series bounds", "was cut", "still open", "2020-03"):
        assert text in " ".join(result.warnings)


def test_no_outages_give_a_bound():
    result = sub.historical_indices(starts=[], ends=[], **WINDOW)
    assert result.rate_per_year.high == pytest.approx(-np.log(0.025) / result.years)
    assert result.mean_outage_hours is None


@pytest.mark.parametrize(
    "change",
    [
        {"ends": [START - 1]},
        {"ends": []},
        {"starts": ["soon"]},
        {"mode": "max"},
        {"window_end": START},
        {"energy": ENERGY * 2},
    ],
)
def test_bad_records_are_refused(change):
    with pytest.raises(InputError):
        sub.historical_indices(**{"starts": [START], "ends": [START], **WINDOW, **change})


def test_energy_by_year_and_by_month():
    rows = [
        sub.MonthlyEnergy(year=2021, month=2, energy_mwh=6720, peak_mw=5, estimated=True),
        sub.MonthlyEnergy(year=2020, month=2, energy_mwh=3480, peak_mw=10, peak_day=29),
    ]
    leap, impossible = sub.energy_by_year(rows)
    assert (leap.load_factor, leap.complete, impossible.load_factor) == (0.5, False, 2)
    assert len(impossible.warnings) == 3
    (february,) = sub.energy_by_calendar_month(rows)
    assert (february.mean_energy_mwh, february.peak.year, february.years) == (5100, 2020, 2)
    with pytest.raises(InputError, match="2021-02 has no day 29"):
        sub.MonthlyEnergy(year=2021, month=2, energy_mwh=1, peak_day=29)


def test_filled_months_are_marked_and_have_real_dates():
    system = [
        sub.MonthlyEnergy(year=2020, month=m, energy_mwh=m, peak_day=29) for m in range(1, 13)
    ]
    months = sub.fill_year(sub.MonthlyEnergy(year=2021, month=1, energy_mwh=5), system)
    assert [row.estimated for row in months] == [False] + [True] * 11
    assert (months[1].energy_mwh, months[1].peak_day, months[1].peak_mw) == (10, 28, None)
    with pytest.raises(InputError, match="twelve months"):
        sub.fill_year(months[0], system[1:])


@given(
    st.lists(st.tuples(st.integers(0, 60), st.floats(0, 1)), min_size=1, max_size=5),
    st.lists(st.integers(0, 150), min_size=1, max_size=5),
)
def test_adequacy_agrees_with_enumeration(units, loads):
    capacity, out = np.array(units).T
    result = sub.generation_adequacy(capacity_mw=capacity, unavailability=out, load_mw=loads)
    hours = energy = 0
    for up in map(np.array, product((0, 1), repeat=len(units))):
        short = np.maximum(np.array(loads) - up @ capacity, 0)
        hours += np.where(up, 1 - out, out).prod() * (short > 0).sum()
        energy += np.where(up, 1 - out, out).prod() * short.sum()
    assert result.loss_of_load_hours == pytest.approx(hours, abs=1e-9)
    assert result.energy_not_served_mwh == pytest.approx(energy, abs=1e-9)
    assert result.unit_energy_mwh.sum() == pytest.approx(sum(loads) - energy, abs=1e-9)
    assert result.outage_mw @ result.outage_probability == pytest.approx(capacity @ out, abs=1e-9)
