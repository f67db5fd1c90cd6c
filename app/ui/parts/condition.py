"""An asset's condition over time, on its own page."""

from datetime import date

import pandas as pd
import pyarrow as pa
import streamlit as st

from gridward.app.charts.condition import (
    TRIANGLE_WIDTH,
    duval_triangle,
    gases_over_time,
    score_over_time,
)
from gridward.app.export.names import spoken
from gridward.app.export.numbers import significant
from gridward.app.inputs.health.gassing import FORMULAS
from gridward.app.services.condition import AssetCondition, condition_of
from gridward.app.ui import navigation, reading
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.subjects import Subject
from gridward.app.ui.parts.tables import show_table
from gridward.app.ui.parts.text import heading, show_warnings
from gridward.app.ui.workspace import current
from gridward.schema.store import utc_now

_RECORDS = {"inspections": "Inspections", "oil_tests": "Oil tests", "works": "Works"}
_NOT_SHOWN = ["asset_id", "load_id", "file", "row_number", "caveat"]


def show_condition(subject: Subject) -> None:
    if not (name := subject.registered_as):
        return
    found = _condition(reading.revision(), utc_now().date(), name)
    records = {
        view: reading.table(f"FROM {view} WHERE asset_id = ? ORDER BY date DESC, row_number", name)
        for view in _RECORDS
    }
    heading("Condition", escaped(_in_words(found)))
    show_warnings([warning for warning in found.warnings if warning not in subject.caveats])
    if len(found.timeline):
        works = records["works"].select(["date", "action", "part"]).to_pandas()
        works = works[works.date >= found.timeline.date.min()]
        show_chart(score_over_time(found.timeline, found.band_edges, works), height=280)
    if len(found.parts):
        _show_frame(found.parts.assign(part=found.parts.part.map(spoken)))
    if len(found.tests):
        _show_gases(found, records["oil_tests"].to_pandas())
    for view, title in _RECORDS.items():
        if rows := records[view]:
            with st.expander(f"{title}: {len(rows):,}"):
                show_table(rows.select([c for c in rows.column_names if c not in _NOT_SHOWN]))
    navigation.link("condition_records", "Add or correct its records", {"asset": name})


@st.cache_resource(max_entries=50, show_spinner=False)
def _condition(revision: str, today: date, asset_id: str) -> AssetCondition:
    return condition_of(current(), asset_id)


def _in_words(found: AssetCondition) -> str:
    if not len(found.parts):
        return "It is not in service today."
    worst = found.parts.iloc[0]
    return (
        f"Its health score is {significant(worst.score)} ({worst.band}). Worst part: "
        f"{spoken(worst.part)}; driver: {spoken(worst.driver)}. The dashed line is the forecast "
        "with no work done."
    )


def _show_gases(found: AssetCondition, oil_tests: pd.DataFrame) -> None:
    last = found.tests.iloc[-1]
    said = "nothing points to a fault"
    if pd.notna(last.reason):
        fault = f", which points to {last.fault} ({last.zone})" if pd.notna(last.zone) else ""
        said = f"{last.reason}{fault}"
    readings = (
        oil_tests[oil_tests.part == "main_unit"]
        .rename(columns=FORMULAS)
        .melt("date", list(FORMULAS.values()), "gas", "ppm")
        .dropna()
    )
    points = found.tests.dropna(subset="ch4_percent")
    points = points.assign(date=points.date.dt.strftime("%Y-%m-%d"))
    over_time, triangle = st.columns([3, 2], gap="large")
    with over_time:
        heading("Gases in the main tank", f"On {last.date:%Y-%m-%d}: {said}.")
        show_chart(gases_over_time(readings), height=340)
        _show_frame(found.trends)
    with triangle:
        heading("Duval's triangle", "The line joins its tests in their order.")
        show_triangle(points, "date", "Date", is_path=True)


def show_triangle(points: pd.DataFrame, name: str, text: str, *, is_path: bool = False) -> None:
    with st.container(width=TRIANGLE_WIDTH):  # a stretched one would be out of shape
        show_chart(duval_triangle(points, name, text, is_path=is_path))


def _show_frame(rows: pd.DataFrame) -> None:
    show_table(pa.Table.from_pandas(rows, preserve_index=False))
