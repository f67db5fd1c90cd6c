"""A yearly figure as towers corrode."""

from collections.abc import Sequence

import altair as alt

from gridward.app.charts.costs import MONEY
from gridward.app.charts.style import BLUE, FIGURES, Chart, frame, tips
from gridward.schema.results.line import YearAhead


def years_ahead(rows: Sequence[YearAhead], figure: str, text: str) -> Chart:
    years = alt.Axis(format="d", tickMinStep=1, tickCount=min(len(rows), 10))
    axis = MONEY if figure == "loss_per_year" else alt.Axis(format=FIGURES)
    return (
        alt.Chart(frame(rows))
        .mark_line(point=alt.OverlayMarkDef(color=BLUE), color=BLUE)
        .encode(
            x=alt.X("year:Q", title="Year", scale=alt.Scale(zero=False, nice=False), axis=years),
            y=alt.Y(f"{figure}:Q", title=text, axis=axis),
            tooltip=tips(figure, "least_strength_kept", year="Year"),
        )
    )
