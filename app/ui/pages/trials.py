"""Fragility curves from counts of collapses."""

from typing import Any

import streamlit as st

from gridward.app.studies.evidence.fragility import STUDY, TrialOptions, charts
from gridward.app.studies.evidence.fragility.work import case_name
from gridward.app.ui import reading
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.options import grid, option_row
from gridward.app.ui.parts.study import nothing_yet, presented, study
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import errors_shown, heading, prose, show_warnings
from gridward.app.ui.workspace import current, may_edit
from gridward.schema.results.evidence import FragilityFit

_TITLES = {
    "median_low_ms": "From (m/s)",
    "median_high_ms": "To (m/s)",
    "dispersion_low": "From",
    "dispersion_high": "To",
}


def show() -> None:
    if not (known := reading.column("SELECT DISTINCT condition FROM trials ORDER BY 1")):
        nothing_yet("collapse trials", "trials")
        return
    places = grid(4)
    with places[0]:
        keywords: dict[str, Any] = {"condition": fields.choice("Condition", "condition", known)}
    keywords |= option_row(TrialOptions, list(TrialOptions.model_fields), places[1:])
    if fit := study(STUDY, keywords, verb="Fit the curves"):
        with presented(fit, "fragility"):
            _show_curves(fit)
            _offer_to_save(fit, keywords)


def _show_curves(fit: FragilityFit) -> None:
    cases = {case_name(curve): curve for curve in fit.curves}
    heading("Curve and trials", f"The band is the {100 * fit.confidence:g}% interval.")
    with grid(1, 3)[0]:
        case = cases[fields.choice("Curve", "curve", list(cases))]
    show_chart(charts.fragility(fit, case), height=360)
    show_rows(fit, "curves", titles=_TITLES)


def _offer_to_save(fit: FragilityFit, keywords: dict[str, Any]) -> None:
    heading("Use them", "Saving replaces all curves of that name and role. It can be undone.")
    field, button, *_ = grid(4)
    name = field.text_input("Tower condition or mast design", placeholder=fit.condition)
    if button.button("Save the curves", icon=":material/save:", disabled=not may_edit()):
        with errors_shown():
            change = current().save_fragility(name=name, **keywords)
            st.success(prose(change.verdict), icon=":material/check:")
            show_warnings([warning for warning in change.warnings if warning not in fit.warnings])
