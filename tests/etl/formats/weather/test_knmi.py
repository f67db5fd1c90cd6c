import pytest

from gridward.engine.errors import InputError
from tests.etl.formats.weather.files import column, parsed, read, reasons, sample

KNMI = sample("knmi.txt")


def test_values_and_their_markers():
    hours = parsed(KNMI)
    assert column(hours, "wind_speed_ms") == [12, 1, 0, None]
    assert column(hours, "wind_direction_deg") == [230, None, None, 360]
    assert column(hours, "gust_ms") == [21, 3, 1, None]
    assert column(hours, "temperature_c") == [1.5, -0.4, -1.2, -1.5]
    assert column(hours, "precipitation_mm") == [1.2, 0, 0.3, 0]
    assert column(hours, "averaging_minutes") == [60] * 4


def test_hour_24_is_the_next_midnight_and_there_is_no_hour_0():
    assert column(parsed(KNMI), "time")[2] == "2011-01-01 00:00"
    assert reasons(parsed(KNMI.replace(",   24,", ",    0,"))) == {
        9: "the hour must be from 1 to 24"
    }


def test_a_weather_code_is_read_by_the_table_that_its_row_names():
    assert column(parsed(KNMI), "precipitation_form") == ["liquid", "freezing", "solid", "freezing"]


def test_a_download_by_script_with_few_columns():
    hours = parsed("# STN,YYYYMMDD,H,   FF\n# \n  999,20101231,1,  130\n")
    assert (column(hours, "wind_speed_ms"), column(hours, "averaging_minutes")) == ([13], [10])
    assert reasons(hours) == {}
    with pytest.raises(InputError, match="no wind, temperature or precipitation"):
        read("# STN,YYYYMMDD,H,P\n  999,20101231,1,10130\n")
