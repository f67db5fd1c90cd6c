"""Keeping the alerts, and who has been told. No SQL here binds a value; see `bookkeeping`."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from gridward.app.services.alerts.concern import RECENT, Concern
from gridward.app.services.alerts.destinations import Destination
from gridward.etl.refresh.bookkeeping import constant, insert_rows
from gridward.etl.refresh.sources import storable
from gridward.schema.results.alerts import Topic
from gridward.schema.sql import Connection, Row, fetch_rows, fetch_value


@dataclass(frozen=True)
class Changes:
    """Worked out on a read, as most refreshes have none and then need not write."""

    raised: list[Row] = field(default_factory=list)
    cleared: list[int] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.raised or self.cleared)


def changes_to(
    connection: Connection,
    topic: Topic,
    concerns: Sequence[Concern],
    *,
    may_clear: Callable[[str], bool] = lambda subject: True,
) -> Changes:
    """What makes the topic's standing alerts agree with these concerns."""
    query = f"FROM alerts WHERE topic = '{topic}' AND cleared_at IS NULL"
    standing = {row["subject"]: row for row in fetch_rows(connection, query)}
    changes = Changes()
    for subject, concern in {storable(each.subject): each for each in concerns}.items():
        names = (name for name in (subject, *concern.earlier_subjects) if name in standing)
        alert = standing.pop(next(names, None), None)
        told = json.loads(alert["figures"]) if alert else {}
        if alert and not concern.is_news(told):
            continue
        changes.cleared.extend([alert["alert_id"]] if alert else [])
        changes.raised.append(
            {
                "topic": topic,
                "subject": subject,
                "title": concern.title,
                "message": concern.message,
                "attachment": concern.attachment,
                "figures": json.dumps(concern.told_after(told)),
            }
        )
    changes.cleared.extend(row["alert_id"] for name, row in standing.items() if may_clear(name))
    return changes


def apply(connection: Connection, changes: Changes, now: datetime) -> None:
    if changes.cleared:
        connection.execute(
            f"UPDATE alerts SET cleared_at = {constant(now)} WHERE alert_id IN {changes.cleared}"
        )
    first = fetch_value(connection, "SELECT coalesce(max(alert_id), 0) + 1 FROM alerts")
    rows = [
        {"alert_id": number, "raised_at": now} | row
        for number, row in enumerate(changes.raised, start=first)
    ]
    insert_rows(connection, "alerts", rows)


def _takers(destinations: Sequence[Destination]) -> str:
    pairs = (f"({constant(to.name)}, '{topic}')" for to in destinations for topic in to.topics)
    return f"(VALUES {', '.join(pairs) or '(NULL, NULL)'}) AS takers(destination, topic)"


def _unaddressed(destinations: Sequence[Destination], now: datetime) -> str:
    return f"""SELECT alert_id, destination FROM alerts JOIN {_takers(destinations)} USING (topic)
        ANTI JOIN (FROM alert_deliveries WHERE status <> 'dropped') USING (alert_id, destination)
        WHERE cleared_at IS NULL AND raised_at > {constant(now - RECENT)}"""


def _unwanted(destinations: Sequence[Destination]) -> str:
    return f"""SELECT alert_id, destination FROM outbox
        ANTI JOIN {_takers(destinations)} USING (destination, topic) WHERE status = 'waiting'"""


def is_addressed(connection: Connection, to: Sequence[Destination], now: datetime) -> bool:
    return not fetch_rows(connection, f"({_unaddressed(to, now)}) UNION ALL ({_unwanted(to)})")


def address(connection: Connection, destinations: Sequence[Destination], now: datetime) -> None:
    """Queue the standing alerts for those who take them, and drop what nobody takes any more."""
    connection.execute(f"""
        DELETE FROM alert_deliveries
        WHERE (alert_id, destination) IN ({_unaddressed(destinations, now)});
        INSERT INTO alert_deliveries BY NAME
        SELECT *, 'waiting' AS status, 0 AS attempts FROM ({_unaddressed(destinations, now)});
        UPDATE alert_deliveries SET status = 'dropped'
        WHERE (alert_id, destination) IN ({_unwanted(destinations)})""")


def waiting(connection: Connection) -> list[Row]:
    return fetch_rows(connection, "FROM outbox WHERE status = 'waiting' ORDER BY alert_id")


def note_attempt(
    connection: Connection, to: str, alert_ids: list[int], *, failure: str | None, now: datetime
) -> None:
    sent = "" if failure else f", status = 'sent', sent_at = {constant(now)}"
    connection.execute(
        f"""UPDATE alert_deliveries SET attempts = attempts + 1, failure = {constant(failure)}{sent}
        WHERE destination = {constant(to)} AND alert_id IN {alert_ids}"""
    )
