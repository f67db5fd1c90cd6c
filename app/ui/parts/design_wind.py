"""Asking for a design wind, before a figure that rests on borrowed curves for want of one."""

from typing import Any

import streamlit as st

from gridward.app.core.remarks import NO_DESIGN_WIND
from gridward.app.export.names import described
from gridward.app.ui import navigation
from gridward.app.ui.parts import known, typed
from gridward.app.ui.parts.text import errors_shown, redraw_with_notice
from gridward.app.ui.workspace import current, may_edit
from gridward.etl.reading.units import units_of
from gridward.schema.results.base import Result

RUN_AGAIN = "run_again"
"""In the session: the study whose page is to run it at once."""
_MEASURES = {"gust": "3-second gust", "mean": "10-minute mean", "hourly": "Hourly mean"}
_RETURN_PERIODS_YEARS = (50, 150, 500)


def ask_for_design_wind(result: Result) -> bool:
    """True if the visitor wants the figures without one."""
    counts = next(each.values for each in result.diagnostics if each.code == NO_DESIGN_WIND)
    with st.container(border=True):
        st.header("What wind were the towers designed for?", anchor=False)
        some = f"{counts['towers']:,.0f} of " * (counts["towers"] < counts["of_towers"])
        st.markdown(
            f"Nothing says how strong {some}these towers are. Without a design wind they get the "
            "curves of one weak inland tower, which can overstate collapses a hundredfold."
        )
        left, right = st.columns([3, 2], gap="large")
        with left:
            of_speed = _speed_form()
        with right:
            of_site = _return_period_form()
        if values := of_speed or of_site:
            with errors_shown():
                current().set_basis(**values)
                st.session_state[RUN_AGAIN] = result.study
                redraw_with_notice(f"Saved to the basis. {described(values)}.")
        with st.container(horizontal=True, gap="medium"):
            navigation.link("basis", "Give rules by voltage and year built")
            navigation.link("lines", "Record it line by line")
    return st.toggle("Show the figures on borrowed curves", key="borrowed_curves")


def _speed_form() -> dict[str, Any]:
    with st.form("design_wind", border=False):
        speed, unit, measure = st.columns([3, 2, 3], vertical_alignment="bottom")
        with speed:
            asked = typed.number_field("Design wind at 10 m", key="asked_speed")
        typed.forget_unread()  # it is asked for below, as if it were empty
        given = (
            asked,
            unit.selectbox("Unit", units_of("speed"), key="asked_unit"),
            measure.selectbox(
                "Measure",
                _MEASURES,
                None,
                format_func=_MEASURES.__getitem__,
                key="asked_measure",
                placeholder="Choose one",
            ),
        )
        if not st.form_submit_button("Save to the basis", type="primary", disabled=not may_edit()):
            return {}
        if None in given:
            st.error("Give the speed, and say what it measures.", icon=":material/error:")
            return {}
        return {"design_wind": "{:g} {} {}".format(*given)}


def _return_period_form() -> dict[str, Any]:
    with st.form("design_return_period", border=False):
        years = st.selectbox(
            "Or each line was built for its own site's",
            _RETURN_PERIODS_YEARS,
            format_func="{}-year wind".format,
            key="asked_years",
            help="From its weather station, or from a wind map.",
        )
        has_climate = bool(known.stations_with_wind())
        asked = st.form_submit_button("Assume that", disabled=not (may_edit() and has_climate))
        if not has_climate:
            st.caption("That needs a weather station or a wind map.")
        return {"design_return_period_years": years} if asked else {}
