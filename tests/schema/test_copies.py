import os
import shutil

import duckdb
import pytest

from gridward.schema import copies, locks
from gridward.schema import store as store_module
from gridward.schema.atomic import write_ahead_log
from gridward.schema.checksums import checksums_hold
from gridward.schema.errors import StoreError
from gridward.schema.sql import fetch_column
from gridward.schema.store import Store
from tests.schema.test_store import insert, numbered_store, numbers
from tests.stored import damage

pytestmark = pytest.mark.detaching


@pytest.fixture
def store(tmp_path):
    store = numbered_store(tmp_path)
    copies.publish(store)
    return store


def queried(store):
    with copies.querying(store) as connection:
        return fetch_column(connection, "FROM numbers ORDER BY 1")


def test_a_copy_is_published_read_only_and_only_when_behind(store):
    path = copies.analytics_path(store)
    first = path.stat()
    copies.publish(store)
    assert (path.stat().st_ino, first.st_mode & 0o222) == (first.st_ino, 0)
    insert(store, 2)
    assert not copies.is_published(store)
    copies.publish(store)
    assert numbers(store, path) == [1, 2]


def test_a_quiet_write_reaches_queries_and_never_hides_a_real_one(store):
    def write_quietly(number):
        with copies.writing_quietly(store) as connection:
            connection.execute(f"INSERT INTO numbers VALUES ({number})")

    assert queried(store) == [1]
    write_quietly(2)
    assert (copies.is_published(store), queried(store)) == (True, [1, 2])
    insert(store, 3)
    write_quietly(4)
    assert not copies.is_published(store)


@pytest.mark.skipif(os.name == "nt", reason="Windows may not replace a file that is open")
@pytest.mark.parametrize("closes", [True, False])
def test_what_a_client_writes_to_the_copy_is_replaced(store, closes):
    path = copies.analytics_path(store)
    path.chmod(0o644)
    with duckdb.connect(path) as client:
        client.execute("DELETE FROM numbers")
        if closes:
            client.close()
        assert not copies.is_published(store)
        copies.publish(store)
        assert not write_ahead_log(path).exists()
    assert numbers(store, path) == [1]


def test_a_query_neither_holds_the_store_nor_waits_for_it(store, monkeypatch):
    monkeypatch.setattr(locks, "TIMEOUT_SECONDS", 0.05)
    other = Store(store.folder)
    with copies.querying(store) as connection:
        assert queried(other) == [1]
        insert(other, 2)
        assert queried(other) == [1, 2]
        assert fetch_column(connection, "FROM numbers") == [1]
    with other.locked():
        assert queried(store) == [1, 2]


def test_queries_notice_a_store_that_was_swapped_by_hand(store, tmp_path):
    shutil.copy(store.path, tmp_path / "earlier")
    insert(store, 2)
    assert queried(store) == [1, 2]
    shutil.copy(tmp_path / "earlier", store.path)
    assert queried(store) == [1]


def test_a_private_copy_that_does_not_open_is_made_again(store):
    queried(store)
    (copy,) = store.private_folder.glob("query-*")
    copy.chmod(0o644)
    copy.write_text("damaged")
    assert queried(store) == [1]


def test_a_writer_does_not_wait_while_a_copy_is_verified(store, monkeypatch):
    def verify_meanwhile(path):
        insert(Store(store.folder), 3)
        return checksums_hold(path)

    insert(store, 2)
    monkeypatch.setattr(locks, "TIMEOUT_SECONDS", 0.05)
    monkeypatch.setattr(store_module, "checksums_hold", verify_meanwhile)
    copies.publish(store)
    assert numbers(store, copies.analytics_path(store)) == [1, 2]
    assert not copies.is_published(store)


def test_a_damaged_store_replaces_neither_copy(store):
    with store.writing() as connection:
        connection.execute("CREATE TABLE noise AS SELECT hash(range) FROM range(130000)")
    copies.publish(store)
    queried(store)
    good = {path: path.read_bytes() for path in store.folder.rglob("[aq]*.duckdb")}
    damage(store, "noise")
    insert(store, 2)
    for copy in (copies.publish, queried):
        with pytest.raises(StoreError, match=r"store.duckdb is damaged.*gridward restore"):
            copy(store)
    assert {path: path.read_bytes() for path in store.folder.rglob("[aq]*.duckdb")} == good
    assert len(good) == 2
    assert not list(store.folder.rglob("*.partial*"))


def test_checksums_miss_no_changed_byte_and_no_lost_end(store, tmp_path):
    whole, copy = store.path.read_bytes(), tmp_path / "copy"
    assert checksums_hold(store.path)
    for place in (0, 20, 4096, 9000, 12_288, 100_000, len(whole) - 1):
        copy.write_bytes(whole[:place] + bytes([whole[place] ^ 1]) + whole[place + 1 :])
        assert not checksums_hold(copy), place
    for size in (0, 12_288, len(whole) - 262_144, len(whole) - 1):
        copy.write_bytes(whole[:size])
        assert not checksums_hold(copy), size


def test_a_copy_that_duckdb_can_read_is_good_whatever_its_unused_blocks_hold(store, monkeypatch):
    monkeypatch.setattr(store_module, "checksums_hold", lambda _: False)
    insert(store, 2)
    copies.publish(store)
    assert numbers(store, copies.analytics_path(store)) == [1, 2]
