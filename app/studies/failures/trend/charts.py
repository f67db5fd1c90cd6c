"""Failure rates year by year."""

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.estimates import of_largest_group
from gridward.app.charts.style import Chart, tips
from gridward.schema.results.failures import FailureTrend


def rate_by_year(years: pd.DataFrame) -> Chart:
    year = alt.X("year:O", title="Year", axis=style.YEARS)
    rate = alt.Y(
        "rate_per_year:Q", title="Failures a unit-year", axis=alt.Axis(format=style.FIGURES)
    )
    base = alt.Chart(years).encode(
        x=year, tooltip=tips("failures", "rate_per_year", "rate_low", "rate_high", year="Year")
    )
    whiskers = base.mark_rule(color=style.INK).encode(y="rate_low:Q", y2="rate_high:Q")
    return whiskers + base.mark_circle(size=80, opacity=1, color=style.BLUE).encode(y=rate)


def chart(trend: FailureTrend) -> Chart:
    return of_largest_group(rate_by_year, trend.years, "failures")
