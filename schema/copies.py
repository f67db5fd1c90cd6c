"""The copies of the store that let people query it without holding it."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from gridward.schema.atomic import remove_database
from gridward.schema.sql import Connection
from gridward.schema.store import Store


def analytics_path(store: Store) -> Path:
    return store.folder / "analytics.duckdb"


def is_published(store: Store) -> bool:
    """Whether `analytics.duckdb` is up to date. That file is never read: a client may hold it."""
    try:
        published = (store.private_folder / "published").read_text()
    except FileNotFoundError:
        return False
    return published == store.revision() and analytics_path(store).exists()


def publish(store: Store) -> None:
    """Replace `analytics.duckdb` if it is behind. Clients that have it open keep the old one."""
    with store.locked():
        if not is_published(store):
            store.copy_to(analytics_path(store), read_only=True)
            (store.private_folder / "published").write_text(store.revision())


@contextmanager
def querying(store: Store) -> Iterator[Connection]:
    """A read-only connection to an up-to-date private copy, with no access to other files."""
    with ExitStack() as stack:
        with store.reading():
            pass  # brings an older format up to date first
        with store.locked():
            copy = store.private_folder / f"query-{store.revision()}.duckdb"
            if not copy.exists():
                for old in store.private_folder.glob("query-*.duckdb"):
                    with suppress(OSError):  # Windows keeps a file that a query still uses
                        remove_database(old)
                store.copy_to(copy, read_only=True)
            connection = stack.enter_context(store.open(copy, read_only=True))
        connection.execute("SET enable_external_access = false; SET lock_configuration = true")
        yield connection
