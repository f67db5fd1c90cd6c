"""The load that a grid must shed with some branches and units out."""

from typing import Any

import streamlit as st

from gridward.app.charts.network import Classes, Values
from gridward.app.charts.style import BLUE, INK
from gridward.app.core.options.grid_supply import SupplyOptions
from gridward.app.export.numbers import percent
from gridward.app.inputs.grid.supply import megawatts
from gridward.app.studies.grid.shed import STUDY, StateOptions
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.charts import show_network
from gridward.app.ui.parts.grids import grid_data, grid_field
from gridward.app.ui.parts.options import grid, more_options, option_row
from gridward.app.ui.parts.study import presented, show_figures, study
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.schema.results.grid_shed import GridShed

_AT_THE_LIMIT_PERCENT = 99.99
_TITLES = {
    "bus_ids": "Which",
    "shortage_mw": "Shed for want of generation (MW)",
    "congestion_mw": "Shed for want of branch capacity (MW)",
    "share": "Share of its load",
    "is_out": "Out",
    "loading_percent": "Loading (%)",
}


def show() -> None:
    if result := study(STUDY, _keywords(), verb="Find the shed"):
        with presented(result, "grid-shed"):
            _show(result)


def _keywords() -> dict[str, Any]:
    places = grid(4)
    with places[0]:
        keywords: dict[str, Any] = {"grid": grid_field()}
    network = grid_data(keywords["grid"]).network
    with places[1]:
        keywords["out"] = fields.words(
            "Branches out", "out", network.branches.ids, otherwise="None"
        )
    with places[2]:
        ids = network.units.ids
        keywords["units_out"] = fields.words("Units out", "units_out", ids, otherwise="None")
    keywords |= option_row(SupplyOptions, ["load_factor"], places[3:])
    return keywords | more_options(StateOptions, SupplyOptions, but=keywords)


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
    marks = {"Out": [row.branch_id for row in rows if row.is_out]}
    if any(part.congestion_mw for part in result.islands):
        full = (row for row in rows if (row.loading_percent or 0) >= _AT_THE_LIMIT_PERCENT)
        marks["At its rating"] = [row.branch_id for row in full]
    show_network(
        grid_data(result.grid_id).network,
        branches=Classes(marks, (INK, BLUE)),
        buses=Values("Load shed (MW)", {row.bus_id: row.shed_mw for row in result.buses}),
    )
    if result.buses:
        heading("Where load is shed")
        show_rows(result, "buses", titles=_TITLES)
    if len(result.islands) > 1:
        heading("Islands", "Each balances alone.")
        show_rows(result, "islands", titles=_TITLES)
    with st.expander("Flows and outputs, in one dispatch that sheds the least"):
        show_rows(result, "branches", titles=_TITLES)
        show_rows(result, "units")
