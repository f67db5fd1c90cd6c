"""Telling a corrected outage from another one with the same id."""

from datetime import UTC, datetime, timedelta

import pytest

from gridward.app import InputError
from tests.etl.loading.versions import (
    LOG,
    SPANS,
    outage,
    register,
)
from tests.stored import column, counts, rows


@pytest.fixture(autouse=True)
def assets(load):
    load("assets", *register(T1=150))


@pytest.mark.parametrize("second", [("2021-09-05", 2), ("2021-01-12", 3)])
def test_an_id_that_restarts_erases_nothing(workspace, load, second):
    load("outages", LOG, outage(1, "2021-01-05"), name="export.csv")
    load("outages", LOG, outage(1, second[0], hours=second[1]), name="export.csv")

    assert rows(workspace, SPANS) == [
        ("2021-01-05 00:00:00", 2),
        (f"{second[0]} 00:00:00", second[1]),
    ]


def test_a_load_that_moves_an_outage_says_which(workspace, load):
    load("outages", LOG, outage(1, "2021-01-05"), outage(2, "2021-02-05"))
    report = load("outages", LOG, outage(1, "2021-01-05"), outage(2, "2021-07-05"))

    assert "1 (T1 2021-02-05 00:00:00), the first to T1 2021-07-05" in report.warnings[0]
    assert column(workspace, "SELECT notice FROM load_notices") == ["moved"]
    assert len(rows(workspace, SPANS)) == 2


def test_the_next_days_log_closes_an_open_outage_with_a_later_start(workspace, load):
    load("outages", LOG, "1,T1,2021-01-05T10:00Z,,forced,weather", name="day-1.csv")
    load("outages", LOG, outage(1, "2021-01-05T11:00", hours=3), name="day-2.csv")

    assert rows(workspace, SPANS) == [("2021-01-05 11:00:00", 3)]


def test_a_moved_outage_does_not_come_back_with_the_older_file(workspace, load):
    older = [LOG, outage(1, "2021-01-05", hours=4)]
    load("outages", *older, name="1.csv")
    load("outages", LOG, outage(1, "2021-01-05T01:00"), name="2.csv")
    load("outages", *older, outage(2, "2021-03-01"), name="1.csv")

    assert rows(workspace, SPANS) == [("2021-01-05 01:00:00", 2), ("2021-03-01 00:00:00", 2)]


def test_only_planned_work_may_lie_after_today(workspace, load):
    later = (datetime.now(UTC) + timedelta(days=2)).date().isoformat()
    report = load(
        "outages",
        LOG,
        "1,T1,2009-07-14T08:00Z,2090-07-14T09:00Z,forced,",
        outage(2, "2123-01-01"),
        outage(3, later),
        outage(4, later, kind="planned"),
        outage(5, "2015-01-01"),
    )

    assert counts(report) == (5, 2, 0, 3)
    assert [(p.column_name, "after today" in p.reason) for p in report.problems] == [
        ("end_time", True),
        ("start_time", True),
        ("start_time", True),
    ]


def test_a_refused_undo_names_all_that_must_go_with_it(workspace, load):
    (inventory,) = column(workspace, "SELECT load_id FROM loads WHERE kind = 'assets'")
    log = [LOG, outage(1, "2021-01-05")]
    later = [
        load("outages", *lines).files[0].load_id for lines in (log, [*log, outage(2, "2021-02-05")])
    ]
    with pytest.raises(InputError, match="gridward undo") as refusal:
        workspace.undo(inventory)

    advised = str(refusal.value).partition("gridward undo ")[2].partition(")")[0].split()
    assert sorted(map(int, advised)) == [inventory, *later]
    workspace.undo(*map(int, advised))
    assert rows(workspace, "FROM outage_records") == rows(workspace, "FROM assets") == []
