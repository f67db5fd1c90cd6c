"""How has each substation performed?"""

import streamlit as st

from gridward.app.charts.estimates import RATE_ENDS
from gridward.app.studies.substation.indices import STUDY, Params, charts
from gridward.app.ui.parts import selection
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.groups import show_ranked
from gridward.app.ui.parts.study import figure, interval, show_figures, show_study
from gridward.app.ui.parts.study_form import field, form
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import heading
from gridward.schema.results.substations import SubstationIndices


def show() -> None:
    selection.require_outages()
    counted = field("mode", "Overlaps"), field("include_planned", "Planned outages too")
    substation = field("substation", lacking=("substations", "substations"))
    keywords = form(Params, substation, *selection.WINDOW_FIELDS, *counted, across=5)
    show_study(STUDY, keywords, _show)


def _show(indices: SubstationIndices) -> None:
    selection.window_caption(indices.window_start, indices.window_end)
    (_show_one if len(indices.substations) == 1 else _show_all)(indices)


def _show_one(indices: SubstationIndices) -> None:
    (row,) = indices.substations
    show_figures(
        (
            "Outages a year",
            figure(row.rate_per_year),
            interval(row.rate_low, row.rate_high, indices.confidence),
        ),
        (
            "Mean outage",
            figure(row.mean_outage_hours, "h"),
            f"{row.outages:,} outages in {row.years:.4g} years",
        ),
        ("Out a year", figure(row.outage_hours_per_year, "h"), "Of any of its assets"),
        ("Mean load lost", figure(row.mean_load_lost_mw, "MW"), "As if all of it were"),
        (
            "Not served a year",
            figure(row.energy_not_served_mwh_per_year, "MWh"),
            "A series bound",
        ),
    )
    show_section(indices, "outages", "The outages behind them")


def _show_all(indices: SubstationIndices) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        heading("Hours out", "As recorded, so one long repair can decide the rank.")
        show_chart(charts.chart(indices))
    with right:
        heading("Outage rate", f"With its {100 * indices.confidence:g}% interval.")
        rows = indices.substations
        show_ranked(rows, "rate_per_year", RATE_ENDS, "Outages a year", name="substation_id")
    show_rows(indices, "substations", titles={"years": "Years"})
