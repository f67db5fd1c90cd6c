"""The yearly tables, one element at a time."""

from collections.abc import Sequence

import pyarrow.compute as pc
import streamlit as st

from gridward.app.export.names import spoken
from gridward.app.studies.failures.performance import charts
from gridward.app.ui import stored
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.codes import in_words
from gridward.app.ui.parts.tables import show_rows, show_section, show_table
from gridward.app.ui.parts.text import heading
from gridward.schema.results.performance import ALL_DAYS, ALL_VOLTAGES, ORDINARY_DAYS, Performance

_DAYS = {ALL_DAYS: "All days", ORDINARY_DAYS: "Without major event days and named periods"}
_COUNTS = ("failures", "before_failures", "momentary")
_REPAIRS = ("outage_hours", "mean_repair_hours", "median_repair_hours")
_PARTS = ("forced_unavailability", "planned_unavailability", "other_unavailability")
_TITLES = {
    "failures": "Sustained",
    "before_failures": "Mean before",
    "rate_per_year": "Sustained a year",
    "before_rate_per_year": "Mean before",
    "before_availability": "Mean before",
    "rate_per_100_km_years": "Sustained per 100 km",
    "momentary_per_100_km_years": "Momentary per 100 km",
    "rate_per_100_mile_years": "Sustained per 100 miles",
    "momentary_per_100_mile_years": "Momentary per 100 miles",
    "outage_hours": "Failures' hours",
    "share_without_outage": "With no outage",
    "forced_unavailability": "Forced",
    "planned_unavailability": "Planned",
    "other_unavailability": "Other",
    "normally_out_share": "Normally out",
    "covered_share": "Covered",
}


def show_performance(found: Performance) -> None:
    element, days = found.main_element, ALL_DAYS
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if len(elements := list(dict.fromkeys(row.element for row in found.classes))) > 1:
            element = st.selectbox("Element", elements, format_func=spoken, width=240)
        if found.days_left_out:
            days = st.radio("Days", list(_DAYS), format_func=_DAYS.__getitem__, horizontal=True)

    def table(name: str, columns: Sequence[str]) -> None:
        own = (pc.field("element") == element) & (pc.field("days") == days)
        if name != "classes":
            own &= pc.field("voltage_class") == ALL_VOLTAGES
        declared = found.row_types()[name].model_fields
        meanings = {column: declared[column].description for column in columns}
        rows = stored.table(found, name).filter(own).select(columns)
        show_table(
            rows,
            titles=_TITLES,
            meanings=meanings,
            height="auto" if name == "causes" else "content",
        )

    unit = "km" if found.length_unit == "km" else "mile"
    by_length = [f"{kind}_per_100_{unit}_years" for kind in ("rate", "momentary")]
    rates = ["rate_per_year", "before_rate_per_year", "momentary_per_year", *by_length]
    left, right = st.columns(2, gap="large")
    with left:
        heading("Sustained outages by voltage class")
        show_chart(charts.chart(found, element, days))
    with right:
        heading("Unavailability in its parts")
        show_chart(charts.unavailability(found, element, days))
    table("classes", ["voltage_class", "elements", "failures", "momentary", *rates])
    heading("Repairs and availability", "Equipment that is normally out counts as available.")
    available = ["availability", "before_availability", *_PARTS, "normally_out_share"]
    table("classes", ["voltage_class", "share_without_outage", *_REPAIRS, *available])
    causes, months, years = st.tabs(["By cause", "By month", "By year"])
    with causes:
        show_chart(charts.by_cause(found, element, days, in_words))
        shares = ["share_of_failures", "share_of_hours", "share_of_downtime"]
        table("causes", ["cause", *_COUNTS, *shares, *_REPAIRS[1:]])
    with months:
        show_chart(charts.by_month(found, element, days))
        table("months", ["month", "covered_share", *_COUNTS, *_REPAIRS, "availability"])
    with years:
        show_chart(charts.by_year(found, element, days))
        counts = ["elements", "failures", "momentary", "rate_per_year", by_length[0]]
        table("years", ["year", "covered_share", *counts, *_REPAIRS, "availability"])
    major = "A day is major if far more forced outages began on it than on most."
    show_section(found, "days_left_out", "Days that can be left out", major)
    with st.expander("Every figure by voltage class. The download has them for the other tables"):
        show_rows(found, "classes")
