import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridward.etl.formats.weather.conventions import form_names, form_of_metar
from gridward.etl.formats.weather.precipitation import is_routine, without_overlap

START = np.datetime64("2015-02-01T00:00")
REPORTS = st.tuples(st.integers(0, 1), st.integers(0, 60), st.sampled_from([1, 3, 6]))


@given(st.lists(REPORTS, min_size=1, max_size=40))
def test_no_half_hour_counts_twice_and_nothing_is_dropped_without_need(reports):
    station, half_hours, hours = np.array(reports).T
    amounts = {period: np.where(hours == period, 1.0, np.nan) for period in (1, 3, 6)}
    kept = without_overlap(START + half_hours * np.timedelta64(30, "m"), station, amounts) == 1
    spans = [{(s, end - step) for step in range(2 * h)} for s, end, h in reports]
    counted = [step for span, is_kept in zip(spans, kept, strict=True) if is_kept for step in span]
    assert len(counted) == len(set(counted))
    assert all(span & set(counted) for span in spans)


def test_each_station_has_its_own_routine_minute():
    time = START + np.array([53, 80, 113, 173, 20, 50, 80, 110], "m8[m]")
    routine = is_routine(time, np.repeat([0, 1], 4), np.ones(8, dtype=bool))
    assert routine.tolist() == [True, False, True, True, False, True, False, True]


@pytest.mark.parametrize(
    ("weather", "form"),
    [
        ("-FZDZ BR", "freezing"),
        ("FZRAPL", "freezing"),
        ("+TSRA", "liquid"),
        ("-RASN", "mixed"),
        ("-SN FZFG", "solid"),
        ("BLSN", None),
        ("VCSHRA", None),
        ("UP", None),
        (None, None),
    ],
)
def test_the_form_of_present_weather(weather, form):
    assert form_names(form_of_metar(pa.array([weather], pa.string()))).to_pylist() == [form]
