"""Which SQL may run on a copy of the store, and what to say when it fails."""

import duckdb

from gridward.engine.errors import InputError
from gridward.schema.sql import Connection

_READ_ONLY = "Queries cannot change the data. Use `gridward import`, or edit in the web app."
# PIVOT makes a temporary type. Anything lasting is refused by the read-only connection.
_READING = (duckdb.StatementType.SELECT, duckdb.StatementType.CREATE)


def require_some(connection: Connection, sql: str) -> None:
    if not connection.extract_statements(sql):
        raise InputError("The query is empty.")


def require_reading(connection: Connection, sql: str) -> None:
    require_some(connection, sql)
    if any(statement.type not in _READING for statement in connection.extract_statements(sql)):
        raise InputError("Only queries that read run here: SELECT, FROM, PIVOT, DESCRIBE and SHOW.")


def explained(error: Exception) -> str:
    cause = " ".join(str(error).split("\nLINE ")[0].split())
    if "read-only mode" in cause:
        return _READ_ONLY
    if isinstance(error, duckdb.PermissionException):
        return "Queries cannot use files, extensions or the network. Export the result instead."
    if isinstance(error, duckdb.CatalogException):
        return f"{cause} SHOW TABLES lists what there is."
    return cause
