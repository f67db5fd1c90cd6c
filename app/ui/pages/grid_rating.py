"""The current that the weather lets a line carry."""

from typing import Any

import streamlit as st

from gridward.app.core.options.conductors import ConductorOptions
from gridward.app.export.numbers import percent
from gridward.app.studies.grid.rating import (
    STUDY,
    Params,
    RatingPlaceOptions,
    RatingWeatherOptions,
    StaticRatingOptions,
    charts,
)
from gridward.app.ui import reading
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.options import grid, more_options, option_row
from gridward.app.ui.parts.study import figure, presented, show_figures, study
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.schema.results.grid_rating import GridRating

_GROUPS = (
    RatingWeatherOptions,
    RatingPlaceOptions,
    StaticRatingOptions,
    ConductorOptions,
)


def show() -> None:
    stations = reading.column("SELECT station_id FROM station_records WHERE readings ORDER BY 1")
    lines = reading.column("SELECT line_id FROM line_inventory ORDER BY 1")
    keywords: dict[str, Any] = {}
    places = grid(8)
    with places[0]:
        keywords["station"] = fields.optional_choice(
            "Station", "station", stations, otherwise="The line's, or given weather"
        )
    with places[1]:
        keywords["line"] = fields.optional_choice(
            "Line", "line", lines, otherwise="None", help="For its bearings, voltage and station."
        )
    in_view = ("conductor", "static_rating_a", *RatingWeatherOptions.model_fields)
    keywords |= option_row(Params, in_view, places[2:])
    keywords |= more_options(*_GROUPS, but=list(keywords))
    if not (keywords["station"] or keywords["line"]) and keywords["wind_speed_ms"] is None:
        st.info(
            "Choose a station or a line, or give a wind speed and a temperature.",
            icon=":material/info:",
        )
    if result := study(STUDY, keywords, verb="Rate the line"):
        with presented(result, "grid-rating"):
            (_show_record if result.duration else _show_heat)(result)


def _amperes(current_a: float) -> str:
    return f"{current_a:,.0f} A"


def _power(result: GridRating) -> str:
    return figure(result.rating_mva, "MVA") or f"Conductor of {result.conductor}"


def _show_heat(result: GridRating) -> None:
    show_figures(
        ("Rating", _amperes(result.rating_a), _power(result)),
        ("Static rating", _amperes(result.static_rating_a), "For comparison"),
        ("Convection", figure(result.convection_w_per_m, "W/m"), "Lost to the air"),
        ("Radiation", figure(result.radiation_w_per_m, "W/m"), "Lost as heat rays"),
        ("Sun", figure(result.sun_w_per_m, "W/m"), "Gained"),
    )


def _show_record(result: GridRating) -> None:
    low, high = result.share_below_static_low, result.share_below_static_high
    spread = f"95% interval {percent(low or 0, 2)} to {percent(high, 2)}" if high else "No interval"
    period = f"From {result.first_time:%Y-%m-%d} to {result.last_time:%Y-%m-%d}"
    show_figures(
        ("Median rating", _amperes(result.rating_a), _power(result)),
        ("Reached 99% of the time", _amperes(result.duration[1].rating_a), "The 1st percentile"),
        ("Time below the static rating", percent(result.share_below_static or 0, 2), spread),
        ("Readings rated", f"{result.readings_rated:,}", period),
    )
    left, right = st.columns(2)
    with left:
        heading("How often", "Over all rated readings.")
        show_chart(charts.rating_duration(result))
    with right:
        heading("By month", "Bars hold 90% of the time, with the median. Dots are the lowest.")
        show_chart(charts.rating_months(result))
    with left:
        heading("Percentiles")
        show_rows(result, "percentiles")
    with right:
        heading("The worst days")
        titles = {"time": "Time (UTC)", "wind_speed_ms": "Wind (m/s)"}
        show_rows(result, "lowest", titles=titles | {"wind_direction_deg": "From (°)"})
    heading("Months")
    show_rows(result, "months", height="content")
