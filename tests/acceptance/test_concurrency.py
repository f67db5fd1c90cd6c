"""Refreshes, editors, readers and an analyst's client, all at once. The data are synthetic."""

import subprocess
import sys
import time
import traceback
from contextlib import ExitStack

import duckdb
import pytest

from gridward.app import Workspace
from tests.app.services.maintenance.processes import child, needs_fork, received
from tests.app.services.maintenance.workspaces import configure, published_rows, weather_text, write
from tests.marks import first_quick
from tests.stored import rows

pytestmark = [needs_fork, pytest.mark.detaching]

ROUNDS = 3
HOURS = 500
READINGS = "SELECT count(*) FROM weather"


def working(pipe, job, *arguments):
    """Starts on a word from the parent, and answers with the job's result or its traceback."""
    pipe.send("ready")
    pipe.recv()
    try:
        pipe.send(job(pipe, *arguments))
    except Exception:
        pipe.send(traceback.format_exc())


def refresher(_, folder, name):
    workspace = Workspace(folder)
    for number in range(ROUNDS):
        path = write(workspace, f"in/.{name}", weather_text(f"{name}{number}", hours=HOURS))
        path.rename(path.with_name(f"{name}{number}.csv"))
        report = workspace.refresh()
        assert not report.failed, report.warnings


def editor(_, folder, column):
    """The two editors add their own assets, and change their own column of the same one."""
    workspace = Workspace(folder)
    for number in range(1, ROUNDS + 1):
        workspace.add("assets", asset_id=f"{column}-{number}", asset_class="line")
        workspace.edit("assets", asset_id="shared", **{column: number})


def reader(pipe, folder, number):
    workspace, counts = Workspace(folder), [0]
    ways = [
        lambda: workspace.sql(READINGS).iloc[0, 0],
        lambda: sum(h.rows for h in workspace.status().holdings if h.kind == "weather"),
        lambda: rows(workspace, READINGS)[0][0],
    ]
    while len(counts) == 1 or not pipe.poll(0.5):
        counts.append(ways[number % len(ways)]())
        assert counts[-1] % HOURS == 0, "part of a file was visible"
        assert counts[-1] >= counts[-2]


def analyst(pipe, folder, name):
    """Holds the published copy read-write, and keeps writing to it."""
    path = folder / name
    path.chmod(0o644)
    with duckdb.connect(path) as connection:
        connection.execute("CREATE TABLE notes (taken_at DOUBLE)")
        pipe.send("connected")
        while not pipe.poll(0.1):
            assert connection.execute(READINGS).fetchall() == [(0,)]
            connection.execute(f"INSERT INTO notes VALUES ({time.time()})")


@pytest.mark.thorough
def test_everyone_at_once(tmp_path):
    workspace = Workspace.create(tmp_path)
    configure(workspace, ("weather", "in"))
    workspace.add("assets", asset_id="shared", asset_class="line")
    with ExitStack() as stack:

        def start(job, *argument_each):
            started = [child(working, job, tmp_path, argument) for argument in argument_each]
            return [stack.enter_context(one)[1] for one in started]

        (client,) = start(analyst, "analytics.duckdb")
        readers = start(reader, *range(10))
        writers = start(refresher, "a", "b") + start(editor, "voltage_kv", "length_km")
        for pipe in (client, *readers, *writers):
            assert received(pipe) == "ready"
        client.send("go")
        assert received(client) == "connected"
        for pipe in (*readers, *writers):
            pipe.send("go")
        errors = [received(pipe) for pipe in writers]
        assert published_rows(workspace, READINGS) == [(2 * ROUNDS * HOURS,)]
        for pipe in (*readers, client):
            pipe.send("stop")
        errors += [received(pipe) for pipe in (*readers, client)]
    assert not any(errors), "\n".join(filter(None, errors))

    shared = "SELECT voltage_kv, length_km FROM assets WHERE asset_id = 'shared'"
    assert published_rows(workspace, shared) == [(ROUNDS, ROUNDS)]
    assert len(published_rows(workspace, "FROM assets")) == 1 + 2 * ROUNDS
    assert len(published_rows(workspace, "FROM audit_trail")) == 1 + 4 * ROUNDS
    assert published_rows(workspace, READINGS) == [(2 * ROUNDS * HOURS,)]
    assert not workspace.check().failed


POOL_SCRIPT = """
import multiprocessing, sys, threading, time
from gridward.app import Workspace
from gridward.app.core import folder
from gridward.schema import publisher

folder.QUICKLY_COPIED_BYTES = 0
publisher.QUIET_SECONDS = publisher.LONGEST_DELAY_SECONDS = 600

def work(name, workspace=None):
    workspace = workspace or inherited
    workspace.add("assets", asset_id=name, asset_class="line")
    assert workspace.hazard_fit("S").verdict
    return name in workspace.sql("SELECT asset_id FROM assets").asset_id.tolist()

def read():
    with inherited._store.reading():
        turn.wait()
        time.sleep(0.3)

if __name__ == "__main__":
    path, method = sys.argv[1:]
    inherited, turn = Workspace(path), threading.Barrier(2)
    inherited.add("stations", station_id="S", gumbel_loc_ms=20, gumbel_scale_ms=2)
    assert work("parent")
    threading.Thread(target=read).start()
    turn.wait()
    with multiprocessing.get_context(method).Pool(2) as pool:  # while another thread reads
        second = None if method == "fork" else inherited
        assert pool.starmap(work, [("first", inherited), ("second", second)]) == [True, True]
    assert inherited.status().is_published, "the pool ended its workers before they published"
"""


@pytest.mark.parametrize("method", first_quick("fork", "spawn"))
@pytest.mark.thorough
def test_a_workspace_in_use_goes_to_a_process_pool(workspace, tmp_path, method):
    script = tmp_path / "script.py"
    script.write_text(POOL_SCRIPT)
    subprocess.run([sys.executable, script, workspace.path, method], check=True, timeout=300)
    names = published_rows(workspace, "SELECT asset_id FROM assets ORDER BY 1")
    assert names == [("first",), ("parent",), ("second",)]
