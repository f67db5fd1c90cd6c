import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridward.engine.errors import InputError
from tests.engine.weather.records import said
from tests.etl.formats.weather.files import column, parsed, read, reasons, sample

EXPORT = sample("weatherlink.txt")
NAMED = {"values": {"station_id": "Hill"}}


def tabbed(rows):
    """The other form of export, from temperature, dew point, speed and rain."""
    lines = [f"6/30/21\t{hour}:00 p\t50\t" + "\t".join(row) for hour, row in enumerate(rows, 1)]
    header = ["\t\tOut\tTemp\tDew\tWind\t", "Date\tTime\tHum\tOut\tPt.\tSpeed\tRain "]
    return "\r\n".join([*header, *lines, ""])


def test_values_and_their_markers():
    readings = parsed(EXPORT, timezone="Europe/Berlin", units={"precipitation_mm": "mm"}, **NAMED)
    assert column(readings, "row_number") == [4, 5, 6, 7, 8]
    assert column(readings, "time")[2:4] == ["2021-06-30 22:00", "2021-07-01 10:30"]
    assert column(readings, "wind_speed_ms")[1:4] == pytest.approx([17.7 / 3.6, 0, None])
    assert column(readings, "gust_ms")[0] == pytest.approx(27.4 / 3.6)
    assert column(readings, "wind_direction_deg") == [247.5, 360, None, None, 22.5]
    assert column(readings, "temperature_c") == [10, 9.5, 9, None, 15]
    assert column(readings, "precipitation_mm") == [0, 0.4, 0.2, 0, 0]
    assert column(readings, "averaging_minutes") == [30, 15, 15, 30, 30]


def test_what_is_inferred_or_left_out_is_said():
    readings = parsed(EXPORT, **NAMED)
    assert said(readings.notes, '"Wind Speed" is read in km/h')
    assert said(readings.warnings, '"Rain" is not read')
    assert said(readings.warnings, "taken as UTC")
    assert "precipitation_mm" not in readings.rows.column_names


@given(
    st.lists(st.integers(1, 90), min_size=5, max_size=9, unique=True),
    st.sampled_from([1, 1.609344, 0.44704, 0.868976]),
)
def test_a_unit_of_speed_is_inferred_rightly_or_asked_for(whole_mph, per_mph):
    text = tabbed([("15.0", "4.7", f"{speed * per_mph:.1f}", "0") for speed in whole_mph])
    try:
        speeds = column(parsed(text, **NAMED), "wind_speed_ms")
    except InputError as error:
        speeds = re.search("--unit wind_speed_ms=", str(error)) and "asked"
    right = pytest.approx([speed * 0.44704 for speed in whole_mph], abs=0.051)
    assert speeds in (["asked"] if per_mph == 1 else ["asked", right])


def test_customary_units():
    text = tabbed([("59.0", "40.4", "10.0", "0.01"), ("59.0", "40.4", "0.0", "0.10")])
    with pytest.raises(InputError, match=r"--set station_id=NAME and --unit wind_speed_ms="):
        read(text)
    readings = parsed(text, units={"wind_speed_ms": "mph"}, **NAMED)
    assert column(readings, "time")[0] == "2021-06-30 13:00"
    assert column(readings, "wind_speed_ms") == pytest.approx([4.4704, 0])
    assert column(readings, "temperature_c") == pytest.approx([15, 15])
    assert column(readings, "precipitation_mm") == pytest.approx([0.254, 2.54])


def test_dates_that_read_both_ways_are_refused():
    text = EXPORT.replace("30/06", " 3/06")
    with pytest.raises(InputError, match="--day-first"):
        read(text, **NAMED)
    assert column(parsed(text, day_first=False, **NAMED), "time")[0] == "2021-03-06 23:30"


def test_a_line_that_lost_a_value_is_set_aside():
    assert list(reasons(parsed(EXPORT.replace("   9.5 ", ""), **NAMED))) == [5]
