"""`status --check`, and views as Parquet files."""

from datetime import UTC, datetime

import pyarrow.parquet
import pytest

from gridward.app.services.maintenance import parquet
from gridward.app.services.maintenance.lateness import lateness, note_next_run
from gridward.app.services.maintenance.refresh import due_times
from tests.app.services.maintenance.workspaces import configure, tamper, weather_text, write
from tests.stored import column, run

NIGHTLY = {"schedule": "30 2 * * *", "timezone": "Europe/Athens"}


def test_the_check_fails_when_the_scheduler_has_stopped(workspace, capsys, monkeypatch):
    configure(workspace, backups_kept=0, **NIGHTLY)
    workspace.refresh()
    assert run(capsys, workspace, "status", "--check", "--format", "json").json["failed"] is False

    tamper(workspace, "UPDATE refreshes SET started_at = '2020-07-01', finished_at = '2020-07-01'")
    checked = run(capsys, workspace, "status", "--check")
    assert (checked.status, run(capsys, workspace, "status").status) == (1, 0)
    assert "due on 2020-07-01 at 23:30 UTC" in checked.err

    def late(now, **settings):
        with workspace._store.reading() as connection:
            return lateness(workspace._store, connection, settings, datetime.fromisoformat(now))

    assert not late("2020-07-01T23:45", **NIGHTLY)
    assert late("2020-07-01T23:46", **NIGHTLY)
    assert not late("2020-07-01T23:46", **NIGHTLY, overdue_minutes=16)
    assert not late("2030-01-01")
    note_next_run(workspace._store, datetime(2020, 7, 1, 1, tzinfo=UTC))
    assert (bool(late("2020-07-01T01:15")), bool(late("2020-07-01T01:16"))) == (False, True)

    tamper(workspace, "UPDATE refreshes SET status = 'running', finished_at = NULL")
    monkeypatch.setattr(workspace._store, "is_refreshing", lambda: True)
    assert not late("2020-07-01T06:00")
    assert "still running" in late("2020-07-01T06:01")


@pytest.mark.thorough
def test_the_check_fails_after_a_failed_refresh_and_says_what_it_cannot_tell(workspace):
    write(workspace, "in/a.csv", "nonsense\n")
    workspace.refresh()
    checked = workspace.status(check=True)
    assert (checked.failed, checked.verdict.endswith("UTC failed.")) == (True, True)

    write(workspace, "in/a.csv", weather_text())
    workspace.refresh()
    checked = workspace.status(check=True)
    assert (checked.failed, "has no schedule" in checked.warnings[0]) == (False, True)
    times = due_times(workspace, "0 0 1 1 *", lambda: False)
    next(times), next(times)
    assert workspace.status(check=True).warnings == []


def publish(workspace, *lines):
    configure(workspace, ("weather", "in", "[parquet]", *lines), backups_kept=0)


def speeds(file):
    return pyarrow.parquet.read_table(file)["wind_speed_ms"].to_pylist()


def test_views_are_published_when_they_may_have_changed_and_replaced_whole(workspace):
    publish(workspace, 'views = ["wether", "weather"]')
    write(workspace, "in/a.csv", weather_text(speed=5))
    file = workspace.path / "parquet/weather.parquet"
    report = workspace.refresh()
    assert (report.failed, 'Did you mean "weather"' in report.warnings[0]) == (True, True)
    assert column(workspace, "SELECT status FROM refreshes") == ["failed"]

    with file.open("rb") as held:  # so that its inode cannot be used again
        first = file.stat().st_ino
        workspace.refresh()
        assert file.stat().st_ino == first
        write(workspace, "in/a.csv", weather_text(speed=7))
        workspace.refresh()
        assert (speeds(held), speeds(file)) == ([5] * 3, [7] * 3)


@pytest.mark.thorough
def test_a_failure_leaves_the_old_file_and_a_missing_one_is_written_again(workspace, monkeypatch):
    publish(workspace, 'views = ["weather"]', 'folder = "for BI\'s"')
    write(workspace, "in/a.csv", weather_text(speed=5))
    workspace.refresh()
    file = workspace.path / "for BI's/weather.parquet"
    write(workspace, "in/a.csv", weather_text(speed=7))
    with monkeypatch.context() as patch:
        failing = "(SELECT if(range < 500000, range, error('midway')) FROM range(600000))"
        patch.setattr(parquet, "identifier", lambda view: failing)
        assert "midway" in workspace.refresh().warnings[0]
    assert (list(file.parent.iterdir()), speeds(file)) == ([file], [5] * 3)
    assert (workspace.refresh().failed, speeds(file)) == (False, [7] * 3)

    file.rename(source := workspace.path / "in/weather.parquet")
    content = source.read_bytes()
    workspace.refresh()
    assert speeds(file) == [7] * 3
    publish(workspace, 'views = ["weather"]', 'folder = "in"')
    assert "a folder of its own" in " ".join(workspace.refresh().warnings)
    assert source.read_bytes() == content
