"""Loading an outage log: its assets, and what merges."""

from gridward.engine.errors import InputError
from gridward.etl.kinds.base import Kind
from gridward.etl.kinds.outages import ABOUT_THE_ASSET
from gridward.etl.kinds.register import ASSETS
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.loading.outage_identity import identified, telling_of_moves
from gridward.etl.loading.preparing import prepared
from gridward.etl.loading.rows import merge_rows
from gridward.etl.reading.parsed import Parsed
from gridward.schema.sql import (
    Connection,
    fetch_rows,
    fetch_value,
    has_rows,
    identifiers,
    registered,
)

UNCLASSIFIED = "unclassified"
_TOWER_ALIASES = """
    SELECT alias, any_value(full_id) AS full_id FROM (
        SELECT unnest([tower_id, line_id || '/' || tower_id]) AS alias,
            coalesce(listed_id, line_id || '/' || tower_id) AS full_id
        FROM towers LEFT JOIN (
            SELECT structure_id, min(asset_id) AS listed_id FROM register GROUP BY 1
        ) USING (structure_id)
    ) WHERE alias NOT IN (SELECT asset_id FROM register)
    GROUP BY alias HAVING count(DISTINCT full_id) = 1"""
_NO_ALIASES = "SELECT '' AS alias, '' AS full_id LIMIT 0"
# The rule of the view `outages`, with one sort where numbering every record would take two.
_BEGINNINGS = """
    WITH changed AS NOT MATERIALIZED (FROM incoming WHERE NOT is_same), starts AS (
        SELECT asset_id, kind, start_time,
            coalesce(max(end_time), if(bool_and(end_unknown IS TRUE), start_time, 'infinity'))
                AS until,
            arg_min(load_id = ? AND record_id IN (SELECT record_id FROM changed),
                (load_id::BIGINT << 32) + coalesce(row_number, 2147483647)) AS is_new
        FROM outage_records SEMI JOIN changed USING (asset_id)
        GROUP BY asset_id, kind, start_time
    )
    SELECT count(*) FROM (
        FROM starts QUALIFY is_new AND (start_time <= max(until) OVER (
            PARTITION BY asset_id, kind ORDER BY start_time
            ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)) IS NOT TRUE)"""


def merge_outages(draft: Draft, kind: Kind, parts: Parts) -> int:
    """Store the records, and return how many of them begin an outage rather than join one."""
    if draft.origin == "edit" and all("record_id" in p.rows.column_names for p in parts.values()):
        return merge_rows(draft, kind, parts)
    parts = {number: _completed(draft, parsed) for number, parsed in parts.items()}
    if draft.origin != "edit":
        _provide_assets(draft, parts)
    parts = {number: identified(draft, kind, parsed) for number, parsed in parts.items()}
    with telling_of_moves(draft, kind, parts):
        changed = merge_rows(draft, kind, parts)
    return int(fetch_value(draft.connection, _BEGINNINGS, [draft.load_id])) if changed else 0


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
        FROM given LEFT JOIN ({tower_aliases(draft.connection)}) ON alias = asset_id""",
    )


def tower_aliases(connection: Connection) -> str:
    """A query for each other `alias` of a tower, with the `full_id` that the register has."""
    return _TOWER_ALIASES if has_rows(connection, "raw_towers") else _NO_ALIASES


def _warn_of_defaults(draft: Draft, parsed: Parsed) -> None:
    rows = parsed.rows
    if unsaid := rows["kind"].null_count if "kind" in rows.column_names else len(rows):
        draft.warnings.append(
            f"Outages that are not marked forced or planned are taken as forced: {unsaid:,}."
        )


def _provide_assets(draft: Draft, parts: Parts) -> None:
    if draft.derive_assets or (
        draft.derive_assets is None
        and draft.names_its_assets
        and not any(_names_listed_assets(draft, parsed) for parsed in parts.values())
    ):
        unknown = {number: _unknown_assets(draft, parsed) for number, parsed in parts.items()}
        _derive(draft, {number: new for number, new in unknown.items() if len(new.rows)})
    elif lacks_register(draft.connection):
        raise no_register(next(iter(parts.values())).source)


def lacks_register(connection: Connection) -> bool:
    return not fetch_rows(connection, "SELECT asset_id FROM register LIMIT 1")


def no_register(log: str) -> InputError:
    return InputError(
        f"{log} names assets, and the register has none.",
        fix="Import your inventory first with {command:import assets}. If there is none, pass "
        "{derive_assets} to take them from the log; assets that never failed are then "
        "missing, so rates come out too high.",
    )


def _names_listed_assets(draft: Draft, parsed: Parsed) -> bool:
    listed = "(FROM register SEMI JOIN given USING (asset_id) WHERE NOT derived)"
    with registered(draft.connection, "given", parsed.rows):
        return has_rows(draft.connection, listed)


def _unknown_assets(draft: Draft, parsed: Parsed) -> Parsed:
    about = [name for name in ABOUT_THE_ASSET if name in parsed.rows.column_names]
    latest = "".join(f", arg_max({name}, (start_time, row_number)) AS {name}" for name in about)
    return draft.rewritten(
        parsed,
        f"""SELECT asset_id, min(row_number) AS row_number, true AS derived{latest}
        FROM given ANTI JOIN register USING (asset_id) GROUP BY asset_id""",
    )


def _derive(draft: Draft, unknown: Parts) -> None:
    count = 0
    for number, parsed in unknown.items():
        stated = "asset_class" if "asset_class" in parsed.rows.column_names else "NULL"
        new = draft.rewritten(
            parsed,
            f"""SELECT COLUMNS(lambda name: name <> 'asset_class'),
                coalesce({stated}, '{UNCLASSIFIED}') AS asset_class
            FROM given ANTI JOIN register USING (asset_id)""",
        )
        parts = prepared(draft, ASSETS, {number: new})
        count += merge_rows(draft, ASSETS, parts, is_addition=True)
    if count:
        draft.warnings.append(
            f"Assets derived from the log: {count:,}. Assets that never failed are missing, so "
            "rates come out too high until you import an inventory."
        )
