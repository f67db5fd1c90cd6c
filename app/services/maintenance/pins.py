"""Keeping a result for good: by a pin, or because a report used it."""

from collections.abc import Collection

from gridward.app.core.folder import Folder
from gridward.app.core.results import require_results
from gridward.engine.errors import InputError
from gridward.engine.wording import named
from gridward.etl.loading.authors import author
from gridward.schema.results.base import Report
from gridward.schema.sql import Connection, fetch_column
from gridward.schema.store import utc_now

_AMONG = "list_contains($ids, result_id)"


def pin(workspace: Folder, *result_ids: int) -> Report:
    """Keep these results, by their numbers, however often they are superseded."""
    ids = _checked(workspace, result_ids, "pin")
    if _those(workspace, ids, "NOT is_pinned"):
        with workspace._changing() as connection:
            _give_rows(connection, ids)
            connection.execute(
                f"""UPDATE result_uses SET pinned_at = $now, pinned_by = $author
                WHERE {_AMONG} AND pinned_at IS NULL""",
                {"ids": ids, "now": utc_now(), "author": author(connection)},
            )
    return Report(verdict=f"Pinned {named('result', ids)}, which no refresh or prune will remove.")


def unpin(workspace: Folder, *result_ids: int) -> Report:
    """Leave these results to the retention again."""
    ids = _checked(workspace, result_ids, "unpin")
    if _those(workspace, ids, "is_pinned"):
        with workspace._changing() as connection:
            connection.execute(
                f"UPDATE result_uses SET pinned_at = NULL, pinned_by = NULL WHERE {_AMONG}",
                {"ids": ids},
            )
    reported = _those(workspace, ids, "reported_at IS NOT NULL")
    return Report(
        verdict=f"Unpinned {named('result', ids)}.",
        warnings=[f"Result {number} stays, because a report used it." for number in reported],
    )


def note_reported(workspace: Folder, result_ids: Collection[int]) -> bool:
    """Whether that was news. A viewer's report counts too, as it is handed on like any other."""
    if not (ids := _those(workspace, sorted(result_ids), "reported_at IS NULL")):
        return False
    with workspace._changing(is_result=True) as connection:
        _give_rows(connection, ids)
        connection.execute(
            f"UPDATE result_uses SET reported_at = $now WHERE {_AMONG} AND reported_at IS NULL",
            {"ids": ids, "now": utc_now()},
        )
    return True


def _checked(workspace: Folder, result_ids: Collection[int], verb: str) -> list[int]:
    workspace._require_editor()
    if not result_ids:
        raise InputError(f"Name the results to {verb}. The SQL view `results` lists them.")
    return sorted(set(result_ids))


def _those(workspace: Folder, ids: list[int], condition: str) -> list[int]:
    with workspace._store.reading() as connection:
        require_results(connection, ids)
        query = f"SELECT result_id FROM results WHERE {_AMONG} AND {condition} ORDER BY 1"
        return fetch_column(connection, query, {"ids": ids})


def _give_rows(connection: Connection, ids: list[int]) -> None:
    """Only the results of format 1 were stored without one."""
    require_results(connection, ids)
    connection.execute(
        f"""INSERT INTO result_uses BY NAME SELECT result_id, true AS predates_retention
        FROM stored_results ANTI JOIN result_uses USING (result_id) WHERE {_AMONG}""",
        {"ids": ids},
    )
