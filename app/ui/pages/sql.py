"""What else can the data tell?"""

from importlib.resources import files

import pyarrow as pa
import pyarrow.compute as pc
import streamlit as st

from gridward.app.export.text_formats import flat
from gridward.app.services.data.confined import Answer, Limits, confined_query
from gridward.app.ui import reading
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts import drafts, fields
from gridward.app.ui.parts.dialogs import closing_buttons, confirm, open_dialog
from gridward.app.ui.parts.downloads import download_menu
from gridward.app.ui.parts.text import errors_shown
from gridward.app.ui.workspace import current, may_edit

_LIMITS = Limits()
_ROWS_SHOWN = 10_000
_HIDDEN = "table_name LIKE 'raw\\_%' ESCAPE '\\'"


def examples() -> dict[str, str]:
    """By their titles, which are the comments above them."""
    text = (files("gridward.app.services.data") / "examples.sql").read_text("utf-8")
    pieces = (piece.partition("\n") for piece in text.split("-- ")[1:])
    return {title: query.strip().removesuffix(";") for title, _, query in pieces}


def show() -> None:
    editor, dictionary = st.columns([3, 2], gap="large")
    with dictionary:
        _show_dictionary()
    with editor:
        sql, asked = _show_editor()
    with errors_shown():
        if asked:
            st.session_state.pop("answer", None)
            with st.spinner("Running", show_time=True):
                st.session_state["answer"] = sql, confined_query(current()._store, sql, _LIMITS)
    answered, answer = st.session_state.get("answer", (None, None))
    if answer and answered == sql:
        _show_answer(answer)


def _show_editor() -> tuple[str, bool]:
    saved = {row["name"]: row["query"] for row in reading.rows("FROM queries ORDER BY name")}
    known = saved | {title: sql for title, sql in examples().items() if title not in saved}
    name = fields.optional_choice(
        "Saved queries and examples", "saved", list(known), otherwise="Choose one, or write below"
    )
    sql = drafts.text_area(
        "Query",
        "query",
        known.get(name or "", ""),
        start_of=name or "",
        height=230,
        placeholder="SELECT * FROM class_rates",
    ).strip()
    with st.container(horizontal=True):
        asked = st.button("Run", type="primary", icon=":material/play_arrow:")
        if st.button("Save", icon=":material/save:", disabled=not may_edit()):
            open_dialog("Save the query", lambda: _save(sql, name if name in saved else "", saved))
        if name in saved and st.button("Delete", icon=":material/delete:", disabled=not may_edit()):
            confirm(
                f"Delete the query {name}?",
                "Delete",
                lambda: current().delete("queries", name=name).verdict,
            )
    st.caption(
        f"Queries read a copy, with no access to files or the network. Limits: {_LIMITS.seconds:g}"
        f" s, {_LIMITS.memory_mb:,} MB of memory and {_LIMITS.rows:,} rows. Times are UTC."
    )
    return sql, asked


def _save(sql: str, present_name: str | None, saved: dict[str, str]) -> None:
    name = (st.text_input("Name", present_name) or "").strip()
    if name in saved:
        st.caption("This replaces the query of that name.")
    change = current().edit if name in saved else current().add
    closing_buttons("Save", lambda: change("queries", name=name, query=sql).verdict)


def _show_answer(answer: Answer) -> None:
    count = len(answer.rows)
    with st.container(horizontal=True, vertical_alignment="center"):
        shown = f" The first {_ROWS_SHOWN:,} are shown." * (count > _ROWS_SHOWN)
        st.markdown(f"**Rows: {count:,}.**{shown}")
        download_menu(answer.rows, "query")
    if answer.is_cut:
        st.warning(f"The query has more rows. It was cut at {count:,}, in the download too.")
    rows = _drawable(answer.rows.slice(0, _ROWS_SHOWN))
    formats = {
        name: st.column_config.NumberColumn(format=_number_format(column))
        for name, column in zip(rows.column_names, rows.columns, strict=True)
        if pa.types.is_floating(column.type) or pa.types.is_decimal(column.type)
    }
    st.dataframe(rows, hide_index=True, placeholder="", column_config=formats)


def _number_format(column: pa.ChunkedArray) -> str:
    """Six digits, or down to cents. The table's own four decimals show 0.000149 as 0.0001."""
    sizes = pc.abs(column.cast(pa.float64(), safe=False))
    largest = pc.max(sizes.filter(pc.is_finite(sizes))).as_py() or 0
    return f"%.{min(max(6, len(str(int(largest))) + 2), 15)}g"


def _drawable(rows: pa.Table) -> pa.Table:
    """SQL allows repeated names, and types that the browser's table cannot show."""
    names = [
        name if rows.column_names.count(name) == 1 else f"{name} ({place})"
        for place, name in enumerate(rows.column_names, start=1)
    ]
    plain = pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal, pa.types.is_boolean
    columns = [
        column
        if any(is_plain(column.type) for is_plain in plain)
        else pa.array(list(map(_as_text, column.to_pylist())), "string")
        for column in rows.columns
    ]
    return pa.table(columns, names)


def _as_text(cell: object) -> str | None:
    if isinstance(cell, list | dict | pa.MonthDayNano):
        return str(flat(cell))
    return None if cell is None else str(cell)


def _show_dictionary() -> None:
    views = reading.rows(
        f"SELECT DISTINCT table_name, table_meaning FROM data_dictionary WHERE NOT {_HIDDEN} "
        "ORDER BY table_name <> 'class_rates', table_name"
    )
    meanings = {view["table_name"]: view["table_meaning"] for view in views}
    chosen = st.selectbox("Data dictionary", meanings, key="view", bind="query-params")
    columns = reading.rows(
        "FROM data_dictionary WHERE table_name = ? ORDER BY column_index", chosen
    )
    with st.container(height=345, border=True):
        st.caption(_plain(meanings[chosen]))
        st.markdown(
            "\n\n".join(
                f"`{column['column_name']}` :gray[{escaped(column['data_type'].lower())}]  \n"
                + _plain(column["meaning"])
                for column in columns
            )
        )


def _plain(comment: str) -> str:
    return escaped(comment.replace("`", ""))
