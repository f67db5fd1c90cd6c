"""Loading an outage log: its assets, its records' identity, and what merges."""

from dataclasses import replace

from gridward.engine.errors import InputError
from gridward.etl.kinds.base import Kind
from gridward.etl.kinds.outages import ABOUT_THE_ASSET
from gridward.etl.kinds.register import ASSETS
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.loading.preparing import prepared
from gridward.etl.loading.rows import merge_rows
from gridward.etl.reading.parsed import Parsed
from gridward.schema.sql import fetch_rows, fetch_value, identifiers
from gridward.schema.views.register import numbered_records

_UNCLASSIFIED = "unclassified"
_CORRECTION_DAYS = 31


def merge_outages(draft: Draft, kind: Kind, parts: Parts) -> int:
    """Store the records, and return how many of them begin an outage rather than join one."""
    if draft.origin == "edit" and all("record_id" in p.rows.column_names for p in parts.values()):
        return merge_rows(draft, kind, parts)
    parts = {number: _completed(draft, parsed) for number, parsed in parts.items()}
    if draft.origin != "edit":
        _provide_assets(draft, parts)
    parts = {number: _identified(draft, kind, parsed) for number, parsed in parts.items()}
    merge_rows(draft, kind, {number: _still_closed(draft, p) for number, p in parts.items()})
    touched = """(
        SELECT record_id, asset_id, kind, start_time, end_time, load_id, row_number
        FROM outage_records SEMI JOIN (FROM incoming WHERE repeats_load_id IS NULL) USING (asset_id)
    )"""
    leading: int = fetch_value(
        draft.connection,
        f"SELECT count(*) FROM ({numbered_records(touched)}) WHERE is_first AND load_id = ?",
        [draft.load_id],
    )
    return leading


def _completed(draft: Draft, parsed: Parsed) -> Parsed:
    """Gives an end where there is only a duration, and a tower the id that the register has."""
    names = parsed.rows.column_names
    if draft.origin != "edit":
        _warn_of_defaults(draft, parsed)
    ends = ["end_time"] if "end_time" in names else []
    if "duration_hours" in names:
        ends.append("start_time + to_seconds(round(duration_hours * 3600))")
    kept = [name for name in names if name not in ("asset_id", "end_time", "duration_hours")]
    return draft.rewritten(
        parsed,
        f"""SELECT {identifiers(kept, "given")}, coalesce(full_id, asset_id) AS asset_id
            {f", coalesce({', '.join(ends)}) AS end_time" if ends else ""}
        FROM given LEFT JOIN (
            SELECT alias, any_value(full_id) AS full_id FROM (
                SELECT unnest([tower_id, line_id || '/' || tower_id]) AS alias,
                    coalesce(listed_id, line_id || '/' || tower_id) AS full_id
                FROM towers LEFT JOIN (
                    SELECT structure_id, min(asset_id) AS listed_id FROM register GROUP BY 1
                ) USING (structure_id)
            ) WHERE alias NOT IN (SELECT asset_id FROM register)
            GROUP BY alias HAVING count(DISTINCT full_id) = 1
        ) ON alias = asset_id""",
    )


def _warn_of_defaults(draft: Draft, parsed: Parsed) -> None:
    rows = parsed.rows
    if unsaid := rows["kind"].null_count if "kind" in rows.column_names else len(rows):
        draft.warnings.append(
            f"Outages that are not marked forced or planned are taken as forced: {unsaid:,}."
        )
    if not {"end_time", "duration_hours"} & set(rows.column_names):
        draft.warnings.append(
            "No end or duration was read, so every outage is taken as still open, and swallows "
            "the later ones of its asset. If there is one, name it with --column end=HEADER."
        )


def _provide_assets(draft: Draft, parts: Parts) -> None:
    unknown, listed = {}, 0
    for number, parsed in parts.items():
        about = [name for name in ABOUT_THE_ASSET if name in parsed.rows.column_names]
        latest = "".join(f", arg_max({name}, (start_time, row_number)) AS {name}" for name in about)
        unknown[number] = draft.rewritten(
            parsed,
            f"""SELECT asset_id, min(row_number) AS row_number, true AS derived{latest}
            FROM given ANTI JOIN register USING (asset_id) GROUP BY asset_id""",
        )
        with draft.registered("given", parsed.rows):
            listed += fetch_value(
                draft.connection,
                "SELECT count(*) FROM register SEMI JOIN given USING (asset_id) WHERE NOT derived",
            )
    if draft.derive_assets or (
        draft.derive_assets is None and draft.names_its_assets and not listed
    ):
        _derive(draft, {number: new for number, new in unknown.items() if len(new.rows)})
    elif not fetch_rows(draft.connection, "SELECT asset_id FROM register LIMIT 1"):
        raise InputError(
            f"{next(iter(parts.values())).source} names assets, and the register has none. Import "
            "your inventory first with `gridward import assets`. If there is none, pass "
            "--derive-assets to take them from the log; assets that never failed are then missing, "
            "so rates come out too high."
        )


