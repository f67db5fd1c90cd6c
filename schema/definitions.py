"""Creating the tables and views, with their comments."""

from collections.abc import Iterable, Mapping

from duckdb_sqlalchemy import Dialect
from sqlalchemy.schema import CreateTable

from gridward.schema.sql import Connection, identifier, literal
from gridward.schema.tables.base import Imported, Table
from gridward.schema.views import (
    alerts,
    coverage,
    current,
    diagnostics,
    failures,
    health,
    inventory,
    loads,
    questions,
    register,
    results,
    storms,
    towers,
)
from gridward.schema.views.base import View, column_comments, table_comment

FORMAT_VIEWS = (
    *current.VIEWS,
    *towers.VIEWS,
    *storms.VIEWS,
    *inventory.VIEWS,
    *loads.VIEWS,
    *alerts.VIEWS,
    *register.VIEWS,
    *coverage.VIEWS,
    *failures.VIEWS,
    *health.VIEWS,
    *results.VIEWS,
    *diagnostics.VIEWS,
)
"""A change to one of these raises the format's version."""
RESULT_VIEWS = (*results.STUDY_VIEWS, *questions.VIEWS)
"""A change to these does not: a store that has others gets them on opening."""
VIEWS = (*FORMAT_VIEWS, *RESULT_VIEWS)


def apply_definitions(
    connection: Connection, tables: Iterable[type[Table]], views: Iterable[View]
) -> None:
    """Create those of the tables that are missing, then the views and all comments anew."""
    comments: dict[str, tuple[str, str, Mapping[str, str]]] = {}
    for table in tables:
        create = CreateTable(Table.metadata.tables[table.table_name()], if_not_exists=True)
        connection.execute(str(create.compile(dialect=Dialect())))
        comment = (
            f"Every version of the rows in `{table.view_name()}`. Query that view instead."
            if issubclass(table, Imported)
            else table_comment(table)
        )
        comments[table.table_name()] = "TABLE", comment, column_comments(table)
    for view in views:
        connection.execute(f"CREATE OR REPLACE VIEW {view.name} AS {view.query}")
        comments[view.name] = "VIEW", view.comment, view.columns
    columns_of = _column_names(connection)
    for name, (kind, comment, columns) in comments.items():
        statements = [f"COMMENT ON {kind} {name} IS {literal(comment)}"] + [
            f"COMMENT ON COLUMN {name}.{identifier(column)} IS {literal(columns[column])}"
            for column in columns_of[name]
        ]
        connection.execute("; ".join(statements))


def _column_names(connection: Connection) -> dict[str, list[str]]:
    """From the catalogue, since DESCRIBE would plan each view a second time."""
    query = """SELECT table_name, list(column_name ORDER BY column_index) FROM duckdb_columns()
        WHERE database_name = current_database() AND schema_name = 'main' GROUP BY table_name"""
    return dict(connection.execute(query).fetchall())
