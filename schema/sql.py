"""Writing SQL safely, and reading its answers."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import duckdb

Connection = duckdb.DuckDBPyConnection
Parameters = Sequence[Any] | Mapping[str, Any] | None
Row = dict[str, Any]


def literal(text: object) -> str:
    """Text as an SQL constant, for the few statements that take no parameters.

    >>> print(literal("O'Hare"))
    'O''Hare'
    """
    return "'" + str(text).replace("'", "''") + "'"


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def identifiers(names: Iterable[str], table: str = "") -> str:
    prefix = f"{table}." if table else ""
    return ", ".join(prefix + identifier(name) for name in names)


def fetch_rows(connection: Connection, query: str, parameters: Parameters = None) -> list[Row]:
    cursor = connection.execute(query, parameters)
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, values, strict=True)) for values in cursor.fetchall()]


def fetch_column(connection: Connection, query: str, parameters: Parameters = None) -> list[Any]:
    return [values[0] for values in connection.execute(query, parameters).fetchall()]


def fetch_value(connection: Connection, query: str, parameters: Parameters = None) -> Any:
    """The first cell, or None if there is no row."""
    values = connection.execute(query, parameters).fetchone()
    return None if values is None else values[0]


def has_rows(connection: Connection, table: str) -> bool:
    """Far quicker than planning a large query that would find nothing."""
    return fetch_value(connection, f"SELECT 1 FROM {table} LIMIT 1") is not None


@contextmanager
def registered(connection: Connection, name: str, rows: object) -> Iterator[None]:
    """Let SQL read an Arrow table or a data frame under a name. It needs no right to write."""
    connection.register(name, rows)
    try:
        yield
    except BaseException:
        with suppress(duckdb.Error):  # an aborted transaction refuses, which would hide the cause
            connection.unregister(name)
        raise
    connection.unregister(name)


def insert_row(connection: Connection, table: str, **values: object) -> None:
    marks = ", ".join("?" * len(values))
    connection.execute(
        f"INSERT INTO {table} ({identifiers(values)}) VALUES ({marks})", list(values.values())
    )
