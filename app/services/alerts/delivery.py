"""Sending what waits in the outbox. The store is never held while a server is asked."""

from collections.abc import Callable, Sequence

from gridward.app.services.alerts import outbox
from gridward.app.services.alerts.destinations import Destination
from gridward.app.services.alerts.messages import messages_of
from gridward.app.services.alerts.sending import send
from gridward.schema.copies import writing_quietly
from gridward.schema.results.alerts import Attempt
from gridward.schema.sql import Row
from gridward.schema.store import Store, utc_now


def deliver(
    store: Store,
    destinations: Sequence[Destination],
    should_stop: Callable[[], bool] = lambda: False,
) -> list[Attempt]:
    """One for each destination that anything waited for. The caller holds the refresh lock."""
    with store.reading() as connection:
        waiting = outbox.waiting(connection)
    return [
        _deliver_to(store, to, own, should_stop)
        for to in destinations
        if (own := [a for a in waiting if a["destination"] == to.name and a["topic"] in to.topics])
    ]


def _deliver_to(
    store: Store, to: Destination, alerts: list[Row], should_stop: Callable[[], bool]
) -> Attempt:
    sent, last_failure = 0, None
    for message in messages_of(store.folder, alerts):
        if should_stop():
            break
        # A server that cannot be reached is not waited for again; a refusal may be of one message.
        is_unreachable = last_failure is not None and last_failure.code is None
        failure = last_failure if is_unreachable else send(to, message)
        reason = failure.reason if failure else None
        with writing_quietly(store) if failure else store.writing() as connection:
            outbox.note_attempt(
                connection, to.name, message.alert_ids, failure=reason, now=utc_now()
            )
        sent, last_failure = sent + (failure is None), failure or last_failure
    return Attempt(
        destination=to.name,
        messages_sent=sent,
        failure=last_failure.reason if last_failure else None,
    )
