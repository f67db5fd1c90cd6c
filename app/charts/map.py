"""A map of points that needs no tiles and no network. Drag to move it, and scroll to zoom.

map_chart(rows, rank="per_year", colour=heat(rows, "per_year", "Falls a year"), tooltip=...)
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import altair as alt
import numpy as np
import pandas as pd

from gridward.app.charts.style import GREY, INK, NEARLY_ZERO, WIDTH, Chart
from gridward.engine.geodesy import KM_PER_DEGREE

MOST_POINTS = 4000
HEAT = ("#C9D6E2", "#F0C24B", "#D55E00", "#5A1500")  # light to dark, to survive a grey print
_CELLS = 300  # across the map, for points that are thinned in the store
_MOST_AS_SHAPES = 500  # more are drawn far faster as pixels
_DECADES = 3
_LEAST_SPAN_DEG = 0.01


class View(NamedTuple):
    south: float
    north: float
    west: float
    east: float


def heat(rows: pd.DataFrame, field: str, text: str, *, number_format: str = ".2~g") -> alt.Color:
    """Darker is higher. A wide range gets a logarithmic scale, of three decades at most."""
    positive = rows[field][rows[field] > NEARLY_ZERO]
    least, high = (float(positive.min()), float(positive.max())) if len(positive) else (0.0, 1.0)
    is_wide, low = high > 10 * least, min(least, high / 2)
    if is_wide:  # a few very safe points would otherwise take most of the colours
        quartile = positive.quantile(0.25) if len(positive) else 0
        low = float(np.clip(quartile, high / 10**_DECADES, high / 10))
        text += " (lower values are palest too)" * (low > least)
    scale = alt.Scale(
        type="log" if is_wide else "linear",
        domain=[low, high],
        range=list(HEAT),
        interpolate="rgb",
        clamp=True,
        nice=False,
    )
    legend = alt.Legend(format=number_format, gradientLength=320, titleLimit=0, tickCount=_DECADES)
    return alt.Color(f"{field}:Q", scale=scale, title=text, legend=legend)


def thinned(rows: pd.DataFrame, rank: str, most: int = MOST_POINTS) -> pd.DataFrame:
    """At most so many rows, lowest `rank` first. Of those close together, the highest stays."""
    order = np.argsort(rows[rank].to_numpy(float), kind="stable")
    places = rows[["latitude", "longitude"]].to_numpy(float)[order]
    places = places - places.min(axis=0)
    places /= places.max() or 1
    cells = 2.0 * WIDTH
    while len(order) > most:
        north, east = (places * cells).astype(np.int64).T
        stays = ~pd.Index(north * 4 * WIDTH + east).duplicated(keep="last")
        order, places, cells = order[stays], places[stays], cells / 1.3
    return rows.iloc[order]


def thinned_query(query: str, rank: str) -> str:
    """Of a query's rows, the highest in each dot's worth of the map, so that few leave the store.

    `stands_for` counts the rows that each replaces. Those without a place become one.
    """
    cell = "floor({0} / greatest(north - south, east - west, 1e-9) * {1})".format
    return f"""WITH points AS MATERIALIZED ({query})
        SELECT unnest(arg_max(points, {rank})), count(*) AS stands_for FROM points, (
            SELECT min(latitude) AS south, max(latitude) AS north,
                min(longitude) AS west, max(longitude) AS east FROM points
        ) GROUP BY {cell("latitude", _CELLS)}, {cell("longitude", _CELLS)}"""


def map_chart(
    rows: pd.DataFrame,
    *,
    rank: str,
    colour: alt.Color,
    tooltip: Sequence[alt.Tooltip],
    label: str | None = None,
    landmarks: pd.DataFrame | None = None,
    height: int = 560,
) -> Chart:
    """Rows need `latitude` and `longitude`. Those of highest `rank` are drawn on top.

    `label` names a column to write beside each point. `landmarks`, such as weather stations, have
    a `name` too, and do not widen the view.
    """
    rows = rows.dropna(subset=["latitude", "longitude"])
    rows = unwrapped(rows)
    wraps = rows.longitude.max() > 180
    axes, scale_bar = axes_of(view_of(rows, height))
    shown = thinned(rows, rank)
    base = alt.Chart(shown).encode(**axes)
    size = float(np.clip(1200 / math.sqrt(len(shown)), 16, 170))
    dots = base.mark_circle(size=size, opacity=1, stroke=GREY, strokeWidth=0.3, clip=True)
    layers = [dots.encode(color=colour, tooltip=list(tooltip)).interactive(), *scale_bar]
    words: dict[str, Chart] = {"align": "left", "dx": 9, "color": INK, "clip": True}
    if label:
        names = alt.Chart(rows[rows[label] != ""]).encode(**axes, text=f"{label}:N")
        halo: dict[str, Chart] = {"stroke": "white", "strokeWidth": 3}
        layers += [names.mark_text(dy=8, **words | halo), names.mark_text(dy=8, **words)]
    if landmarks is not None and len(landmarks):
        if wraps:
            landmarks = landmarks.assign(longitude=landmarks.longitude % 360)
        marks = alt.Chart(landmarks).encode(**axes, tooltip=alt.Tooltip("name:N", title="Name"))
        layers += [
            marks.mark_point(shape="triangle", color=INK, size=90, filled=True, clip=True),
            marks.mark_text(**words).encode(text="name:N"),
        ]
    drawing = {"embedOptions": {"renderer": "canvas" if len(shown) > _MOST_AS_SHAPES else "svg"}}
    return alt.layer(*layers).properties(width=WIDTH, height=height, usermeta=drawing)


def with_captions(rows: pd.DataFrame, name: str, most: int = 6) -> pd.DataFrame:
    """Adds `caption`: the first few names, each at the middle of its points if there is room."""
    gap = 0.05 * max(np.ptp(rows.latitude), np.ptp(rows.longitude) / 2)
    written: list[Chart] = []
    for each in rows[name].unique()[:most]:
        own = rows[rows[name] == each].sort_values("longitude")
        at = own.iloc[len(own) // 2]  # at an end it could be taken for another's
        if all(
            abs(at.latitude - other.latitude) > gap
            or abs(at.longitude - other.longitude) > 12 * gap
            for other in written
        ):
            written.append(at)
    return rows.assign(caption=rows[name].where(rows.index.isin([at.name for at in written]), ""))


def unwrapped(rows: pd.DataFrame) -> pd.DataFrame:
    """With longitudes from 0 to 360, if the rows lie across the date line."""
    wraps = np.ptp(rows.longitude % 360) < np.ptp(rows.longitude) - 1
    return rows.assign(longitude=rows.longitude % 360) if wraps else rows


def view_of(rows: pd.DataFrame, height: int) -> View:
    """Around the rows, so that a kilometre is as long eastwards as northwards."""
    south, north = float(rows.latitude.min()), float(rows.latitude.max())
    west, east = float(rows.longitude.min()), float(rows.longitude.max())
    middle = (south + north) / 2, (west + east) / 2
    east_per_north = (WIDTH - 60) / (height - 100) / _shrink(middle[0])
    half = 0.56 * max(north - south, (east - west) / east_per_north, _LEAST_SPAN_DEG)
    across = half * east_per_north
    return View(middle[0] - half, middle[0] + half, middle[1] - across, middle[1] + across)


def axes_of(view: View, *, has_degrees: bool = True) -> tuple[dict[str, Chart], list[Chart]]:
    """And a scale bar."""

    def along(low: float, high: float, text: str) -> dict[str, Chart]:
        return {
            "scale": alt.Scale(domain=[low, high], nice=False, zero=False),
            "axis": alt.Axis(title=text, format=".6~r", tickCount=6) if has_degrees else None,
        }

    axes: dict[str, Chart] = {
        "x": alt.X("longitude:Q", **along(view.west, view.east, "Degrees east")),
        "y": alt.Y("latitude:Q", **along(view.south, view.north, "Degrees north")),
    }
    across, shrink = view.east - view.west, _shrink((view.south + view.north) / 2)
    km = float(f"{across * shrink * KM_PER_DEGREE / 10:.1g}")
    end, low = view.east - 0.015 * across, view.south + 0.025 * (view.north - view.south)
    place = {"longitude": [end - km / shrink / KM_PER_DEGREE], "end": end, "latitude": low}
    bar = alt.Chart(pd.DataFrame(place)).encode(**axes)
    return axes, [
        bar.mark_rule(color=INK, size=2, clip=True).encode(x2="end:Q"),
        bar.mark_text(text=f"{km:g} km", align="right", dx=-5, color=INK, clip=True),
    ]


def _shrink(latitude: float) -> float:
    return max(math.cos(math.radians(latitude)), 0.05)
