"""How much current does the weather let a line carry?"""

import streamlit as st

from gridward.app.export.numbers import percent
from gridward.app.studies.grid.rating import STUDY, Params, charts
from gridward.app.ui.parts import known
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.study import figure, show_figures, show_study
from gridward.app.ui.parts.study_form import Field, form
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import heading, show_hint
from gridward.schema.results.grid_rating import GridRating


def show() -> None:
    either = "The line's, or given weather"
    keywords = form(
        Params,
        Field("station", among=lambda _: known.stations_with_readings(), otherwise=either),
        Field("line", among=lambda _: known.line_ids()),
        *("conductor", "wind_speed_ms", "temperature_c"),
        across=5,
    )
    if not (keywords["station"] or keywords["line"]) and keywords["wind_speed_ms"] is None:
        show_hint("Choose a station or a line, or give a wind speed and a temperature.")
    show_study(STUDY, keywords, _show, verb="Rate the line")


def _show(result: GridRating) -> None:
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
        show_section(result, "percentiles", "Percentiles")
    with right:
        heading("The worst days")
        titles = {"time": "Time (UTC)", "wind_speed_ms": "Wind (m/s)"}
        show_rows(result, "lowest", titles=titles | {"wind_direction_deg": "From (°)"})
    show_section(result, "months", "Months", height="content")
