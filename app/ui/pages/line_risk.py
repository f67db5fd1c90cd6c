"""How often does a line fail, and which towers go?"""

import streamlit as st

from gridward.app.charts.style import SAMPLING_WHISKERS
from gridward.app.core.options.towers import SamplingOptions
from gridward.app.studies.line.risk import STUDY, Params, charts
from gridward.app.ui.parts import lines
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.study import estimate, figure, show_figures, show_study
from gridward.app.ui.parts.study_form import form
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.app.ui.parts.towers import show_towers
from gridward.app.ui.parts.unknowns import collapse_rate, show_unknowns
from gridward.app.ui.parts.years_ahead import show_years_ahead
from gridward.schema.results.line import LineRisk


def show() -> None:
    keywords = form(Params, "line", "station", "strategy", "cyclones")
    show_study(STUDY, keywords, _show, verb="Compute the risk")
    lines.related_links(keywords)


def _show(risk: LineRisk) -> None:
    _show_figures(risk)
    lines.show_cyclone_figures(risk)
    show_unknowns(risk.unknowns, "Failures a year")
    show_towers(risk.towers, "per_year", "Falls a year")
    show_years_ahead(risk, "failures_per_year", "Failures a year")
    _show_losses(risk)
    with st.expander("Every tower"):
        show_rows(risk, "towers", titles={"per_year": "Falls a year"})


def _show_figures(risk: LineRisk) -> None:
    show_figures(
        estimate("Failures a year", risk, "failures_per_year", risk.confidence),
        estimate("Towers lost a year", risk, "towers_lost_per_year", risk.confidence),
        collapse_rate(risk.collapses_per_tower_year),
        (
            "Back-test: failures a year",
            figure(risk.back_test_failures_per_year),
            f"And {figure(risk.back_test_towers_lost_per_year)} towers a year, from the recorded "
            "storms at their own speeds"
            if risk.back_test_failures_per_year is not None
            else "It needs a station's record",
        ),
    )


def _show_losses(risk: LineRisk) -> None:
    heading("Towers lost per failure", SAMPLING_WHISKERS if risk.losses else "")
    if risk.losses:
        show_chart(charts.loss_rates(risk), height=280)
        with st.expander("Every size of failure, with its sampling error"):
            show_rows(risk, "losses")
    else:
        st.caption("This run has no sizes of failures. The monte-carlo method gives them.")
    if not risk.exceedance:
        st.caption("For the exceedance curve of a year's loss, choose the catalogue method.")
        return
    curve, table = st.columns(2, gap="large")
    with curve:
        asked = risk.provenance.parameters if risk.provenance else {}
        years = asked.get("simulated_years", SamplingOptions().simulated_years)
        band = f"The band is the {risk.confidence:.0%} interval of sampling"
        heading("A year's loss", f"{band}, from {years:,} simulated years.")
        show_chart(charts.exceedance(risk, years))
    with table:
        heading("Value at risk", "One year in so many loses more.")
        titles = {
            "return_period_years": "Years",
            "rebuild_cost": f"Rebuilding ({risk.currency})",
            "tail_rebuild_cost": f"Mean beyond ({risk.currency})",
        }
        show_rows(risk, "value_at_risk", titles=titles)
