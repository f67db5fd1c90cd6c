"""Giving back the space of removed rows, which DuckDB keeps in the file for later use."""

import shutil
from pathlib import Path

from gridward.schema.atomic import remove_database, replacing
from gridward.schema.connections import make_room, results_bytes
from gridward.schema.errors import StoreError
from gridward.schema.sql import Connection, fetch_column, identifier, literal
from gridward.schema.store import Store

# A copy reorders the names in a view's EXCLUDE or REPLACE, so its words are compared in any order.
_DEFINITIONS = r"""SELECT * EXCLUDE (database_name) FROM (
        SELECT database_name, [sql], comment FROM duckdb_tables()
        UNION ALL SELECT database_name, list_sort(regexp_extract_all(sql, '\w+|\S')), comment
        FROM duckdb_views() WHERE NOT internal
        UNION ALL
        SELECT database_name, [table_name, column_index::VARCHAR, column_name, data_type], comment
        FROM duckdb_columns() WHERE NOT internal
    ) WHERE database_name = 'store' ORDER BY ALL"""


def compact(store: Store) -> None:
    """Put a verified, compact copy in place of the store, if it is smaller.

    The swap is one rename, so a crash leaves the old file or the new one.
    """
    staged = store.private_folder / ".compact.duckdb.partial"
    with store.locked():
        remove_database(staged)
        with store.open(store.path, read_only=False) as connection:
            connection.execute("CHECKPOINT store")  # the old file's log must not meet the new file
        try:
            _write_copy(store, staged)
            if staged.stat().st_size >= store.path.stat().st_size:
                return
            if _summary(store, staged) != _summary(store, store.path):
                raise StoreError(
                    f"The compact copy of {store.path} differs from it, so the store was left as "
                    "it is. Run `gridward check`."
                )
            shutil.copymode(store.path, staged)
            store.mark_changed()
            with replacing(store.path) as partial:
                staged.replace(partial)
        finally:
            remove_database(staged)


def _write_copy(store: Store, target: Path) -> None:
    with store.open(target, read_only=False) as connection:
        connection.execute(f"ATTACH {literal(store.path)} AS original (TYPE duckdb, READ_ONLY)")
        make_room(connection, new_bytes=results_bytes(connection, "original"))
        connection.execute("COPY FROM DATABASE original TO store")
        connection.execute("CHECKPOINT store")


def _summary(store: Store, path: Path) -> list[object]:
    """The tables, views and comments, and a count and checksum of each table's rows."""
    with store.open(path, read_only=True) as connection:
        query = "SELECT table_name FROM duckdb_tables() WHERE database_name = 'store' ORDER BY 1"
        return [
            connection.execute(_DEFINITIONS).fetchall(),
            *(_checksum(connection, table) for table in fetch_column(connection, query)),
        ]


def _checksum(connection: Connection, table: str) -> object:
    query = f"SELECT count(*), sum(hash(*COLUMNS(*))) FROM {identifier(table)}"
    return connection.execute(query).fetchone()
