"""An index year by year, in its part from ordinary days and the rest."""

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.style import Chart, tips
from gridward.app.export.names import title
from gridward.schema.results.indices import Indices

_DAYS = ("Ordinary days", "Major event and excluded days")
_WHOLE_YEAR = 0.99


def by_year(indices: Indices, name: str) -> Chart:
    rows = []
    for whole, ordinary in zip(indices.years, indices.ordinary_years, strict=True):
        year = f"{whole.year}" + "*" * (whole.covered_share < _WHOLE_YEAR)
        usual = getattr(ordinary, name)
        parts = zip(_DAYS, (usual, getattr(whole, name) - usual), strict=True)
        rows += [{"year": year, "days": days, name: value} for days, value in parts]
    text = f"{title(name)} per {indices.per}"
    has_parts = any(year.covered_share < _WHOLE_YEAR for year in indices.years)
    return (
        alt.Chart(pd.DataFrame(rows))
        .mark_bar(size=60 if len(indices.years) < 5 else alt.Undefined)
        .encode(
            x=alt.X("year:O", title="Year" + " (* part of it)" * has_parts, axis=style.YEARS),
            y=alt.Y(f"{name}:Q", title=text, axis=alt.Axis(format=style.FIGURES)),
            color=style.colour("days", _DAYS, (style.BLUE, style.ORANGE)),
            order=alt.Order("days:N", sort="descending"),
            tooltip=tips(name, year="Year", days="Days"),
        )
    )


def chart(indices: Indices) -> Chart:
    return by_year(indices, "saidi_minutes")
