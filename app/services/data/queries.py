"""SQL on a private copy of the store."""

import duckdb
import pyarrow as pa

from gridward.app.core.folder import Folder
from gridward.app.core.validation import did_you_mean
from gridward.app.services.data.statements import explained, require_runnable
from gridward.engine.errors import InputError
from gridward.schema import copies
from gridward.schema.sql import Parameters


def query(workspace: Folder, sql: str, parameters: Parameters = None) -> pa.Table:
    with copies.querying(workspace._store) as connection:
        try:
            require_runnable(connection, sql)
            return connection.execute(sql, parameters).to_arrow_table()
        except duckdb.Error as error:
            raise InputError(explained(error)) from None


def saved_query(workspace: Folder, name: str) -> str:
    saved = {row["name"]: str(row["query"]) for row in query(workspace, "FROM queries").to_pylist()}
    if name not in saved:
        raise InputError(f'No query is saved as "{name}".{did_you_mean(name, list(saved))}')
    return saved[name]
