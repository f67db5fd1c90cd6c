"""The risk in the years to come, on the pages of a line and of the fleet."""

import streamlit as st

from gridward.app.charts.years_ahead import years_ahead
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.schema.results.fleet import FleetRisk
from gridward.schema.results.line import LineRisk


def show_years_ahead(risk: LineRisk | FleetRisk, figure: str, text: str) -> None:
    if not risk.ahead:
        return
    heading("As the towers corrode", "With no further work, by a stand-in model of the steel lost.")
    titles = {figure: text, "least_strength_kept": "Least strength kept"}
    curve, table = st.columns(2, gap="large")
    with curve:
        show_chart(years_ahead(risk.ahead, figure, text))
    with table:
        show_rows(
            risk, "ahead", ["year", figure, "towers_weakened", "least_strength_kept"], titles=titles
        )
    if isinstance(risk, FleetRisk):
        with st.expander("Line by line"):
            columns = ["line_id", "year", figure, "failures_per_year", "least_strength_kept"]
            show_rows(risk, "lines_ahead", columns, titles=titles)
