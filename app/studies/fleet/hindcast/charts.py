"""Where towers fell, over where they were likely to; and how reliable each band of chance was."""

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.estimates import blank
from gridward.app.charts.map import axes_of, classed, ground, thinned, unwrapped, view_of
from gridward.app.charts.style import Chart, frame, tips
from gridward.app.export.numbers import percent
from gridward.schema.results.calibration import FleetHindcast

_HEIGHT = 560
_LIKELY_SHARE = 0.1
"""The map opens on the towers that fell, and those with this share of the highest chance."""
_SERIES = {
    "expected_towers_lost": "Expected",
    "scaled_towers_lost": "Scaled to the count",
    "towers_lost": "Fell",
}


def chart(result: FleetHindcast) -> Chart:
    return damage_map(frame(result.towers))


def damage_map(towers: pd.DataFrame) -> Chart:
    rows = towers.dropna(subset=["latitude", "longitude"])
    if rows.empty:
        return blank("There is no map, because no tower has coordinates.")
    rows = unwrapped(rows.astype({"probability": float}).fillna({"probability": 0}))
    fallen = rows[rows.has_fallen].assign(mark="Fell")
    is_near = rows.has_fallen | (rows.probability >= _LIKELY_SHARE * rows.probability.max())
    view = view_of(rows[is_near], _HEIGHT)
    rows = rows[
        rows.latitude.between(view.south, view.north) & rows.longitude.between(view.west, view.east)
    ]
    axes, scale_bar = axes_of(view)
    tooltip = tips("probability", "peak_ms", line_id="Line", tower_id="Tower")
    rows, colour = classed(rows, "probability", "Predicted chance of falling", words=percent)
    dots = alt.Chart(thinned(rows, "probability")).mark_circle(size=22, opacity=1, clip=True)
    dots = dots.encode(**axes, color=colour, tooltip=tooltip).interactive()
    layers = [*ground(view, axes), dots, *scale_bar]
    if len(fallen):
        rings = alt.Chart(thinned(fallen, "probability"))
        rings = rings.mark_point(size=100, color=style.BLUE, strokeWidth=1.2, clip=True)
        layers.append(
            rings.encode(**axes, shape=alt.Shape("mark:N", title="On record"), tooltip=tooltip)
        )
    drawing = {"embedOptions": {"renderer": "canvas"}}
    return alt.layer(*layers).properties(width=style.WIDTH, height=_HEIGHT, usermeta=drawing)


def bands_chart(result: FleetHindcast) -> Chart:
    if not result.bands:
        return blank("The record does not name every tower that fell.")
    rows = frame(result.bands)
    rows["band"] = [f"{band.band} ({band.towers:,} towers)" for band in result.bands]
    bars = rows[["band", *_SERIES]].rename(columns=_SERIES)
    names = list(_SERIES.values())
    return (
        alt.Chart(bars.melt("band", var_name="series", value_name="towers"))
        .mark_bar()
        .encode(
            y=alt.Y("band:N", sort=rows.band.tolist()[::-1], title=None),
            yOffset=alt.YOffset("series:N", sort=names),
            x=alt.X("towers:Q", title="Towers lost", axis=alt.Axis(format=style.FIGURES)),
            color=style.colour("series", names, (style.GREY, style.BLUE, style.VERMILION)),
            tooltip=tips("towers", band="Predicted chance", series="Figure"),
        )
        .properties(height=style.height_for(len(rows)) + 20 * len(rows))
    )
