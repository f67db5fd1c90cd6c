"""How strong are the towers, by the storms that they have stood?"""

import streamlit as st

from gridward.app.studies.fleet.calibrate import STUDY, Params, charts
from gridward.app.ui import navigation, reading
from gridward.app.ui.parts import known
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.study import estimate, figure, require, show_figures, show_study
from gridward.app.ui.parts.study_form import field, form
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import heading
from gridward.schema.results.calibration import FleetCalibration

_TITLES = {
    "runs": "Runs that fell",
    "runs_before": "Expected as stated",
    "runs_after": "Expected, calibrated",
}


def show() -> None:
    require(known.lines(), "line with towers", "towers")
    keywords = form(
        Params,
        field("complete_from", otherwise="Year, or yyyy-mm-dd"),
        field("complete_to", otherwise="Year, or yyyy-mm-dd"),
        field("archive", "Tracks", among=lambda _: known.archives(), otherwise="Automatic"),
    )
    st.caption(
        "In the complete years, a storm without a record felled nothing. The result replaces any "
        "earlier calibration in the basis, so only an editor can compute it."
    )
    if not reading.column("SELECT 1 FROM damage LIMIT 1"):
        navigation.link("import_files", "Import what storms felled", {"kind": "damage"})
    show_study(STUDY, keywords, _show_calibration, verb="Calibrate")


def _show_calibration(result: FleetCalibration) -> None:
    show_figures(
        estimate("Strength over the stated one", result, "strength_factor", 0.9),
        ("Storms", f"{result.storms_used:,}", "That struck some tower"),
        ("Towers lost", f"{result.towers_lost:,}", "In those storms"),
        ("Chance that a fall goes on", figure(result.run_chance), "Fitted to the runs"),
    )
    heading("Design groups", "Towers with a named condition are one group for each.")
    show_chart(charts.chart(result))
    show_rows(result, "groups", titles=_TITLES)
    if result.storms:
        heading("Storms", "A run is a stretch of neighbours that fell together.")
        show_chart(charts.storms_chart(result))
        show_rows(result, "storms", titles=_TITLES)
        if (first := result.storms[0]).towers_lost:
            navigation.link(
                "fleet_hindcast", "Would it have been predicted?", {"storm": first.storm_id}
            )
    show_section(result, "skipped", "Lines left out", "They are in no figure.", linked=True)
