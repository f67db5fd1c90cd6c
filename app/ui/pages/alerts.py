"""Who is told of a coming storm, a failed refresh or a quiet feed?"""

from collections.abc import Mapping
from functools import partial
from typing import Any

import pyarrow as pa
import streamlit as st

from gridward.app.core.alert_settings import RULES
from gridward.app.services.alerts.destinations import URL_FOLDER
from gridward.app.services.alerts.setup import prepared_urls
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts.dialogs import closing_buttons, confirm, field_key, open_dialog
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.saving import save_button
from gridward.app.ui.parts.tables import show_table
from gridward.app.ui.parts.text import (
    errors_shown,
    heading,
    prose,
    show_warnings,
)
from gridward.app.ui.parts.typed import number_field
from gridward.app.ui.workspace import current, may_edit
from gridward.engine.errors import InputError
from gridward.schema.results.alerts import AlertRules, DestinationRow, Outbox, Sending

_TOPICS = {
    "forecast": "forecasts",
    "oil_test": "oil tests",
    "refresh": "failed refreshes",
    "quiet_feed": "quiet feeds",
    "rejected_rows": "rejected rows",
}
_OF_FORECASTS = {
    "peak_ms": "Peak wind (m/s)",
    "expected_lines_tripped": "Lines tripped, expected",
    "expected_towers_lost": "Towers down, expected",
    "towers_lost_high": "Towers down, 1 in 20",
    "highest_trip_probability": "A line's chance of a trip (0 to 1)",
    "highest_collapse_probability": "A line's chance of collapse (0 to 1)",
    "shed_probability": "Chance of lost load (0 to 1)",
    "peak_shed_high_mw": "Lost load, 1 in 20 (MW)",
}
_OF_FILES = {
    "rejected_share": "Share of a file rejected (0 to 1)",
    "rejected_rows": "Rows of a file rejected",
}
_FORMS = (
    "For mail, `mailtos://USER:PASSWORD@HOST?from=SENDER&to=RECIPIENT`. For a webhook, "
    "`jsons://HOST/PATH`. It is kept in a file of its own, and never shown again."
)
_LISTED = {"alert_id", "raised_at", "title", "destination", "status", "failure", "cleared_at"}


def show() -> None:
    rules = current().alert_rules()
    show_warnings(rules.warnings)
    about = "A refresh tells each of them once, by mail, webhook or chat."
    heading("Destinations", about if rules.destinations else prose(rules.verdict))
    for row in rules.destinations:
        with st.container(border=True):
            _show_destination(row)
    if st.button("Add a destination", icon=":material/add:", disabled=not may_edit()):
        open_dialog("A new destination", partial(_draw_destination, None))
    _show_rules(rules)
    outbox = current().alerts()
    if rules.destinations or outbox.alerts:
        _show_outbox(outbox)


def _show_destination(row: DestinationRow) -> None:
    name, topics = row.destination, ", ".join(_TOPICS[topic] for topic in row.topics)
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            st.markdown(f"**{escaped(name)}**")
            st.caption(f"Told of {topics}.")
        with st.container(horizontal=True, width="content"):
            is_test, is_change, is_removal = (
                st.button(verb, key=f"{verb} {name}", disabled=not may_edit())
                for verb in ("Send a test", "Change", "Remove")
            )
    if is_change:
        open_dialog(name, partial(_draw_destination, row))
    if is_removal:
        question = f"Tell {name} nothing more? What waits for it is dropped."
        confirm(question, "Remove", lambda: current().remove_destination(name).verdict)
    if is_test:
        with errors_shown(), st.spinner("Sending"):
            _show_sending(current().send_test_alert(name))


def _draw_destination(row: DestinationRow | None) -> None:
    name = row.destination if row else st.text_input("Name", key=field_key("name")).strip()
    where = _url_field(is_new=row is None)
    topics = st.multiselect(
        "Told of",
        list(_TOPICS),
        row.topics if row else list(_TOPICS),
        format_func=_TOPICS.__getitem__,
        key=field_key("topics"),
        select_all=False,
    )
    attach = st.toggle("Attach a forecast's briefing", not row or row.attach, field_key("attach"))

    def save() -> str:
        if not (name and topics):
            raise InputError("Give it a name, and something to be told of.")
        if not row and name in (to.destination for to in current().alert_rules().destinations):
            raise InputError("A destination has that name already. Give another.")
        return current().set_destination(name, topics=topics, attach=attach, **where).verdict

    closing_buttons("Save", save)


def _url_field(*, is_new: bool) -> dict[str, Any]:
    look: dict[str, Any] = {"key": field_key("url"), "placeholder": " " if is_new else "As it is"}
    if not current()._user:
        url = st.text_input("URL", type="password", autocomplete="off", **look)
        st.caption(_FORMS)
        return {"url": url or None}
    prepared = prepared_urls(current())
    chosen = st.selectbox("Its URL is in", prepared, None, lambda each: each[1], **look)
    st.caption(
        "On a shared server no URL is typed here. Whoever runs the server puts each in a file of "
        f"the workspace's folder `{URL_FOLDER}`."
    )
    return dict([chosen] if chosen else [])


def _show_rules(rules: AlertRules) -> None:
    stored = {row.rule: row.value for row in rules.rules}
    with errors_shown(), st.form("rules", border=False, enter_to_submit=False):
        heading("Forecasts", "A source's forecast is told if its briefing reaches any of these.")
        values = _rule_fields(_OF_FORECASTS, stored)
        heading("Rejected rows", "A source's file is told if it reaches both of these.")
        values |= _rule_fields(_OF_FILES, stored)
        changes = {name: value for name, value in values.items() if value != stored[name]}
        save_button("Save the thresholds", stored, partial(_save_rules, changes))


def _save_rules(changes: Mapping[str, Any]) -> str:
    current().set_alert_rules(**changes)
    return "The thresholds are saved. They hold from the next refresh."


def _rule_fields(titles: Mapping[str, str], stored: Mapping[str, float | None]) -> dict[str, Any]:
    values = {}
    for place, (name, text) in zip(grid(len(titles)), titles.items(), strict=False):
        option = RULES[name]
        with place:
            values[name] = number_field(
                text,
                stored[name],
                whole=option.type is int,
                key=f"{name}={stored[name]}",
                help=escaped(option.help) or None,
                placeholder=f"Default: {option.otherwise}" if option.otherwise else "Not set",
            )
    return values


def _show_sending(report: Sending) -> None:
    (st.error if report.failed else st.success)(prose(report.verdict))
    show_warnings(report.warnings)


def _show_outbox(outbox: Outbox) -> None:
    top = st.container()
    if outbox.waiting and st.button("Send what waits", disabled=not may_edit()):
        with errors_shown(), st.spinner("Sending"):
            _show_sending(current().send_alerts())
        outbox = current().alerts()
    with top:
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
