"""Who changed what by hand, and when."""

import json

import pyarrow as pa
import streamlit as st

from gridward.app.output.names import spoken, title
from gridward.app.ui import navigation, reading
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.records import containing, search_field
from gridward.app.ui.parts.tables import MOST_ROWS, download_menu, show_table
from gridward.schema.sql import Row

_MATCHING = f"FROM audit_trail WHERE {containing('row_key', 'loaded_by')} ORDER BY load_id DESC"


def show() -> None:
    with grid(1)[0]:
        search = search_field() or ""
    edits = reading.rows(f"{_MATCHING} LIMIT {MOST_ROWS}", search)
    if not edits:
        st.caption("No change by hand matches." if search else "Nothing has been changed by hand.")
        return
    show_table(
        pa.Table.from_pylist([_in_words(edit) for edit in edits]),
        titles={"loaded_at": "When (UTC)"},
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        download_menu(reading.later(_MATCHING, search), "audit-trail")
        navigation.link("loads", "Undo a change, by its load")


def _in_words(edit: Row) -> Row:
    def values(text: str | None) -> str:
        pairs = json.loads(text or "{}").items()
        return "; ".join(
            f"{title(name)}: {'empty' if value is None else value}" for name, value in pairs
        )

    ending = f"undone by {edit['undone_by']}" if edit["undone_by"] else edit["status"]
    return {
        "load_id": edit["load_id"],
        "loaded_at": edit["loaded_at"].replace(microsecond=0),
        "loaded_by": edit["loaded_by"],
        "action": edit["action"] + ("" if edit["status"] == "loaded" else f" ({ending})"),
        "of": spoken(edit["view_name"]),
        "row": " / ".join(map(str, json.loads(edit["row_key"]).values())),
        "before": values(edit["old_values"]),
        "after": values(edit["new_values"]),
    }
