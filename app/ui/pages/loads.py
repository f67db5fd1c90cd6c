"""Every import and edit, taking them back, and the rows that were set aside."""

import streamlit as st

from gridward.app.ui import reading
from gridward.app.ui.parts.dialogs import confirm
from gridward.app.ui.parts.tables import MOST_ROWS, download_menu, show_table
from gridward.app.ui.parts.text import heading
from gridward.app.ui.workspace import current, may_edit

_REJECTED = """SELECT load_id, file, row_number, column_name, value, reason, row_text
    FROM quarantine ORDER BY load_id DESC, file, row_number"""


def show() -> None:
    heading("Loads", "Each import and edit, newest first. Undoing one restores what it replaced.")
    loads = reading.table(
        """SELECT load_id, kind, file, status, date_trunc('minute', loaded_at) AS loaded_at,
            loaded_by, rows_read, rows_loaded, rows_merged, rows_rejected, notes
        FROM loads ORDER BY load_id DESC"""
    )
    counts = {
        f"rows_{name}": name.capitalize() for name in ("read", "loaded", "merged", "rejected")
    }
    show_table(loads, titles=counts | {"loaded_by": "By", "loaded_at": "When (UTC)"})
    if may_edit():
        _offer_undo()

    heading("Quarantine", "Rows that were left out. Mend them in their file, and import it again.")
    rejected = reading.table(f"{_REJECTED} LIMIT {MOST_ROWS + 1}")
    if not len(rejected):
        st.caption("No row is in quarantine.")
        return
    show_table(rejected)
    download_menu(reading.later(_REJECTED), "quarantine")


def _offer_undo() -> None:
    standing = reading.rows(
        """SELECT load_id, kind, file FROM loads WHERE status = 'loaded' AND origin <> 'built-in'
        ORDER BY load_id DESC"""
    )
    names = {load["load_id"]: "{load_id}: {file} ({kind})".format(**load) for load in standing}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.multiselect(
            "Loads to undo",
            names,
            format_func=names.__getitem__,
            width=520,
            placeholder="Choose loads",
        )
        asked = st.button("Undo", disabled=not chosen, icon=":material/undo:")
    if asked:
        confirm(
            f"Undo load {' and '.join(names[load_id] for load_id in chosen)}? Its rows leave the "
            "workspace, and results that rest on them become stale.",
            "Undo",
            lambda: current().undo(*chosen).verdict,
        )
