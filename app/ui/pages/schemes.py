"""Which bus scheme is the most reliable?"""

from functools import partial

import streamlit as st

from gridward.app.charts.diagram import KEY, single_line
from gridward.app.studies.substation.schemes import STUDY, Params, charts
from gridward.app.ui import navigation
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.codes import in_words
from gridward.app.ui.parts.groups import show_ranked
from gridward.app.ui.parts.study import show_study
from gridward.app.ui.parts.study_form import Keywords, form
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.engine.substation import BUS_SCHEMES
from gridward.schema.results.substations import SubstationSchemes


def show() -> None:
    keywords = form(Params, "sources", "loads", "load_mw")
    show_study(STUDY, keywords, partial(_show, keywords=keywords), verb="Compare the schemes")


def _show(found: SubstationSchemes, keywords: Keywords) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        heading("Time without supply", "The mean of the load points.")
        show_chart(charts.chart(found, in_words))
    with right:
        heading("Interruptions", "The mean of the load points.")
        value = "interruptions_per_year"
        show_ranked(found.schemes, value, None, "Times a year", name="scheme", keep_order=True)
    show_rows(found, "schemes")
    heading("Single-line diagram", KEY)
    names = [row.scheme for row in found.schemes]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        scheme = st.selectbox("Scheme", names, format_func=BUS_SCHEMES.__getitem__, width=340)
        navigation.link("layout", "Its load points and events", {"layout": scheme} | keywords)
    symbols = [symbol for symbol in found.symbols if symbol.layout_id == scheme]
    wires = [point for point in found.wires if point.layout_id == scheme]
    show_chart(single_line(symbols, wires))
