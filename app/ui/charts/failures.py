"""Statistics of the outage log."""

import altair as alt
import pandas as pd

from gridward.app.ui.charts import style
from gridward.app.ui.charts.estimates import banded
from gridward.app.ui.charts.style import Chart, colour, tips


def still_out(curve: pd.DataFrame) -> Chart:
    hours = alt.X(
        "hours:Q",
        title="Hours since the outage began",
        scale=alt.Scale(type="log"),
        axis=alt.Axis(format=style.FIGURES, tickCount=5),
    )
    share = alt.Y("share_out:Q", title="Still out", axis=alt.Axis(format="%"))
    return banded(curve[curve.hours > 0], hours, share, ("share_low", "share_high"), steps=True)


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


def cause_shares(causes: pd.DataFrame) -> Chart:
    measures = {"share_of_failures": "Of the failures", "share_of_hours": "Of the hours out"}
    shares = causes.melt("cause", list(measures), "measure", "share")
    return (
        alt.Chart(shares.assign(measure=shares.measure.map(measures)))
        .mark_bar()
        .encode(
            y=alt.Y("cause:N", sort=causes.cause.tolist(), title=None),
            yOffset=alt.YOffset("measure:N", sort=list(measures.values())),
            x=alt.X("share:Q", title="Share", axis=alt.Axis(format=style.PERCENT, tickCount=6)),
            color=colour("measure", list(measures.values())),
            tooltip=tips("share", cause="Cause", measure="Share"),
        )
    )
