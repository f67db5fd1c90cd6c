"""The fields that the studies of a line share."""

import streamlit as st

from gridward.app.ui import navigation, reading
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.study import nothing_yet
from gridward.schema.sql import Row

_LINE_PAGES = ("line_risk", "line_event", "strategies")


def lines_with_towers() -> dict[str, Row]:
    """Says so on the page if there are none."""
    lines = reading.rows("FROM line_inventory WHERE towers > 0 ORDER BY line_id")
    if not lines:
        nothing_yet("line with towers", "towers")
    return {line["line_id"]: line for line in lines}


def stations_with_wind() -> list[str]:
    return [name for name, station in station_records().items() if station["has_wind"]]


def stations_with_readings() -> list[str]:
    return [name for name, station in station_records().items() if station["readings"]]


def station_records() -> dict[str, Row]:
    """One query for every page, because it goes through all the weather."""
    return {row["station_id"]: row for row in reading.rows("FROM station_records ORDER BY 1")}


def strategy_names() -> list[str]:
    return reading.column("SELECT strategy FROM strategies ORDER BY 1")


def station_field(line: Row) -> str | None:
    own = line["station_id"]
    otherwise = f"{own} (the line's own)" if own else "Choose one"
    return fields.optional_choice(
        "Weather station", "station", stations_with_wind(), otherwise=otherwise
    )


def strategy_field() -> str | None:
    return fields.optional_choice(
        "After a strategy", "strategy", strategy_names(), otherwise="As it stands"
    )


def related_links(here: str, line: Row, station: str | None = None) -> None:
    with st.container(horizontal=True, gap="medium"):
        navigation.link("look_up", "History, rates and plan", {"id": line["line_id"]})
        for name in _LINE_PAGES:
            if name != here:
                weather = None if name == "line_event" else station
                navigation.link(name, None, {"line": line["line_id"], "station": weather})
        if station_id := station or line["station_id"]:
            navigation.link("weather", None, {"station": station_id})
