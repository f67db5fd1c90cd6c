"""A grid's yearly loss of load."""

from typing import Any

import streamlit as st

from gridward.app.charts.network import Values
from gridward.app.core.options.grid_supply import MissingRateOptions, YearOptions
from gridward.app.export.numbers import significant
from gridward.app.studies.grid.adequacy import STUDY, Params, YearSamplingOptions, charts
from gridward.app.ui.parts.charts import show_chart, show_network
from gridward.app.ui.parts.grids import grid_data, grid_field
from gridward.app.ui.parts.options import grid, more_options, option_row
from gridward.app.ui.parts.study import figure, presented, show_figures, study
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.schema.results.grid_shed import GridAdequacy

_TITLES = {
    "energy_not_served_mwh_per_year": charts.UNSERVED,
    "energy_not_served_mwh_per_year_error": "± MWh",
    "loss_hours_per_year": "Hours a year",
    "loss_hours_per_year_error": "± hours",
    "events_per_year": "Events a year",
    "events_per_year_error": "± events",
    "event_duration_hours": "Hours an event",
    "failures_per_year": "Failures a year",
    "rate_source": "Figures from",
}


def show() -> None:
    places = grid(4)
    with places[0]:
        keywords: dict[str, Any] = {"grid": grid_field()}
    keywords |= option_row(Params, ("hourly_load", "load_factor", "simulated_years"), places[1:])
    keywords |= more_options(YearOptions, MissingRateOptions, YearSamplingOptions, but=keywords)
    if result := study(STUDY, keywords, verb="Simulate the years"):
        with presented(result, "grid-adequacy"):
            _show_figures(result)
            if result.years_with_loss:
                _show_buses(result)
            if result.components:
                heading(
                    "What can fail",
                    "A loss counts for all that is out at the time, whatever its cause.",
                )
                show_rows(result, "components", titles=_TITLES)


def _show_figures(result: GridAdequacy) -> None:
    def error(value: float) -> str:
        if not result.years_with_loss:
            return f"None seen in {result.simulated_years:,} years"
        return f"Standard error {significant(value, 2)}"

    lasting = figure(result.event_duration_hours, "hours each")
    show_figures(
        (
            "Not served a year (EENS)",
            figure(result.energy_not_served_mwh_per_year, "MWh"),
            error(result.energy_not_served_mwh_per_year_error),
        ),
        (
            "Loss of load a year (LOLE)",
            figure(result.loss_hours_per_year, "hours"),
            error(result.loss_hours_per_year_error),
        ),
        (
            "Events a year (LOLF)",
            figure(result.events_per_year),
            error(result.events_per_year_error) + (f"; {lasting}" if lasting else ""),
        ),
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
    show_network(grid_data(result.grid_id).network, buses=Values(charts.UNSERVED, lost))
    show_rows(result, "buses", titles=_TITLES)
    st.caption(
        "± is one standard error. It is 0 where all that was seen is the exact loss for want of "
        "generation, or no loss at all: rarer losses may have been missed."
    )
