"""A refresh, prune or upgrade that is cut short loses nothing. The data are synthetic."""

import os
import random
import shutil
import signal
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from unittest import mock

import pytest

from gridward.app import StoreError, Workspace
from gridward.schema.copies import is_published
from gridward.schema.sql import fetch_column
from tests.app.services.maintenance.processes import child, needs_fork, received
from tests.app.services.maintenance.workspaces import (
    configure,
    copied,
    published_rows,
    result_ids,
    value,
    weather_text,
    with_bulky_results,
    write,
)
from tests.marks import first_quick
from tests.schema.test_migrations import frozen_store
from tests.stored import rows

pytestmark = [needs_fork, pytest.mark.detaching]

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
def waiting(tmp_path_factory, new_workspace):
    """A workspace whose next refresh has two corrections, a new file and a study to do."""
    inbox = tmp_path_factory.mktemp("inbox")
    workspace = new_workspace()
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


def after_kills(work, original, folder, *, kills, recover):
    """What `recover` says of copies of a workspace, in each of which `work` was killed part-way."""

    def seconds_to_end(workspace, *, kill_after_seconds):
        """None if it was killed first."""
        with child(work, workspace.path) as (process, pipe):
            received(pipe)
            start = time.perf_counter()
            has_ended = pipe.poll(kill_after_seconds)
            process.kill()
            return time.perf_counter() - start if has_ended else None

    def killed_at(share):
        seconds = whole_run_seconds
        while seconds is not None:  # again and sooner, if the machine has become quicker
            workspace = copied(original, folder / f"{share}-{seconds}")
            seconds = seconds_to_end(workspace, kill_after_seconds=share * seconds)
        return recover(workspace)

    def whole_run(name):
        return seconds_to_end(copied(original, folder / name), kill_after_seconds=300)

    moments = random.Random(4)
    with ThreadPoolExecutor(2) as pool:
        whole_run_seconds = max(pool.map(whole_run, "ab"))
        return list(pool.map(killed_at, [(n + moments.random()) / kills for n in range(kills)]))


@pytest.mark.parametrize("kills", first_quick(4, 50))
def test_a_refresh_killed_at_random_moments(waiting, tmp_path, kills):
    progress = after_kills(refreshing, waiting, tmp_path, kills=kills, recover=recovered)
    stages_met = 3 if kills >= 50 else 2
    assert len(set(progress)) >= stages_met, "the moments were not spread over the run"


