"""The fields that choose one storm: an imported one, or a period of the stored weather."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from gridward.app.core.study import R, Study
from gridward.app.ui import navigation, reading
from gridward.app.ui.parts import fields, known
from gridward.app.ui.parts.study import show_study
from gridward.app.ui.parts.study_form import Field, Keywords, field, form


def show_storm_study(study: Study[Any, R], show: Callable[[R], None]) -> None:
    keywords = form(
        study.params,
        Field("storm", draw=_storm_field),
        field("start", "From (UTC)", otherwise="yyyy-mm-dd hh:mm"),
        field("end", "To (UTC)", otherwise="yyyy-mm-dd hh:mm"),
        "lines",
        field("station", among=stations_in_storms),
        across=5,
    )
    if keywords["storm"] or keywords["start"] or keywords["end"]:
        show_study(study, keywords, show, verb="Run the storm")
    else:
        st.caption("Give the start and end of a past storm, or import a forecast.")
        navigation.link("import_files", "Import winds", {"kind": "winds"})
        navigation.link("storm_wind", "The worst storms on record")


def stations_in_storms(_: Keywords) -> list[str]:
    forecast = reading.column("SELECT DISTINCT station_id FROM winds WHERE station_id IS NOT NULL")
    return sorted({*known.stations_with_readings(), *forecast})


def _storm_field() -> str | None:
    """A period goes before an imported storm, of which the latest is the default."""
    names = known.storms()
    if names and not (fields.ahead("start") or fields.ahead("end")):
        return fields.choice("Imported storm", "storm", names)
    st.selectbox("Storm", ["From the stored weather"], disabled=True)
    return None
