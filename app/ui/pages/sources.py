"""Which files does a refresh load, and when?"""

from collections.abc import Callable
from functools import partial
from zoneinfo import available_timezones

import streamlit as st

from gridward.app.ui import navigation
from gridward.app.ui.escaping import escaped
from gridward.app.ui.importing.kinds import TITLES
from gridward.app.ui.importing.source_form import Block, open_source, require_unchanged, show_trial
from gridward.app.ui.parts.dialogs import confirm
from gridward.app.ui.parts.text import errors_shown, heading, redraw_with_notice, show_warnings
from gridward.app.ui.workspace import current, may_edit
from gridward.engine.wording import counted
from gridward.schema.results.sources import SourceRow, Sources

_NEVER = "Never"
_USUAL = {
    "Every 15 minutes": "*/15 * * * *",
    "Every hour": "0 * * * *",
    "Every 6 hours": "0 */6 * * *",
    "Every night at 02:30": "30 2 * * *",
    "Every Monday at 05:00": "0 5 * * 1",
}


def show() -> None:
    found = current().sources()
    show_warnings(found.warnings)
    heading("Sources", "Files, folders or patterns on the server, where new data arrive.")
    for row, block in zip(found.sources, current()._settings().get("sources", ()), strict=False):
        with st.container(border=True):
            _show_source(row, block)
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Add a source", icon=":material/add:", disabled=not may_edit()):
            open_source(None, {})
        navigation.link("upkeep", "Refresh now, or see earlier ones")
    _show_schedule(found)


def _show_source(row: SourceRow, block: Block) -> None:
    last = row.last_loaded_at
    facts = [
        TITLES.get(row.kind, row.kind).rpartition(" · ")[2],
        counted(row.files, "file"),
        f"Last loaded on {last:%Y-%m-%d at %H:%M} UTC" if last else "Not loaded yet",
        row.options,
    ]
    button: Callable[..., bool] = partial(st.button, disabled=not may_edit())
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            st.markdown(f"**{escaped(' · '.join(filter(None, [row.name, row.path])))}**")
            st.caption(escaped(" · ".join(filter(None, facts))))
        with st.container(horizontal=True, width="content"):
            is_tried = button("Try", key=f"try {row.number}")
            if button("Change", key=f"change {row.number}"):
                open_source(row.number, block)
            if button("Remove", key=f"remove {row.number}"):
                question = f"Stop loading {row.path}? What it has loaded stays."
                confirm(question, "Remove", partial(_remove, row.number, block))
    if is_tried:
        show_trial(row.number, {})


def _remove(number: int, block: Block) -> str:
    require_unchanged(number, block)
    return current().remove_source(number).verdict


def _show_schedule(found: Sources) -> None:
    due = found.next_due_at
    heading("Schedule", f"Next due on {due:%Y-%m-%d at %H:%M} UTC." if due else "None is due.")
    usual = {cron: words for words, cron in _USUAL.items()}
    now = usual.get(found.schedule, found.schedule) if found.schedule else _NEVER
    whens = list(dict.fromkeys([_NEVER, *_USUAL, now]))
    zones = sorted({*_zones(), found.timezone})
    with st.container(horizontal=True, vertical_alignment="bottom"):
        when = st.selectbox(
            "Refresh",
            whens,
            whens.index(now),
            accept_new_options=True,
            help="Or type minute, hour, day, month and weekday as cron does: `0 6,18 * * 1-5`.",
            width=260,
        )
        zone = st.selectbox("Time zone", zones, zones.index(found.timezone), width=260)
        is_asked = st.button("Save the schedule", disabled=not may_edit())
    if is_asked:
        with errors_shown():
            cron = None if when == _NEVER else _USUAL.get(when, when)
            redraw_with_notice(current().set_schedule(cron, timezone=zone).verdict)
    st.caption(
        "The web app does not keep this time. The scheduler does, and follows a change by itself. "
        "This page warns when a refresh is overdue."
    )
    with st.expander("For whoever runs the server"):
        st.markdown("Keep the scheduler running, as a service, in the workspace's folder:")
        st.code("gridward refresh --scheduled", None)


@st.cache_resource(show_spinner=False)
def _zones() -> set[str]:
    return available_timezones()
