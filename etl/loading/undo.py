"""Taking loads back. Their rows stay in the raw tables, and leave the views."""

from collections.abc import Sequence

from gridward.engine.errors import InputError
from gridward.etl.loading.authors import author
from gridward.etl.loading.tower_findings import update_findings
from gridward.schema.sql import Connection, fetch_column, fetch_rows
from gridward.schema.store import utc_now
from gridward.schema.tables import IMPORTED


def undo_loads(connection: Connection, load_ids: Sequence[int]) -> None:
    loads = {
        load["load_id"]: load
        for load in fetch_rows(connection, "SELECT load_id, status, origin FROM loads")
    }
    for load_id in load_ids:
        if load_id not in loads:
            raise InputError(f"There is no load {load_id}. `gridward loads` lists them.")
        if loads[load_id]["status"] != "loaded":
            raise InputError(f"Load {load_id} is {loads[load_id]['status']} already.")
        if loads[load_id]["origin"] == "built-in":
            raise InputError(f"Load {load_id} is built in. Import your own rows to override it.")
    withdraw(connection, load_ids)
    connection.execute(
        "UPDATE loads SET undone_at = ?, undone_by = ? WHERE list_contains(?, load_id)",
        [utc_now(), author(connection), list(load_ids)],
    )
    # What these loads had replaced stands again.
    connection.execute(
        """UPDATE loads SET status = 'loaded', replaced_by = NULL
        WHERE list_contains(?, replaced_by)""",
        [list(load_ids)],
    )
    _update_towers(connection, load_ids)
    refuse_orphans(connection, "Undoing")


def withdraw(
    connection: Connection, load_ids: Sequence[int], *, replaced_by: int | None = None
) -> None:
    """Refuses if a later load would lose rows that it did not store a second time."""
    dependants = fetch_column(
        connection,
        """WITH RECURSIVE needing(load_id) AS (
            SELECT unnest($ids::INTEGER[])
            UNION SELECT later.load_id FROM load_dependencies AS later
            JOIN needing ON needs_load_id = needing.load_id
            JOIN loads ON loads.load_id = later.load_id AND status = 'loaded'
        ) SELECT load_id FROM needing WHERE NOT list_contains($ids, load_id) ORDER BY load_id""",
        {"ids": list(load_ids)},
    )
    if dependants:
        these, later = (" ".join(map(str, ids)) for ids in (load_ids, dependants))
        raise InputError(
            f"Load {later} repeats, completes or edits rows of load {these}, and would lose them. "
            f"Undo them together (gridward undo {these} {later}), then import again what you keep."
        )
    connection.execute(
        "UPDATE loads SET status = ?, replaced_by = ? WHERE list_contains(?, load_id)",
        ["replaced" if replaced_by else "undone", replaced_by, list(load_ids)],
    )
    if replaced_by:
        _update_towers(connection, load_ids)


def _update_towers(connection: Connection, load_ids: Sequence[int]) -> None:
    query = "FROM loads WHERE kind IN ('towers', 'lines') AND list_contains(?, load_id)"
    if fetch_rows(connection, query, [list(load_ids)]):
        update_findings(connection)


def orphans(connection: Connection) -> list[str]:
    """Rows that refer to something which is not there, a sentence for each reference."""
    sentences = []
    for table in IMPORTED:
        for column, view in table.references.items():
            (found,) = fetch_rows(
                connection,
                f"""SELECT count(*) AS count, min({column}) AS example
                FROM {table.view_name()} ANTI JOIN {view} USING ({column})
                WHERE {column} IS NOT NULL""",
            )
            if found["count"]:
                sentences.append(
                    f"{found['count']:,} rows of {table.view_name()} whose {column} is not among "
                    f'the {view}, such as "{found["example"]}"'
                )
    return sentences


def refuse_orphans(connection: Connection, action: str) -> None:
    if found := orphans(connection):
        raise InputError(f"{action} would leave {' and '.join(found)}. Remove those first.")
