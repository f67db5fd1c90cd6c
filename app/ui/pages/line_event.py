"""What does a given wind do to one line?"""

import streamlit as st

from gridward.app.export.numbers import percent
from gridward.app.studies.line.event import STUDY, Params, charts
from gridward.app.ui.parts import lines
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.study import figure, show_figures, show_study
from gridward.app.ui.parts.study_form import field, form
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.app.ui.parts.towers import show_towers
from gridward.schema.results.line import LineEvent

_WIND = (
    field("speed_ms", "Wind speed (m/s)", start=25),
    field("direction_deg", "Wind from (°)", start=0),
    field("ice_mm", start=0),
)


def show() -> None:
    keywords = form(Params, "line", *_WIND, "strategy", across=5)
    show_study(STUDY, keywords, _show_event, verb="Compute the damage")
    lines.related_links(keywords)


def _show_event(event: LineEvent) -> None:
    span = ""
    if event.towers_lost_low != event.towers_lost_high:
        span = f"; 90% of outcomes from {event.towers_lost_low:,} to {event.towers_lost_high:,}"
    show_figures(
        ("Chance that the line fails", percent(event.failure_probability), "Any tower falls"),
        (
            "Towers lost",
            figure(event.expected_towers_lost),
            f"On average, of {len(event.towers):,}{span}",
        ),
    )
    show_towers(event.towers, "probability", "Chance of falling")
    if any(loss.towers_lost and loss.probability for loss in event.losses):
        heading("Towers lost", "The chance of losing exactly so many.")
        show_chart(charts.loss_chances(event), height=260)
    with st.expander("Every tower"):
        titles = {"probability": "Chance of falling", "direct_probability": "To the wind alone"}
        show_rows(event, "towers", titles=titles)
