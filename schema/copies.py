"""The copies of the store that let people query it without holding it."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from pathlib import Path

import duckdb

from gridward.schema import migrations
from gridward.schema.atomic import remove_database, replace_text, write_ahead_log
from gridward.schema.errors import StoreError
from gridward.schema.sql import Connection
from gridward.schema.store import Copier, Store


def analytics_path(store: Store) -> Path:
    return store.folder / "analytics.duckdb"


def is_published(store: Store) -> bool:
    """Whether `analytics.duckdb` is up to date, and no client has written to it.

    That file is never opened: a client may hold it.
    """
    path = analytics_path(store)
    try:
        noted = (store.private_folder / "published").read_text()
        return noted == _stamp(store.revision(), path) and not write_ahead_log(path).exists()
    except FileNotFoundError:
        return False


def publish(store: Store) -> None:
    """Replace `analytics.duckdb` if it is behind. Clients that have it open keep the old one."""
    with store.copying() as copy_to:
        if not is_published(store):
            revision = store.revision()  # the store may move on while its copy is verified
            copy_to(analytics_path(store), read_only=True)
            _note_published(store, revision)


def promising(store: Store) -> AbstractContextManager[None]:
    """Let everyone know that a copy is on its way."""
    return store.locks.among("promising")


def is_promised(store: Store) -> bool:
    return store.locks.is_taken("promising-*")


def not_renewed(cause: Exception) -> StoreError:
    return StoreError(f"The change was stored, but analytics.duckdb could not be renewed. {cause}")


@contextmanager
def writing_quietly(store: Store) -> Iterator[Connection]:
    """A transaction for bookkeeping that is not worth a new `analytics.duckdb`."""
    with store.locked():
        with store.writing() as connection:
            was_published = is_published(store)
            yield connection
        if was_published:
            with store.copying():  # whoever holds that turn may write the note
                _note_published(store, store.revision())


@contextmanager
def querying(store: Store, settings: str = "") -> Iterator[Connection]:
    """A read-only connection to an up-to-date private copy, with no access to other files."""
    with ExitStack() as stack:
        # While nothing changes, queries need no lock at all.
        if (connection := _opened(stack, store, _query_path(store))) is None:
            with store.reading():
                pass  # brings older definitions up to date first
            with store.copying() as copy_to:
                path = _query_path(store)  # another reader may have made it meanwhile
                if (connection := _opened(stack, store, path)) is None:
                    _renew_query_copy(store, copy_to, path)
                    connection = stack.enter_context(store.open(path, read_only=True))
        connection.execute(f"{settings}; SET enable_external_access = false")
        connection.execute("SET lock_configuration = true")
        yield connection


def _stamp(revision: str, path: Path) -> str:
    """Changes with each write to the store, and when anyone else alters or replaces the file."""
    status = path.stat()
    return f"{revision}-{status.st_size}-{status.st_mtime_ns}"


def _note_published(store: Store, revision: str) -> None:
    replace_text(store.private_folder / "published", _stamp(revision, analytics_path(store)))


def _query_path(store: Store) -> Path:
    definitions = f"{migrations.FORMAT_VERSION}-{migrations.result_views_checksum()}"
    name = f"query-{definitions}-{_stamp(store.revision(), store.path)}.duckdb"
    return store.private_folder / name


def _opened(stack: ExitStack, store: Store, path: Path) -> Connection | None:
    with suppress(OSError, duckdb.Error):
        if path.exists():
            return stack.enter_context(store.open(path, read_only=True))
    return None


def _renew_query_copy(store: Store, copy_to: Copier, path: Path) -> None:
    fresh = store.private_folder / "query-fresh.duckdb"  # one name, so a kill leaves no new file
    copy_to(fresh, read_only=True)
    for old in set(store.private_folder.glob("query-*.duckdb")) - {fresh}:
        with suppress(OSError):  # Windows keeps a file that a query still uses
            remove_database(old)
    fresh.replace(path)
