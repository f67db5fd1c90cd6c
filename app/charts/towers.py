"""A line tower by tower, and the size of its failures."""

from collections.abc import Sequence

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.style import Chart, colour, frame, tips, whole_numbers
from gridward.schema.results.line import TowerRow

MOST_DRAWN = 60
"""Beyond this many towers, symbols would touch."""
KEY = "Solid towers are anchors, open ones suspension towers."
_MAST = "M0,-1 L-.3,1 M0,-1 L.3,1 M-.5,-.5 H.5 M-.38,-.75 H.38 M-.15,0 L.3,1 M.15,0 L-.3,1"
_ANCHOR = "M0,-1 L-.45,1 H.45 Z M-.5,-.5 H.5 M-.38,-.75 H.38"
_ROLES = ("anchor", "suspension")


def tower_frame(towers: Sequence[TowerRow]) -> pd.DataFrame:
    return frame(towers, place=range(1, len(towers) + 1))


def has_sampling_error(towers: pd.DataFrame, field: str) -> bool:
    return f"{field}_error" in towers and bool(towers[f"{field}_error"].any())


def towers_along(
    towers: pd.DataFrame, field: str, text: str, conditions: Sequence[str] = ()
) -> Chart:
    """A bar for each tower. A short stretch gets the towers themselves drawn underneath."""
    is_drawn = len(towers) <= MOST_DRAWN
    half_width = 0.36 if is_drawn else 0.5
    towers = towers.assign(left=towers.place - half_width, right=towers.place + half_width)
    scale = alt.Scale(domain=[towers.place.min() - 0.5, towers.place.max() + 0.5], nice=False)
    axis = None if is_drawn else alt.Axis(format=",d", grid=False)
    place = alt.X("place:Q", title="Tower, counted along the line", scale=scale, axis=axis)
    base = alt.Chart(towers).encode(
        color=colour("condition", conditions or sorted(set(towers.condition))).title("Condition"),
        tooltip=[
            *tips("bearing_deg", tower_id="Tower", role="Role", condition="Condition"),
            alt.Tooltip(f"{field}:Q", title=text, format=".3~g"),
        ],
    )
    value_axis = alt.Axis(format=style.PERCENT if field == "probability" else style.FIGURES)
    bars = base.mark_rect().encode(
        x=alt.X("left:Q", title=place["title"], scale=scale, axis=axis),
        x2="right:Q",
        y=alt.Y(f"{field}:Q", title=text, axis=value_axis),
        y2=alt.datum(0),
    )
    if not is_drawn:
        return bars
    if has_sampling_error(towers, field):
        ends = style.with_sampling_error(towers, field, f"{field}_error")
        bars += style.upright_whiskers(ends, place)
    placed = base.encode(x=place)
    size = 44 if len(towers) <= 25 else 28
    below = {"y": alt.value(alt.expr(f"height + {size / 2 + 8}"))}
    wire = placed.mark_line(strokeWidth=1).encode(
        y=alt.value(alt.expr(f"height + {size / 4 + 8}")), color=alt.value(style.GREY)
    )
    room = f"(width / {len(towers)})"  # in pixels, of which a phone has few
    area = alt.expr(f"pow(min({size}, 1.8 * {room}), 2)")
    masts = placed.mark_point(size=area, strokeWidth=1.2, opacity=1).encode(
        shape=alt.Shape(
            "role:N", scale=alt.Scale(domain=_ROLES, range=[_ANCHOR, _MAST]), legend=None
        ),
        color=alt.value(style.INK),
        fill=alt.value(style.INK),
        **below,
    )
    letters = int(towers.tower_id.str.len().max())
    is_upright = len(towers) * letters <= 110
    every = f"ceil({6.5 * letters + 2 if is_upright else 12} / {room})"
    names = placed.mark_text(
        angle=0 if is_upright else 270,
        align="center" if is_upright else "right",
        fontSize=11,
        limit=90,
        opacity=alt.expr(f"datum.place % {every} == 0 ? 1 : 0"),
    ).encode(
        y=alt.value(alt.expr(f"height + {size + (20 if is_upright else 14)}")),
        text="tower_id:N",
        color=alt.value(style.INK),
    )
    return bars + wire + masts + names


def by_towers_lost(rows: pd.DataFrame) -> Chart:
    largest = int(rows.towers_lost.max())
    half_width = 0.4 if largest <= MOST_DRAWN else max(0.5, largest / 1000)
    bars = rows.assign(left=rows.towers_lost - half_width, right=rows.towers_lost + half_width)
    return (
        alt.Chart(bars)
        .mark_rect()
        .encode(
            x=alt.X(
                "left:Q",
                title="Towers lost",
                scale=alt.Scale(domain=[0.5, largest + half_width], nice=False),
                axis=whole_numbers(largest),
            ),
            x2="right:Q",
        )
    )
