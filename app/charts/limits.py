"""Figures beside the limits that they are held to."""

from collections.abc import Mapping

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.style import Chart, tips


def in_series(
    rows: pd.DataFrame, kept: str, names: Mapping[str, str], value: str = "figure"
) -> pd.DataFrame:
    return rows.rename(columns=dict(names)).melt([kept], list(names.values()), "series", value)


def captioned_rules(rows: pd.DataFrame, field: str) -> list[Chart]:
    """Dashed lines with their captions, which step down so that close ones stay apart."""
    stepped = rows.sort_values(field).assign(top=range(4, 4 + 15 * len(rows), 15))
    base = alt.Chart(stepped).encode(x=f"{field}:Q", y=alt.Y("top:Q", scale=None))
    caption = base.mark_text(align="left", baseline="top", dx=4, color=style.INK)
    return [
        base.mark_rule(color=style.GREY, strokeDash=[4, 3]).encode(y2=alt.value("height")),
        caption.encode(text="caption:N"),
    ]


def bars_against(
    rows: pd.DataFrame, name: str, field: str, title: str, limit: Mapping[str, float]
) -> Chart:
    bars = (
        alt.Chart(rows)
        .mark_bar(color=style.BLUE)
        .encode(
            x=alt.X(f"{field}:Q", title=title),
            y=alt.Y(f"{name}:N", title=None, sort=None),
            tooltip=tips(field),
        )
    )
    mark = alt.Chart(pd.DataFrame({"caption": list(limit), field: list(limit.values())}))
    rule = mark.mark_rule(color=style.VERMILION, size=2).encode(x=f"{field}:Q")
    caption = mark.mark_text(align="right", dy=-8, color=style.INK)
    return alt.layer(bars, rule, caption.encode(x=f"{field}:Q", y=alt.value(0), text="caption:N"))


def reference(chart: Chart, field: str, text: str) -> Chart:
    level = chart.encode(y=f"{field}:Q")
    label = level.mark_text(text=text, align="left", dx=4, color=style.INK)
    beside = label.encode(x=alt.value("width"))  # within the plot, data would run through it
    return level.mark_rule(color=style.INK, strokeDash=[4, 3]) + beside
