"""Removing the versions of rows that can no longer come to stand."""

from dataclasses import dataclass
from datetime import datetime

from gridward.etl.kinds import STORED_KINDS
from gridward.etl.kinds.base import Kind
from gridward.schema.sql import Connection, fetch_column, fetch_value, literal
from gridward.schema.store import utc_now


@dataclass(frozen=True, kw_only=True)
class PrunedRows:
    undone_rows: int
    superseded_rows: int
    final_load_ids: list[int]
    """The loads that could be undone before, and now cannot."""


def prune_rows(connection: Connection, *, history_before: datetime | None) -> PrunedRows:
    """Removes the rows of undone loads; and, if asked, what loads before a time have replaced."""
    undone = "load_id IN (SELECT load_id FROM loads WHERE status = 'undone')"
    connection.execute(f"""
        DELETE FROM raw_claims WHERE {undone};
        CREATE OR REPLACE TEMP TABLE pruned AS SELECT load_id FROM loads LIMIT 0""")
    undone_rows = sum(_remove(connection, kind, undone) for kind in STORED_KINDS.values())
    superseded_rows = 0
    if history_before is not None:
        old = f"SELECT load_id FROM loads WHERE loaded_at < {literal(history_before)}::TIMESTAMP"
        superseded_rows = sum(_remove_history(connection, k, old) for k in STORED_KINDS.values())
    newly = "load_id IN (FROM pruned) AND pruned_at IS NULL"
    query = f"SELECT load_id FROM loads WHERE {newly} AND status = 'loaded' ORDER BY load_id"
    final_load_ids = fetch_column(connection, query)
    connection.execute(f"UPDATE loads SET pruned_at = ? WHERE {newly}", [utc_now()])
    return PrunedRows(
        undone_rows=undone_rows, superseded_rows=superseded_rows, final_load_ids=final_load_ids
    )


def _remove(connection: Connection, kind: Kind, condition: str) -> int:
    """Raw rows, but for those that a standing load has taken up."""
    raw, view = kind.table.table_name(), literal(kind.table.view_name())
    doomed = f"""{condition} AND row_id NOT IN (
        SELECT row_id FROM raw_claims WHERE view_name = {view} AND since_load_id IS NOT NULL)"""
    if not fetch_value(
        connection, f"INSERT INTO pruned SELECT DISTINCT load_id FROM {raw} WHERE {doomed}"
    ):
        return 0
    count = int(fetch_value(connection, f"DELETE FROM {raw} WHERE {doomed} AND NOT stands"))
    # A number that is free may be given again.
    connection.execute(f"""
        DELETE FROM raw_claims WHERE view_name = {view}
            AND NOT EXISTS (FROM {raw} WHERE {raw}.row_id = raw_claims.row_id)""")
    return count


def _remove_history(connection: Connection, kind: Kind, old_loads: str) -> int:
    """The rows whose every claim an old load has ended. That load can then not be undone."""
    raw, view = kind.table.table_name(), literal(kind.table.view_name())
    ledger = f"FROM raw_claims JOIN loads USING (load_id) WHERE view_name = {view}"
    connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE outlived AS
        WITH ended AS (
            SELECT row_id, source_id, max(load_id) AS ended_in
            {ledger} AND since_load_id IS NULL AND status = 'loaded' AND load_id IN ({old_loads})
            GROUP BY ALL
        ), held AS (
            SELECT row_id, source_id, load_id {ledger} AND since_load_id IS NOT NULL
            UNION ALL SELECT row_id, source_id, load_id FROM {raw} JOIN loads USING (load_id)
        )
        SELECT row_id FROM (FROM held SEMI JOIN ended USING (row_id))
        LEFT JOIN ended USING (row_id, source_id)
        GROUP BY row_id HAVING bool_and((ended_in > load_id) IS TRUE);

        INSERT INTO pruned SELECT DISTINCT load_id {ledger} AND row_id IN (FROM outlived);
        INSERT INTO pruned SELECT replaced_by FROM loads
        WHERE replaced_by IN ({old_loads}) AND load_id IN (SELECT load_id FROM {raw});
        DELETE FROM raw_claims WHERE view_name = {view} AND row_id IN (FROM outlived)""")
    replaced = f"load_id IN (SELECT load_id FROM loads WHERE replaced_by IN ({old_loads}))"
    return _remove(connection, kind, f"(row_id IN (FROM outlived) OR {replaced})")
