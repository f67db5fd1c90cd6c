"""A store that is held stays attached, and each change is still a transaction of its own."""

from concurrent.futures import ThreadPoolExecutor

import duckdb
import pytest

from gridward.schema import locks
from gridward.schema.errors import StoreError
from gridward.schema.sql import fetch_column, insert_row
from gridward.schema.store import Store

pytestmark = pytest.mark.detaching


def note(store, name, *, then="SELECT 1", **options):
    with store.writing(**options) as connection:
        connection.execute("CREATE TEMP TABLE scratch (n INTEGER)")
        insert_row(connection, "basis", name=name, value="1")
        connection.execute(then)


def notes(store):
    with store.reading() as connection:
        return fetch_column(connection, "SELECT name FROM basis ORDER BY name")


def test_whole_changes_last_and_others_leave_nothing(workspace):
    store = workspace._store
    with pytest.raises(KeyboardInterrupt), store.held():  # noqa: PT012
        note(store, "first")
        note(store, "dry", dry_run=True)
        with pytest.raises(duckdb.CatalogException):
            note(store, "failed", then="FROM nothing")
        with pytest.raises(StoreError, match="read-only"), store.reading() as connection:
            insert_row(connection, "basis", name="read", value="1")
        note(store, "second")
        raise KeyboardInterrupt

    assert notes(store) == notes(Store(store.folder)) == ["first", "second"]


def test_the_holder_s_threads_pass_and_others_wait(workspace, monkeypatch):
    monkeypatch.setattr(locks, "TIMEOUT_SECONDS", 0.05)
    store = workspace._store
    with store.held(), ThreadPoolExecutor(1) as pool:
        note(store, "first")

        assert pool.submit(notes, store).result() == ["first"]
        with pytest.raises(StoreError, match="has held"):
            pool.submit(notes, Store(store.folder)).result()
