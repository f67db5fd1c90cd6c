"""A substation's energy and peaks."""

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.style import Chart, colour, tips

_WHOLE, _PART, _ESTIMATED = "Metered", "Months missing", "Partly estimated"


def by_year(years: pd.DataFrame) -> Chart:
    state = [
        _PART if months < 12 else _ESTIMATED if estimated else _WHOLE
        for months, estimated in zip(years.months, years.estimated_months, strict=True)
    ]
    return bars(years.assign(state=state), "year", "energy_mwh", "Energy (MWh)").encode(
        color=colour("state", [_WHOLE, _PART, _ESTIMATED])
    )


def bars(rows: pd.DataFrame, period: str, value: str, text: str) -> Chart:
    return (
        alt.Chart(rows)
        .mark_bar(color=style.BLUE)
        .encode(
            x=alt.X(f"{period}:O", title=period.capitalize(), axis=style.YEARS),
            y=alt.Y(f"{value}:Q", title=text),
            tooltip=tips(value, **{period: period.capitalize()}),
        )
    )
