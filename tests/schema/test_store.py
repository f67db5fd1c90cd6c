import os
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from gridward.schema import locks, migrations
from gridward.schema.atomic import replacing, write_ahead_log
from gridward.schema.errors import StoreError
from gridward.schema.sql import fetch_column
from gridward.schema.store import Store

pytestmark = pytest.mark.detaching


def numbered_store(folder):
    """A store with nothing but its version and one table, `numbers`."""
    store = Store(folder)
    with store.locked(), store.open(store.path, read_only=False) as connection:
        connection.execute(f"""
            CREATE TABLE store_format AS
            SELECT {migrations.FORMAT_VERSION} AS format_version,
                '{migrations.result_views_checksum()}' AS result_views_checksum;
            CREATE TABLE numbers AS SELECT 1 AS number""")
    return store


@pytest.fixture
def store(tmp_path):
    return numbered_store(tmp_path)


def numbers(store, path=None):
    with store.open(path, read_only=True) if path else store.reading() as connection:
        return fetch_column(connection, "FROM numbers ORDER BY 1")


def insert(store, number, *, then=lambda: None, **options):
    with store.writing(**options) as connection:
        connection.execute(f"INSERT INTO numbers VALUES ({number})")
        then()


def test_only_a_finished_transaction_is_stored_and_changes_the_revision(store):
    revision = store.revision()
    insert(store, 2, dry_run=True)
    with pytest.raises(ZeroDivisionError):
        insert(store, 3, then=lambda: 1 / 0)
    assert (numbers(store), store.revision()) == ([1], revision)
    insert(store, 4)
    assert numbers(store) == [1, 4]
    assert store.revision() != revision


def test_a_copy_holds_what_a_killed_writer_left_in_the_log(store, tmp_path):
    program = """import duckdb, os, sys
connection = duckdb.connect(sys.argv[1]); connection.execute("INSERT INTO numbers VALUES (2)")
os._exit(0)"""
    subprocess.run([sys.executable, "-c", program, store.path], check=True)
    assert write_ahead_log(store.path).exists()
    assert numbers(store) == [1, 2]
    store.copy_to(tmp_path / "copy.duckdb")
    assert numbers(store, tmp_path / "copy.duckdb") == [1, 2]


def test_a_client_that_holds_the_store_itself_is_named_as_the_cause(store):
    program = "import duckdb, sys; held = duckdb.connect(sys.argv[1]); print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", program, store.path], **pipes) as client:
        client.stdout.readline()
        try:
            with pytest.raises(StoreError, match="point SQL clients at analytics"):
                numbers(store)
        finally:
            client.communicate(b"\n")


@pytest.mark.parametrize("lock", [Store.locked, Store.refreshing])
def test_waiting_ends_with_an_explanation(store, monkeypatch, lock):
    monkeypatch.setattr(locks, "TIMEOUT_SECONDS", 0.05)
    with lock(store), pytest.raises(StoreError, match="Wait for it"), lock(Store(store.folder)):
        pass
    with lock(Store(store.folder)):
        pass


def test_readers_in_threads_are_in_together_and_keep_a_writer_out(store, monkeypatch):
    everyone = threading.Barrier(4, timeout=60)

    def read():
        with store.reading() as connection:
            everyone.wait()
            everyone.wait()
            return fetch_column(connection, "FROM numbers")

    with ThreadPoolExecutor(3) as pool:
        reads = [pool.submit(read) for _ in range(3)]
        everyone.wait()
        monkeypatch.setattr(locks, "TIMEOUT_SECONDS", 0.05)
        with pytest.raises(StoreError, match="Wait for it"):
            insert(store, 2)
        everyone.wait()
    assert [read.result() for read in reads] == [[1]] * 3


def test_a_reader_in_another_process_admits_readers_and_once_killed_a_writer(store, monkeypatch):
    program = """import pathlib, sys; from gridward.schema.store import Store
with Store(pathlib.Path(sys.argv[1])).reading(): print(flush=True); input()"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", program, store.folder], **pipes) as reader:
        try:
            assert reader.stdout.readline()
            with monkeypatch.context() as patch:
                patch.setattr(locks, "TIMEOUT_SECONDS", 0.05)
                assert numbers(store) == [1]
                with pytest.raises(StoreError, match="Wait for it"):
                    insert(store, 2)
        finally:
            reader.kill()
    insert(store, 3)
    assert numbers(store) == [1, 3]


def test_a_waiting_writer_goes_before_later_readers(store):
    def wait_until_taken(lock):
        deadline = time.monotonic() + 60
        while not store.locks.is_taken(lock):
            assert time.monotonic() < deadline
            time.sleep(0.005)

    with ThreadPoolExecutor(2) as pool, store.locked(to_read=True):
        pool.submit(insert, store, 2)
        wait_until_taken("store")
        later = pool.submit(numbers, store)
        wait_until_taken("next")
        assert numbers(store) == [1]  # who is in may read again
    assert later.result() == [1, 2]


def test_readers_that_never_pause_let_a_writer_through(store):
    reading, turns, done = set(), [], threading.Event()

    def read(reader):
        while not done.is_set():
            with store.locked(to_read=True):
                reading.add(reader)
                turns.append("read")
                time.sleep(0.03)
                reading.remove(reader)

    readers = [threading.Thread(target=read, args=[number]) for number in range(10)]
    for reader in readers:
        reader.start()
    overtaken = []
    try:
        for _ in range(10):
            time.sleep(0.05)
            asked_at = len(turns)
            with store.locked():
                overtaken.append(len(turns) - asked_at)
                assert not reading
    finally:
        done.set()
        for reader in readers:
            reader.join()
    assert len(turns) >= 10
    assert sum(overtaken) / len(overtaken) < 4  # a fair draw among all eleven would give 10


def test_a_reader_that_turns_writer_is_a_reader_afterwards(store, monkeypatch):
    monkeypatch.setattr(locks, "TIMEOUT_SECONDS", 0.05)
    other = Store(store.folder)
    with store.locked(to_read=True):
        insert(store, 2)
        assert numbers(other) == [1, 2]
        with pytest.raises(StoreError, match="Wait for it"):
            insert(other, 3)
    insert(other, 4)
    assert numbers(store) == [1, 2, 4]


def test_those_who_ask_at_once_do_not_take_each_other_for_a_refresh(store):
    with store.refreshing():
        assert Store(store.folder).is_refreshing()
    with ThreadPoolExecutor(4) as pool:
        assert not any(pool.map(lambda _: store.is_refreshing(), range(200)))


def test_an_interrupted_replacement_leaves_the_old_file_and_nothing_else(tmp_path):
    target = tmp_path / "file"
    target.write_text("old")
    with pytest.raises(ZeroDivisionError), replacing(target) as partial:
        partial.write_text("ne") / 0
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_leftovers_go_but_a_running_querys_spill_stays(store):
    partial = store.backup_path().with_name(".store-1.duckdb.partial")
    partial.touch()
    old, recent = store.private_folder / "spill-old", store.private_folder / "spill-recent"
    old.mkdir()
    recent.mkdir()
    os.utime(old, (0, 0))
    store.remove_leftovers()
    assert [path.exists() for path in (partial, old, recent)] == [False, False, True]
