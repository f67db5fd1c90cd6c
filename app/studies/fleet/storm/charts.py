"""The lines that a storm is likeliest to fell, and how many towers it may."""

import altair as alt

from gridward.app.charts import style
from gridward.app.charts.estimates import blank, ranking
from gridward.app.charts.style import Chart, frame, tips
from gridward.schema.results.fleet_storm import FleetStorm

_WIDE_RANGE = 100


def chart(storm: FleetStorm) -> Chart:
    return ranking(storm.lines, "line_id", "probability", None, "Chance of failing, from 0 to 1")


def towers_lost(storm: FleetStorm) -> Chart:
    if not storm.exceedance:
        return blank("This count has no range to draw.")
    most = storm.exceedance[-1].towers_lost
    is_wide = most > _WIDE_RANGE
    return (
        alt.Chart(frame(storm.exceedance))
        .mark_line(point=True, color=style.BLUE)
        .encode(
            x=alt.X(
                "towers_lost:Q",
                title="Towers lost" + ", logarithmic" * is_wide,
                scale=alt.Scale(type="log", nice=False) if is_wide else alt.Scale(zero=True),
                axis=alt.Axis(format=",d", tickCount=4) if is_wide else style.whole_numbers(most),
            ),
            y=alt.Y(
                "probability:Q",
                title="Chance of so many or more",
                axis=alt.Axis(format=style.PERCENT),
            ),
            tooltip=tips("towers_lost", "probability"),
        )
    )
