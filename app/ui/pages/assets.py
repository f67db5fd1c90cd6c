"""What equipment is there, and where?"""

import streamlit as st

from gridward.app.ui import navigation, reading
from gridward.app.ui.parts import known
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.records import browse, containing, filter_field, search_field

_COLUMNS = (
    "asset_id",
    "asset_class",
    "substation_id",
    "name",
    "voltage_kv",
    "manufacturer",
    "commissioned",
    "retired",
    "caveat",
)


def show() -> None:
    places = grid(3)
    classes = reading.column("SELECT DISTINCT asset_class FROM assets ORDER BY 1")
    substation = filter_field(places[0], "substation", known.substations())
    asset_class = filter_field(places[1], "asset_class", classes)
    where = {
        "substation_id = ?": substation,
        "asset_class = ?": asset_class,
        containing("asset_id", "name", "serial_number"): search_field(places[2]),
    }
    new_row = {"substation_id": substation, "asset_class": asset_class}
    if asset := browse("assets", "an asset", _COLUMNS, where=where, new_row=new_row):
        with st.container(horizontal=True, gap="medium"):
            navigation.link("look_up", "History, rates, risk and plan", {"id": asset["asset_id"]})
            navigation.link("outages", "Its outages", {"asset": asset["asset_id"]})
            navigation.link("condition_records", "Its records", {"asset": asset["asset_id"]})
            navigation.link("failures", "Its class's rates", {"asset_class": asset["asset_class"]})
