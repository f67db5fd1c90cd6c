"""Columns of 32-bit floats, which old releases of duckdb-sqlalchemy made in place of DOUBLE."""

from collections.abc import Iterator

from gridward.schema.sql import Connection, identifier


def widen_floats(connection: Connection) -> None:
    """Make each such column DOUBLE, with the shortest decimals that give the same 32 bits.

    That is what the file said, if it had up to 6 digits, and mostly with 7. A plain cast would
    turn 0.1 into 0.10000000149, and the next import would take every row for a changed one.
    """
    for table, columns in _narrow_columns(connection).items():
        for column in map(identifier, columns):
            connection.execute(
                f"ALTER TABLE {identifier(table)} ALTER {column} "
                f"TYPE DOUBLE USING {_shortest_decimal(column)}"
            )


def narrow_float_faults(connection: Connection) -> Iterator[str]:
    for table, columns in _narrow_columns(connection).items():
        yield f"{table} has 32-bit floats, which keep only 7 digits, in {', '.join(columns)}."


def _shortest_decimal(column: str) -> str:
    """DuckDB's own cast to text is not always the shortest: 246979000 comes out as 246979008."""
    roundings = [f"printf('%.{digits}g', {column})::DOUBLE" for digits in (6, 7, 8, 9)]
    cases = (f"WHEN TRY_CAST({text} AS FLOAT) = {column} THEN {text}" for text in roundings)
    return f"CASE {' '.join(cases)} ELSE {column} END"


def _narrow_columns(connection: Connection) -> dict[str, list[str]]:
    by_table = connection.execute(
        """SELECT table_name, list(column_name ORDER BY column_index)
        FROM duckdb_columns() SEMI JOIN duckdb_tables() USING (database_name, table_oid)
        WHERE database_name = current_database() AND data_type = 'FLOAT'
        GROUP BY ALL ORDER BY ALL"""
    )
    return dict(by_table.fetchall())
