"""Who changed what, and when?"""

import json

import pyarrow as pa
import streamlit as st

from gridward.app.export.names import spoken, title
from gridward.app.ui import navigation, reading
from gridward.app.ui.parts.downloads import download_menu
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.records import containing, search_field
from gridward.app.ui.parts.tables import MOST_ROWS, show_table
from gridward.schema.sql import Row

_SEARCHED = ("row_name", "loaded_by", "action", "old_values", "new_values", "details")
_MATCHING = f"""FROM audit_trail WHERE {containing(*_SEARCHED)}
    ORDER BY loaded_at DESC, view_name, row_key"""


def show() -> None:
    search = search_field(grid(1)[0], "An id, a day, a user or a value") or ""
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


def _in_words(entry: Row) -> Row:
    def values(text: str | None) -> str:
        pairs = json.loads(text or "{}").items()
        return "; ".join(f"{title(name)}: {_shown(value)}" for name, value in pairs)

    is_edit = entry["view_name"] is not None
    whole = "gridward.toml" if entry["action"] in ("basis", "settings") else "the whole store"
    ending = f"undone by {entry['undone_by']}" if entry["undone_by"] else entry["status"]
    stands = entry["status"] in ("loaded", "done")
    return {
        "load_id": entry["load_id"],
        "loaded_at": entry["loaded_at"].replace(microsecond=0),
        "loaded_by": entry["loaded_by"],
        "action": entry["action"] + ("" if stands else f" ({ending})"),
        "of": spoken(entry["view_name"]) if is_edit else whole,
        "row": entry["row_name"] or "",
        "before": values(entry["old_values"]),
        "after": values(entry["new_values"] if is_edit else entry["details"]),
    }


def _shown(value: object) -> str:
    if isinstance(value, dict):
        between = " " if "from" in value else ", "
        return between.join(f"{spoken(word)} {_shown(item)}" for word, item in value.items())
    if isinstance(value, list):
        return ", ".join(map(str, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "empty" if value is None else str(value).removesuffix(" 00:00:00")
