"""The indices of supply, and the rates by weather."""

import streamlit as st

from gridward.app.studies.failures.indices.charts import by_year
from gridward.app.studies.failures.weather.charts import shares
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.codes import in_words
from gridward.app.ui.parts.groups import show_ranked
from gridward.app.ui.parts.selection import window_caption
from gridward.app.ui.parts.study import figure, show_figures
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import heading
from gridward.schema.results import indices as results

_FIGURES = (
    ("SAIFI", "saifi", ""),
    ("SAIDI", "saidi_minutes", "min"),
    ("CAIDI", "caidi_minutes", "min"),
    ("MAIFI", "maifi", ""),
    ("Not supplied", "ens_mwh", "MWh"),
)


def show_indices(indices: results.Indices) -> None:
    def beside(name: str, unit: str) -> str:
        usual = figure(getattr(indices.ordinary, name), unit)
        return f"{usual} on ordinary days" if usual and indices.days_left_out else ""

    about = f"Totals over all of it, per {indices.per}, of {indices.served:,}."
    window_caption(indices.window_start, indices.window_end, about)
    show_figures(
        *(
            (text, figure(getattr(indices, name), unit), beside(name, unit))
            for text, name, unit in _FIGURES
        )
    )
    charts = (("How long supply was off", "saidi_minutes"), ("How often", "saifi"))
    for place, (text, name) in zip(st.columns(2, gap="large"), charts, strict=True):
        with place:
            heading(text)
            show_chart(by_year(indices, name))
    show_section(indices, "years", "All days")
    if indices.days_left_out:
        show_section(
            indices, "ordinary_years", "Ordinary days", "Without major event and excluded days."
        )
        heading("The days left out")
        show_rows(indices, "days_left_out", results.DayLeftOut.headline)
    with st.expander("By delivery point and by cause, and the thresholds of major event days"):
        show_section(indices, "points", "Delivery points", columns=results.SupplyPoint.headline)
        show_section(indices, "causes", "Causes", columns=results.SupplyCause.headline)
        show_section(indices, "thresholds", "Thresholds")


def show_weather_rates(result: results.WeatherRates) -> None:
    known = [row for row in result.rates if row.time_share is not None]
    classes = list(dict.fromkeys(row.asset_class for row in known))
    words = dict(zip(classes, in_words(classes), strict=True))
    chosen = classes[0]
    if len(classes) > 1:
        chosen = st.selectbox("Class shown", classes, format_func=words.__getitem__, width=340)
    own = [row for row in known if row.asset_class == chosen]
    left, right = st.columns(2, gap="large")
    with left:
        heading("Time and failures")
        show_chart(shares(own))
    with right:
        heading("Rate in each weather")
        text, interval = "Failures a unit-year of that weather", ("rate_low", "rate_high")
        show_ranked(own, "rate_per_year", interval, text, name="weather", keep_order=True)
    show_rows(result, "rates", results.WeatherRate.headline)
    with st.expander("Every figure, and each outage with its weather"):
        show_rows(result, "rates")
        show_rows(result, "outages", linked=True)
