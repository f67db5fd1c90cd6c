"""Real files, read as plain tables, against facts computed without the reader."""

import datetime as dt

import pytest

from gridward.etl.reading.columns import Column
from tests.etl.reading.samples import END, ID, START, rejections, values

DURATION = Column(name="duration_minutes", type="number")


def test_bpa_durations_agree_through_daylight_saving(read, public_data):
    parsed = read(
        (public_data / "outages/bpa_1999_line_interruptions.csv").read_bytes(),
        (ID, START, END, DURATION),
        columns={"start": "Out Datetime", "end": "In Datetime"},
        timezone="America/Los_Angeles",
        missing=("still out",),
    )
    closed = [row for row in parsed.rows.to_pylist() if row["end"]]
    assert (len(parsed.rows), len(closed)) == (6742, 6669)
    for row in closed:
        assert row["end"] - row["start"] == dt.timedelta(minutes=row["duration_minutes"])


@pytest.mark.parametrize(
    ("name", "columns", "count", "mean_hours"),
    [
        ("High_Impact_Outages_20210830.csv", ("Network Asset", "Start", "Finish"), 92, 40.617),
        ("High_Impact_Outages_20220228.csv", ("Network Asset", "Start", "Finish"), 123, 51.950),
        (
            "oe417_2021_Annual_Summary.xls",
            (
                "Area Affected",
                "Date Event Began+Time Event Began",
                "Date of Restoration+Time of Restoration",
            ),
            387,
            23.192,
        ),
    ],
)
def test_outage_lists(read, public_data, name, columns, count, mean_hours):
    mapping = dict(zip(("asset_id", "start", "end"), columns, strict=True))
    parsed = read((public_data / "outages" / name).read_bytes(), (ID, START, END), columns=mapping)
    rows = [row for row in parsed.rows.to_pylist() if row["end"]]
    hours = [(row["end"] - row["start"]) / dt.timedelta(hours=1) for row in rows]
    assert (len(parsed.rows), rejections(parsed)) == (count, {})
    assert sum(hours) / len(hours) == pytest.approx(mean_hours, abs=5e-4)


def test_purdue_has_titles_and_a_row_of_units(read, public_data):
    parsed = read(
        (public_data / "outages/purdue_outage.xlsx").read_bytes(),
        [Column(name="outage_duration_hours", type="number")],
    )
    minutes = [60 * hours for hours in values(parsed, "outage_duration_hours") if hours is not None]
    assert (len(parsed.rows), len(minutes)) == (1534, 1476)
    assert sum(minutes) / len(minutes) == pytest.approx(2625.398, abs=5e-4)
