"""Verifying what the store cannot enforce. Each check yields a sentence for each fault."""

from collections.abc import Callable, Iterator

import duckdb

from gridward.etl.loading.undo import orphans
from gridward.schema import migrations
from gridward.schema.definitions import VIEWS
from gridward.schema.results.upkeep import Finding
from gridward.schema.sql import (
    Connection,
    fetch_column,
    fetch_rows,
    fetch_value,
    has_rows,
    identifiers,
)
from gridward.schema.store import one_line
from gridward.schema.tables import IMPORTED, TABLES
from gridward.schema.tables.provenance import RejectedRow
from gridward.schema.tables.sources import RowClaim
from gridward.schema.tables.weather import Weather
from gridward.schema.widening import narrow_float_faults

_FAULTS_NAMED = 5


def check_store(connection: Connection) -> list[Finding]:
    findings = []
    for name, (check, assurance) in _CHECKS.items():
        try:
            faults = list(check(connection))
        except duckdb.Error as error:
            faults = [f"It could not be checked: {one_line(error)}."]
        more = [f"And {len(faults) - _FAULTS_NAMED} more."] * (len(faults) > _FAULTS_NAMED)
        detail = " ".join(faults[:_FAULTS_NAMED] + more) or assurance
        findings.append(Finding(check=name, passed=not faults, detail=detail))
    return findings


def _format(connection: Connection) -> Iterator[str]:
    versions = fetch_column(connection, "SELECT format_version FROM store_format")
    if versions != [migrations.FORMAT_VERSION]:
        yield f"It states format {versions}, not {migrations.FORMAT_VERSION}."
    present = fetch_column(connection, "SHOW TABLES")
    yield from (f"{view.name} is missing." for view in VIEWS if view.name not in present)
    for table in TABLES:
        if (name := table.table_name()) not in present:
            yield f"{name} is missing."
            continue
        columns = {column[0] for column in connection.execute(f"FROM {name} LIMIT 0").description}
        if differing := columns ^ set(table.model_fields):
            yield f"{name} differs from its definition in {', '.join(sorted(differing))}."
    yield from narrow_float_faults(connection)


def _readable(connection: Connection) -> Iterator[str]:
    """DuckDB verifies a block's checksum when it reads the block."""
    for table in TABLES:
        try:
            if has_rows(connection, name := table.table_name()):
                connection.execute(f"SELECT bit_xor(hash(COLUMNS(*))) FROM {name}").fetchall()
        except duckdb.Error as error:
            yield f"{table.table_name()} cannot be read: {one_line(error)}."


def _unique_keys(connection: Connection) -> Iterator[str]:
    for table in TABLES:
        # A cell can have two problems, a claim may be noted twice, and weather has its own check.
        if table in (RejectedRow, RowClaim, Weather) or not has_rows(
            connection, table.table_name()
        ):
            continue
        name, key = table.table_name(), identifiers(table.key)
        groupings = [f"GROUP BY {key}"]
        if table in IMPORTED:  # a load gives one version of a row, and one version stands
            groupings = [
                f"WHERE row_id IS NOT NULL GROUP BY {key}, load_id",
                f"WHERE stands GROUP BY {key}",
            ]
        repeated = (f"SELECT 1 FROM {name} {each} HAVING count(*) > 1" for each in groupings)
        if count := max(fetch_value(connection, f"SELECT count(*) FROM ({q})") for q in repeated):
            yield f"Keys ({', '.join(table.key)}) that {name} repeats: {count:,}."


def _references(connection: Connection) -> Iterator[str]:
    yield from (f"There are {sentence}." for sentence in orphans(connection))


def _load_counts(connection: Connection) -> Iterator[str]:
    raw = " UNION ALL ".join(f"SELECT load_id FROM {table.table_name()}" for table in IMPORTED)
    # A load may hold more rows than it counts, such as the station that comes with a record.
    for load in fetch_rows(
        connection,
        f"""SELECT load_id, CASE
            WHEN rows_read IS NULL THEN 'has rows, but is not in loads'
            WHEN rows_read <> rows_loaded + rows_merged + rows_rejected
                OR least(rows_loaded, rows_merged, rows_rejected) < 0
                THEN 'has counts that do not add up'
            WHEN coalesce(held, 0) < rows_loaded AND pruned_at IS NULL THEN 'has lost rows'
            WHEN coalesce(problems, 0) < rows_rejected THEN 'has lost rejected rows'
        END AS fault
        FROM loads
        FULL JOIN (SELECT load_id, count(*) AS held FROM ({raw}) GROUP BY ALL) USING (load_id)
        FULL JOIN (
            SELECT load_id, count(*) AS problems FROM rejected_rows GROUP BY ALL
        ) USING (load_id)
        WHERE fault IS NOT NULL ORDER BY load_id""",
    ):
        yield f"Load {load['load_id']} {load['fault']}."


def _weather_times(connection: Connection) -> Iterator[str]:
    count = fetch_value(
        connection,
        """SELECT count(*) FROM (
            SELECT 1 FROM raw_weather WHERE stands
            GROUP BY station_id, time HAVING count(*) > 1)""",
    )
    if count:
        yield f"Times that the view weather shows twice: {count:,}."


_CHECKS: dict[str, tuple[Callable[[Connection], Iterator[str]], str]] = {
    "format": (_format, "Every table, column and view is there."),
    "readable": (_readable, "Every value can be read."),
    "unique keys": (_unique_keys, "No key is repeated."),
    "references": (_references, "No row refers to something that is not there."),
    "load counts": (_load_counts, "Each load's counts add up, and its rows are there."),
    "weather times": (_weather_times, "Each station has one reading for each time."),
}
