import pytest

from gridward.engine.errors import InputError
from tests.engine.weather.records import said
from tests.etl.formats.weather.files import column, parsed, read, reasons, sample

ISD, LITE = sample("isd.txt"), sample("isd_lite.txt")


def test_values_and_their_markers():
    reports = parsed(ISD)
    assert column(reports, "station_id")[0] == "999999-12345"
    assert column(reports, "time")[0] == "2015-02-01 00:53"
    assert column(reports, "wind_speed_ms") == [10.3, 2.1, 0, None, None]
    assert column(reports, "wind_direction_deg") == [270, None, None, 360, None]
    assert column(reports, "temperature_c") == [-0.6, -1, None, 1.1, None]
    assert said(reports.notes, "suspect or wrong: 1.")


def test_remarks_are_not_read_as_groups():
    reports = parsed(ISD)
    assert column(reports, "gust_ms") == [18, None, None, None, None]
    assert column(reports, "precipitation_form") == ["freezing", "mixed", None, None, None]


def test_special_reports_and_totals_do_not_count_the_rain_twice():
    assert column(parsed(ISD), "precipitation_mm") == [2.5, None, 5.1, None, None]


def test_the_station_comes_along():
    (station,) = read(ISD)[1].parsed.rows.to_pylist()
    assert (station["latitude"], station["longitude"], station["elevation_m"]) == (
        41.25,
        -90.5,
        180,
    )


def test_lines_cut_short_or_run_together_are_set_aside():
    first, second, third, fourth, _ = ISD.splitlines()
    reports = parsed(f"{fourth}\n{first[:120]}\n{second}{third}\n")
    assert "shorter" in reasons(reports)[2]
    assert "longer" in reasons(reports)[3]


def test_an_archive_may_hold_several_years_and_names_what_else_it_holds():
    batches = read({"a": ISD, "b": ISD.replace("20150201", "20160201"), "notes.txt": "Hello"})
    assert [batch.kind for batch in batches] == ["weather", "stations"] * 2
    assert said(batches[0].parsed.warnings, "notes.txt")


def test_lite_values_and_their_markers():
    hours = parsed({"999999-12345-2015": LITE})
    assert column(hours, "station_id")[0] == "999999-12345"
    assert column(hours, "wind_speed_ms") == [9.8, 0, None, 2.6]
    assert column(hours, "wind_direction_deg") == [270, None, 360, 90]
    assert column(hours, "temperature_c") == [-2.2, None, 1.1, 3.5]
    assert column(hours, "precipitation_mm") == [1.3, 0, None, 2.5]


def test_a_renamed_lite_file_must_be_told_its_station():
    with pytest.raises(InputError, match="--set station_id="):
        read(LITE)
    assert column(parsed(LITE, values={"station_id": "Hill"}), "station_id") == ["Hill"] * 4
