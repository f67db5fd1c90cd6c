"""Taking loads back. Their rows stay in the raw tables, and their claims no longer hold."""

from collections.abc import Sequence

from gridward.engine.errors import InputError
from gridward.etl.loading.authors import author
from gridward.etl.loading.resettling import settle_undone
from gridward.schema.sql import Connection, fetch_column, fetch_rows, has_rows
from gridward.schema.store import utc_now
from gridward.schema.tables import IMPORTED

_CANNOT_BE_UNDONE = {
    "built-in": "is built in. Import your own rows to override it.",
    "order": "only records that other rows came to stand. Undo the loads that gave them.",
}


def undo_loads(connection: Connection, load_ids: Sequence[int]) -> None:
    """A refusal names every load that would have to go with them. The caller then rolls back."""
    load_ids = list(dict.fromkeys(load_ids))
    _refuse_what_is_final(connection, load_ids)
    together = _with_dependants(connection, load_ids)
    these, later = _numbers(load_ids), _numbers(together[len(load_ids) :])
    cause = (
        later and f"Load {later} repeats, replaces or edits rows of load {these}, and needs them."
    )
    _withdraw(connection, together)
    while found := orphans(connection):
        cause = cause or f"Undoing would leave {' and '.join(found)}."
        more = _with_dependants(connection, _loads_of_orphans(connection))
        if not more:
            raise InputError(f"{cause} Remove those first.")
        _withdraw(connection, more)
        together += more
    if cause:
        final = _with_status(connection, together, "pruned_at IS NOT NULL")
        raise InputError(
            f"{cause} They cannot be undone with it, as load {_numbers(final)} has been pruned."
            if final
            else f"{cause} Undo them together (gridward undo {_numbers(together)}), then import "
            "again what you keep."
        )


def _refuse_what_is_final(connection: Connection, load_ids: Sequence[int]) -> None:
    query = "SELECT load_id, status, origin, pruned_at FROM loads WHERE list_contains(?, load_id)"
    loads = {load["load_id"]: load for load in fetch_rows(connection, query, [load_ids])}
    for load_id in load_ids:
        if not (load := loads.get(load_id)):
            raise InputError(f"There is no load {load_id}.", fix="{command:loads} lists them.")
        if load["status"] != "loaded":
            raise InputError(f"Load {load_id} is {load['status']} already.")
        if load["origin"] in _CANNOT_BE_UNDONE:
            raise InputError(f"Load {load_id} {_CANNOT_BE_UNDONE[load['origin']]}")
        if load["pruned_at"]:
            raise InputError(
                f"Load {load_id} cannot be undone: its history was pruned on "
                f"{load['pruned_at']:%Y-%m-%d}. Import a corrected file, or edit the rows."
            )


def _with_dependants(connection: Connection, load_ids: list[int]) -> list[int]:
    """They are followed by the later loads that did not store the same rows a second time."""
    return load_ids + fetch_column(
        connection,
        """WITH RECURSIVE needing(load_id) AS (
            SELECT unnest($ids::INTEGER[])
            UNION SELECT later.load_id FROM load_dependencies AS later
            JOIN needing ON needs_load_id = needing.load_id
            JOIN loads ON loads.load_id = later.load_id AND status = 'loaded'
        ) SELECT load_id FROM needing WHERE NOT list_contains($ids, load_id) ORDER BY load_id""",
        {"ids": load_ids},
    )


def _withdraw(connection: Connection, load_ids: list[int]) -> None:
    connection.execute(
        """UPDATE loads SET status = 'undone', undone_at = ?, undone_by = ?
        WHERE list_contains(?, load_id)""",
        [utc_now(), author(connection), load_ids],
    )
    # In format 1 a load replaced others whole, which now stand again.
    replaced = fetch_column(
        connection, "SELECT load_id FROM loads WHERE list_contains(?, replaced_by)", [load_ids]
    )
    connection.execute(
        "UPDATE loads SET status = 'loaded', replaced_by = NULL WHERE list_contains(?, load_id)",
        [replaced],
    )
    settle_undone(connection, load_ids + replaced, cause=f"undo {_numbers(load_ids)}")


def _with_status(connection: Connection, load_ids: list[int], condition: str) -> list[int]:
    query = f"SELECT load_id FROM loads WHERE list_contains(?, load_id) AND {condition} ORDER BY 1"
    return fetch_column(connection, query, [load_ids])


def _numbers(load_ids: Sequence[int]) -> str:
    return " ".join(map(str, load_ids))


def _loads_of_orphans(connection: Connection) -> list[int]:
    found = " UNION ".join(
        f"""SELECT load_id FROM {table.view_name()} ANTI JOIN {view} USING ({column})
        WHERE {column} IS NOT NULL"""
        for table in IMPORTED
        for column, view in table.references.items()
    )
    return _with_status(connection, fetch_column(connection, found), "status = 'loaded'")


def orphans(connection: Connection) -> list[str]:
    """Rows that refer to something which is not there, a sentence for each reference."""
    sentences = []
    for table in IMPORTED:
        if not (table.references and has_rows(connection, table.table_name())):
            continue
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


def refuse_orphans(
    connection: Connection, action: str, way_out: str = "Remove those first."
) -> None:
    if found := orphans(connection):
        raise InputError(f"{action} would leave {' and '.join(found)}. {way_out}")
