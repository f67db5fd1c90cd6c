"""Listing the outbox, sending what waits in it, and sending a test."""

from gridward.app.core import settings
from gridward.app.core.folder import Folder
from gridward.app.core.validation import unknown
from gridward.app.services.alerts.delivery import deliver
from gridward.app.services.alerts.destinations import Destination, destinations_of
from gridward.app.services.alerts.messages import message
from gridward.app.services.alerts.sending import send
from gridward.engine.errors import InputError
from gridward.engine.wording import counted, listed
from gridward.schema.results.alerts import Attempt, Outbox, OutboxEntry, Sending
from gridward.schema.sql import fetch_rows, identifiers

MOST_ENTRIES = 1_000


def alerts(workspace: Folder) -> Outbox:
    """The outbox: each alert to each destination, first those that wait, then the newest."""
    is_on = bool(destinations_of(workspace.path, workspace._settings()))
    with workspace._store.reading() as connection:
        (counts,) = fetch_rows(
            connection,
            """SELECT count(*) AS all, count(*) FILTER (status = 'waiting') AS waiting,
                count(*) FILTER (status = 'sent') AS sent FROM outbox""",
        )
        rows = fetch_rows(
            connection,
            f"""SELECT {identifiers(OutboxEntry.model_fields)} FROM outbox
            ORDER BY status <> 'waiting', alert_id DESC, destination LIMIT {MOST_ENTRIES}""",
        )
    sentences = [f"Alerts are off: {settings.FILE_NAME} names no destination."] * (not is_on)
    if rows:
        sentences.append(f"Alerts waiting: {counts['waiting']:,}. Sent: {counts['sent']:,}.")
    return Outbox(
        verdict=" ".join(sentences) or "There has been nothing to tell.",
        warnings=[f"The SQL view outbox has {counts['all'] - len(rows):,} more."]
        * (counts["all"] > len(rows)),
        waiting=counts["waiting"],
        alerts=[OutboxEntry(**row) for row in rows],
    )


def send_alerts(workspace: Folder) -> Sending:
    """Send what waits in the outbox now, and not with the next refresh. See `failed`."""
    destinations = _destinations(workspace)
    with workspace._store.refreshing():
        attempts = deliver(workspace._store, destinations)
    workspace._publish()
    return _sending(attempts)


def send_test_alert(workspace: Folder, destination: str | None = None) -> Sending:
    """Send a test to each destination in `gridward.toml`, or to one. See `failed`."""
    destinations, attempts = _destinations(workspace), []
    if destination not in (None, *(names := [to.name for to in destinations])):
        raise unknown("destination", str(destination), names)
    for to in destinations:
        if destination in (None, to.name):
            body = f'This is a test. "{to.name}" gets alerts of: {", ".join(to.topics)}.'
            failure = send(to, message(workspace.path, "Test", body))
            attempts.append(
                Attempt(
                    destination=to.name,
                    messages_sent=int(failure is None),
                    failure=failure.reason if failure else None,
                )
            )
    return _sending(attempts)


def _destinations(workspace: Folder) -> list[Destination]:
    workspace._require_editor()
    if found := destinations_of(workspace.path, workspace._settings()):
        return found
    raise InputError(
        f"Alerts are off: {settings.FILE_NAME} has no [[alerts.destinations]].",
        fix="{command:alerts set} adds one.",
    )


def _sending(attempts: list[Attempt]) -> Sending:
    sent = sum(attempt.messages_sent for attempt in attempts)
    failed = [attempt for attempt in attempts if attempt.failure]
    sentences = [f"Sent {counted(sent, 'message')}."] * bool(sent)
    if failed:
        sentences.append(f"Could not send to {listed([each.destination for each in failed])}.")
    return Sending(
        verdict=" ".join(sentences) or "No alert is waiting.",
        warnings=[f"{attempt.destination}: {attempt.failure}" for attempt in failed],
        failed=bool(failed),
        destinations=attempts,
    )
