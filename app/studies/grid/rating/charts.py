"""Charts of a line's rating."""

import calendar
from collections.abc import Sequence

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.limits import bars_against, reference
from gridward.app.charts.style import Chart
from gridward.schema.results.grid_rating import GridRating


def _with_static(result: GridRating, layers: Sequence[Chart]) -> Chart:
    static = alt.Chart(pd.DataFrame({"rating_a": [result.static_rating_a]}))
    return alt.layer(*layers, reference(static, "rating_a", "Static rating"))


def rating_duration(result: GridRating) -> Chart:
    curve = (
        alt.Chart(style.frame(result.duration))
        .mark_line(color=style.BLUE, point=alt.OverlayMarkDef(opacity=0, size=90))
        .encode(
            x=alt.X("percentile:Q", title="Share of the time with a lower rating (%)"),
            y=alt.Y("rating_a:Q", title="Rating (A)"),
            tooltip=style.tips("percentile", "rating_a", "times_static"),
        )
    )
    return _with_static(result, [curve])


def rating_months(result: GridRating) -> Chart:
    names = list(calendar.month_abbr)
    rows = style.frame(result.months, name=[names[row.month] for row in result.months])
    figures = ("lowest_a", "percentile_5_a", "median_a", "percentile_95_a")
    base = alt.Chart(rows).encode(
        x=alt.X("name:N", title=None, sort=names, axis=alt.Axis(labelAngle=0)),
        tooltip=style.tips(*figures, name="Month"),
    )
    box = base.mark_bar(color=style.BLUE, opacity=2 * style.BAND_OPACITY, size=20).encode(
        y=alt.Y("percentile_5_a:Q", title="Rating (A)"), y2="percentile_95_a:Q"
    )
    median = base.mark_tick(color=style.BLUE, size=20, thickness=2).encode(y="median_a:Q")
    lowest = base.mark_circle(color=style.VERMILION, opacity=1).encode(y="lowest_a:Q")
    return _with_static(result, [box, median, lowest])


def chart(result: GridRating) -> Chart:
    if result.duration:
        return rating_duration(result)
    rows = pd.DataFrame({"weather": ["In the given weather"], "rating_a": [result.rating_a]})
    limit = {"Static rating": result.static_rating_a}
    return bars_against(rows, "weather", "rating_a", "Rating (A)", limit)
