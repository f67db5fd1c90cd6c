"""How much load does each substation carry, and when?"""

from functools import partial

import streamlit as st

from gridward.app.charts.style import frame
from gridward.app.studies.substation.energy import STUDY, Params, charts
from gridward.app.ui import navigation, reading
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.dialogs import closing_buttons, open_dialog
from gridward.app.ui.parts.study import show_study
from gridward.app.ui.parts.study_form import Field, field, form, named_in
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.app.ui.workspace import current
from gridward.schema.results.substations import SubstationEnergy

_METERED = "SELECT DISTINCT substation_id FROM energy ORDER BY 1"


def show() -> None:
    keywords = form(
        Params,
        field("substation", among=named_in(_METERED), lacking=("monthly energy", "energy")),
        field("year", otherwise="All"),
        field("month", otherwise="All"),
        Field("fill", draw=_offer_to_fill),
    )
    show_study(STUDY, keywords, _show_energy)
    navigation.link("monthly_energy", "The monthly rows", keywords | {"month": None})


def _offer_to_fill() -> None:
    if st.button("Fill in a year", help="Estimate missing months from one metered month."):
        open_dialog("Fill in a year", partial(_fill, reading.column(_METERED)))


def _show_energy(energy: SubstationEnergy) -> None:
    is_one = len({row.substation_id for row in energy.years}) == 1

    def columns(table: str) -> list[str]:
        names = energy.row_types()[table].model_fields
        return [name for name in names if not (is_one and name == "substation_id")]

    if energy.years:
        heading("By year", "" if is_one else "Choose a substation to see its charts.")
        if is_one and len(energy.years) > 1:
            left, right = st.columns(2, gap="large")
            with left:
                show_chart(charts.by_year(frame(energy.years)))
            with right:
                show_chart(charts.bars(frame(energy.years), "year", "peak_mw", "Peak (MW)"))
        show_rows(energy, "years", columns("years"))
    if energy.months:
        heading("By calendar month", "Across all years.")
        if is_one and len(energy.months) > 1:
            show_chart(charts.by_month(energy), height=260)
        height = "content" if is_one else "auto"
        show_rows(energy, "months", columns("months"), titles={"years": "Years"}, height=height)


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
