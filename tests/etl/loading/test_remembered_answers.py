"""A file's next version is read with the options of its last."""

import pytest

from tests.etl.loading.versions import (
    SPANS,
    register,
)
from tests.stored import column, rows

LOCAL = ("asset_id,start,end,kind", "T1,2021-07-01 10:00,2021-07-01 16:00,forced")


@pytest.fixture(autouse=True)
def loaded_in_berlin(load):
    load("assets", *register(T1=150))
    load("outages", *LOCAL, timezone="Europe/Berlin")


def test_a_mended_file_is_read_as_before(workspace, load):
    report = load("outages", *LOCAL, "T1,2021-08-01 10:00,2021-08-01 11:00,forced")

    assert rows(workspace, SPANS) == [("2021-07-01 08:00:00", 6), ("2021-08-01 08:00:00", 1)]
    assert "timezone Europe/Berlin" in report.files[0].notes[0]


def test_and_so_is_its_next_version_under_a_date(workspace, load):
    longer = (*LOCAL, "T1,2021-08-01 10:00,2021-08-01 11:00,forced")
    load("outages", *longer, name="outages-2021-08.csv", replace=True)

    assert rows(workspace, SPANS) == [("2021-07-01 08:00:00", 6), ("2021-08-01 08:00:00", 1)]


def test_a_new_header_that_states_its_unit_beats_the_remembered_one(workspace, load):
    speeds = []
    for header, units in (
        ("wind", {"wind_speed_ms": "km/h"}),
        ("speed", {}),
        ("wind (m/s)", {}),
    ):
        load("weather", f"station_id,time,{header}", "S,2020-01-01T00:00Z,36", units=units)
        speeds += column(workspace, "SELECT wind_speed_ms FROM weather")

    assert speeds == pytest.approx([10, 10, 36])


def test_and_so_is_the_same_file_under_another_name(workspace, load):
    assert load("outages", *LOCAL, name="copy.csv").files[0].load_id is None


@pytest.mark.parametrize("anew", [{"timezone": "UTC"}, {"forget_answers": True}])
def test_other_answers_replace_every_row_of_the_first_reading(workspace, load, anew):
    longer = (*LOCAL, "T1,2021-08-01 10:00,2021-08-01 11:00,forced")
    load("outages", *longer)
    load("outages", *longer, **anew)

    assert rows(workspace, SPANS) == [("2021-07-01 10:00:00", 6), ("2021-08-01 10:00:00", 1)]


def test_a_header_that_has_changed_does_not_cost_the_time_zone(workspace, load):
    load("outages", "Ding,start,end,kind", LOCAL[1], columns={"asset_id": "Ding"})
    load("outages", *LOCAL)

    assert rows(workspace, SPANS) == [("2021-07-01 08:00:00", 6)]
