"""A power network drawn, with no tiles and no network access.

network_chart(
    network,
    out=["21", "22"],
    branches=Classes({"At its rating": ["23"]}),
    buses=Values("Load shed (MW)", {"6": 136.0}),
)
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import altair as alt
import numpy as np
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.network_labels import name_offsets
from gridward.app.charts.network_layout import bus_places, uncrowded
from gridward.app.charts.style import WIDTH, Chart
from gridward.engine.arrays import Floats
from gridward.engine.grid.network import Network

_HEIGHTS, _MARGIN = (240, 620), 26
_MOST_NAMED, _MOST_NAMED_ON_A_PHONE = 130, 40
_MARKS = (style.VERMILION, style.BLUE, style.GREEN, style.ORANGE, *style.COLOURS[4:])
_HEAT = ("#F0C24B", style.VERMILION, "#5A1500")
_OUT = "Out (crossed)"
_DASHES = {"Overhead line": [1, 0], "Cable": [7, 3], "Transformer": [2, 2], _OUT: [3, 5]}
_CROSS = "M-1,-1L1,1M-1,1L1,-1"
_FADED = "#C3CAD2"
_SHAPES = {"Bus": "circle", "Bus with generation": "square"}
_LINE_KEY: dict[str, Chart] = {"symbolType": "stroke", "symbolSize": 200, "symbolStrokeWidth": 2}
_DOT_KEY: dict[str, Chart] = {"symbolType": "circle", "symbolSize": 170, "symbolStrokeWidth": 1}


@dataclass(frozen=True)
class Classes:
    """Ids by the name that the legend gives them. An id in two classes takes the first."""

    members: Mapping[str, Collection[str]]
    colours: Sequence[str] = _MARKS


@dataclass(frozen=True)
class Values:
    """A figure by id, darker where it is higher. Ids with none, or with 0, stay plain."""

    title: str
    by_id: Mapping[str, float]
    number_format: str = ",.3~r"


Marking = Classes | Values | None


def network_chart(
    network: Network, *, branches: Marking = None, buses: Marking = None, out: Collection[str] = ()
) -> Chart:
    """Branches that are `out`, or open in the grid itself, are faded and crossed."""
    places, height = _in_pixels(bus_places(network))
    crowding = float(np.clip(8 / math.sqrt(len(network.buses)), 0.22, 1))
    places = uncrowded(places, network, gap=30 * crowding)
    x = alt.X(
        "x:Q", axis=None, scale=alt.Scale(domain=[0, WIDTH], nice=False, zero=False, padding=10)
    )
    y = alt.Y("y:Q", axis=None, scale=alt.Scale(domain=[0, height], nice=False, zero=False))
    lines, dots = _branch_rows(network, places, crowding), _bus_rows(network, places, crowding)
    is_out = lines.id.isin(out) | ~network.branches.in_service
    lines.loc[is_out, "branch_kind"] = _OUT
    line_marks, line_colour, line_tips = _marked(lines, branches, alt.Stroke)
    dot_marks, dot_colour, dot_tips = _marked(dots, buses, alt.Fill)
    line_look = {
        "x2": "x2:Q",
        "y2": "y2:Q",
        "strokeDash": _keyed(
            alt.StrokeDash, lines.branch_kind, _DASHES, symbolStrokeColor=style.GREY, **_LINE_KEY
        ),
        "tooltip": [
            *style.tips(id="Branch", ends="Buses", branch_kind="Kind", rating="Rating"),
            *line_tips,
        ],
    }
    dot_look = {
        "size": alt.Size("size:Q", scale=None, legend=None),
        "shape": _keyed(alt.Shape, dots.bus_kind, _SHAPES, symbolFillColor="white", **_DOT_KEY),
        "tooltip": [*style.tips("load_mw", "capacity_mw", id="Bus", region="Region"), *dot_tips],
    }
    layers = []
    for rows, width, colour in (
        (lines[is_out], 0.4 + crowding, alt.value(_FADED)),
        (lines[~line_marks & ~is_out], 0.6 + crowding, alt.value(style.GREY)),
        (lines[line_marks & ~is_out], 1.8 + 1.4 * crowding, line_colour),
    ):
        rules = alt.Chart(rows).mark_rule(strokeWidth=width, clip=True)
        layers += [rules.encode(x=x, y=y, stroke=colour, **line_look)] * bool(len(rows))
    if is_out.any():
        layers.append(
            _crosses(lines[is_out], crowding).encode(x=x, y=y, tooltip=line_look["tooltip"])
        )
    for rows, colour in ((dots[~dot_marks], alt.value("white")), (dots[dot_marks], dot_colour)):
        points = alt.Chart(rows).mark_point(
            stroke=style.INK, strokeWidth=0.2 + crowding, opacity=1, clip=True
        )
        layers += [points.encode(x=x, y=y, fill=colour, **dot_look)] * bool(len(rows))
    layers[-1] = layers[-1].interactive()
    if len(dots) <= _MOST_NAMED:
        layers += [names.encode(x=x, y=y) for names in _names(dots, lines, 8 + 4 * crowding)]
    return alt.layer(*layers).properties(width=WIDTH, height=height + 50)


def _crosses(lines: pd.DataFrame, crowding: float) -> Chart:
    middles = lines.assign(x=(lines.x + lines.x2) / 2, y=(lines.y + lines.y2) / 2)
    look: dict[str, Chart] = {"size": 40 + 70 * crowding, "strokeWidth": 2, "opacity": 1}
    return alt.Chart(middles).mark_point(shape=_CROSS, stroke=style.VERMILION, clip=True, **look)


def _names(dots: pd.DataFrame, lines: pd.DataFrame, font_size: float) -> list[Chart]:
    """A white halo, then the ink. A bus with no room beside it has its name in the tooltip."""
    right, up = name_offsets(
        dots[["x", "y"]].to_numpy(),
        np.sqrt(dots["size"].to_numpy()) / 2,
        dots.id.tolist(),
        lines[["x", "y", "x2", "y2"]].to_numpy(),
        font_size=font_size,
    ).T.round(1)
    names = alt.Chart(dots[["id", "x", "y"]].assign(right=right, up=up).dropna())
    look: dict[str, Chart] = {"dx": alt.expr("datum.right"), "dy": alt.expr("-datum.up")}
    if len(dots) > _MOST_NAMED_ON_A_PHONE:
        look["opacity"] = alt.ExprRef(f"{style.IS_NARROW} ? 0 : 1")
    return [
        names.mark_text(fontSize=font_size, clip=True, **look | ink).encode(text="id:N")
        for ink in ({"stroke": "white", "strokeWidth": 3}, {"color": style.INK})
    ]


def _in_pixels(places: Floats) -> tuple[Floats, int]:
    width, height = np.maximum(np.ptp(places, axis=0), 1e-9)
    scale = min((WIDTH - 4 * _MARGIN) / width, (_HEIGHTS[1] - 2 * _MARGIN) / height)
    pixels = max(round(height * scale) + 2 * _MARGIN, _HEIGHTS[0])
    middle = (places.min(axis=0) + places.max(axis=0)) / 2
    return (places - middle) * scale + np.array([WIDTH, pixels]) / 2, pixels


def _branch_rows(network: Network, places: Floats, crowding: float) -> pd.DataFrame:
    """Parallel circuits lie side by side."""
    branches, names = network.branches, network.buses.ids
    first, second = np.sort([branches.from_bus, branches.to_bus], axis=0)
    corridor = pd.Series(first).groupby([first, second])
    lane = (corridor.cumcount() - (corridor.transform("size") - 1) / 2).to_numpy()
    along = places[second] - places[first]
    across = along[:, ::-1] * [-1, 1] / np.maximum(np.hypot(*along.T), 1e-9)[:, None]
    shift = across * lane[:, None] * 5.5 * crowding
    rows = pd.DataFrame(
        np.hstack([places[first] + shift, places[second] + shift]).round(2),
        columns=["x", "y", "x2", "y2"],
    )
    kinds = [kind.replace("overhead", "overhead line").capitalize() for kind in branches.kind]
    return rows.assign(
        id=branches.ids,
        ends=[
            f"{names[start]} to {names[end]}"
            for start, end in zip(branches.from_bus, branches.to_bus, strict=True)
        ],
        branch_kind=kinds,
        rating=[f"{mw:,g} MW" if math.isfinite(mw) else "No limit" for mw in branches.rating_mw],
    )


def _bus_rows(network: Network, places: Floats, crowding: float) -> pd.DataFrame:
    buses, units = network.buses, network.units
    capacity_mw = np.bincount(units.bus, units.max_mw * units.in_service, len(buses))
    share = np.abs(buses.load_mw) / (np.abs(buses.load_mw).max() or 1)
    return pd.DataFrame(places.round(2), columns=["x", "y"]).assign(
        id=buses.ids,
        region=[region or "None" for region in buses.region],
        load_mw=buses.load_mw,
        capacity_mw=capacity_mw,
        bus_kind=np.where(capacity_mw > 0, "Bus with generation", "Bus"),
        size=(90 + 260 * share) * crowding**1.5,
    )


def _keyed(channel: Chart, kinds: pd.Series, looks: Mapping[str, Chart], **key: Chart) -> Chart:
    present = [kind for kind in looks if kind in set(kinds)]
    scale = alt.Scale(domain=present, range=[looks[kind] for kind in present])
    return channel(f"{kinds.name}:N", scale=scale, title=None, legend=alt.Legend(**key))


def _marked(
    rows: pd.DataFrame, marking: Marking, channel: Chart
) -> tuple[pd.Series, Chart, list[alt.Tooltip]]:
    """Adds a column of marks. Returns which rows stand out, their colour and their tooltip."""
    # Vega would merge the legends of two columns with one name.
    mark, key = ("branch_mark", _LINE_KEY) if channel is alt.Stroke else ("bus_mark", _DOT_KEY)
    if isinstance(marking, Values):
        rows[mark] = rows.id.map(dict(marking.by_id)).astype(float)
        stands_out = rows[mark].fillna(0) != 0
        ends = [min(0, rows[mark].min()), max(0, rows[mark].max())]
        shown: dict[str, Chart] = {"format": marking.number_format, "title": marking.title}
        scale = alt.Scale(domain=ends, range=list(_HEAT), interpolate="rgb")
        legend = alt.Legend(gradientLength=150, tickCount=3, **shown)
        colour = channel(f"{mark}:Q", scale=scale, legend=legend)
        return stands_out, colour, [alt.Tooltip(f"{mark}:Q", **shown)]
    classes = {name: ids for name, ids in (marking.members if marking else {}).items() if len(ids)}
    named = {member: name for name, ids in reversed(classes.items()) for member in ids}
    rows[mark] = [named.get(member, "") for member in rows.id]
    if not (marking and classes):
        return rows[mark] != "", alt.Undefined, []
    colours = [
        marking.colours[place % len(marking.colours)]
        for place, name in enumerate(marking.members)
        if name in classes
    ]
    scale = alt.Scale(domain=list(classes), range=colours)
    colour = channel(
        f"{mark}:N",
        scale=scale,
        title=None,
        legend=alt.Legend(columns=style.legend_columns(classes, 4), **key),
    )
    return rows[mark] != "", colour, style.tips(**{mark: "Marked"})
