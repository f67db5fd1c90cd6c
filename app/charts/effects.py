"""The effects that multiply to a ratio."""

import altair as alt
import pandas as pd

from gridward.app.charts.style import BLUE, GREY, INK, VERMILION, Chart

_FARTHEST = 1000.0
_TICKS = [0.001, 0.01, 0.1, 0.25, 0.5, 1, 2, 4, 10, 100, 1000]


def effects_chart(rows: pd.DataFrame, text: str) -> Chart:
    """From `cause`, `effect` and `label`. The last row is the product. Bars start at 1."""
    drawn = rows.assign(end=rows.effect.clip(1 / _FARTHEST, _FARTHEST), start=1.0)
    reach = max(drawn.end.max(), 1 / drawn.end.min(), 2.0) * 1.1
    colours = [VERMILION if each > 1 else BLUE for each in rows.effect[:-1]] + [INK]
    ticks = [each for each in _TICKS if 1 / reach <= each <= reach]
    if reach > 10:
        ticks = [each for each in ticks if not 0.1 < each < 10 or each == 1]
    axis = alt.Axis(values=ticks, labelExpr="'×' + format(datum.value, ',~g')", labelOverlap=True)
    scale = alt.Scale(type="log", domain=[1 / reach, reach], nice=False)
    base = alt.Chart(drawn.assign(colour=colours)).encode(
        y=alt.Y("cause:N", sort=rows.cause.tolist(), title=None).axis(labelOverlap=False),
        tooltip=[alt.Tooltip("cause:N", title="Cause"), alt.Tooltip("label:N", title="Effect")],
    )
    at_one = alt.X("start:Q", title=text, scale=scale, axis=axis)
    bars = base.mark_bar().encode(x=at_one, x2="end:Q", color=alt.Color("colour:N", scale=None))
    # A label stands on the empty side of 1, where no bar can push it off the chart.
    side = "datum.effect > 1 ? {} : {}"
    labels = base.mark_text(
        align=alt.expr(side.format("'right'", "'left'")), dx=alt.expr(side.format(-6, 6)), color=INK
    ).encode(x=at_one, text="label:N")
    return (
        bars
        + base.mark_rule(color=GREY).encode(x=at_one, y=alt.value(0), y2=alt.value("height"))
        + labels
    )
