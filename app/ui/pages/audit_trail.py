"""Who changed what, and when?"""

import json
from collections.abc import Iterator

import pyarrow as pa
import streamlit as st

from gridward.app.core.options.reading import number_text
from gridward.app.export.names import spoken, title
from gridward.app.ui import navigation, reading
from gridward.app.ui.parts.downloads import download_menu
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.records import containing, search_field
from gridward.app.ui.parts.tables import MOST_ROWS, show_table
from gridward.schema.sql import Row

_SEARCHED = ("row_name", "loaded_by", "action", "old_values", "new_values", "details")
_WHOLES = {"basis": "the basis", "settings": "the settings"}
_SIDES = {"from", "to", "added", "removed"}
_MATCHING = f"""FROM audit_trail WHERE {containing(*_SEARCHED)}
    ORDER BY loaded_at DESC, view_name, row_key"""


def show() -> None:
    search = search_field(grid(1)[0], "An id, a day, a user or a value") or ""
    edits = reading.rows(f"{_MATCHING} LIMIT {MOST_ROWS}", search)
    if not edits:
        st.caption("No change by hand matches." if search else "Nothing has been changed by hand.")
        return
    show_table(
        pa.Table.from_pylist([row for edit in edits for row in _in_words(edit)]),
        titles={"loaded_at": "When (UTC)"},
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        download_menu(reading.later(_MATCHING, search), "audit-trail")
        navigation.link("loads", "Undo a change, by its load")


def _in_words(entry: Row) -> Iterator[Row]:
    ending = f"undone by {entry['undone_by']}" if entry["undone_by"] else entry["status"]
    stands = entry["status"] in ("loaded", "done")
    whole = _WHOLES.get(entry["action"], "the whole store")
    for row, before, after in _changes(entry):
        yield {
            "load_id": entry["load_id"],
            "loaded_at": entry["loaded_at"].replace(microsecond=0),
            "loaded_by": entry["loaded_by"],
            "action": entry["action"] + ("" if stands else f" ({ending})"),
            "of": spoken(entry["view_name"] or whole),
            "row": row,
            "before": before or None,
            "after": after or None,
        }


def _changes(entry: Row) -> Iterator[tuple[str | None, str, str]]:
    """One save of the settings may change many things, and each gets a row."""
    old, new, details = (
        json.loads(entry[name] or "{}") for name in ("old_values", "new_values", "details")
    )
    if entry["action"] not in _WHOLES:
        yield entry["row_name"], _shown(old), _shown(new if entry["view_name"] else details)
        return
    for name, change in details.items():
        sides = change if isinstance(change, dict) and change.keys() <= _SIDES else {"to": change}
        before = sides.get("from", sides.get("removed", {}))
        after = sides.get("to", sides.get("added", {}))
        yield title(name) if entry["action"] == "basis" else name, _shown(before), _shown(after)


def _shown(value: object) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{title(name)}: {_shown(item)}" for name, item in value.items())
    if isinstance(value, list):
        return ", ".join(map(str, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return number_text(value)
    return "empty" if value is None else str(value).removesuffix(" 00:00:00")
