"""Putting an act on the whole store into the audit trail."""

import json
from collections.abc import Mapping

from gridward.etl.loading.authors import author
from gridward.schema.sql import Connection, fetch_value, insert_row
from gridward.schema.store import utc_now


def record_event(connection: Connection, *, action: str, details: Mapping[str, object]) -> None:
    """Record it in the act's own transaction. The audit trail shows the details' keys as labels."""
    insert_row(
        connection,
        "store_events",
        event_id=fetch_value(connection, "SELECT coalesce(max(event_id), 0) + 1 FROM store_events"),
        happened_at=utc_now(),
        done_by=author(connection),
        action=action,
        details=json.dumps(dict(details), ensure_ascii=False, default=str),
    )
