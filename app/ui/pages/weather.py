"""How hard does the wind blow at a station?"""

import streamlit as st

from gridward.app.studies.weather.hazard import STUDY, Params, charts
from gridward.app.ui import reading
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.study import figure, show_figures, show_study
from gridward.app.ui.parts.study_form import Field, form
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.schema.results.hazard import HazardFit


def show() -> None:
    keywords = form(Params, "station", Field("about", draw=_describe))
    show_study(STUDY, keywords, _show_figures, _show_charts, verb="Fit the hazard")


def _describe() -> None:
    (station,) = reading.rows("FROM station_records WHERE station_id = ?", fields.ahead("station"))
    record = station["readings"] and (
        "{readings:,} readings, {first_reading:%Y} to {last_reading:%Y}".format(**station)
    )
    st.caption(escaped(": ".join(filter(None, [station["name"], record]))))


def _show_figures(fit: HazardFit) -> None:
    left_out = sum(not year.used for year in fit.annual_maxima)
    direction = figure(fit.prevailing_direction_deg)
    shape = f", shape {fit.shape:.3f}" if fit.shape else ""
    show_figures(
        (
            "Location of the distribution",
            f"{fit.loc_ms:.2f} m/s",
            f"Scale {fit.scale_ms:.2f} m/s{shape}",
        ),
        ("Years used", figure(fit.years_used or None), f"{left_out} left out as incomplete"),
        ("Storms a year", figure(fit.storms_per_year), "Of any strength"),
        ("Prevailing wind", direction and direction + "°", "Where it comes from"),
        ("Greatest ice", figure(fit.greatest_ice_mm, "mm"), f"Radial, {fit.ice_source}"),
    )


def _show_charts(fit: HazardFit) -> None:
    chart, table = st.columns(2, gap="large")
    with chart:
        band = "" if fit.method == "given" else f"The band is the {fit.confidence:.0%} interval."
        heading("Return levels", band)
        show_chart(charts.return_levels(fit))
    with table:
        heading("Design winds", "One yearly maximum in so many exceeds the speed.")
        show_rows(fit, "return_levels", titles={"low_ms": "From (m/s)", "high_ms": "To (m/s)"})
    if fit.annual_maxima:
        heading("Yearly maxima")
        show_chart(charts.annual_maxima(fit), height=300)
    rose, storms = st.columns(2, gap="large")
    if fit.wind_rose:
        with rose:
            heading("Wind rose", "The share of the time, by where the wind comes from.")
            show_chart(charts.wind_rose(fit), height=410)
    if fit.storms:
        with storms:
            heading("Strongest storms", "The peak of each, after conversion.")
            ice = [] if fit.greatest_ice_mm is None else ["ice_mm"]  # unknown is not zero
            show_rows(fit, "storms", ["start_time", "peak_ms", "direction_deg", *ice], height=320)
