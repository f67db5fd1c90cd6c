"""The register of lines and their towers."""

import streamlit as st

from gridward.app.ui import navigation, reading
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.records import browse, containing, search_field

_LINES = (
    "line_id",
    "name",
    "voltage_kv",
    "length_km",
    "station_id",
    "people_served",
    "retired",
    "caveat",
)
_TOWERS = (
    "line_id",
    "tower_id",
    "position",
    "role",
    "condition",
    "bearing_deg",
    "site_factor",
    "retired",
)


def show() -> None:
    places = grid(3)
    with places[0]:
        kind = fields.choice("Show", "show", ["lines", "towers"])
    with places[1]:
        known = reading.column("SELECT line_id FROM line_inventory ORDER BY 1")
        line_id = fields.optional_choice("Of the line", "line", known, otherwise="All")
    with places[2]:
        searched = ("line_id", "name" if kind == "lines" else "tower_id")
        where = {"line_id = ?": line_id, containing(*searched): search_field()}
    new_row = {"line_id": line_id}
    if kind == "lines":
        row = browse(kind, "a line", _LINES, where=where, new_row=new_row)
    else:
        order = "line_id, position"
        row = browse(kind, "a tower", _TOWERS, where=where, order=order, new_row=new_row)
    if row:
        with st.container(horizontal=True, gap="medium"):
            name = navigation.subject_of(row)
            navigation.link("look_up", "History, rates, risk and plan", {"id": name})
            if reading.rows("FROM line_inventory WHERE line_id = ? AND towers > 0", row["line_id"]):
                for page in ("line_risk", "strategies"):
                    navigation.link(page, None, {"line": row["line_id"]})
