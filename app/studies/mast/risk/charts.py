"""Masts against their design wind."""

import altair as alt
import numpy as np
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.style import Chart, colour, frame, tips
from gridward.schema.results.masts import MastRisk

_MOST_NAMED = 8  # of more masts, only those above their design wind, or names would overlap
_MOST_BARS = 20
STANDINGS = {
    "Above the design wind": style.VERMILION,
    "Within it": style.BLUE,
    "No design wind": style.GREY,
}


def sites(risk: MastRisk) -> pd.DataFrame:
    """The masts that have figures, each with its standing against the design wind."""
    rows = frame(mast for mast in risk.masts if not mast.problem)
    tests = [rows.exceeds_design.eq(value) for value in (True, False)]
    *compared, otherwise = STANDINGS
    names = rows.mast_id + " " + rows.wind_50_year_ms.map("{:.1f}".format)
    return rows.assign(
        standing=np.select(tests, compared, otherwise),
        caption=names.where(tests[0] | (len(rows) <= _MOST_NAMED), ""),
    )


def standing(rows: pd.DataFrame) -> alt.Color:
    shown = [name for name in STANDINGS if name in set(rows.standing)]
    colours = [STANDINGS[name] for name in shown]
    return colour("standing", shown, colours).legend(symbolStrokeWidth=0.3)


def site_tips() -> list[alt.Tooltip]:
    figures = ("wind_50_year_ms", "design_wind_ms", "failures_per_year")
    return tips(*figures, mast_id="Mast", curves="Curves", caveat="Note")


def winds(rows: pd.DataFrame) -> Chart:
    """A bar for each mast's 50-year wind, its interval if fitted, and the design wind's mark."""
    across = alt.Y("mast_id:N", sort=rows.mast_id.tolist(), title=None)
    base = alt.Chart(rows).encode(y=across, tooltip=site_tips())
    along = alt.X("wind_50_year_ms:Q", title="50-year wind (m/s)")
    design = base.mark_tick(color=style.INK, thickness=3).encode(x="design_wind_ms:Q")
    chart = base.mark_bar().encode(x=along, color=standing(rows)) + design
    if len(fitted := rows.dropna(subset=["wind_50_year_low_ms"])):
        chart += style.whiskers(fitted, across, "wind_50_year_low_ms", "wind_50_year_high_ms")
    return chart


def chart(risk: MastRisk) -> Chart:
    rows = sites(risk)
    some = [f"The windiest {_MOST_BARS} of {len(rows):,}."] * (len(rows) > _MOST_BARS)
    return winds(rows.nlargest(_MOST_BARS, "wind_50_year_ms")).properties(title=some)
