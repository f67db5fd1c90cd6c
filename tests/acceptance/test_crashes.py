"""A refresh that is killed, or meets a full disk, loses nothing. The data are synthetic."""

import random
import shutil
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from gridward.app import StoreError, Workspace
from gridward.schema.copies import is_published
from tests.app.upkeep.processes import child, needs_fork, received
from tests.app.upkeep.workspaces import configure, copied, published_rows, weather_text, write
from tests.stored import rows

pytestmark = needs_fork

STATION = "station_id,gumbel_loc_ms,gumbel_scale_ms\nLAW,{},2\n"
CONTENT = """SELECT
    (SELECT max(gumbel_loc_ms) FROM stations),
    (SELECT [count(*), sum(wind_speed_ms)] FROM weather WHERE station_id = 'CORRECTED'),
    (SELECT count(*) FROM weather WHERE station_id = 'NEW'),
    (SELECT loc_ms FROM hazard_fit_results)"""
BEFORE = (20, [100, 500], 0, 20)
AFTER = (25, [200, 1400], 5000, 25)
FILE_LOADS = "SELECT count(*) FROM loads WHERE origin = 'file'"


@pytest.fixture(scope="module")
def waiting(tmp_path_factory):
    """A workspace whose next refresh has two corrections, a new file and a study to do."""
    inbox = tmp_path_factory.mktemp("inbox")
    workspace = Workspace.create(tmp_path_factory.mktemp("waiting"))
    configure(workspace, ("stations", inbox / "stations.csv"), ("weather", inbox / "weather"))
    write(workspace, inbox / "stations.csv", STATION.format(20))
    write(workspace, inbox / "weather/a.csv", weather_text("CORRECTED", hours=100, speed=5))
    workspace.refresh()
    workspace.hazard_fit("LAW")
    shutil.rmtree(workspace.path / "backups")
    write(workspace, inbox / "stations.csv", STATION.format(25))
    write(workspace, inbox / "weather/a.csv", weather_text("CORRECTED", hours=200, speed=7))
    write(workspace, inbox / "weather/b.csv", weather_text("NEW", hours=5000))
    return workspace


def refreshing(pipe, folder, largest_file_bytes=None):
    import resource

    workspace = Workspace(folder)
    if largest_file_bytes is not None:
        resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file_bytes,) * 2)
    pipe.send("starting")
    try:
        pipe.send("failed" if workspace.refresh().failed else "succeeded")
    except StoreError:
        pipe.send("failed")


def recovered(workspace):
    """Verifies what was left and that the next refresh completes it. Returns how far it had got."""
    (content,) = rows(workspace, CONTENT)
    assert all(found in whole for found, *whole in zip(content, BEFORE, AFTER, strict=True))
    assert published_rows(workspace, CONTENT) in ([BEFORE], [AFTER])
    report = workspace.refresh()
    assert not report.failed, report.warnings
    assert published_rows(workspace, f"{CONTENT}, ({FILE_LOADS})") == [(*AFTER, 5)]
    assert is_published(workspace._store)
    left = sorted(path.suffix for path in (workspace.path / "backups").iterdir())
    assert left[:1] == [".duckdb"]
    assert not list(workspace.path.rglob("*.partial*"))
    shutil.rmtree(workspace.path)
    return sum(found == whole for found, whole in zip(content, AFTER, strict=True))


@pytest.mark.parametrize("kills", [8, pytest.param(50, marks=pytest.mark.thorough)])
def test_a_refresh_killed_at_random_moments(waiting, tmp_path, kills):
    def seconds_to_end(workspace, *, kill_after_seconds):
        """None if it was killed first."""
        with child(refreshing, workspace.path) as (process, pipe):
            received(pipe)
            start = time.perf_counter()
            has_ended = pipe.poll(kill_after_seconds)
            process.kill()
            return time.perf_counter() - start if has_ended else None

    def killed_at(share):
        seconds = whole_run_seconds
        while seconds is not None:  # again and sooner, if the machine has become quicker
            workspace = copied(waiting, tmp_path / f"{share}-{seconds}")
            seconds = seconds_to_end(workspace, kill_after_seconds=share * seconds)
        return recovered(workspace)

    def whole_run(name):
        return seconds_to_end(copied(waiting, tmp_path / name), kill_after_seconds=300)

    moments = random.Random(4)
    with ThreadPoolExecutor(2) as pool:
        whole_run_seconds = max(pool.map(whole_run, "ab"))
        progress = list(pool.map(killed_at, [(n + moments.random()) / kills for n in range(kills)]))
    stages_met = 3 if kills >= 50 else 2
    assert len(set(progress)) >= stages_met, "the moments were not spread over the run"


def test_a_refresh_that_cannot_write(waiting, tmp_path):
    """The limit on a file's size stands in for a full disk: in each, a write fails part-way."""

    def limited_to(size_bytes):
        workspace = copied(waiting, tmp_path / str(size_bytes))
        with child(refreshing, workspace.path, size_bytes) as (_, pipe):
            received(pipe)
            ending = received(pipe)
        return ending, recovered(workspace)

    store_bytes = waiting._store.path.stat().st_size
    too_small = [0, 40, 1000, 5000, 30_000, 1_000_000, store_bytes // 2]
    with ThreadPoolExecutor(2) as pool:
        *endings, _, ample = pool.map(limited_to, [*too_small, store_bytes, 3 * store_bytes])
    assert {ending for ending, _ in endings} == {"failed"}
    assert any(0 < got_to < len(AFTER) for _, got_to in endings)
    assert ample == ("succeeded", len(AFTER))
