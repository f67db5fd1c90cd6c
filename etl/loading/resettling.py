"""Applying the rule again when nothing was loaded: after an undo, or to sources in a new order."""

import uuid
from collections.abc import Iterator, Sequence

from gridward.etl.kinds import STORED_KINDS
from gridward.etl.loading.authors import author
from gridward.etl.loading.settling import settle
from gridward.etl.loading.tower_findings import update_findings
from gridward.schema.sql import (
    Connection,
    fetch_column,
    fetch_value,
    identifiers,
    insert_row,
    literal,
)
from gridward.schema.store import utc_now

_Subject = tuple[str, str]
_KINDS_BY_VIEW = {kind.table.view_name(): kind for kind in STORED_KINDS.values()}


def put_in_order(connection: Connection, source_ids: Sequence[int | None]) -> list[str]:
    """For sources that have a new place among the others. Warns if other values stand now."""
    query = "SELECT load_id FROM loads WHERE list_contains(?, source_id) AND status = 'loaded'"
    changed: set[_Subject] = set()
    contested: set[_Subject] = set()
    for view, subjects in _settled(connection, fetch_column(connection, query, [source_ids])):
        kind = _KINDS_BY_VIEW[view]
        # Where an edit hides the new order, undoing that edit would show it.
        hidden = f"""SELECT DISTINCT {kind.table.subject or "''"} FROM layers WHERE origin = 'file'
            WINDOW same AS (PARTITION BY {identifiers(kind.unit)})
            QUALIFY min(source_id) OVER same < max(source_id) OVER same
                AND min(row_id) OVER same < max(row_id) OVER same"""
        changed |= {(view, subject) for subject in subjects}
        contested |= {(view, subject) for subject in fetch_column(connection, hidden)}
    if not changed | contested:
        return []
    load_id = _record(connection, sorted(changed | contested), "order of gridward.toml")
    warning = (
        "Where files disagree, other values stand now: a later entry of gridward.toml overrules "
        f"an earlier one, and within an entry a later name. Load {load_id} records that."
    )
    return [warning] if changed else []


def settle_undone(connection: Connection, load_ids: Sequence[int], *, cause: str) -> None:
    """Results know their data by the loads that changed them. So where a load that had changed
    nothing comes to matter, the undo gets a load of its own.
    """
    unaccounted: set[_Subject] = set()
    for view, subjects in _settled(connection, load_ids):
        kind = _KINDS_BY_VIEW[view]
        of_view = f"view_name = {literal(view)}"
        accounted = f"""
            WITH touched AS (
                SELECT row_id, load_id, {kind.table.subject or "''"} AS subject
                FROM {kind.table.table_name()} SEMI JOIN unsettled USING ({identifiers(kind.unit)})
            ) SELECT subject FROM load_subjects WHERE {of_view} AND {_among(load_ids)}
            EXCEPT SELECT subject FROM (
                SELECT load_id, subject FROM touched
                UNION SELECT raw_claims.load_id, subject FROM touched JOIN raw_claims USING (row_id)
                WHERE {of_view}
                EXCEPT SELECT load_id, subject FROM load_subjects WHERE {of_view}
            ) JOIN loads USING (load_id) WHERE status = 'loaded' AND load_id > {min(load_ids)}"""
        unaccounted |= {(view, s) for s in {*subjects} - {*fetch_column(connection, accounted)}}
    if unaccounted:
        _record(connection, sorted(unaccounted), cause)


def _settled(connection: Connection, load_ids: Sequence[int]) -> Iterator[tuple[str, list[str]]]:
    """Settles all that some loads have claimed or let go: each view, with its changed subjects."""
    theirs = _among(load_ids)
    touched = " UNION ".join(
        f"SELECT {literal(view)} FROM {kind.table.table_name()} WHERE {theirs}"
        for view, kind in _KINDS_BY_VIEW.items()
    )
    query = f"{touched} UNION SELECT view_name FROM raw_claims WHERE {theirs}"
    for view in fetch_column(connection, query):
        kind = _KINDS_BY_VIEW[view]
        rows = f"""FROM {kind.table.table_name()} WHERE {theirs} OR row_id IN (
            SELECT row_id FROM raw_claims WHERE view_name = {literal(view)} AND {theirs})"""
        subjects = settle(connection, kind, rows)
        if subjects and view == "towers":
            update_findings(connection)
        yield view, subjects


def _among(load_ids: Sequence[int]) -> str:
    return f"load_id IN ({', '.join(map(str, load_ids)) or 'NULL'})"


def _record(connection: Connection, changed: list[_Subject], cause: str) -> int:
    load_id = new_load(
        connection,
        kind=_KINDS_BY_VIEW[changed[0][0]].name,
        origin="order",
        file=cause,
        source=cause,
        sha256=uuid.uuid4().hex,
        options="{}",
    )
    connection.execute(
        "INSERT INTO load_subjects (load_id, view_name, subject) SELECT ?, unnest(?), unnest(?)",
        [load_id, *map(list, zip(*changed, strict=True))],
    )
    return load_id


def new_load(connection: Connection, **about: object) -> int:
    load_id = int(fetch_value(connection, "SELECT coalesce(max(load_id), 0) + 1 FROM loads"))
    insert_row(
        connection,
        "loads",
        load_id=load_id,
        **about,
        loaded_at=utc_now(),
        loaded_by=author(connection),
        status="loaded",
        notes="",
        **dict.fromkeys(("rows_read", "rows_loaded", "rows_merged", "rows_rejected"), 0),
    )
    return load_id
