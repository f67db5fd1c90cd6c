"""What the studies of a line share."""

import streamlit as st

from gridward.app.ui import navigation
from gridward.app.ui.parts import known
from gridward.app.ui.parts.study import figure, show_figures
from gridward.app.ui.parts.study_form import Keywords
from gridward.schema.results.fleet import FleetRisk
from gridward.schema.results.line import LineRisk


def related_links(keywords: Keywords) -> None:
    line, station = known.lines()[keywords["line"]], keywords.get("station")
    with st.container(horizontal=True, gap="medium"):
        navigation.link("look_up", "History, rates and plan", {"id": line["line_id"]})
        if station_id := station or line["station_id"]:
            navigation.link("weather", None, {"station": station_id})


def show_cyclone_figures(risk: LineRisk | FleetRisk) -> None:
    if risk.cyclone_archive is None:
        return
    shifted = figure(risk.cyclone_failures_per_year), figure(risk.cyclone_towers_lost_per_year)
    unshifted = (
        f"And {figure(risk.unshifted_towers_lost_per_year)} towers, on the tracks as they ran"
    )
    is_synthetic = risk.unshifted_failures_per_year is None
    show_figures(
        ("In cyclones: failures a year", shifted[0], f"And {shifted[1]} towers"),
        (
            "Unshifted: failures a year",
            figure(risk.unshifted_failures_per_year),
            "Synthetic tracks are not shifted" if is_synthetic else unshifted,
        ),
        ("Years of tracks", f"{risk.cyclone_years:,.10g}", risk.cyclone_archive),
    )
