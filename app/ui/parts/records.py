"""Rows of the register: a list, one row to read, and the ways of changing it."""

import json
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from functools import partial
from typing import Any

import pyarrow as pa
import streamlit as st

from gridward.app.core.options.costs import EURO
from gridward.app.export.names import title
from gridward.app.ui import navigation, reading
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts import fields, typed
from gridward.app.ui.parts.codes import CODED_COLUMNS, in_words
from gridward.app.ui.parts.dialogs import closing_buttons, open_dialog
from gridward.app.ui.parts.downloads import download_menu
from gridward.app.ui.parts.forms import row_form
from gridward.app.ui.parts.tables import MOST_ROWS, as_text, show_table
from gridward.app.ui.parts.text import show_warnings
from gridward.app.ui.workspace import current, may_edit
from gridward.engine.errors import InputError
from gridward.etl.kinds import KINDS
from gridward.etl.kinds.base import OTHER_COLUMNS, Kind
from gridward.schema.sql import Row

Conditions = Mapping[str, object]
"""SQL conditions, each with the value of its one `?`. One whose value is None does not apply."""

_HAVE_BELONGINGS = {
    "substations": "assets, their outages and other records, and its monthly energy",
    "lines": "towers, outages, records of condition and links to grids",
    "assets": "outages and records of condition",
    "towers": "outages and records of condition",
}
_LOOKED_UP = ("assets", "lines", "towers", "outages", "inspections", "oil-tests", "works")
_IN_MONEY = ("replacement_cost", "failure_cost")
_NOT_ON_THE_CARD = ("load_id", "file", "row_number", "record_id", "derived")


def containing(*columns: str) -> str:
    return f"contains(lower(concat_ws(' ', {', '.join(columns)})), lower(?))"


def in_natural_order(column: str) -> str:
    """Ids that are numbers run 1, 2, 10."""
    return f"TRY_CAST({column} AS BIGINT), {column}"


def search_field(place: Any, otherwise: str = "Part of an id or name") -> str | None:
    with place:
        return fields.line_of_text("Search", "search", otherwise=otherwise)


def filter_field(place: Any, name: str, among: Sequence[str], text: str = "") -> str | None:
    with place:
        return fields.optional_choice(text or title(name), name, among, otherwise="All")


def show_caveats(view: str, column: str, value: str) -> None:
    """For a row that has no caveat of its own, that of what it belongs to."""
    query = f"SELECT caveat FROM {view} WHERE {column} = ? AND caveat IS NOT NULL"
    show_warnings([f"{value}: {caveat}" for caveat in reading.column(query, value)])


def browse(
    kind_name: str,
    noun: str,
    columns: Sequence[str],
    *,
    where: Conditions,
    name_of: Callable[[Row], str] | None = None,
    order: str | None = None,
    also: str = "",
    new_row: Row | None = None,
) -> Row | None:
    """List the rows and show the chosen one, which is returned. `also` selects further columns."""
    kind = KINDS[kind_name]
    given = {condition: value for condition, value in where.items() if value is not None}
    source = f"FROM {kind.table.view_name()} WHERE {' AND '.join(given) or 'true'}"
    order = order or ", ".join(map(in_natural_order, kind.table.key))
    query = f"SELECT *, {also} {source} ORDER BY {order}"
    listed = reading.table(f"{query} LIMIT {MOST_ROWS}", *given.values())
    (count,) = reading.column(f"SELECT count(*) {source}", *given.values())
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button(f"Add {noun}", icon=":material/add:", type="primary", disabled=not may_edit()):
            open_dialog(f"Add {noun}", partial(_add, kind, new_row or {}), "large")
        if count:
            download_menu(reading.later(query, *given.values()), kind_name, like=listed)
        navigation.link("import_files", "Import", {"kind": kind_name})
        more = f" The first {MOST_ROWS:,} are listed: filter to find others." * (count > MOST_ROWS)
        none = "No row matches." if given else "There are none yet. Import a file, or add one."
        st.caption(f"Rows: {count:,}.{more}" if count else none)
    if not count:
        return None
    rows = _by_name(listed, name_of or (lambda row: " / ".join(_key_words(kind, row))))
    if not name_of and (wanted := st.query_params.get("row")) and wanted not in rows:
        # A link may name a row beyond those that are listed.
        key = f"concat_ws(' / ', {', '.join(kind.table.key)})"
        found = reading.rows(f"SELECT *, {also} {source} AND {key} = ?", *given.values(), wanted)
        rows |= {wanted: found[0]} if found else {}
    _follow_a_change(kind, rows)
    _show_list(listed.select(columns), list(rows), linked=kind_name in _LOOKED_UP)
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
            name = _chosen(noun.split(" ", 1)[1].capitalize(), list(rows))
            st.space("stretch")
            if may_edit():
                _offer_changes(kind, rows[name], name)
        _show_card(rows[name])
    return rows[name]


