"""How much load does a grid lose in a year?"""

import streamlit as st

from gridward.app.charts.network import Values
from gridward.app.export.numbers import significant
from gridward.app.studies.grid.adequacy import STUDY, Params, charts
from gridward.app.ui.parts import known
from gridward.app.ui.parts.charts import show_chart, show_network
from gridward.app.ui.parts.study import Figure, figure, show_figures, show_study
from gridward.app.ui.parts.study_form import form
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import heading
from gridward.schema.results.grid_shed import GridAdequacy

_TITLES = {
    "energy_not_served_mwh_per_year_error": "± MWh",
    "loss_hours_per_year": "Hours a year",
    "loss_hours_per_year_error": "± hours",
    "events_per_year_error": "± events",
    "event_duration_hours": "Hours an event",
    "rate_source": "Figures from",
}


def show() -> None:
    keywords = form(Params, "grid", "load_factor")
    show_study(STUDY, keywords, _show, verb="Simulate the years")


def _show(result: GridAdequacy) -> None:
    _show_figures(result)
    if result.years_with_loss:
        _show_buses(result)
    counting = "A loss counts for all that is out at the time, whatever its cause."
    show_section(result, "components", "What can fail", counting, titles=_TITLES)


def _show_figures(result: GridAdequacy) -> None:
    def sampled(text: str, name: str, unit: str = "", more: str = "") -> Figure:
        note = f"Standard error {significant(getattr(result, name + '_error'), 2)}"
        if not result.years_with_loss:
            note = f"None seen in {result.simulated_years:,} years"
        return text, figure(getattr(result, name), unit), note + more

    lasting = figure(result.event_duration_hours, "hours each")
    show_figures(
        sampled("Not served a year (EENS)", "energy_not_served_mwh_per_year", "MWh"),
        sampled("Loss of load a year (LOLE)", "loss_hours_per_year", "hours"),
        sampled("Events a year (LOLF)", "events_per_year", more=f"; {lasting}" if lasting else ""),
        (
            "Generation alone",
            figure(result.generation_energy_not_served_mwh_per_year, "MWh"),
            f"Over {significant(result.generation_loss_hours_per_year)} hours a year; exact",
        ),
    )


def _show_buses(result: GridAdequacy) -> None:
    heading(
        "The buses that lose most",
        f"From {result.simulated_years:,} simulated years. A whisker spans two standard errors "
        "either way.",
    )
    show_chart(charts.chart(result))
    lost = {row.bus_id: row.energy_not_served_mwh_per_year for row in result.buses}
    show_network(known.network(result.grid_id), buses=Values(charts.UNSERVED, lost))
    show_rows(result, "buses", titles=_TITLES)
    st.caption(
        "± is one standard error. It is 0 where all that was seen is the exact loss for want of "
        "generation, or no loss at all: rarer losses may have been missed."
    )
