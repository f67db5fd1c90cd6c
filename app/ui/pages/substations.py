"""Which substations are there?"""

import streamlit as st

from gridward.app.ui import navigation, reading
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.records import browse, containing, filter_field, search_field
from gridward.app.ui.parts.tables import show_table
from gridward.app.ui.parts.text import heading

_COLUMNS = (
    "substation_id",
    "name",
    "region",
    "substation_type",
    "upper_voltage_kv",
    "lower_voltage_kv",
    "bus_scheme",
    "caveat",
)


def show() -> None:
    places = grid(2)
    regions = "SELECT DISTINCT region FROM substations WHERE region IS NOT NULL ORDER BY 1"
    where = {
        "region = ?": filter_field(places[0], "region", reading.column(regions)),
        containing("substation_id", "name"): search_field(places[1]),
    }
    if substation := browse("substations", "a substation", _COLUMNS, where=where):
        _show_assets(substation["substation_id"])


def _show_assets(substation_id: str) -> None:
    with st.container(horizontal=True, gap="medium"):
        for page in ("assets", "outages", "monthly_energy", "failures", "indices", "energy"):
            navigation.link(page, None, {"substation": substation_id})
    classes = reading.table(
        """SELECT asset_class, count(*) FILTER (retired IS NULL) AS in_service,
            count(retired) AS retired_assets
        FROM assets WHERE substation_id = ? GROUP BY asset_class ORDER BY asset_class""",
        substation_id,
    )
    if len(classes):
        heading("Its assets, by class")
        show_table(classes, titles={"retired_assets": "Retired"}, width=560)
