from datetime import datetime

import pytest

from gridward.app import InputError
from tests.stored import column, counts, rows

WIND = "station_id,time,wind_speed_ms,wind_direction_deg"
NOON, ONE = "2020-01-01T12:00Z", "2020-01-01T13:00Z"
READINGS = "SELECT wind_speed_ms, wind_direction_deg, temperature_c FROM weather ORDER BY time"


def test_separate_files_join_into_one_record_and_part_again_on_undo(workspace, load):
    wind = load("weather", WIND, f"S,{NOON},5,200", name="wind.csv")
    load("weather", "station_id,time,temperature_c", f"S,{NOON},-2", f"S,{ONE},-1", name="air.csv")

    assert rows(workspace, READINGS) == [(5, 200, -2), (None, None, -1)]
    assert column(workspace, "SELECT file FROM weather ORDER BY time") == ["wind.csv", "air.csv"]
    workspace.undo(wind.files[0].load_id)
    assert rows(workspace, READINGS) == [(None, None, -2), (None, None, -1)]


def test_of_two_readings_at_one_time_the_stronger_is_kept_with_its_direction(workspace, load):
    report = load("weather", WIND, f"S,{NOON},5,200", f"S,{NOON},9,310", f"S,{ONE},4,10")

    assert counts(report) == (3, 2, 1, 0)
    assert "stronger wind" in report.warnings[0]
    assert rows(workspace, READINGS) == [(9, 310, None), (4, 10, None)]


@pytest.mark.parametrize("order", [("checked", "recent"), ("recent", "checked")])
def test_checked_data_replace_provisional_data_in_either_order(workspace, load, order):
    files = {
        "checked": [f"S,{NOON},5,200,no", f"S,{ONE},,,no"],
        "recent": [f"S,{NOON},6,210,yes", f"S,{ONE},55,90,yes"],
    }
    for name in order:
        load("weather", f"{WIND},provisional", *files[name], name=f"{name}.csv")

    assert rows(workspace, READINGS)[0] == (5, 200, None)
    assert rows(workspace, READINGS)[1] == (None, None, None)


def test_a_blank_withdraws_a_value_only_in_a_new_version_of_the_same_file(workspace, load):
    load("weather", WIND, f"S,{NOON},50,200", f"S,{ONE},4,10")

    load("weather", WIND, f"S,{NOON},,", f"S,{ONE},4,10", name="other.csv")
    assert rows(workspace, READINGS)[0] == (50, 200, None)
    load("weather", WIND, f"S,{NOON},,200", f"S,{ONE},4,10")
    assert rows(workspace, READINGS)[0] == (None, 200, None)


@pytest.mark.parametrize("order", [(10, 60), (60, 10)])
def test_an_hourly_mean_never_replaces_a_ten_minute_mean(workspace, load, order):
    for minutes in order:
        reading = f"S,{NOON},{minutes / 10},200,{minutes}"
        load("weather", f"{WIND},averaging_minutes", reading, name=f"{minutes}.csv")

    assert rows(workspace, "SELECT wind_speed_ms, averaging_minutes FROM weather") == [(1, 10)]


def test_the_same_file_under_another_time_zone_replaces_its_first_reading(workspace, load):
    load("weather", WIND, "S,2020-01-01 12:00,5,200")
    load("weather", WIND, "S,2020-01-01 12:00,5,200", timezone="Europe/Athens")

    assert column(workspace, "SELECT time FROM weather") == [datetime(2020, 1, 1, 10)]


def test_the_same_file_for_another_station_stands_beside_the_first(workspace, load):
    for station in "AB":
        load("weather", "time,wind_speed_ms", f"{NOON},5", values={"station_id": station})

    assert column(workspace, "SELECT station_id FROM weather ORDER BY 1") == ["A", "B"]


def test_a_file_without_any_weather_is_refused(load):
    with pytest.raises(InputError, match="wind_speed_ms=HEADER"):
        load("weather", "station_id,time,vel", f"S,{NOON},5")


def test_an_unrecognised_wind_column_is_pointed_out(load):
    report = load("weather", "station_id,time,vel,temperature_c", f"S,{NOON},5,2")

    assert "No wind speed was read" in report.warnings[0]
