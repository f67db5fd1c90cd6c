"""Costs in their parts."""

from collections.abc import Mapping

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.style import Chart, colour, tips

MONEY = alt.Axis(labelExpr=style.SHORT_NUMBER, tickCount=6)
_COLOURS = {  # a part has one colour in every chart
    "The work": style.BLUE,
    "Rebuilding": "#56B4E9",
    "Outages": "#B5D9F0",
    "Loss that remains": style.ORANGE,
    "Saved": style.PALE,
}


def stacked(rows: pd.DataFrame, name: str, parts: Mapping[str, str], text: str) -> Chart:
    """A bar for each row in their order. `parts` gives the words for its columns."""
    words = list(parts.values())
    totals = rows.assign(total=rows[list(parts)].astype(float).sum(axis=1)).rename(columns=parts)
    costs = totals.melt([name, "total"], words, "part", "cost").dropna()
    return (
        alt.Chart(costs.assign(rank=costs.part.map(words.index)))
        .mark_bar()
        .encode(
            y=alt.Y(f"{name}:N", sort=rows[name].tolist(), title=None).axis(labelOverlap=False),
            x=alt.X("cost:Q", title=text, axis=MONEY),
            color=colour("part", words, [_COLOURS[word] for word in words]),
            order="rank:Q",
            tooltip=tips("cost", "total", part="Part", **{name: "Of"}),
        )
    )
