"""Creating the tables and views, with their comments."""

from collections.abc import Mapping

from duckdb_sqlalchemy import Dialect
from sqlalchemy.schema import CreateTable

from gridward.schema.sql import Connection, fetch_column, identifier, literal
from gridward.schema.tables import TABLES
from gridward.schema.tables.base import Imported, Table
from gridward.schema.views import (
    current,
    diagnostics,
    failures,
    inventory,
    loads,
    register,
    results,
    towers,
)
from gridward.schema.views.base import column_comments, table_comment

VIEWS = (
    *current.VIEWS,
    *towers.VIEWS,
    *inventory.VIEWS,
    *loads.VIEWS,
    *register.VIEWS,
    *failures.VIEWS,
    *results.VIEWS,
    *diagnostics.VIEWS,
)


def apply_definitions(connection: Connection) -> None:
    """Create the tables that are missing, then all views and comments anew."""
    for table in TABLES:
        create = CreateTable(Table.metadata.tables[table.table_name()], if_not_exists=True)
        connection.execute(str(create.compile(dialect=Dialect())))
        comment = (
            f"Every version of the rows in `{table.view_name()}`. Query that view instead."
            if issubclass(table, Imported)
            else table_comment(table)
        )
        _comment(connection, "TABLE", table.table_name(), comment, column_comments(table))
    for view in VIEWS:
        connection.execute(f"CREATE OR REPLACE VIEW {view.name} AS {view.query}")
        _comment(connection, "VIEW", view.name, view.comment, view.columns)


def _comment(
    connection: Connection, kind: str, name: str, comment: str, columns: Mapping[str, str]
) -> None:
    statements = [f"COMMENT ON {kind} {name} IS {literal(comment)}"] + [
        f"COMMENT ON COLUMN {name}.{identifier(column)} IS {literal(columns[column])}"
        for column in fetch_column(connection, f"DESCRIBE {name}")
    ]
    connection.execute("; ".join(statements))
