"""The copies of the store that let people query it without holding it."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import duckdb

from gridward.schema import migrations
from gridward.schema.atomic import remove_database, replace_text, write_ahead_log
from gridward.schema.sql import Connection
from gridward.schema.store import Store


def analytics_path(store: Store) -> Path:
    return store.folder / "analytics.duckdb"


def is_published(store: Store) -> bool:
    """Whether `analytics.duckdb` is up to date, and no client has written to it.

    That file is never opened: a client may hold it.
    """
    path = analytics_path(store)
    try:
        noted = (store.private_folder / "published").read_text()
        return noted == _stamp(store, path) and not write_ahead_log(path).exists()
    except FileNotFoundError:
        return False


def publish(store: Store) -> None:
    """Replace `analytics.duckdb` if it is behind. Clients that have it open keep the old one."""
    with store.locked():
        if not is_published(store):
            store.copy_to(analytics_path(store), read_only=True)
            _note_published(store)


@contextmanager
def writing_quietly(store: Store) -> Iterator[Connection]:
    """A transaction for bookkeeping that is not worth a new `analytics.duckdb`."""
    with store.locked():
        with store.writing() as connection:
            was_published = is_published(store)
            yield connection
        if was_published:
            _note_published(store)


@contextmanager
def querying(store: Store, settings: str = "") -> Iterator[Connection]:
    """A read-only connection to an up-to-date private copy, with no access to other files."""
    with ExitStack() as stack:
        try:  # while nothing changes, queries need no lock at all
            connection = stack.enter_context(store.open(_query_path(store), read_only=True))
        except (OSError, duckdb.Error):
            with store.locked(to_read=True):
                connection = stack.enter_context(store.open(_query_copy(store), read_only=True))
        connection.execute(f"{settings}; SET enable_external_access = false")
        connection.execute("SET lock_configuration = true")
        yield connection


def _stamp(store: Store, path: Path) -> str:
    """Changes with each write to the store, and when anyone else alters or replaces the file."""
    status = path.stat()
    return f"{store.revision()}-{status.st_size}-{status.st_mtime_ns}"


def _note_published(store: Store) -> None:
    replace_text(store.private_folder / "published", _stamp(store, analytics_path(store)))


def _query_path(store: Store) -> Path:
    name = f"query-{migrations.FORMAT_VERSION}-{_stamp(store, store.path)}.duckdb"
    return store.private_folder / name


def _query_copy(store: Store) -> Path:
    with suppress(OSError, duckdb.Error), store.open(_query_path(store), read_only=True):
        return _query_path(store)  # another reader made it meanwhile
    with store.reading():
        pass  # brings an older format up to date first
    for old in store.private_folder.glob("query-*.duckdb"):
        with suppress(OSError):  # Windows keeps a file that a query still uses
            remove_database(old)
    fresh = store.private_folder / "query-fresh.duckdb"
    store.copy_to(fresh, read_only=True)  # which may alter the store's stamp
    return fresh.replace(_query_path(store))
