"""What one given wind does to a line."""

from typing import Any

import streamlit as st

from gridward.app.core.options.reading import options_of
from gridward.app.core.options.towers import FailureOptions
from gridward.app.export.numbers import percent
from gridward.app.studies.line.event import STUDY, Params, charts
from gridward.app.ui.parts import fields, lines
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.options import grid, more_options
from gridward.app.ui.parts.study import figure, presented, show_figures, study
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.app.ui.parts.towers import show_towers
from gridward.schema.results.line import LineEvent

_WIND = (
    ("Wind speed (m/s)", "speed_ms", 25, options_of(Params)["speed_ms"].help),
    ("Wind from (°)", "direction_deg", 0, options_of(Params)["direction_deg"].help),
    ("Ice (mm)", "ice_mm", 0, options_of(Params)["ice_mm"].help),
)


def show() -> None:
    if not (known := lines.lines_with_towers()):
        return
    keywords: dict[str, Any] = {}
    places = grid(5, across=5)
    with places[0]:
        keywords["line"] = fields.choice("Line", "line", list(known))
    for place, (text, name, start, help) in zip(places[1:], _WIND, strict=False):
        with place:
            keywords[name] = fields.number(text, name, start=start, help=help)
    with places[4]:
        keywords["strategy"] = lines.strategy_field()
    keywords |= more_options(FailureOptions)
    if event := study(STUDY, keywords, verb="Compute the damage"):
        with presented(event, "line-event"):
            _show_event(event)
    lines.related_links("line_event", known[keywords["line"]])


def _show_event(event: LineEvent) -> None:
    show_figures(
        ("Chance that the line fails", percent(event.failure_probability), "Any tower falls"),
        (
            "Towers lost",
            figure(event.expected_towers_lost),
            f"On average, of {len(event.towers):,}",
        ),
    )
    show_towers(event.towers, "probability", "Chance of falling")
    if any(loss.towers_lost and loss.probability for loss in event.losses):
        heading("Towers lost", "The chance of losing exactly so many.")
        show_chart(charts.loss_chances(event), height=260)
    with st.expander("Every tower"):
        titles = {"probability": "Chance of falling", "direct_probability": "To the wind alone"}
        show_rows(event, "towers", titles=titles)
