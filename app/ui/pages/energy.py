"""Substations' energy and peaks, by year and by calendar month."""

from functools import partial
from typing import Any

import streamlit as st

from gridward.app.charts.style import frame
from gridward.app.studies.substation.energy import STUDY, charts
from gridward.app.ui import navigation, reading
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.dialogs import closing_buttons, open_dialog
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.study import nothing_yet, presented, study
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.app.ui.workspace import current
from gridward.schema.results.substations import SubstationEnergy


def show() -> None:
    if not (known := reading.column("SELECT DISTINCT substation_id FROM energy ORDER BY 1")):
        nothing_yet("monthly energy", "energy")
        return
    keywords: dict[str, Any] = {}
    places = grid(4)
    with places[0]:
        keywords["substation"] = fields.optional_choice(
            "Substation", "substation", known, otherwise="All"
        )
    for place, name in zip(places[1:], ("year", "month"), strict=False):
        with place:
            keywords[name] = fields.number(name.capitalize(), name, whole=True, otherwise="All")
    if places[3].button("Fill in a year", help="Estimate missing months from one metered month."):
        open_dialog("Fill in a year", partial(_fill, known))
    if energy := study(STUDY, keywords, verb="Compute"):
        with presented(energy, "substation-energy"):
            _show_energy(energy)
    selection = {name: keywords[name] for name in ("substation", "year")}
    navigation.link("monthly_energy", "The monthly rows", selection)


def _show_energy(energy: SubstationEnergy) -> None:
    is_one = len({row.substation_id for row in energy.years}) == 1
    if energy.years:
        heading("By year")
        if is_one and len(energy.years) > 1:
            left, right = st.columns(2, gap="large")
            with left:
                show_chart(charts.by_year(frame(energy.years)))
            with right:
                show_chart(charts.bars(frame(energy.years), "year", "peak_mw", "Peak (MW)"))
        show_rows(energy, "years")
    if energy.months:
        heading("By calendar month", "Across all years.")
        if is_one and len(energy.months) > 1:
            show_chart(charts.by_month(energy), height=260)
        show_rows(energy, "months", titles={"years": "Years"})


def _fill(known: list[str]) -> None:
    substation = st.selectbox("Substation", known, key="fill_substation")
    metered = reading.rows(
        """SELECT year, month FROM energy WHERE substation_id = ? AND NOT estimated
        ORDER BY year DESC, month""",
        substation,
    )
    month = st.selectbox(
        "From its metered month", metered, format_func=lambda row: "{year}-{month:02}".format(**row)
    )
    like = st.selectbox("With the profile of", known, key="fill_like")
    st.caption("The new rows are marked as estimated.")
    if month:
        closing_buttons(
            "Fill in", lambda: current().fill_energy(substation, like=like, **month).verdict
        )
