"""Applying the rule again when nothing was loaded: after an undo, or to sources in a new order."""

import uuid
from collections.abc import Sequence

from gridward.etl.kinds import STORED_KINDS
from gridward.etl.loading.authors import author
from gridward.etl.loading.settling import settle
from gridward.etl.loading.tower_findings import update_findings
from gridward.schema.sql import Connection, fetch_column, fetch_value, insert_row, literal
from gridward.schema.store import utc_now

_KINDS_BY_VIEW = {kind.table.view_name(): kind for kind in STORED_KINDS.values()}


def resettle(
    connection: Connection, load_ids: Sequence[int], *, cause: str, are_undone: bool = False
) -> int | None:
    """Settle all that some loads have claimed or let go.

    Results know their data by the loads that changed them. So a change that the undoing of those
    loads does not account for gets a load of its own, whose number is returned.
    """
    theirs = f"load_id IN ({', '.join(map(str, load_ids))})"
    touched = " UNION ".join(
        f"SELECT {literal(view)} FROM {kind.table.table_name()} WHERE {theirs}"
        for view, kind in _KINDS_BY_VIEW.items()
    )
    changed = set()
    for view in fetch_column(
        connection, f"{touched} UNION SELECT view_name FROM raw_claims WHERE {theirs}"
    ):
        kind = _KINDS_BY_VIEW[view]
        rows = f"""FROM {kind.table.table_name()} WHERE {theirs} OR row_id IN (
            SELECT row_id FROM raw_claims WHERE view_name = {literal(view)} AND {theirs})"""
        changed |= {(view, subject) for subject in settle(connection, kind, rows)}
    if any(view == "towers" for view, _ in changed):
        update_findings(connection)
    if are_undone:
        query = f"SELECT view_name, subject FROM load_subjects WHERE {theirs}"
        changed -= set(connection.execute(query).fetchall())
    return _record(connection, sorted(changed), cause) if changed else None


def _record(connection: Connection, changed: list[tuple[str, str]], cause: str) -> int:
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
