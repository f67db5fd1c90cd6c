"""The views that show today's version of each imported row."""

from gridward.schema.sql import identifiers
from gridward.schema.tables import IMPORTED
from gridward.schema.tables.base import Imported
from gridward.schema.tables.lines import Tower
from gridward.schema.tables.provenance import LoadPart
from gridward.schema.views.base import View, column_comments, table_comment


def standing_rows(table: type[Imported]) -> str:
    """A query for the raw rows that stand."""
    return f"FROM {table.table_name()} WHERE stands"


def current_view(table: type[Imported]) -> View:
    return View(
        name=table.view_name(),
        comment=table_comment(table),
        query=f"""
            SELECT {identifiers(table.data_columns(), "latest")}, load_id, file, row_number
            FROM ({standing_rows(table)}) AS latest
            LEFT JOIN load_parts USING (load_id, part_number)""",
        columns=column_comments(LoadPart, table),
    )


VIEWS = tuple(current_view(table) for table in IMPORTED if table is not Tower)
"""`towers` has more columns, and a module of its own."""
