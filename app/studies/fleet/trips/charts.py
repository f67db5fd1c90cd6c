"""The lines likeliest to trip, when they may, and how such chances did in the past."""

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.estimates import MOST_RANKED, blank, ranking
from gridward.app.charts.style import Chart, colour, frame, tips
from gridward.schema.results.trips import StormTrips

_KINDS = {"trip_probability": "Trip", "collapse_probability": "Collapse"}
_NAMES = alt.Axis(labelOverlap=False)
_SHARE = alt.Axis(format=style.PERCENT, tickCount=5)
_LEAST_TOP = 0.01  # or a negligible chance would fill the chart


def chart(result: StormTrips) -> Chart:
    rows = frame(result.lines[:MOST_RANKED])
    bars = rows.melt("line_id", list(_KINDS), "kind", "probability").dropna()
    if bars.empty:
        return ranking(result.lines, "line_id", "peak_ms", None, "Peak wind (m/s)")
    bars = bars.assign(kind=bars.kind.map(_KINDS), probability=bars.probability.astype(float))
    kinds = list(_KINDS.values())
    scale = alt.Scale(domain=[0, max(float(bars.probability.max()), _LEAST_TOP)], nice=True)
    return (
        alt.Chart(bars, title=_first_of(result), height=120 + 32 * len(rows))
        .mark_bar()
        .encode(
            y=alt.Y("line_id:N", sort=rows.line_id.tolist(), title=None, axis=_NAMES),
            yOffset=alt.YOffset("kind:N", sort=kinds),
            x=alt.X("probability:Q", title="Chance in the storm", scale=scale, axis=_SHARE),
            color=colour("kind", kinds, [style.BLUE, style.VERMILION]),
            tooltip=tips("probability", line_id="Line", kind="Of"),
        )
    )


def by_hour(result: StormTrips) -> Chart:
    """Of the wind, where the history gives it no trips."""
    names = [row.line_id for row in result.lines[:MOST_RANKED]]
    rows = frame(row for row in result.line_hours if row.line_id in names)
    rows = rows.assign(until=rows.hour + 1).drop(columns="time")
    shown, legend = (
        "trip_probability",
        alt.Legend(title="Chance of a trip in the hour", format=".2~p"),
    )
    if not any(row.exponent for row in result.lines):
        shown, legend = "wind_ms", alt.Legend(title="Wind (m/s)")
    since = f"{result.start_time:%Y-%m-%d %H:%M} UTC" if result.start_time else "the start"
    hour = alt.X("hour:Q", title=f"Hours from {since}", scale=alt.Scale(nice=False))
    return (
        alt.Chart(rows.dropna(subset=shown), title=_first_of(result), height=170 + 26 * len(names))
        .mark_rect()
        .encode(
            x=hour.axis(style.whole_numbers(result.storm_hours)),
            x2="until:Q",
            y=alt.Y("line_id:N", sort=names, title=None, axis=_NAMES),
            color=alt.Color(f"{shown}:Q", legend=legend).scale(scheme="blues", zero=True),
            tooltip=tips(*dict.fromkeys(["wind_ms", shown]), line_id="Line", hour="Hour"),
        )
    )


def reliability(result: StormTrips) -> Chart:
    if not result.reliability:
        return blank("The history is too short to judge the chances.")
    rows = frame(result.reliability)
    least = rows.forecast_probability.min() / 3
    shares = ["observed_share", "observed_share_low"]
    rows[shares] = rows[shares].clip(lower=least)
    scale = alt.Scale(type="log", domain=[least, 1], nice=False)
    ticks = [each for each in (1e-5, 1e-4, 1e-3, 0.01, 0.1, 1) if each >= least]
    axis = alt.Axis(format=style.PERCENT, values=ticks)
    given = alt.X("forecast_probability:Q", title="Chance given to a day", scale=scale, axis=axis)
    seen = alt.Y(
        "observed_share:Q", title="Share of those days with a trip", scale=scale, axis=axis
    )
    ends = pd.DataFrame({"forecast_probability": [least, 1], "observed_share": [least, 1]})
    ideal = alt.Chart(ends).mark_line(color=style.GREY, strokeDash=[4, 4]).encode(x=given, y=seen)
    bands = alt.Chart(rows).encode(
        x=given, tooltip=tips("forecast_probability", "line_days", "days_with_trip")
    )
    whiskers = bands.mark_rule(color=style.INK).encode(
        y=alt.Y("observed_share_low:Q", title=seen["title"]), y2="observed_share_high:Q"
    )
    return ideal + whiskers + bands.mark_circle(size=90, opacity=1, color=style.BLUE).encode(y=seen)


def _first_of(result: StormTrips) -> list[str]:
    count = len(result.lines)
    return [f"The first {MOST_RANKED} of {count:,}."] * (count > MOST_RANKED)
