"""Should the grid be split ahead of a storm, and where?"""

from functools import partial

import streamlit as st

from gridward.app.charts import style
from gridward.app.charts.network import Classes
from gridward.app.export.numbers import percent, significant
from gridward.app.studies.grid.island import STUDY, Params, charts
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts import grid_risk as parts
from gridward.app.ui.parts import known
from gridward.app.ui.parts.charts import show_chart, show_network
from gridward.app.ui.parts.study import figure, interval, show_figures, show_study
from gridward.app.ui.parts.study_form import field, form, grid_field
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.schema.results.grid_island import CalibrationSummary, GridIsland

_TITLES = parts.TITLES | {
    "islanded_sri_mwh": "With the split (MWh)",
    "gain_error_mwh": "Standard error of the difference (MWh)",
    "max_loading": "Highest flow over rating",
    "trips": "Branches that trip",
}


def show() -> None:
    dispatch = field("dispatch", "Starting dispatch", otherwise="The cheapest")
    keywords = form(Params, grid_field("gb29"), *parts.CONTINGENCY_FIELDS, folded=[dispatch])
    parts.ask_for_contingencies(keywords)
    show_study(STUDY, keywords, _show, verb="Propose a split")


def _show(result: GridIsland) -> None:
    is_split, chance = result.branches_opened > 0, partial(parts.chance, samples=result.samples)
    show_figures(
        (
            f"Expected shed {parts.in_the_hour(result)}",
            figure(result.sri_mwh, "MWh"),
            parts.precision(result, result.sri_error_mwh),
        ),
        (
            "With the split",
            figure(result.islanded_sri_mwh if is_split else None, "MWh"),
            f"{significant(result.split_shed_mw)} MW of it to balance the islands",
        ),
        (
            "Chance that it helps",
            chance(result.helps_probability) if is_split else None,
            f"That it harms: {chance(result.harms_probability)}",
        ),
        (
            "Chance of a blackout",
            chance(result.blackout_probability),
            "Over half the load, if kept whole",
        ),
        (
            "Flow cut",
            figure(result.flow_cut_mw if is_split else None, "MW"),
            f"Branches opened: {result.branches_opened:,}",
        ),
    )
    _show_split(result)
    if len(result.hours) > 1:
        dashed = " The dashed line is the threshold." * (result.threshold_mwh is not None)
        heading("Hour by hour", f"Each hour has its own split.{dashed}")
        show_chart(charts.split_by_hour(result))
        with st.expander("Every hour"):
            show_rows(result, "hours", result.hours[0].headline, titles=_TITLES)
    if result.calibration and result.calibration.decisions:
        _show_calibration(result, result.calibration)
    parts.show_contributors(result)
    if result.rounds:
        heading("One cascade, round by round", f"Failures: {escaped(result.cascade_failures)}.")
        show_rows(result, "rounds", result.rounds[0].headline, titles=_TITLES)


def _show_split(result: GridIsland) -> None:
    if result.opened and result.quality:
        heading("The split", f"{percent(result.quality)} of the fenced buses are vulnerable.")
    else:
        heading("The grid", "There is no split to propose.")
    branches = {
        "To open": [row.branch_id for row in result.opened],
        "Vulnerable": [row.branch_id for row in result.branches],
    }
    buses = {
        "Vulnerable bus": [row.bus_id for row in result.buses if row.is_vulnerable],
        "Fenced in with them": [
            row.bus_id for row in result.buses if row.is_fenced and not row.is_vulnerable
        ],
    }
    show_network(
        known.network(result.grid_id),
        branches=Classes(branches, (style.BLUE, style.VERMILION)),
        buses=Classes(buses, (style.VERMILION, style.ORANGE)),
        out=parts.already_out(result),
    )
    if result.opened:
        for place, name in zip(st.columns([3, 2]), ("islands", "opened"), strict=True):
            with place:
                st.caption("The islands" if name == "islands" else "The branches to open")
                show_rows(result, name, titles=_TITLES)


def _show_calibration(result: GridIsland, found: CalibrationSummary) -> None:
    heading(
        "Calibration",
        f"Each point is an hour of one of {found.trials:,} simulated storms, met with and without "
        "the split. A dashed line marks the threshold that saves most.",
    )
    error = found.held_out_gain_error_mwh
    show_figures(
        (
            "Best threshold",
            figure(found.threshold_mwh, "MWh") or "None pays",
            interval(found.threshold_low_mwh, found.threshold_high_mwh, 0.95),
        ),
        (
            "Saved in a storm that did not choose it",
            figure(found.held_out_gain_mwh, "MWh"),
            f"Standard error {significant(error or 0, 2)}",
        ),
        (
            "Hours above it in which the split helps",
            None if found.helps_share is None else percent(found.helps_share),
            f"In which it harms: {percent(found.harms_share or 0)}",
        ),
    )
    for place, chart in zip(st.columns(2), (charts.savings, charts.threshold_gains), strict=True):
        with place:
            show_chart(chart(result))
