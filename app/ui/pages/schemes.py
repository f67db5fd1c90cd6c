"""The usual bus schemes side by side."""

import streamlit as st

from gridward.app.charts.diagram import KEY, single_line
from gridward.app.studies.substation import LayoutOptions, SchemeOptions, SchemeSizeOptions
from gridward.app.studies.substation.schemes import STUDY, charts
from gridward.app.ui import navigation
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.codes import in_words
from gridward.app.ui.parts.groups import show_ranked
from gridward.app.ui.parts.options import grid, more_options, option_row
from gridward.app.ui.parts.study import presented, study
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.engine.substation import BUS_SCHEMES


def show() -> None:
    keywords = option_row(SchemeOptions, ("sources", "loads", "load_mw"), grid(3))
    keywords |= more_options(SchemeSizeOptions, LayoutOptions, but=keywords)
    found = study(STUDY, keywords, verb="Compare the schemes")
    if not found:
        return
    with presented(found, "bus-schemes"):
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
