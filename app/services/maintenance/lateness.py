"""Whether refreshes still happen. A scheduler that has stopped cannot say so itself."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from gridward.app.core.settings import LONGEST_RUN_HOURS, OVERDUE_MINUTES
from gridward.engine.errors import InputError
from gridward.etl.refresh.schedule import next_due
from gridward.schema.atomic import replace_text
from gridward.schema.sql import Connection, fetch_rows
from gridward.schema.store import Store

_LAST_RUN = """SELECT started_at, coalesce(finished_at, started_at) AS ended_at, status
    FROM refreshes ORDER BY refresh_id DESC LIMIT 1"""


def note_next_run(store: Store, due: datetime) -> None:
    """For `refresh --every`, whose schedule is in no file."""
    with suppress(OSError):
        replace_text(_note(store), due.astimezone(UTC).replace(tzinfo=None).isoformat())


def forget_next_run(store: Store) -> None:
    _note(store).unlink(missing_ok=True)


def is_scheduled(store: Store, stored: Mapping[str, Any]) -> bool:
    return "schedule" in stored or _noted_run(store) is not None


def lateness(
    store: Store, connection: Connection, stored: Mapping[str, Any], now: datetime
) -> str | None:
    """What is wrong, going by the section `[refresh]`."""
    runs = fetch_rows(connection, _LAST_RUN)
    if not runs:
        return "There is a schedule, but no refresh has run yet." if "schedule" in stored else None
    (last,) = runs
    if last["status"] == "running" and store.is_refreshing():
        longest = timedelta(hours=stored.get("longest_run_hours", LONGEST_RUN_HOURS))
        if now - last["started_at"] <= longest:
            return None
        return f"The refresh of {last['started_at']:%Y-%m-%d at %H:%M} UTC is still running."
    due = _noted_run(store)
    if (due is None or due <= last["ended_at"]) and "schedule" in stored:
        after, zone = last["ended_at"].replace(tzinfo=UTC), stored.get("timezone", "UTC")
        try:
            local = next_due(stored["schedule"], after=after, timezone=zone)
        except InputError as error:
            return str(error)
        due = local.astimezone(UTC).replace(tzinfo=None)
    grace = timedelta(minutes=stored.get("overdue_minutes", OVERDUE_MINUTES))
    if due is None or due <= last["ended_at"] or now <= due + grace:
        return None
    return (
        f"No refresh has run since {last['started_at']:%Y-%m-%d at %H:%M} UTC, although one was "
        f"due on {due:%Y-%m-%d at %H:%M} UTC. See whether its scheduler has stopped."
    )


def _noted_run(store: Store) -> datetime | None:
    with suppress(OSError, ValueError):
        return datetime.fromisoformat(_note(store).read_text("utf-8"))
    return None


def _note(store: Store) -> Path:
    return store.private_folder / "next-refresh"
