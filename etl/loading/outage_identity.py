"""Telling a corrected outage from another one that has the same id in its log."""

from collections.abc import Iterator
from contextlib import contextmanager

from gridward.engine.diagnostics import Diagnostic, Level
from gridward.etl.kinds.base import Kind
from gridward.etl.loading.claims import live_claims
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.reading.parsed import Parsed
from gridward.schema.sql import fetch_rows, identifiers, registered

_CORRECTION_DAYS = 31

# Logs restart their ids, so a record is only taken to have moved on further evidence.
_IS_THE_SAME_OUTAGE = f"""
    new.start_time = old.start_time AND (new.asset_id = old.asset_id OR is_own)
    OR new.asset_id = old.asset_id AND (
        new.start_time <= coalesce(old.end_time, old.start_time + INTERVAL {_CORRECTION_DAYS} DAY)
            AND old.start_time <= coalesce(new.end_time, new.start_time + INTERVAL 1 DAY)
        OR is_own AND CASE
            WHEN abs(epoch(new.start_time - old.start_time)) <= {_CORRECTION_DAYS * 86400}
            THEN {{lasts_as_long}} OR {{log_goes_on}}
            ELSE {{lasts_as_long}} AND {{log_goes_on}}
                AND year(new.start_time) = year(old.start_time) END)""".format(
    lasts_as_long="(new.end_time - new.start_time = old.end_time - old.start_time "
    "AND new.end_time > new.start_time)",
    log_goes_on="EXISTS (FROM claimed SEMI JOIN keyed ON record_id = own_id WHERE is_own)",
)


def identified(draft: Draft, kind: Kind, parsed: Parsed) -> Parsed:
    """Gives each record an id from its asset, start, kind and the log's id, or that of the record
    which it corrects."""
    names = [name for name in kind.table.data_columns() if name in parsed.rows.column_names]
    has_ids = "outage_id" in names
    identity = (
        f"asset_id, start_time, coalesce({'kind' if 'kind' in names else 'NULL'}, 'forced')"
        + (", outage_id" if has_ids else "")
    )
    rest = [name for name in names if name not in ("asset_id", "start_time")] or ["asset_id"]
    # Only records that may share an identity need the sort, and there are few.
    may_repeat = f"""hash({identity}) IN (
        SELECT hash({identity}) FROM given GROUP BY 1 HAVING count(*) > 1)"""
    keyed = f"""
        SELECT row_number, {identifiers(names)},
            left(md5(concat_ws('|', {identity}, place)), 16) AS own_id
        FROM (
            SELECT *, 1 AS place FROM given WHERE NOT {may_repeat} UNION ALL
            SELECT *, dense_rank() OVER (PARTITION BY {identity} ORDER BY {identifiers(rest)})
            FROM given WHERE {may_repeat}
        )"""
    if not has_ids or not fetch_rows(draft.connection, "FROM raw_outage_records LIMIT 1"):
        return draft.rewritten(parsed, f"SELECT * RENAME (own_id AS record_id) FROM ({keyed})")
    end = "end_time" if "end_time" in names else "NULL::TIMESTAMP AS end_time"
    # Against every claim, not only what stands: an edit or another file may have moved it since.
    return draft.rewritten(
        parsed,
        f"""WITH keyed AS MATERIALIZED ({keyed}), versions AS MATERIALIZED (
            SELECT row_id, load_id, since_load_id, record_id, outage_id, asset_id, start_time,
                end_time
            FROM raw_outage_records SEMI JOIN keyed USING (outage_id) WHERE NOT is_deleted
        ), claimed AS MATERIALIZED (
            SELECT versions.*, (source_id = {draft.source_id or 0}) IS TRUE AS is_own
            FROM versions JOIN ({live_claims(kind, "versions")}) USING (row_id)
        ), pairs AS (
            SELECT own_id, old.record_id,
                bool_or(is_own AND (new.start_time, new.asset_id) = (old.start_time, old.asset_id))
                    AS is_as_before
            FROM (
                SELECT own_id, outage_id, asset_id, start_time, {end} FROM keyed
                ANTI JOIN claimed ON record_id = own_id
            ) AS new JOIN (FROM claimed ANTI JOIN keyed ON record_id = own_id) AS old
                USING (outage_id)
            WHERE {_IS_THE_SAME_OUTAGE} GROUP BY ALL
        ), likeliest AS (
            FROM pairs QUALIFY is_as_before OR NOT bool_or(is_as_before) OVER (PARTITION BY own_id)
                AND NOT bool_or(is_as_before) OVER (PARTITION BY record_id)
        ), corrected AS (
            FROM likeliest QUALIFY count(*) OVER (PARTITION BY own_id) = 1
                AND count(*) OVER (PARTITION BY record_id) = 1
        )
        SELECT keyed.* EXCLUDE (own_id), coalesce(record_id, own_id) AS record_id
        FROM keyed LEFT JOIN corrected USING (own_id)""",
    )


@contextmanager
def telling_of_moves(draft: Draft, kind: Kind, parts: Parts) -> Iterator[None]:
    """Around the merge: the outages that it moves, and those that it might have."""
    has_ids = any("outage_id" in parsed.rows.column_names for parsed in parts.values())
    if not has_ids or not fetch_rows(draft.connection, "FROM raw_outage_records LIMIT 1"):
        yield
        return
    columns = "record_id, outage_id, asset_id, start_time"
    draft.connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE placed AS SELECT {columns} FROM outage_records LIMIT 0""")
    for parsed in parts.values():
        if "outage_id" in parsed.rows.column_names:
            with registered(draft.connection, "given", parsed.rows):
                draft.connection.execute(f"""
                    INSERT INTO placed SELECT {columns} FROM outage_records
                    SEMI JOIN given USING (outage_id)""")
    yield
    moved = """SELECT DISTINCT old.*, new.asset_id || ' ' || new.start_time AS new_name
        FROM placed AS old JOIN outage_records AS new USING (record_id)
        WHERE (old.asset_id, old.start_time) <> (new.asset_id, new.start_time)"""
    if named := draft.notify(
        kind, "moved", moved, detail="'the file gives its id to ' || new_name"
    ):
        (first,) = fetch_rows(
            draft.connection, f"{moved} ORDER BY old.asset_id, old.start_time LIMIT 1"
        )
        draft.warnings.append(
            Diagnostic(
                "outages_moved",
                "Outages that the file moves, as it gives their ids another start or asset: "
                f"{named}, the first to {first['new_name']}.",
                fix="If those are other outages, undo this load, and import the file with "
                "{source} and a name of its own.",
                level=Level.DECISIVE,
            )
        )
    twins = f"""FROM (FROM incoming WHERE is_unclaimed) AS new SEMI JOIN (
            FROM placed SEMI JOIN outage_records USING (record_id)
            ANTI JOIN incoming USING (record_id)
        ) AS old ON (new.outage_id, new.asset_id) = (old.outage_id, old.asset_id)
            AND abs(epoch(new.start_time - old.start_time)) <= {_CORRECTION_DAYS * 86400}"""
    if draft.origin == "file" and (named := draft.named(kind, twins)):
        draft.warnings.append(
            f"Outages with the id and asset of a stored one, but at another time: {named}. "
            "They count as further outages. If they are corrections, delete the stored ones."
        )
