"""Which lines and towers are there?"""

import streamlit as st

from gridward.app.ui import navigation
from gridward.app.ui.parts import fields, known
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.records import (
    browse,
    containing,
    filter_field,
    in_natural_order,
    search_field,
)

_LINES = (
    "line_id",
    "name",
    "voltage_kv",
    "length_km",
    "station_id",
    "people_served",
    "design_wind_ms",
    "corrosion_category",
    "retired",
    "caveat",
)
_TOWERS = (
    "line_id",
    "tower_id",
    "position",
    "role",
    "condition",
    "design_wind_ms",
    "terrain_category",
    "bearing_deg",
    "site_factor",
    "stops_cascade",
    "retired",
)


def show() -> None:
    places = grid(3)
    with places[0]:
        kind = fields.choice("Show", "show", ["lines", "towers"])
    line_id = filter_field(places[1], "line", known.line_ids(), "Of the line")
    searched = ("line_id", "name" if kind == "lines" else "tower_id")
    where = {"line_id = ?": line_id, containing(*searched): search_field(places[2])}
    new_row = {"line_id": line_id}
    if kind == "lines":
        row = browse(kind, "a line", _LINES, where=where, new_row=new_row)
    else:
        order = f"{in_natural_order('line_id')}, position"
        row = browse(kind, "a tower", _TOWERS, where=where, order=order, new_row=new_row)
    if row:
        with st.container(horizontal=True, gap="medium"):
            name = navigation.subject_of(row)
            navigation.link("look_up", "History, rates, risk and plan", {"id": name})
            if row["line_id"] in known.lines():
                for page in ("line_risk", "strategies"):
                    navigation.link(page, None, {"line": row["line_id"]})
