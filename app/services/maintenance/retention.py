"""Which superseded results stay, and removing the others."""

from collections.abc import Mapping, Sequence
from typing import Any

from gridward.app.core.result_copies import remove_copies
from gridward.app.core.settings import SUPERSEDED_KEPT
from gridward.schema.results.upkeep import ResultFate
from gridward.schema.sql import Connection, fetch_rows
from gridward.schema.store import Store


def superseded_kept(settings: Mapping[str, Any]) -> int:
    """How many earlier runs stay for each study and set of choices."""
    return int(settings.get("refresh", {}).get("superseded_results_kept", SUPERSEDED_KEPT))


def fates(connection: Connection, *, kept: int) -> list[ResultFate]:
    """Every result, with the first reason that there is to keep it."""
    # The highest number always stays: the next result counts on from it, so none is used twice.
    rows = fetch_rows(
        connection,
        f"""SELECT result_id, study, subject, computed_at, predates_retention, CASE
            WHEN is_latest OR result_id = max(result_id) OVER () THEN 'latest'
            WHEN is_pinned THEN 'pinned'
            WHEN reported_at IS NOT NULL THEN 'reported'
            WHEN row_number() OVER (
                PARTITION BY study, choices, is_latest
                ORDER BY cancelled_after_seconds IS NOT NULL, result_id DESC
            ) <= {kept} THEN 'recent'
        END AS kept_as
        FROM results ORDER BY result_id""",
    )
    return [ResultFate(**row) for row in rows]


def remove_results(connection: Connection, results: Sequence[ResultFate]) -> None:
    if not results:
        return
    among = f"result_id IN ({', '.join(str(result.result_id) for result in results)})"
    # DuckDB holds on to a deleted row's text until the table is next added to.
    connection.execute(f"UPDATE stored_results SET content = '' WHERE {among}")
    for table in ("stored_results", "result_inputs", "result_uses", "result_choices"):
        connection.execute(f"DELETE FROM {table} WHERE {among}")


def apply_retention(store: Store, settings: Mapping[str, Any]) -> int:
    """What every refresh does. Gives the number of results that went."""

    def expired(connection: Connection) -> list[ResultFate]:
        found = fates(connection, kept=superseded_kept(settings))
        return [fate for fate in found if not (fate.kept_as or fate.predates_retention)]

    with store.reading() as connection:
        if not expired(connection):
            return 0
    with store.writing() as connection:
        removed = expired(connection)  # again, as one may have been pinned meanwhile
        remove_results(connection, removed)
    remove_copies(store, (result.result_id for result in removed))
    return len(removed)
