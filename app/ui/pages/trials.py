"""At what wind do towers collapse in trials?"""

import math
from functools import partial
from typing import Any

import streamlit as st

from gridward.app.studies.evidence.fragility import STUDY, Params, charts
from gridward.app.studies.evidence.fragility.work import case_name
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.study import show_study
from gridward.app.ui.parts.study_form import Field, form, named_in
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import errors_shown, heading, prose, show_warnings
from gridward.app.ui.workspace import current, may_edit
from gridward.schema.results.evidence import FragilityFit


def show() -> None:
    among = named_in("SELECT DISTINCT condition FROM trials ORDER BY 1")
    condition = Field("condition", among=among, lacking=("collapse trials", "trials"))
    keywords = form(
        Params, condition, Field("added_dispersion", otherwise="None, or as in 0.1 0.12")
    )
    saving = partial(_offer_to_save, keywords=keywords)
    show_study(STUDY, keywords, _show_curves, saving, verb="Fit the curves")


def _show_curves(fit: FragilityFit) -> None:
    weakest_first = sorted(fit.curves, key=lambda curve: curve.median_ms or math.inf)
    cases = {case_name(curve): curve for curve in weakest_first}
    heading("Curve and trials", f"The band is the {100 * fit.confidence:g}% interval.")
    case = weakest_first[0]
    if len(cases) > 1:
        with grid(1, 3)[0]:
            case = cases[fields.choice("Curve", "curve", list(cases))]
    show_chart(charts.fragility(fit, case), height=360)
    show_rows(fit, "curves")


def _offer_to_save(fit: FragilityFit, keywords: dict[str, Any]) -> None:
    heading("Use them", "Saving replaces all curves of that name and role. It can be undone.")
    naming, button, *_ = grid(4)
    name = naming.text_input("Tower condition or mast design", placeholder=fit.condition)
    if button.button("Save the curves", icon=":material/save:", disabled=not may_edit()):
        with errors_shown():
            change = current().save_fragility(name=name, **keywords)
            st.success(prose(change.verdict), icon=":material/check:")
            show_warnings([warning for warning in change.warnings if warning not in fit.warnings])
