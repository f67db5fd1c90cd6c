"""What the fleet's pages share."""

from collections.abc import Mapping

import pandas as pd
import pyarrow.compute as pc
import streamlit as st

from gridward.app.charts.map import heat
from gridward.app.charts.style import tips
from gridward.app.ui import reading, stored
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.charts import show_map
from gridward.app.ui.parts.tables import show_section
from gridward.app.ui.parts.text import heading
from gridward.schema.results.fleet import FleetRisk, FleetStorm

_FORMATS = {"loss_per_year": "~s", "probability": ".2~p"}
TOWER = ("rank", "line_id", "tower_id")
STRENGTH = ("condition", "design_wind_ms", "design_wind_source", "strength_kept")
OF_ITS_STATION = ("station_choice", "station_km")
TITLES = {
    "per_year": "Falls a year",
    "from_tower_id": "From",
    "to_tower_id": "To",
    "station_km": "Station away (km)",
    "outage_priced_by": "Outages priced by",
}


def show_skipped(result: FleetRisk | FleetStorm) -> None:
    unknown = "Their risk is unknown, not zero."
    show_section(result, "skipped", "Lines left out", unknown, linked=True)


def show_tower_map(result: FleetRisk | FleetStorm, measures: Mapping[str, str]) -> None:
    """`measures` are the figures that the map can show, by title."""
    heading("Map", "Each dot is a tower, and each triangle a weather station.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        text = fields.tabs("Colour by", "colour", list(measures))
        with st.container(width=300):
            names = sorted(line.line_id for line in result.lines)
            only = fields.optional_choice("Show one line", "focus", names, otherwise="All lines")
    shown = ["line_id", "tower_id", "role", "latitude", "longitude", *measures.values()]
    towers = stored.table(result, "towers").select(shown)
    rows = (towers.filter(pc.field("line_id") == only) if only else towers).to_pandas()
    if rows.empty:
        st.caption("All its towers are shared, and drawn with the lines that they also carry.")
        return
    used = sorted({line.station_id for line in result.lines if line.station_id})
    stations = reading.rows("SELECT station_id AS name, latitude, longitude FROM stations")
    show_map(
        rows,
        rank=measures[text],
        colour=heat(rows, measures[text], text, number_format=_FORMATS.get(measures[text], ".2~g")),
        tooltip=tips(*measures.values(), line_id="Line", tower_id="Tower", role="Role"),
        landmarks=pd.DataFrame([row for row in stations if row["name"] in used]).dropna(),
    )
