"""A map of points for reports and notebooks, which cannot run the web app's.

map_chart(rows, rank="per_year", title="Falls a year", tooltip=...)
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import altair as alt
import numpy as np
import pandas as pd
import shapely

from gridward.app.charts import basemap
from gridward.app.charts.scales import LEAST_RATE, Words, ranked
from gridward.app.charts.style import GREY, INK, WIDTH, Chart, colour
from gridward.app.export.numbers import significant
from gridward.engine.geodesy import KM_PER_DEGREE

MOST_POINTS = 4000
_MOST_AS_SHAPES = 500  # more are drawn far faster as pixels
_LEAST_SPAN_DEG = 0.01


class View(NamedTuple):
    south: float
    north: float
    west: float
    east: float


def classed(
    rows: pd.DataFrame, field: str, text: str, *, words: Words = significant
) -> tuple[pd.DataFrame, alt.Color]:
    """Adds `class`, as the web app's maps have it, and gives its colours."""
    scale = ranked(rows[field], words, least=LEAST_RATE)
    labels = np.array(scale.labels)[scale.levels(rows[field].fillna(0))]
    colours = colour("class", scale.labels[::-1], scale.colours[::-1])
    return rows.assign(**{"class": labels}), colours.title(text).legend(titleLimit=0)


def ground(view: View, axes: Mapping[str, Chart], *, is_filled: bool = True) -> list[Chart]:
    """Land, coasts and borders, to lie under a map. Their rows are no part of its data."""
    up, across = view.north - view.south, view.east - view.west
    area = view.south - up / 9, view.north + up / 9, view.west - across / 9, view.east + across / 9
    near = basemap.surroundings(area, is_unwrapped=True)

    def drawn(shapes: basemap.Shapes, **look: Chart) -> list[Chart]:
        shapes = shapely.simplify(shapes, across / WIDTH, preserve_topology=False)
        corners, parts = shapely.get_coordinates(shapes, return_index=True)
        rows = pd.DataFrame(corners.round(4), columns=["longitude", "latitude"]).assign(part=parts)
        values = {"values": rows.reset_index().to_dict("records")}
        line = alt.Chart(values).mark_line(clip=True, aria=False, **look)
        return [line.encode(**axes, detail="part:N", order="index:Q")] if len(rows) else []

    def filled(shapes: basemap.Shapes, colour: str) -> list[Chart]:
        return drawn(shapes, fill=colour, strokeWidth=0) if is_filled else []

    rings, owners = shapely.get_rings(near.land, return_index=True)
    is_lake = np.diff(owners, prepend=-1) == 0
    sea = shapely.box(area[2], area[0], area[3], area[1]).exterior
    return [
        *filled(np.array([sea]), basemap.SEA),
        *filled(rings[~is_lake], basemap.LAND),
        *filled(rings[is_lake], basemap.SEA),
        *drawn(near.coasts, stroke=basemap.COAST if is_filled else GREY, strokeWidth=0.8),
        *drawn(near.borders, stroke=basemap.BORDER, strokeWidth=0.8),
    ]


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


def map_chart(
    rows: pd.DataFrame,
    *,
    rank: str,
    title: str,
    tooltip: Sequence[alt.Tooltip],
    label: str | None = None,
    height: int = 560,
) -> Chart:
    """Rows need `latitude` and `longitude`. Those of highest `rank` are drawn on top.

    `label` names a column to write beside each point.
    """
    rows = rows.dropna(subset=["latitude", "longitude"])
    rows = unwrapped(rows)
    view = view_of(rows, height)
    axes, scale_bar = axes_of(view)
    rows, colours = classed(rows, rank, title)
    shown = thinned(rows, rank)
    base = alt.Chart(shown).encode(**axes)
    size = float(np.clip(1200 / math.sqrt(len(shown)), 16, 170))
    dots = base.mark_circle(size=size, opacity=1, clip=True)
    dots = dots.encode(color=colours, tooltip=list(tooltip)).interactive()
    layers = [*ground(view, axes), dots, *scale_bar]
    words: dict[str, Chart] = {"align": "left", "dx": 9, "color": INK, "clip": True}
    if label:
        names = alt.Chart(rows[rows[label] != ""]).encode(**axes, text=f"{label}:N")
        halo: dict[str, Chart] = {"stroke": "white", "strokeWidth": 3}
        layers += [names.mark_text(dy=8, **words | halo), names.mark_text(dy=8, **words)]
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
