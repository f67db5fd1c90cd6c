"""What was loaded, and what was left out?"""

from math import ceil

import pyarrow as pa
import streamlit as st

from gridward.app.ui import navigation, reading
from gridward.app.ui.escaping import escaped
from gridward.app.ui.importing.columns import with_titles
from gridward.app.ui.importing.rows import show_rejected
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.dialogs import confirm
from gridward.app.ui.parts.downloads import download_menu
from gridward.app.ui.parts.records import filter_field
from gridward.app.ui.parts.tables import MOST_ROWS, show_table
from gridward.app.ui.parts.text import heading, show_list
from gridward.app.ui.workspace import current, may_edit
from gridward.schema.sql import Row

_LOADS_A_PAGE = 100
_PROBLEMS_A_PAGE = 500
_REASONS_SHOWN = 8
_LOADS = """SELECT load_id, kind, file, status, date_trunc('minute', loaded_at) AS loaded_at,
    loaded_by, rows_read, rows_loaded, rows_merged, rows_rejected, notes, origin,
    pruned_at"""
_CHOSEN = """FROM loads WHERE kind = coalesce($1, kind) AND status = coalesce($2, status)
    AND (contains(lower(file), lower($3)) OR load_id::VARCHAR = $3)"""
_QUARANTINED = f"FROM quarantine WHERE load_id IN (SELECT load_id {_CHOSEN})"
_REJECTED = f"""SELECT load_id, file, row_number, column_name, value, reason, row_text
    {_QUARANTINED} ORDER BY load_id DESC, file, row_number, column_name"""
_NOTICES = f"""SELECT load_id, file, row_name, notice, detail FROM load_notices
    JOIN (SELECT load_id, file {_CHOSEN} AND status = 'loaded') USING (load_id)
    ORDER BY load_id DESC, notice, row_name"""

_Filters = tuple[str | None, str | None, str]


def show() -> None:
    with st.container(horizontal=True):
        navigation.link("import_files")
        navigation.link("upkeep", "Refresh history")
    filters = _filters()
    heading("Loads", "Each import and edit, newest first. Undoing one restores what it replaced.")
    _show_loads(filters)
    _show_notices(filters)
    heading("Quarantine", "Rows that were left out. Mend them in their file, and import it again.")
    _show_quarantine(filters)


def _filters() -> _Filters:
    kind, status, name = st.columns(3)
    kinds = reading.column("SELECT DISTINCT kind FROM loads ORDER BY 1")
    of_kind = filter_field(kind, "load_kind", kinds, "Kind")
    in_state = filter_field(status, "status", ["loaded", "replaced", "undone"])
    with name:
        text = fields.line_of_text("File or load number", "file", otherwise="Any part of its name")
    return of_kind, in_state, text or ""


def _show_loads(filters: _Filters) -> None:
    (count,) = reading.column(f"SELECT count(*) {_CHOSEN}", *filters)
    if not count:
        st.caption("No load fits these choices.")
        return
    table = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        page = _page_field("Loads", count, _LOADS_A_PAGE)
        loads = reading.table(f"{_LOADS} {_CHOSEN} ORDER BY load_id DESC {page}", *filters)
        if may_edit():
            _offer_undo(loads)
        download_menu(reading.later(f"{_LOADS} {_CHOSEN} ORDER BY load_id DESC", *filters), "loads")
    counts = {
        f"rows_{name}": name.capitalize() for name in ("read", "loaded", "merged", "rejected")
    }
    with table:
        listed = loads.drop_columns(["notes", "origin", "pruned_at"])
        show_table(listed, titles=counts | {"loaded_at": "When (UTC)"})
    _show_notes(loads)


def _show_notes(loads: pa.Table) -> None:
    """Apart from the table, whose cells would cut them short."""
    if not (noted := {load["load_id"]: load for load in loads.to_pylist() if load["notes"]}):
        return
    with st.expander("What was recognised in a load"):
        load = noted[st.selectbox("Load", noted, format_func=lambda n: _name(noted[n]), width=640)]
        notes = (with_titles(load["kind"], note) for note in load["notes"].splitlines())
        show_list(notes)


def _name(load: Row) -> str:
    return "{load_id}: {file} ({kind})".format(**load)


def _page_field(what: str, count: int, size: int) -> str:
    """The clause that takes the chosen page's rows."""
    number = 0
    if count > size:
        number = st.selectbox(
            escaped(f"{what} shown, of {count:,}"),
            range(ceil(count / size)),
            format_func=lambda page: f"{page * size + 1:,} to {min(count, (page + 1) * size):,}",
            width=240,
        )
    return f"LIMIT {size} OFFSET {number * size}"


def _offer_undo(loads: pa.Table) -> None:
    names = {
        load["load_id"]: _name(load)
        for load in loads.to_pylist()
        if load["status"] == "loaded"
        and load["origin"] in ("file", "edit")
        and not load["pruned_at"]
    }
    chosen = st.multiselect(
        "Loads to undo",
        names,
        format_func=names.__getitem__,
        width=460,
        placeholder="Choose loads",
        select_all=False,
    )
    if st.button("Undo", disabled=not chosen, icon=":material/undo:"):
        confirm(
            f"Undo load {' and '.join(names[load_id] for load_id in chosen)}? Its rows leave the "
            "workspace, and results that rest on them become stale.",
            "Undo",
            lambda: current().undo(*chosen).verdict,
        )


def _show_notices(filters: _Filters) -> None:
    notices = reading.table(f"{_NOTICES} LIMIT {MOST_ROWS + 1}", *filters)
    if len(notices):
        heading(
            "Rows that were removed, moved, kept or incomplete",
            "Where a file no longer had them, or had a bad value that they can do without.",
        )
        show_table(notices, titles={"row_name": "Row", "notice": "Was", "detail": "Because"})
        download_menu(reading.later(_NOTICES, *filters), "notices")


def _show_quarantine(filters: _Filters) -> None:
    (count,) = reading.column(f"SELECT count(*) {_QUARANTINED}", *filters)
    if not count:
        st.caption(f"No row{' of these loads' * any(filters)} is in quarantine.")
        return
    if count > _REASONS_SHOWN:
        st.caption("The commonest reasons, each with an example:")
        show_rejected(_reasons(filters))
    table = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        page = _page_field("Problems", count, _PROBLEMS_A_PAGE)
        download_menu(reading.later(_REJECTED, *filters), "quarantine")
    with table:
        show_rejected(reading.table(f"{_REJECTED} {page}", *filters))


def _reasons(filters: _Filters) -> pa.Table:
    """Reasons that differ only in a number, such as that of another row, are one."""
    return reading.table(
        f"""SELECT sum(problems)::BIGINT AS problems, kind, column_name, min(reason) AS reason,
            arg_min(value, reason) AS value
        FROM (
            SELECT count(*) AS problems, kind, column_name, reason, min(value) AS value
            {_QUARANTINED} GROUP BY ALL
        ) GROUP BY kind, column_name, regexp_replace(reason, '[0-9]+', '', 'g')
        ORDER BY problems DESC, kind, column_name, reason LIMIT {_REASONS_SHOWN}""",
        *filters,
    )
