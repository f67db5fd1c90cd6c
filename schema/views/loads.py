"""The store about itself: what imports left out, what people changed, and what columns mean."""

from gridward.schema.tables.provenance import Edit, Load, RejectedRow
from gridward.schema.tables.store_events import StoreEvent
from gridward.schema.views.base import View, column_comments

# An outage or an interruption is keyed by a checksum, which says nothing to a reader.
_RECORDS = """SELECT view_name, record_id, arg_max(subject, (load_id, row_number)) AS subject,
        arg_max(start_time, (load_id, row_number)) AS start_time
    FROM (
        SELECT 'outage_records' AS view_name, record_id, asset_id AS subject, start_time, load_id,
            row_number FROM raw_outage_records
        UNION ALL SELECT 'interruptions', record_id, point_id, start_time, load_id, row_number
        FROM raw_interruptions
    ) WHERE record_id IN (SELECT row_key ->> 'record_id' FROM trail) GROUP BY ALL"""
_WRITTEN = "coalesce(new_values ->> '{0}', old_values ->> '{0}')".format
_ROW_NAME = f"""coalesce(
    coalesce({_WRITTEN("asset_id")}, {_WRITTEN("point_id")}, subject) || ', '
        || left(coalesce({_WRITTEN("start_time")}, start_time::VARCHAR), 16),
    replace(array_to_string(row_key ->> '$.*', ' / '), ' 00:00:00', ''))"""

VIEWS = (
    View(
        name="quarantine",
        comment="The rows that the latest version of each file left out, with the reasons.",
        query="""
            SELECT load_id, kind, file, row_number, column_name, value, reason, row_text, source
            FROM rejected_rows JOIN (
                SELECT load_id, kind, source FROM loads WHERE status = 'loaded'
                QUALIFY load_id = max(load_id) OVER (PARTITION BY source_id)
            ) USING (load_id)""",
        columns=column_comments(Load, RejectedRow),
    ),
    View(
        name="data_dictionary",
        comment="Every column of every table and view, with its meaning.",
        query="""
            SELECT table_name, described.comment AS table_meaning, column_index, column_name,
                data_type, columns.comment AS meaning
            FROM duckdb_columns() AS columns JOIN (
                SELECT table_oid, comment FROM duckdb_tables()
                UNION ALL SELECT view_oid, comment FROM duckdb_views()
            ) AS described USING (table_oid)
            WHERE database_name = current_database() AND NOT internal""",
        columns={
            "table_name": "The table or view.",
            "table_meaning": "What it holds.",
            "column_index": "The column's place in it.",
            "column_name": "The column.",
            "data_type": "Its SQL type.",
            "meaning": "What it holds. A unit is the end of the name.",
        },
    ),
    View(
        name="audit_trail",
        comment="Every edit, change of the basis, restore and prune: who, when and what.",
        query=f"""
            WITH trail AS (
                SELECT load_id, loaded_at, loaded_by, action, view_name, row_key, old_values,
                    new_values, status, undone_at, undone_by, NULL::VARCHAR AS details
                FROM edits JOIN loads USING (load_id)
                UNION ALL
                SELECT NULL, happened_at, done_by, action, view_name, row_key, old_values,
                    new_values, if(view_name IS NULL, 'done', 'set aside'), NULL, NULL, details
                FROM store_events)
            SELECT trail.*, {_ROW_NAME} AS row_name
            FROM trail LEFT JOIN ({_RECORDS}) AS records ON records.view_name = trail.view_name
                AND record_id = (row_key ->> 'record_id')""",
        columns=column_comments(StoreEvent, Load, Edit)
        | {
            "load_id": "The edit's load, as `gridward undo` takes it; null for other entries.",
            "action": "add, edit, retire, delete, basis, restore, prune, or an undo set aside.",
            "row_name": "The row's key in words; for an outage, its asset and start (UTC).",
            "status": "loaded, undone, or set aside by a restore; done for the other entries.",
        },
    ),
)