def _derive(draft: Draft, unknown: Parts) -> None:
    count = 0
    for number, parsed in unknown.items():
        stated = "asset_class" if "asset_class" in parsed.rows.column_names else "NULL"
        new = draft.rewritten(
            parsed,
            f"""SELECT COLUMNS(lambda name: name <> 'asset_class'),
                coalesce({stated}, '{_UNCLASSIFIED}') AS asset_class
            FROM given ANTI JOIN register USING (asset_id)""",
        )
        # Not a version of an inventory file, so nothing of an earlier one is "absent".
        inventory = replace(draft, source="")
        count += merge_rows(inventory, ASSETS, prepared(draft, ASSETS, {number: new}))
    if count:
        draft.record_subjects(ASSETS.table)
        draft.warnings.append(
            f"Assets derived from the log: {count:,}. Assets that never failed are missing, so "
            "rates come out too high until you import an inventory."
        )


def _identified(draft: Draft, kind: Kind, parsed: Parsed) -> Parsed:
    """Gives each record an id from its asset, start, kind and the log's id.

    A log's ids cannot serve alone: many restart each year, or cover several rows. A record whose
    start or asset was corrected is found by the log's id, if enough else agrees.
    """
    names = [name for name in kind.table.data_columns() if name in parsed.rows.column_names]
    has_ids = "outage_id" in names
    identity = (
        f"asset_id, start_time, coalesce({'kind' if 'kind' in names else 'NULL'}, 'forced')"
        + (", outage_id" if has_ids else "")
    )
    rest = [name for name in names if name not in ("asset_id", "start_time")] or ["asset_id"]
    keyed = f"""
        SELECT row_number, {identifiers(names)}, left(md5(concat_ws('|', {identity}, dense_rank()
            OVER (PARTITION BY {identity} ORDER BY {identifiers(rest)}))), 16) AS own_id
        FROM given"""
    if not has_ids or not fetch_rows(draft.connection, "FROM raw_outage_records LIMIT 1"):
        return draft.rewritten(parsed, f"SELECT * RENAME (own_id AS record_id) FROM ({keyed})")
    return draft.rewritten(
        parsed,
        f"""WITH keyed AS MATERIALIZED ({keyed}), corrected AS (
            SELECT own_id, old.record_id
            FROM (
                SELECT DISTINCT own_id, outage_id, asset_id, start_time FROM keyed
                ANTI JOIN outage_records ON record_id = own_id
            ) AS new JOIN (
                FROM outage_records ANTI JOIN keyed ON record_id = own_id
            ) AS old USING (outage_id)
            WHERE new.asset_id = old.asset_id AND (
                    new.start_time = old.start_time OR old.load_id IN ({draft.earlier_versions})
                        AND year(new.start_time) = year(old.start_time)
                    OR abs(epoch(new.start_time - old.start_time)) <= {_CORRECTION_DAYS * 86400}
                        AND NOT coalesce(new.start_time > old.end_time + INTERVAL 1 DAY, false)
                ) OR new.start_time = old.start_time AND old.load_id IN ({draft.earlier_versions})
            QUALIFY count(*) OVER (PARTITION BY own_id) = 1
                AND count(*) OVER (PARTITION BY old.record_id) = 1
        )
        SELECT keyed.* EXCLUDE (own_id), coalesce(record_id, own_id) AS record_id
        FROM keyed LEFT JOIN corrected USING (own_id)""",
    )


def _still_closed(draft: Draft, parsed: Parsed) -> Parsed:
    """An older export lists as open what has since ended. Only the same file may reopen it."""
    if "end_time" not in parsed.rows.column_names or not parsed.rows["end_time"].null_count:
        return parsed
    return draft.rewritten(
        parsed,
        f"""SELECT given.* REPLACE (coalesce(given.end_time, known_end) AS end_time)
        FROM given LEFT JOIN (
            SELECT record_id, end_time AS known_end FROM outage_records
            WHERE load_id NOT IN ({draft.earlier_versions} AND origin = 'file')
        ) USING (record_id)""",
    )
