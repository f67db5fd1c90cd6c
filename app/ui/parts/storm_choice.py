"""The fields that choose one storm: an imported one, or a period of the stored weather."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from gridward.app.core.study import R, Study
from gridward.app.inputs.recorded_storms import period_named
from gridward.app.ui import navigation, reading
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts import addresses, fields, known
from gridward.app.ui.parts.study import show_study
from gridward.app.ui.parts.study_form import Field, Keywords, field, form


def show_storm_study(study: Study[Any, R], show: Callable[[R], None]) -> None:
    keywords = form(
        study.params,
        Field("storm", draw=_storm_field),
        field("start", "Or from (UTC)", is_day=True),
        field("end", "Until (not included)", is_day=True),
        "lines",
        folded=[field("station", among=stations_in_storms)],
    )
    _offer_recorded(keywords["storm"])
    if keywords["storm"] or keywords["start"] or keywords["end"]:
        show_study(study, keywords, show, verb="Run the storm")
    else:
        st.caption("Give the start and end of a past storm, or import a forecast.")
        navigation.link("import_files", "Import winds", {"kind": "winds"})


def _offer_recorded(chosen: str | None) -> None:
    def choose(name: str) -> None:
        if "storm" in st.session_state:
            st.session_state["storm"] = name
        else:  # a period has taken the list's place
            addresses.choose("storm", name)
        st.session_state.update(start="", end="")

    if not (recorded := known.recorded_storms()):
        return
    with st.expander("The worst storms on record").container(gap=None):
        for name, peak in recorded.items():
            days = " to ".join(moment[:10] for moment in name.split("/"))
            icon = f":material/radio_button_{'checked' if name == chosen else 'unchecked'}:"
            text = escaped(f"{days}: {peak}")
            st.button(text, type="tertiary", icon=icon, on_click=choose, args=(name,))


def stations_in_storms(_: Keywords) -> list[str]:
    forecast = reading.column("SELECT DISTINCT station_id FROM winds WHERE station_id IS NOT NULL")
    return sorted({*known.stations_with_readings(), *forecast})


def _storm_field() -> str | None:
    """A period goes before a storm of the list, which begins with the latest import."""
    linked = fields.ahead("storm")
    names = list(dict.fromkeys([*known.storms(), *known.recorded_storms()]))
    names += [linked] * bool(period_named(linked) and linked not in names)
    if names and not (fields.ahead("start") or fields.ahead("end")):
        return fields.choice("Storm, imported or on record", "storm", names)
    st.selectbox("Storm", ["From the stored weather"], disabled=True)
    return None
