"""A storm's wind as a map, with the towers in it and a cyclone's tracks over it."""

import altair as alt
import pandas as pd

from gridward.app.charts.map import HEAT, View, axes_of
from gridward.app.charts.style import BLUE, INK, WIDTH, Chart, tips

_CALM = "#F5F8FA"


def footprint_chart(
    winds: pd.DataFrame,
    *,
    field: str,
    text: str,
    top_ms: float,
    view: View,
    cell_deg: tuple[float, float],
    tracks: pd.DataFrame,
    centres: pd.DataFrame,
    height: int,
) -> Chart:
    """Rows with a `tower_id` are towers, and the others the middles of cells."""
    axes, scale_bar = axes_of(view)
    scale = alt.Scale(
        domain=[0, top_ms], range=[_CALM, *HEAT], interpolate="rgb", clamp=True, nice=False
    )
    legend = alt.Legend(gradientLength=320, titleLimit=0)
    colour = alt.Fill(f"{field}:Q", scale=scale, title=text, legend=legend)
    is_tower, has_wind = winds.tower_id.notna(), winds[field].notna()
    cells = winds.loc[~is_tower & has_wind, ["latitude", "longitude", field]]
    north, east = cell_deg
    cells = cells.assign(  # a little too large, or the gaps between them would show
        latitude=cells.latitude - north / 2,
        longitude=cells.longitude - east / 2,
        north=cells.latitude + 0.56 * north,
        east=cells.longitude + 0.56 * east,
    )
    wind = alt.Tooltip(f"{field}:Q", title=text, format=".1f")
    names = tips(line_id="Line", tower_id="Tower")
    dots: dict[str, Chart] = {"size": 16, "opacity": 1, "stroke": INK, "strokeWidth": 0.4}
    is_alone = tracks.member.nunique() == 1
    layers = [
        alt.Chart(cells)
        .mark_rect(clip=True)
        .encode(**axes, x2="east:Q", y2="north:Q", fill=colour, tooltip=[wind])
        .interactive(),
        alt.Chart(winds[is_tower & has_wind])
        .mark_point(clip=True, **dots)
        .encode(**axes, fill=colour, tooltip=[*names, wind]),
        alt.Chart(winds[is_tower & ~has_wind])
        .mark_point(clip=True, shape="cross", **dots)
        .encode(**axes, tooltip=names),
        alt.Chart(tracks)
        .mark_line(
            clip=True, color=BLUE, size=2.5 if is_alone else 1, opacity=1 if is_alone else 0.3
        )
        .encode(**axes, detail="member:N", order="hour:Q", tooltip=tips(member="Member")),
        alt.Chart(centres)
        .mark_point(clip=True, fill=BLUE, stroke="white", opacity=1, size=160 if is_alone else 50)
        .encode(**axes),
    ]
    drawn = [layers[0], *(layer for layer in layers[1:] if len(layer.data)), *scale_bar]
    drawing = {"embedOptions": {"renderer": "canvas"}}
    return alt.layer(*drawn).properties(width=WIDTH, height=height, usermeta=drawing)
