"""An asset's condition: its score and gases over time, and Duval's triangle."""

import altair as alt
import numpy as np
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.style import Chart, colour, tips
from gridward.schema.results.health import BANDS

_BAND_COLOURS = (style.BLUE, "#56B4E9", "#F0E442", style.ORANGE, style.VERMILION)

ZONES = {
    "PD": [(0, 0), (2, 0), (0, 2)],
    "T1": [(2, 0), (20, 0), (20, 4), (0, 4), (0, 2)],
    "T2": [(20, 0), (50, 0), (50, 4), (20, 4)],
    "T3": [(50, 0), (100, 0), (85, 15), (50, 15)],
    "D1": [(0, 13), (23, 13), (23, 77), (0, 100)],
    "D2": [(23, 13), (40, 13), (40, 29), (71, 29), (23, 77)],
    "DT": [(0, 4), (50, 4), (50, 15), (85, 15), (71, 29), (40, 29), (40, 13), (0, 13)],
}
"""Each zone's corners, in percent of ethylene and of acetylene."""
_CAPTIONS = [
    *(("PD", 5, -5), ("T1", 16, -5), ("T2", 40, -5), ("T3", 70, 7)),
    *(("D1", 11, 48), ("D2", 38, 42), ("DT", 58, 22)),
    *(("CH₄", -2.5, -2.5), ("C₂H₄", 106, -1), ("C₂H₂", -1, 106)),
]
TRIANGLE_WIDTH, _TRIANGLE_HEIGHT = 440, 420


def band_colour() -> alt.Color:
    return colour("band", BANDS, _BAND_COLOURS)


def duval_triangle(points: pd.DataFrame, name: str, text: str, *, is_path: bool = False) -> Chart:
    """`points` have the three gases in percent, a zone if any, and a column `name`."""
    corners = [
        (zone, turn, *corner)
        for zone, outline in ZONES.items()
        for turn, corner in enumerate([*outline, outline[0]])
    ]
    shares = ["c2h4_percent", "c2h2_percent"]
    outlines = _placed(pd.DataFrame(corners, columns=["zone", "turn", *shares]))
    captions = _placed(pd.DataFrame(_CAPTIONS, columns=["caption", *shares]))
    kinds = ["Points to a fault", "Nothing points to one"]
    points = points.assign(standing=np.where(points.zone.notna(), *kinds))
    drawn = _placed(points.sort_values("standing", kind="stable"))  # faults on top
    dots = drawn.mark_circle(size=60, opacity=0.85).encode(
        color=colour("standing", kinds, [style.VERMILION, style.GREY]),
        tooltip=tips("ch4_percent", *shares, **{name: text}, zone="Zone"),
    )
    path = [drawn.mark_line(color=style.GREY, strokeWidth=1).encode(order=f"{name}:N")] * is_path
    return alt.layer(
        outlines.mark_line(color=style.INK, strokeWidth=1).encode(detail="zone:N", order="turn:Q"),
        captions.mark_text(color=style.INK, fontWeight="bold").encode(text="caption:N"),
        *path,
        dots,
    ).properties(width=TRIANGLE_WIDTH, height=_TRIANGLE_HEIGHT)


def _placed(rows: pd.DataFrame) -> Chart:
    """Methane is at the top, ethylene on the right and acetylene on the left."""
    across = 50 + (rows.c2h4_percent - rows.c2h2_percent) / 2
    up = 100 - rows.c2h4_percent - rows.c2h2_percent
    return alt.Chart(rows.assign(across=across, up=up)).encode(
        x=alt.X("across:Q", axis=None, scale=alt.Scale(domain=[-8, 108], nice=False)),
        y=alt.Y("up:Q", axis=None, scale=alt.Scale(domain=[-9, 109], nice=False)),
    )


def score_over_time(scores: pd.DataFrame, edges: list[float], works: pd.DataFrame) -> Chart:
    """Over the bands, which have these `edges`. The forecast is dashed, and works are rules."""
    top = max(10, scores.score.max())
    bands = pd.DataFrame({"band": BANDS, "score": [0, *edges], "top": [*edges, top]})
    up = alt.Y("score:Q", title="Health score", scale=alt.Scale(domain=[0, top], nice=False))
    along = alt.X("date:T", title=None, scale=alt.Scale(type="utc"))
    past = scores[~scores.is_forecast]
    forecast = pd.concat([past.tail(1), scores[scores.is_forecast]])
    day = alt.Tooltip("utcyearmonthdate(date):T", title="Date", format="%Y-%m-%d")
    said = [day, *tips("score", driver="Driver")]
    done = alt.Chart(works).encode(x=along, tooltip=[day, *tips(action="Work", part="Part")])
    return alt.layer(
        alt.Chart(bands).mark_rect(opacity=0.22).encode(y=up, y2="top:Q", color=band_colour()),
        alt.Chart(past).mark_line(color=style.INK).encode(x=along, y=up),
        alt.Chart(past).mark_circle(color=style.INK, size=16).encode(x=along, y=up, tooltip=said),
        alt.Chart(forecast).mark_line(color=style.INK, strokeDash=[5, 4]).encode(x=along, y=up),
        done.mark_rule(color=style.GREEN, strokeWidth=2),
        done.mark_text(align="left", dx=4, y=10, color=style.INK).encode(text="action:N"),
    )


def gases_over_time(readings: pd.DataFrame) -> Chart:
    """From rows of date, gas and ppm. The scale is logarithmic, but has room for 0."""
    axis = alt.Axis(values=[0, *(10**power for power in range(7))], labelOverlap=False)
    day = alt.Tooltip("utcyearmonthdate(date):T", title="Date", format="%Y-%m-%d")
    return (
        alt.Chart(readings)
        .mark_line(point=True)
        .encode(
            x=alt.X("date:T", title=None, scale=alt.Scale(type="utc")),
            y=alt.Y("ppm:Q", title="ppm", scale=alt.Scale(type="symlog"), axis=axis),
            color=colour("gas", list(dict.fromkeys(readings.gas))),
            tooltip=[day, *tips("ppm", gas="Gas")],
        )
    )
