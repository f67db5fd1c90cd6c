"""The record of each refresh, from before it touches anything until after it has ended."""

from collections.abc import Sequence

from gridward.engine.diagnostics import neutral
from gridward.engine.errors import InputError
from gridward.etl.refresh.bookkeeping import constant, insert_rows
from gridward.etl.refresh.sources import storable
from gridward.schema.errors import StoreError
from gridward.schema.results.upkeep import PastRefresh, Step
from gridward.schema.sql import Connection, fetch_rows, fetch_value, identifiers
from gridward.schema.store import one_line, utc_now

STALE_RESULTS = """FROM results WHERE is_latest AND is_stale
    AND result_id NOT IN (SELECT result_id FROM standing_runs WHERE failure IS NULL)"""
"""Less those of standing studies of a forecast: they say what was known when it came."""

SETTLED_RESULTS = """SELECT result_id FROM refresh_steps
    WHERE outcome = 'impossible' AND result_id IS NOT NULL"""
"""A query for the stale results that a refresh has found no way to compute."""


def begin_run(connection: Connection) -> int:
    """The caller holds the refresh lock, so any run that never ended was killed."""
    connection.execute("UPDATE refreshes SET status = 'killed' WHERE status = 'running'")
    number = int(fetch_value(connection, "SELECT coalesce(max(refresh_id), 0) + 1 FROM refreshes"))
    row = {"refresh_id": number, "started_at": utc_now(), "status": "running"}
    insert_rows(connection, "refreshes", [row])
    return number


def end_run(
    connection: Connection,
    refresh_id: int,
    steps: Sequence[Step],
    *,
    status: str,
    verdict: str,
    checked_fingerprint: str | None,
) -> None:
    """May be called again, if something fails afterwards."""
    connection.execute(f"""
        UPDATE refreshes SET finished_at = {constant(utc_now())}, status = {constant(status)},
            verdict = {constant(verdict)}, checked_fingerprint = {constant(checked_fingerprint)}
        WHERE refresh_id = {refresh_id};
        DELETE FROM refresh_steps WHERE refresh_id = {refresh_id}""")
    rows = [
        {"refresh_id": refresh_id, "step_number": number} | step.model_dump()
        for number, step in enumerate(steps, start=1)
    ]
    insert_rows(connection, "refresh_steps", rows)


def past_runs(connection: Connection, *, most: int, is_refreshing: bool) -> list[PastRefresh]:
    """The newest first."""
    unended = "running" if is_refreshing else "killed"
    rows = fetch_rows(
        connection,
        f"""SELECT refresh_id, started_at, verdict,
            CASE status WHEN 'running' THEN '{unended}' ELSE status END AS status
        FROM refreshes ORDER BY refresh_id DESC LIMIT {most}""",
    )
    return [PastRefresh(**row) for row in rows]


def last_steps(connection: Connection) -> list[Step]:
    """Those of the last run that went through to its end."""
    rows = fetch_rows(
        connection,
        f"""SELECT {identifiers(Step.model_fields)} FROM refresh_steps WHERE refresh_id = (
            SELECT max(refresh_id) FROM refreshes WHERE status IN ('succeeded', 'failed')
        ) ORDER BY step_number""",
    )
    return [Step(**row) for row in rows]


def last_checked_fingerprint(connection: Connection) -> str | None:
    found: str | None = fetch_value(
        connection,
        """SELECT checked_fingerprint FROM refreshes WHERE status <> 'running'
        ORDER BY refresh_id DESC LIMIT 1""",
    )
    return found


def described(error: Exception) -> str:
    if isinstance(error, InputError | StoreError):
        return storable(" ".join(neutral(error.args[0]).split()))
    return storable(f"{type(error).__name__}: {one_line(error)}.")