def _key(kind: Kind, row: Row) -> Row:
    return {name: row[name] for name in kind.table.key}


def _key_words(kind: Kind, row: Row) -> list[str]:
    return [str(value) for value in _key(kind, row).values()]


def _by_name(listed: pa.Table, name_of: Callable[[Row], str]) -> dict[str, Row]:
    rows, seen = {}, Counter[str]()
    for row in listed.to_pylist():
        name = name_of(row)
        seen[name] += 1
        rows[name if seen[name] == 1 else f"{name} ({seen[name]})"] = row
    return rows


def _follow_a_change(kind: Kind, rows: dict[str, Row]) -> None:
    if changed := st.session_state.pop("changed_key", None):
        for name, row in rows.items():
            if _key_words(kind, row) == changed:
                _choose(name)


def _choose(name: str) -> None:
    st.session_state["row"] = name


def _show_list(table: pa.Table, names: list[str], *, linked: bool) -> None:
    def follow_click() -> None:
        for position, _ in st.session_state["list"].selection.cells:
            if position < len(names):
                _choose(names[position])

    height = min(len(table), 8) * 33 + 36
    show_table(
        table,
        key="list",
        on_select=follow_click,
        selection_mode="single-cell",
        height=height,
        linked=linked,
    )


def _chosen(text: str, names: list[str]) -> str:
    with st.container(width=440):
        name = fields.choice(text, "row", names)
    here, last = names.index(name), len(names) - 1
    for word, there in (("First", 0), ("Previous", here - 1), ("Next", here + 1), ("Last", last)):
        there = min(max(there, 0), last)
        st.button(word, disabled=there == here, on_click=_choose, args=(names[there],))
    return name


def _show_card(row: Row) -> None:
    shown = [name for name in row if name not in _NOT_ON_THE_CARD and row[name] is not None]
    card, currency = st.container(key="card"), current()._basis().get("currency", EURO)
    for name in shown:
        with card.container(gap=None):
            st.caption(escaped(title(name) + f" ({currency})" * (name in _IN_MONEY)))
            text = as_text(name, row[name])
            if name == OTHER_COLUMNS:
                text = "; ".join(f"{key}: {value}" for key, value in json.loads(row[name]).items())
            st.text(in_words([text])[0] if name in CODED_COLUMNS else text)
    origin = "Known only from an outage log. " if row.get("derived") else ""
    line = "" if row["file"] == "edit" or not row["row_number"] else f", row {row['row_number']:,}"
    st.caption(escaped(f"{origin}From load {row['load_id']} ({row['file']}{line})."))


def _offer_changes(kind: Kind, row: Row, name: str) -> None:
    if st.button("Edit", icon=":material/edit:"):
        open_dialog(f"Edit {name}", partial(_edit, kind, row), "large")
    if "retired" in row and st.button("Retire", disabled=row["retired"] is not None):
        open_dialog(f"Retire {name}", partial(_retire, kind, row))
    if st.button("Delete", icon=":material/delete:"):
        open_dialog(f"Delete {name}?", partial(_delete, kind, row))


def _add(kind: Kind, start: Row) -> None:
    values = row_form(kind, start, is_new=True)

    def act() -> str:
        required = (n for n, field in kind.table.model_fields.items() if field.is_required())
        asked = set(kind.table.data_columns()) - {*kind.made, *values}
        if missing := [title(name) for name in required if name in asked]:
            raise InputError(f"Still to fill in: {', '.join(missing)}.")
        change = current().add(kind.name, **values)
        st.session_state["changed_key"] = change.key
        return change.verdict

    closing_buttons("Save", act)


def _edit(kind: Kind, row: Row) -> None:
    changes = row_form(kind, row, is_new=False)

    def act() -> str:
        change = current().edit(kind.name, **_key(kind, row), **changes)
        st.session_state["changed_key"] = change.key
        return change.verdict

    closing_buttons("Save", act)


def _retire(kind: Kind, row: Row) -> None:
    st.markdown("Its history stays, and its time in service stops.")
    today = date.today().isoformat()
    day = typed.day_field("Out of service from", today, key="retire_on")

    def act() -> str:
        if day is None:
            raise InputError("Give the day from which it is out of service.")
        return current().retire(kind.name, on=day, **_key(kind, row)).verdict

    closing_buttons("Retire", act)


def _delete(kind: Kind, row: Row) -> None:
    st.markdown("Delete only what should never have been there. Undoing the load brings it back.")
    belongings = _HAVE_BELONGINGS.get(kind.name)
    with_dependents = bool(belongings) and st.checkbox(
        f"Also delete its {belongings}", key="with_dependents"
    )
    closing_buttons(
        "Delete",
        lambda: (
            current().delete(kind.name, with_dependents=with_dependents, **_key(kind, row)).verdict
        ),
    )
