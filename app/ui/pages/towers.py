"""Which towers are taken for anchors, and is that right?"""

import pandas as pd
import streamlit as st

from gridward.app.charts.style import BLUE, GREY, VERMILION
from gridward.app.services.register.towers import BY_LINE, OF_A_LINE
from gridward.app.ui import reading
from gridward.app.ui.maps.network import network
from gridward.app.ui.maps.shadings import roles
from gridward.app.ui.maps.show import ask_for_coordinates, show_map
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.downloads import download_menu
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.records import filter_field, in_natural_order, show_caveats
from gridward.app.ui.parts.study import require
from gridward.app.ui.parts.tables import show_table
from gridward.app.ui.parts.text import heading, redraw_with_notice
from gridward.app.ui.workspace import current, may_edit

_COLOURS = {
    "anchor": VERMILION,
    "anchor, inferred": "#F5B98A",
    "suspension": BLUE,
    "suspension, inferred": "#A9D4EE",
    "unknown": GREY,
}
_TITLES = {
    "role_reason": "Why inferred",
    "lines_carried": "Lines",
}
_CHOSEN = "FROM tower_details WHERE line_id = coalesce(?, line_id)"
_POINTS = f"""SELECT line_id, tower_id, latitude, longitude,
        coalesce(role_reason, 'on record') AS why,
        coalesce(role || CASE WHEN is_role_inferred THEN ', inferred' ELSE '' END, 'unknown')
            AS shown_role
    {_CHOSEN}"""


def show() -> None:
    order = in_natural_order("line_id")
    lines = reading.column(f"SELECT line_id FROM tower_findings GROUP BY 1 ORDER BY {order}")
    require(lines, "towers, from a table or a map,", "towers")
    line_id = filter_field(grid(3)[0], "line", lines)
    _show_counts(line_id)
    if line_id:
        show_caveats("lines", "line_id", line_id)
    _show_map(line_id)
    if line_id:
        _show_towers(line_id)
    else:
        heading("Lines", "Choose one above to see its towers and correct their roles.")
        show_table(reading.table(f"FROM ({BY_LINE}) ORDER BY {order}"), linked=True)
        _offer_all_towers(lines[0])


def _offer_all_towers(any_line: str) -> None:
    query = f"{OF_A_LINE} ORDER BY line_id, number"
    with st.container(horizontal=True, vertical_alignment="center"):
        like = reading.table(f"{OF_A_LINE} LIMIT 1", any_line)
        download_menu(reading.later(query, None), "towers", like=like)
        st.caption("The towers of every line.")


def _show_counts(line_id: str | None) -> None:
    (counts,) = reading.rows(
        f"""SELECT count(*) AS towers, count(*) FILTER (is_inferred) AS inferred,
            count(*) FILTER (is_presumed) AS presumed, count(*) FILTER (is_shared) AS shared
        FROM (
            SELECT bool_and(is_role_inferred) AS is_inferred, bool_and(is_presumed) AS is_presumed,
                bool_or(lines_carried > 1) AS is_shared
            {_CHOSEN} GROUP BY coalesce(structure_id, line_id || '/' || tower_id))""",
        line_id,
    )
    said = "**Roles are inferred for {inferred:,} of {towers:,} towers.**"
    if not counts["inferred"]:
        said = "**No role is inferred, among {towers:,} towers.**"
    said += " Shared by several lines: {shared:,}." * bool(counts["shared"])
    said += " Presumed from the route: {presumed:,}." * bool(counts["presumed"])
    st.markdown(said.format(**counts))


def _show_map(line_id: str | None) -> None:
    def towers() -> pd.DataFrame:
        rows: pd.DataFrame = read().to_pandas()
        return rows

    read, placed = reading.later(_POINTS, line_id), network().towers
    around = placed[placed.line_id == line_id] if line_id else placed
    if around.empty:
        ask_for_coordinates()
    else:
        show_map(lambda: roles(towers(), _COLOURS), ("Roles", line_id), around=around, data=towers)


def _show_towers(line_id: str) -> None:
    towers = reading.table(f"{OF_A_LINE} ORDER BY number", line_id)
    heading("Towers", "Each span is the one from the tower before.")
    show_table(towers, titles=_TITLES, linked=True)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=260):
            tower_id = fields.choice("Tower to correct", "tower", towers["tower_id"].to_pylist())
        for text, role in (
            ("Record as anchor", "anchor"),
            ("Record as suspension", "suspension"),
            ("Infer again", None),
        ):
            if st.button(text, disabled=not may_edit()):
                change = current().edit("towers", line_id=line_id, tower_id=tower_id, role=role)
                redraw_with_notice(change.verdict)
        download_menu(towers, "towers")
