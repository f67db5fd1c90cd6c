"""How much load is lost in a contingency, N-1 or N-k?"""

import streamlit as st

from gridward.app.charts.network import Classes, Values
from gridward.app.charts.style import BLUE
from gridward.app.export.numbers import percent
from gridward.app.inputs.grid.supply import megawatts
from gridward.app.studies.grid.shed import STUDY, Params
from gridward.app.ui.parts import known
from gridward.app.ui.parts.charts import show_network
from gridward.app.ui.parts.study import show_figures, show_study
from gridward.app.ui.parts.study_form import form
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import heading
from gridward.schema.results.grid_shed import GridShed

_AT_THE_LIMIT_PERCENT = 99.99
_TITLES = {
    "bus_ids": "Which",
    "shortage_mw": "Shed for want of generation (MW)",
    "congestion_mw": "Shed for want of branch capacity (MW)",
    "share": "Share of its load",
    "loading_percent": "Loading (%)",
}


def show() -> None:
    keywords = form(Params, "grid", "out", "units_out", across=3)
    show_study(STUDY, keywords, _show, verb="Find the shed")


def _show(result: GridShed) -> None:
    share = percent(result.shed_mw / result.demand_mw) if result.demand_mw else "0%"
    shedding = sum(part.shortage_mw + part.congestion_mw > 0 for part in result.islands)
    show_figures(
        ("Shed", megawatts(result.shed_mw), f"{share} of the demand"),
        ("Served", megawatts(result.served_mw), f"Of {megawatts(result.demand_mw)}"),
        ("Islands", f"{len(result.islands):,}", f"{shedding:,} with load shed"),
    )
    heading("The network")
    rows = result.branches
    marks = {}
    if any(part.congestion_mw for part in result.islands):
        full = (row for row in rows if (row.loading_percent or 0) >= _AT_THE_LIMIT_PERCENT)
        marks["At its rating"] = [row.branch_id for row in full]
    show_network(
        known.network(result.grid_id),
        branches=Classes(marks, (BLUE,)),
        out=[row.branch_id for row in rows if row.is_out],
        buses=Values("Load shed (MW)", {row.bus_id: row.shed_mw for row in result.buses}),
    )
    show_section(result, "buses", "Where load is shed", titles=_TITLES)
    if len(result.islands) > 1:
        show_section(result, "islands", "Islands", "Each balances alone.", titles=_TITLES)
    with st.expander("Flows and outputs, in one dispatch that sheds the least"):
        show_rows(result, "branches", titles=_TITLES)
        show_rows(result, "units")
