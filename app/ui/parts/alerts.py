"""Who is told of what, and the outbox."""

import pyarrow as pa
import streamlit as st

from gridward.app.services.alerts.destinations import destinations_of
from gridward.app.ui.parts.tables import show_table
from gridward.app.ui.parts.text import errors_shown, heading, prose, show_warnings
from gridward.app.ui.workspace import current, may_edit
from gridward.schema.results.alerts import Outbox

_EXAMPLE = '[[alerts.destinations]]\nname = "Control room"\nurl_variable = "GRIDWARD_MAIL"'
_TOPICS = {
    "refresh": "failed refreshes",
    "quiet_feed": "quiet feeds",
    "rejected_rows": "rejected rows",
    "forecast": "forecasts",
    "oil_test": "oil tests",
}
_LISTED = {"alert_id", "raised_at", "title", "destination", "status", "failure", "cleared_at"}


def show_alerts() -> None:
    heading("Destinations", "A refresh tells each of them once, by mail, webhook or chat.")
    if destinations := destinations_of(current().path, current()._settings()):
        listed = [
            {"destination": to.name, "told_of": ", ".join(map(_TOPICS.__getitem__, to.topics))}
            for to in destinations
        ]
        show_table(pa.Table.from_pylist(listed))
        _offer_sending()
    else:
        st.caption(
            "There are none, so alerts are off. Add one to `gridward.toml` like this, and put its "
            "URL in that environment variable:"
        )
        st.code(_EXAMPLE, "toml")
    outbox = current().alerts()
    if destinations or outbox.alerts:
        _show_outbox(outbox)


def _offer_sending() -> None:
    with st.container(horizontal=True):
        is_test = st.button("Send a test", icon=":material/send:", disabled=not may_edit())
        is_retry = st.button("Send what waits", icon=":material/outbox:", disabled=not may_edit())
    if is_test or is_retry:
        with errors_shown():
            with st.spinner("Sending"):
                report = current().send_test_alert() if is_test else current().send_alerts()
            (st.error if report.failed else st.success)(prose(report.verdict))
            show_warnings(report.warnings)


def _show_outbox(outbox: Outbox) -> None:
    heading("Outbox", prose(outbox.verdict))
    if not outbox.alerts:
        return
    show_warnings(outbox.warnings)
    show_table(
        pa.Table.from_pylist([entry.model_dump(include=_LISTED) for entry in outbox.alerts]),
        titles={"raised_at": "Raised (UTC)", "cleared_at": "Cleared (UTC)", "title": "What"},
    )
    messages = {entry.alert_id: entry.message for entry in outbox.alerts}
    st.text(messages[st.selectbox("The message of alert", list(messages), width=260)])
