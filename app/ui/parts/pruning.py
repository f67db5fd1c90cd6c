"""The results that the store keeps, and pruning it."""

import pyarrow as pa
import streamlit as st

from gridward.app.export.names import spoken
from gridward.app.services.maintenance.retention import superseded_kept
from gridward.app.ui import reading
from gridward.app.ui.parts import fields, typed
from gridward.app.ui.parts.codes import with_labels
from gridward.app.ui.parts.dialogs import confirm
from gridward.app.ui.parts.messages import for_pages
from gridward.app.ui.parts.study import change_pin
from gridward.app.ui.parts.tables import show_rows, show_table
from gridward.app.ui.parts.text import errors_shown, heading, in_full, prose, show_warnings
from gridward.app.ui.workspace import current, may_edit
from gridward.schema.results.upkeep import Prune
from gridward.schema.sql import Row


def show_results() -> None:
    heading(
        "Stored results",
        "The latest run of each study and set of choices stays, as do results that are pinned or "
        "were used in a report. A refresh removes the other runs, except the newest "
        f"{superseded_kept(current()._settings()):,} of each.",
    )
    results = reading.rows("FROM results ORDER BY result_id DESC")
    if not results:
        st.caption("No study has been run yet.")
        return
    show_table(
        pa.Table.from_pylist([_in_words(result) for result in results]),
        titles={"computed_at": "Computed (UTC)"},
        widths={"verdict": 660},
    )
    is_pinned = {result["result_id"]: result["is_pinned"] for result in results}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox(
            "Result to pin or unpin", is_pinned, index=None, placeholder="Its number", width=260
        )
        verb = "Unpin" if is_pinned.get(chosen) else "Pin"
        asked = st.button(
            verb, key="pin", icon=":material/keep:", disabled=not (chosen and may_edit())
        )
    if asked and chosen:
        change_pin(chosen, is_pinned=is_pinned[chosen])


def _in_words(result: Row) -> Row:
    states = {
        "Latest" if result["is_latest"] else "Superseded": True,
        "pinned": result["is_pinned"],
        "in a report": result["reported_at"],
        "from before the upgrade": result["predates_retention"],
    }
    return {
        "result_id": result["result_id"],
        "study": spoken(result["study"]).capitalize(),
        "computed_at": result["computed_at"].replace(microsecond=0),
        "state": ", ".join(state for state, holds in states.items() if holds),
        "verdict": for_pages(with_labels(result["verdict"])),
    }


def show_prune() -> None:
    heading(
        "Prune",
        "Removes the results that are not kept and the rows of undone loads, and gives the space "
        "back. The audit trail always stays.",
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=300):
            before = fields.day(
                "Also give up undoing loads before",
                "history_before",
                help="Removes the earlier versions of rows that those loads changed. If empty, "
                "every load can still be undone.",
            )
        previewed = st.button("See what would go", disabled=not may_edit())
        asked = st.button(
            "Prune", type="primary", icon=":material/delete_sweep:", disabled=not may_edit()
        )
    if not (previewed or asked):
        return
    with errors_shown():
        typed.require_read()
        with st.spinner("Working"):
            preview = current().prune(history_before=before, dry_run=True)
        if asked:
            _ask_first(preview, before)
        else:
            st.info(prose(preview.verdict))
            show_warnings(preview.warnings)
            show_rows(preview, "items", height="content")


def _ask_first(preview: Prune, history_before: str | None) -> None:
    question = (
        f"Prune the store? Results to remove: {preview.results_removed:,}. Rows to remove: "
        f"{preview.rows_removed:,}. Only a backup can bring them back."
    )
    question = " ".join([question, *preview.warnings])
    confirm(question, "Prune", lambda: in_full(current().prune(history_before=history_before)))
