"""What should the control room know before a storm?"""

import re
from functools import partial

import streamlit as st

from gridward.app.core.registry import study_named
from gridward.app.report.briefing import key_figures, page_of
from gridward.app.studies.fleet.briefing import charts
from gridward.app.ui.maps.storms import show_briefing_map
from gridward.app.ui.parts import known
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.storm_choice import stations_in_storms
from gridward.app.ui.parts.study import require, show_figures, show_study
from gridward.app.ui.parts.study_form import field, form
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import heading, prose
from gridward.schema.results.briefing import StormBriefing


def show() -> None:
    require(known.storms(), "forecast", "winds")
    study = study_named("storm_briefing")
    keywords = form(
        study.params,
        field("storm", "Imported storm"),
        field("since", "Compare with", among=lambda _: known.storms(), otherwise="The one before"),
        "timezone",
        "lines",
        field("station", among=stations_in_storms),
        across=5,
    )
    show_study(study, keywords, _show, verb="Make the briefing")


def _show(briefing: StormBriefing) -> None:
    st.download_button(
        "Download the page to print",
        partial(page_of, briefing),
        file_name=f"briefing-{'-'.join(re.findall(r'[0-9A-Za-z]+', briefing.storm))}.html",
        mime="text/html",
        icon=":material/print:",
        on_click="ignore",
    )
    show_figures(*key_figures(briefing))
    heading("What changed")
    st.markdown(prose(briefing.change))
    show_section(
        briefing,
        "readiness",
        "Hold ready",
        f"To replace all fallen towers within {briefing.restore_within_hours:g} h.",
        titles={"for_median": "Median", "for_high": "Bad, 1 in 20"},
    )
    if briefing.places:
        heading("Where")
        show_briefing_map(briefing)
    if len(briefing.hours) > 1:
        heading("When", f"Times are in {briefing.timezone}." * bool(briefing.peak_time))
        show_chart(charts.course(briefing), height=240)
    heading("Lines at risk")
    show_rows(briefing, "lines", titles={"peak_time": "Peak (UTC)"}, linked=True)
    show_section(briefing, "skipped", "Left out", "Their risk is unknown, not zero.")
