import json
import os
import signal
import subprocess
import sys
from datetime import datetime

import pytest
from typer.testing import CliRunner

from gridward.app import InputError
from gridward.app.cli import program
from gridward.etl.refresh.schedule import next_due
from tests.app.services.maintenance.workspaces import configure, weather_text, write
from tests.stored import rows

pytestmark = pytest.mark.detaching


def run(workspace, *words):
    result = CliRunner().invoke(
        program, ["-w", str(workspace.path), *words], catch_exceptions=False
    )
    return result.exit_code, result.stdout


def test_exit_status_follows_failure(workspace):
    write(workspace, "in/a.csv", weather_text())
    bad = write(workspace, "in/b.csv", "nonsense")
    status, printed = run(workspace, "refresh", "--format", "json")
    assert (status, json.loads(printed)["files_loaded"]) == (1, 1)
    assert "failed" in run(workspace, "status")[1]
    bad.unlink()
    for command in ("refresh", "check", "backup", "restore"):
        assert run(workspace, command)[0] == 0
    workspace._store.path.write_text("damaged")
    assert run(workspace, "check")[0] == 1


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--every", "daily"], "not a schedule"),
        (["--every", "0 0 31 2 *"], "not a schedule"),
        (["--scheduled"], "has no schedule"),
    ],
)
def test_a_bad_schedule_is_refused_before_any_run(workspace, words, message):
    with pytest.raises(InputError, match=message):
        run(workspace, "refresh", *words)
    assert rows(workspace, "FROM refreshes") == []


@pytest.mark.parametrize(
    ("schedule", "after", "due"),
    [
        ("30 2 * * *", "2026-10-25T02:10+02:00", "2026-10-25T02:30+02:00"),
        ("30 2 * * *", "2026-10-25T02:10+01:00", "2026-10-26T02:30+01:00"),
        ("15,45 2,3 * * *", "2026-10-25T02:10+01:00", "2026-10-25T03:15+01:00"),
        ("*/20 * * * *", "2026-10-25T02:50+02:00", "2026-10-25T02:00+01:00"),
        ("*/20 * * * *", "2026-10-25T02:10+01:00", "2026-10-25T02:20+01:00"),
        ("30 2 * * *", "2026-03-29T01:59+01:00", "2026-03-29T03:00+02:00"),
        ("15,45 2 * * *", "2026-03-29T03:00+02:00", "2026-03-30T02:15+02:00"),
        ("*/20 * * * *", "2026-03-29T01:50+01:00", "2026-03-29T03:00+02:00"),
    ],
)
def test_the_next_time_lies_ahead_in_a_repeated_or_skipped_hour(schedule, after, due):
    found = next_due(schedule, after=datetime.fromisoformat(after), timezone="Europe/Berlin")
    assert found.isoformat(timespec="minutes") == due


def test_a_nightly_run_comes_once_when_the_clocks_change():
    def due(after):
        moment = datetime.fromisoformat(after)
        return next_due("30 3 * * *", after=moment, timezone="Europe/Athens").isoformat()

    assert due("2026-03-28T12:00Z") == "2026-03-29T04:00:00+03:00"  # 03:30 does not exist
    assert due("2026-10-25T00:31Z") == "2026-10-26T03:30:00+02:00"  # 03:30 comes again
    with pytest.raises(InputError, match="not a time zone"):
        next_due("* * * * *", after=datetime.now(), timezone="Athens")


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
@pytest.mark.parametrize(
    ("stop", "words"),
    [(signal.SIGTERM, ["--every", "* * * * * *"]), (signal.SIGINT, ["--scheduled"])],
)
@pytest.mark.thorough
def test_a_schedule_outlives_failures_and_stops_cleanly(workspace, stop, words):
    configure(workspace, ("weather", "in"), schedule="* * * * * *")
    store = workspace._store.path
    aside = store.rename(store.with_name("aside"))
    command = [sys.executable, "-c", "from gridward.app.cli import main; main()"]
    command += ["-w", workspace.path, "refresh", *words]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as process:

        def expect(text):
            assert any(text in process.stdout.readline() for _ in range(100))

        try:
            expect("store.duckdb is missing")
            aside.rename(store)
            expect("Failures: 1.")
            write(workspace, "new/a.csv", weather_text()).parent.rename(workspace.path / "in")
            expect("Files loaded: 1.")
            process.send_signal(stop)
            assert "Traceback" not in process.communicate(timeout=60)[0]
        finally:
            process.kill()
    assert process.returncode == 0
    assert rows(workspace, "FROM refreshes WHERE finished_at IS NULL") == []
