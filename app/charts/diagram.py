"""A substation's single-line diagram."""

from collections.abc import Sequence

import altair as alt

from gridward.app.charts import style
from gridward.app.charts.style import Chart, frame, tips
from gridward.schema.results.substations import Symbol, WirePoint

_TWO_WINDINGS = "".join(f"M-.8,{y} A.8,.8 0 1 0 .8,{y} A.8,.8 0 1 0 -.8,{y}" for y in (-0.5, 0.5))
_SHAPES = {
    "source": "circle",
    "line": "diamond",
    "cable": "triangle-right",
    "breaker": "square",
    "disconnector": "M-1,1 L1,-1 M-1,-1 H1 M-1,1 H1",
    "transformer": _TWO_WINDINGS,
    "load": "triangle-down",
    "other": "cross",
}
_ROW_PIXELS = 48
_MARGIN = 0.6
_COLUMN_PIXELS_FOR_LEVEL_NAMES = 55
KEY = "A dot is a connection; a crossing without one is not. Orange parts are normally open."


def single_line(symbols: Sequence[Symbol], wires: Sequence[WirePoint]) -> Chart:
    parts, points = frame(symbols), frame(wires)
    left, right = parts.x.min() - _MARGIN, parts.x_end.max() + 1.5 * _MARGIN
    bottom, top = parts.y.min() - _MARGIN, parts.y.max() + _MARGIN
    place = {
        "x": alt.X("x:Q", axis=None, scale=alt.Scale(domain=[left, right], nice=False, zero=False)),
        "y": alt.Y("y:Q", axis=None, scale=alt.Scale(domain=[bottom, top], nice=False, zero=False)),
    }
    named = parts[parts.kind != "junction"]
    slant = alt.ExprRef(f"width < {_COLUMN_PIXELS_FOR_LEVEL_NAMES * (right - left)} ? 315 : 0")
    buses, devices = named[named.kind == "bus"], named[named.kind != "bus"]
    kinds = [kind for kind in _SHAPES if kind in set(devices.kind)]
    about = tips(component_id="Component", kind="Kind")
    is_solid = "datum.kind == 'load' || (datum.kind == 'breaker' && !datum.normally_open)"
    ink = (
        alt.when("datum.normally_open")
        .then(alt.value(style.VERMILION))
        .otherwise(alt.value(style.INK))
    )
    layers = [
        alt.Chart(points)
        .mark_line(color=style.INK, strokeWidth=1.2)
        .encode(detail="wire:N", order="step:Q", **place),
        alt.Chart(buses)
        .mark_rule(color=style.BLUE, strokeWidth=5)
        .encode(x2="x_end:Q", tooltip=about, **place),
        alt.Chart(points[points.is_tap])
        .mark_circle(size=70, opacity=1, color=style.INK)
        .encode(**place),
        alt.Chart(devices)
        .mark_point(size=240, opacity=1, strokeWidth=1.8)
        .encode(
            stroke=ink,
            shape=alt.Shape(
                "kind:N",
                title=None,
                scale=alt.Scale(domain=kinds, range=[_SHAPES[kind] for kind in kinds]),
                legend=alt.Legend(symbolStrokeWidth=1.5, symbolSize=170),
            ),
            fill=alt.when(is_solid).then(alt.value(style.GREY)).otherwise(alt.value("white")),
            tooltip=about,
            **place,
        ),
        alt.Chart(devices)
        .mark_text(align="left", dx=11, dy=-9, fontSize=11, angle=slant)
        .encode(text="component_id:N", color=ink, **place),
        alt.Chart(buses.assign(x=buses.x_end))
        .mark_text(align="left", dx=6, dy=-7, fontWeight="bold", color=style.BLUE)
        .encode(text="component_id:N", **place),
    ]
    return alt.layer(*layers).properties(height=min(int(_ROW_PIXELS * (top - bottom)) + 60, 1600))
