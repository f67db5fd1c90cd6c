"""SQL on a private copy of the store."""

from collections.abc import Iterator
from contextlib import contextmanager

import duckdb
import pyarrow as pa

from gridward.app.core.folder import Folder
from gridward.app.core.stored_basis import is_behind, is_stored_as_written
from gridward.app.services.data.statements import explained, require_runnable
from gridward.engine.errors import InputError
from gridward.schema import copies
from gridward.schema.sql import Connection, Parameters


def query(workspace: Folder, sql: str, parameters: Parameters = None) -> pa.Table:
    with _querying(workspace) as connection:
        try:
            require_runnable(connection, sql)
            return connection.execute(sql, parameters).to_arrow_table()
        except duckdb.Error as error:
            raise InputError(explained(error)) from None


@contextmanager
def _querying(workspace: Folder) -> Iterator[Connection]:
    """On a copy that knows of any edit to the basis, or stale results would pass for fresh."""
    with copies.querying(workspace._store) as connection:
        if not _is_behind(connection, workspace):
            yield connection
            return
    from gridward.app.core.basis import keep_up

    keep_up(workspace)
    with copies.querying(workspace._store) as connection:
        yield connection


def _is_behind(connection: Connection, workspace: Folder) -> bool:
    try:
        if is_stored_as_written(connection, workspace.path):
            return False
        return is_behind(connection, workspace._basis())
    except InputError:  # a slip in the settings stops the studies, and need not stop queries
        return False


def saved_query(workspace: Folder, name: str) -> str:
    saved = {row["name"]: str(row["query"]) for row in query(workspace, "FROM queries").to_pylist()}
    if name not in saved:
        from gridward.app.core.validation import did_you_mean

        raise InputError(f'No query is saved as "{name}".{did_you_mean(name, list(saved))}')
    return saved[name]
