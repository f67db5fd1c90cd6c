"""What the workspace holds, how fresh it is, and what the studies found."""

import json

import streamlit as st

from gridward.app.ui import navigation, reading, stored
from gridward.app.ui.pages import welcome
from gridward.app.ui.parts.study import show_figures
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading, prose, show_warnings
from gridward.app.ui.workspace import current
from gridward.schema.results.loads import Status
from gridward.schema.sql import Row

_VERDICTS_SHOWN = 8


def show() -> None:
    if not reading.rows("FROM loads WHERE status = 'loaded' AND origin <> 'built-in' LIMIT 1"):
        welcome.show()
        return
    served = current()
    status = _status(reading.revision(), served.publisher.is_busy)
    st.header(prose(status.verdict), anchor=False)
    show_warnings(
        [text for text in status.warnings if not (served.publisher.is_busy and "analytics" in text)]
    )
    rejected = sum(holding.rejected for holding in status.holdings)
    show_figures(
        ("Results", f"{status.results:,}", "Studies that are kept"),
        ("Stale results", f"{status.stale_results:,}", "Their data have changed since"),
        ("Rows in quarantine", f"{rejected:,}", "Left out of every study"),
    )
    verdicts, holdings = st.columns([3, 2], gap="large")
    with verdicts:
        _show_verdicts()
    with holdings:
        heading("Data")
        show_rows(status, "holdings", ["kind", "rows", "last_loaded_at"], height="content")
        navigation.link("import_files")
        navigation.link("loads")


@st.cache_data(max_entries=4, ttl=60, show_spinner=False)
def _status(revision: str, is_publishing: bool) -> Status:
    return current().status()


def _show_verdicts() -> None:
    heading("Latest verdicts")
    results = reading.rows(
        """SELECT results.*, from_json(content->'warnings', '["VARCHAR"]') AS warnings
        FROM results JOIN stored_results USING (result_id)
        WHERE is_latest ORDER BY result_id DESC"""
    )
    if not results:
        st.caption("No study has been run yet. Choose one from the menu.")
    if len(results) > _VERDICTS_SHOWN and not st.toggle(f"Show all {len(results):,}"):
        results = results[:_VERDICTS_SHOWN]
    for result in results:
        with st.container(border=True, gap="xxsmall"):
            _show_verdict(result)


def _show_verdict(result: Row) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        keywords = stored.essential(result["study"], json.loads(result["parameters"]))
        page, title, selection = navigation.place_of(result["study"], keywords)
        navigation.link(page, f"{title} · {result['subject']}", selection)
        if result["is_stale"]:
            st.badge("Stale", color="red", icon=":material/update:")
        for word in ("synthetic", "stand-in"):
            if any(
                word in warning.lower().replace("stand in", "stand-in")
                for warning in result["warnings"]
            ):
                st.badge(word.capitalize(), color="orange")
    st.markdown(prose(result["verdict"]))
    warnings = f" · Warnings: {len(result['warnings'])}" if result["warnings"] else ""
    st.caption(f"{result['computed_at']:%Y-%m-%d %H:%M} UTC{warnings}")
