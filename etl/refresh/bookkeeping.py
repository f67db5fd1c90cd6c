"""SQL for a refresh's own tables.

Values are written out, because DuckDB imports pandas to bind a parameter. That would take longer
than all the rest of a refresh with nothing to do.
"""

from collections.abc import Mapping, Sequence
from importlib.metadata import version

from gridward.etl.refresh.sources import storable
from gridward.schema.sql import Connection, fetch_value, identifiers, literal


def constant(value: object) -> str:
    """
    >>> print(constant(None), constant(7), constant("it's"))
    NULL '7' 'it''s'
    """
    return "NULL" if value is None else literal(storable(str(value)))


def insert_rows(connection: Connection, table: str, rows: Sequence[Mapping[str, object]]) -> None:
    if rows:
        values = ", ".join(f"({', '.join(map(constant, row.values()))})" for row in rows)
        connection.execute(f"INSERT INTO {table} ({identifiers(rows[0])}) VALUES {values}")


def data_fingerprint(connection: Connection, views: Sequence[str] = ()) -> str:
    """Changes with every load or undo in these views (by default, all), and with the program.

    That of all the data also changes with the basis.
    """
    among = f"AND view_name IN ({', '.join(map(literal, views))})" if views else ""
    return str(
        fetch_value(
            connection,
            f"""SELECT md5(concat({literal(version("gridward"))},
                string_agg(load_id || sha256, ',' ORDER BY load_id),
                (SELECT string_agg(name || value, ',' ORDER BY name) FROM basis WHERE {not views})))
            FROM loads WHERE status = 'loaded'
                AND load_id IN (SELECT load_id FROM load_subjects WHERE true {among})""",
        )
    )