@pytest.mark.parametrize("tiny_bytes", first_quick([0, 30_000], [40, 1000, 5000, 30_000, 10**6]))
@pytest.mark.thorough
def test_a_refresh_that_cannot_write(waiting, tmp_path, tiny_bytes):
    """The limit on a file's size stands in for a full disk: in each, a write fails part-way."""

    def limited_to(size_bytes):
        workspace = copied(waiting, tmp_path / str(size_bytes))
        with child(refreshing, workspace.path, size_bytes) as (_, pipe):
            received(pipe)
            ending = received(pipe)
        return ending, recovered(workspace)

    store_bytes = waiting._store.path.stat().st_size
    too_small = [*tiny_bytes, store_bytes // 2]
    barely = [store_bytes] * (len(tiny_bytes) > 2)  # may fail or not
    with ThreadPoolExecutor(2) as pool:
        ample, *endings = pool.map(limited_to, [3 * store_bytes, *too_small, *barely])
    endings = endings[: len(too_small)]
    assert {ending for ending, _ in endings} == {"failed"}
    assert any(0 < got_to < len(AFTER) for _, got_to in endings)
    assert ample == ("succeeded", len(AFTER))


@pytest.fixture(scope="module")
def bulky(new_workspace):
    return with_bulky_results(new_workspace())


def pruning(pipe, folder):
    pipe.send("starting")
    pipe.send(Workspace(folder).prune().verdict)


def pruning_until_the_swap(pipe, folder, is_swapped):
    rename = Path.replace

    def dying(source, target):
        is_swap = target.name == "store.duckdb"
        if is_swapped or not is_swap:
            rename(source, target)
        if is_swap:
            os.kill(os.getpid(), signal.SIGKILL)
        return target

    with mock.patch.object(Path, "replace", dying):
        pruning(pipe, folder)


def recovered_from_prune(workspace, *, original):
    """Verifies what was left, and that a refresh tidies up. Returns how far the prune had got."""
    is_recorded = value(workspace, "SELECT count(*) FROM audit_trail WHERE action = 'prune'")
    assert result_ids(workspace) == ([3, 4] if is_recorded else [1, 2, 3, 4])
    for query in ("FROM raw_stations", "FROM hazard_fit_results", "FROM data_dictionary"):
        assert rows(workspace, f"{query} ORDER BY ALL") == rows(original, f"{query} ORDER BY ALL")
    assert published_rows(workspace, "SELECT count(*) FROM results") in ([(2,)], [(4,)])
    is_smaller = workspace._store.path.stat().st_size < original._store.path.stat().st_size - 5e6
    assert not workspace.refresh().failed
    assert not workspace.check().failed
    assert not list(workspace.path.rglob("*.partial*"))
    shutil.rmtree(workspace.path)
    return "compacted" if is_smaller else "removed" if is_recorded else "untouched"


@pytest.mark.parametrize(("is_swapped", "stage"), [(False, "removed"), (True, "compacted")])
@pytest.mark.thorough
def test_a_prune_killed_at_the_swap(bulky, tmp_path, is_swapped, stage):
    workspace = copied(bulky, tmp_path / "workspace")
    with child(pruning_until_the_swap, workspace.path, is_swapped) as (process, _):
        process.join(300)
        assert process.exitcode == -signal.SIGKILL
    assert recovered_from_prune(workspace, original=bulky) == stage


@pytest.mark.thorough
def test_a_prune_killed_at_random_moments(bulky, tmp_path):
    recover = partial(recovered_from_prune, original=bulky)
    stages = after_kills(pruning, bulky, tmp_path, kills=30, recover=recover)
    assert {"untouched", "removed"} <= set(stages), "the moments were not spread over the run"


def upgrading(pipe, folder):
    import gridward.schema.definitions  # noqa: F401  (or most kills would fall within this import)

    pipe.send("starting")
    pipe.send(value(Workspace(folder), "FROM store_format"))


def stored_rows(store, path):
    """As they are in the file, which is not upgraded."""
    with store.open(path, read_only=True) as connection:
        tables = fetch_column(connection, "SELECT table_name FROM duckdb_tables()")
        return {name: Counter(connection.execute(f"FROM {name}").fetchall()) for name in tables}


@pytest.mark.thorough
def test_an_upgrade_killed_at_random_moments(tmp_path):
    (folder := tmp_path / "format-1").mkdir()
    old = frozen_store(folder, 1)
    upgraded = copied(Workspace(folder), tmp_path / "upgraded")
    assert value(upgraded, "FROM store_format") > 1
    before, after = stored_rows(old, old.path), stored_rows(old, upgraded._store.path)

    def recover(workspace):
        store = workspace._store
        assert stored_rows(store, store.path) in (before, after)
        had_backup = any(store.backups_folder.glob("*-format-1.duckdb"))
        assert result_ids(workspace) == result_ids(upgraded)
        assert stored_rows(store, store.path) == after
        backups = list(store.backups_folder.glob("*-format-1.duckdb"))
        assert backups
        assert all(stored_rows(store, backup) == before for backup in backups)
        assert not workspace.refresh().failed
        assert not workspace.check().failed
        assert not list(workspace.path.rglob("*.partial*"))
        shutil.rmtree(workspace.path)
        return had_backup

    had_begun = after_kills(upgrading, Workspace(folder), tmp_path, kills=30, recover=recover)
    assert any(had_begun), "no kill fell within the upgrade"
