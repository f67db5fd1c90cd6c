"""What the studies of a line share."""

import streamlit as st

from gridward.app.ui import navigation
from gridward.app.ui.parts import known
from gridward.app.ui.parts.study_form import Field, Keywords, field, grid_of

_LINE_PAGES = ("line_risk", "line_event", "strategies")
GRID_PRICE_FIELDS = (
    "value_of_lost_load_per_mwh",
    Field("grid"),
    "also_out",
    field("hourly_load", when=grid_of),
)


def related_links(here: str, keywords: Keywords) -> None:
    line, station = known.lines()[keywords["line"]], keywords.get("station")
    with st.container(horizontal=True, gap="medium"):
        navigation.link("look_up", "History, rates and plan", {"id": line["line_id"]})
        for name in _LINE_PAGES:
            if name != here:
                weather = None if name == "line_event" else station
                navigation.link(name, None, {"line": line["line_id"], "station": weather})
        if station_id := station or line["station_id"]:
            navigation.link("weather", None, {"station": station_id})
