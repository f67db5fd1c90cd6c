"""A map on the page: the ground, the coloured network, the legend, and where a click leads."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd
import pydeck
import streamlit as st

from gridward.app.charts import basemap
from gridward.app.charts.scales import UNKNOWN
from gridward.app.charts.style import INK
from gridward.app.ui import navigation, reading
from gridward.app.ui.escaping import escaped
from gridward.app.ui.maps import features, layers
from gridward.app.ui.maps.camera import Camera, area_around, camera_on
from gridward.app.ui.maps.features import Shading, Tile
from gridward.app.ui.maps.layers import PLAIN, UNSTUDIED, Layer, rgb
from gridward.app.ui.maps.legend import Key, show_legend
from gridward.app.ui.maps.network import network
from gridward.app.ui.maps.texts import as_json
from gridward.app.ui.parts.downloads import offer_chart_data
from gridward.app.ui.workspace import current

WIDE_PX, _PHONE_PX = (900, 560), (330, 400)
_TOWERS_APART_PX, _REACH_PX = 8, 11
_FEW_LINES, _FEW_SUBSTATIONS = 30, 20
_MOST_CLOSER = 2
_SUBSTATION_M = 220
_MOST_CAVEATS = 3
_WHITE = "#FFFFFF"
_TOOLTIP = {
    "html": '<b>{name}</b><div>{figure}</div><div style="color:#59636E">{note}</div>',
    "style": {
        "backgroundColor": _WHITE,
        "color": INK,
        "fontSize": "0.9rem",
        "lineHeight": "1.35",
        "maxWidth": "17rem",
        "padding": "0.45rem 0.7rem",
        "margin": "10px",
        "borderRadius": "6px",
        "boxShadow": "0 2px 10px #1F293344",
    },
}


@dataclass(frozen=True, kw_only=True)
class Extras:
    """What a page draws under and over the network."""

    under: Sequence[Layer] = ()
    over: Sequence[Layer] = ()
    title: str = ""
    """Of a legend of their own. Without one, their keys join the network's."""
    keys: Sequence[Key] = ()
    notes: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class _Drawing:
    shading: Shading
    stretches: bytes
    tiles: list[Tile]
    substations: pd.DataFrame
    pins: pd.DataFrame
    focus: pd.DataFrame
    has_unknown: bool


def show_map(
    shade: Callable[[], Shading] = Shading,
    identity: Hashable = None,
    *,
    around: pd.DataFrame | None = None,
    extras: Extras | None = None,
    has_network: bool = True,
    size_px: tuple[int, int] = WIDE_PX,
    data: Callable[[], pd.DataFrame] | None = None,
    label: Callable[[], None] | None = None,
) -> None:
    """`identity` tells one shading from another. It opens on the places `around`, or on all."""
    known, extras = network(), extras or Extras()
    places = [known.towers, known.substations] * has_network
    places += [] if around is None else [around]
    if not (places := [each[["latitude", "longitude"]] for each in places if len(each)]):
        ask_for_coordinates()
        return
    everywhere = pd.concat(places)
    if "Mobi" in st.context.headers.get("User-Agent", ""):
        size_px = _PHONE_PX
    drawing = _drawing(reading.revision(), identity, shade) if has_network else None
    camera = camera_on(everywhere if around is None or around.empty else around, *size_px)
    if around is None and drawing and len(drawing.focus):
        closer = camera_on(drawing.focus, *size_px)
        camera = closer._replace(zoom=min(closer.zoom, camera.zoom + _MOST_CLOSER))
    tiles, area = current()._settings().get("map"), area_around(everywhere)
    drawn = [
        *([] if tiles else [layers.land(area)]),
        *extras.under,
        *([] if tiles else layers.outlines(area) + layers.towns(area, camera.zoom)),
        *(_network_layers(drawing, camera) if drawing else []),
        *extras.over,
        *([layers.pins(drawing.pins)] if drawing and len(drawing.pins) else []),
    ]
    with st.container(gap="xsmall"):
        _show_deck(drawn, camera, size_px[1], tiles)
        title, keys = (drawing.shading.title, _keys(drawing)) if drawing else ("", [])
        if extras.title:
            show_legend(extras.title, extras.keys)
        if keys := [*keys, *([] if extras.title else extras.keys)]:
            show_legend(title, keys)
        if label:
            label()
        notes = [*extras.notes, *(_notes() if drawing else [])]
        credit = tiles["attribution"] if tiles else basemap.CREDIT
        with st.container(horizontal=True, vertical_alignment="top"):
            st.caption(escaped(" ".join([*notes, credit])))
            if data:
                offer_chart_data(data, "Map data")


def ask_for_coordinates() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            "There is no map, because nothing has coordinates. A file of towers or substations "
            "with their latitude and longitude brings it, and so does a GIS file of the lines."
        )
        navigation.link("import_files", "Import towers", {"kind": "towers"})


@st.cache_resource(max_entries=6, show_spinner=False)
def _drawing(revision: str, identity: Hashable, _shade: Callable[[], Shading]) -> _Drawing:
    known, shading = network(), _shade()
    towers = features.marked_towers(known, shading)
    stretches = features.stretches(known, shading, towers)
    return _Drawing(
        shading=shading,
        stretches=as_json(stretches),
        tiles=features.tiles(towers) if len(shading.towers) else _plain_tiles(revision),
        substations=features.substations(known, shading),
        pins=features.pins(known, shading),
        focus=towers.loc[(towers.level > 0) & shading.is_local, ["latitude", "longitude"]],
        has_unknown=any(each["level"] == UNKNOWN for each in stretches),
    )


@st.cache_resource(max_entries=2, show_spinner=False)
def _plain_tiles(revision: str) -> list[Tile]:
    return features.tiles(features.marked_towers(network(), Shading()))


def _network_layers(drawing: _Drawing, camera: Camera) -> list[Layer]:
    known, scale = network(), drawing.shading.scale
    is_shaded = bool(scale and drawing.shading.colours_lines)
    classes = len(scale.labels) if scale else 0
    boldness = 1.5 if known.towers.line_id.nunique() <= _FEW_LINES else 1
    widths = [boldness * (1.4 + 2.6 * (n / max(classes - 1, 1)) ** 1.5) for n in range(classes)]
    dashes = {
        "extensions": [{"@@type": "PathStyleExtension", "dash": True}],
        "get_dash_array": layers.by_level([5, 4], *[[0, 0]] * classes),
    }
    lit = {"pickable": True, "auto_highlight": True, "highlight_color": rgb(layers.HALO)}
    rounded = {"cap_rounded": True, "joint_rounded": True}
    lines = layers.paths(
        "lines" if is_shaded else "plain lines",
        drawing.stretches,
        layers.colours_of(scale, UNSTUDIED if scale else PLAIN),
        layers.by_level(1.3 * boldness, *widths),
        **rounded | (dashes if is_shaded else {}),
    )
    # A thin line is hard to hit, so a wide and unseen one under it takes the pointer.
    reach = layers.paths("reach", drawing.stretches, [0] * 4, _REACH_PX, **rounded, **lit)
    fill, edge = layers.colours_of(scale, _WHITE), rgb(INK, 0.8)
    tower = layers.dots(fill=fill, edge=edge, edge_px=0.7)
    is_of_towers = bool(scale) and not is_shaded
    tower |= layers.growing(known.span_m / 6, 2.8 if is_of_towers else 1.8, 6)
    near = camera.zoom_at(known.span_m / (1 if is_of_towers else _TOWERS_APART_PX))
    towers = [
        layers.from_zoom(f"towers {number}", near, tile, **tower, **lit)
        for number, tile in enumerate(drawing.tiles)
    ]
    if (stations := drawing.substations).empty:
        return [reach, lines, *towers]
    is_few = len(stations) <= _FEW_SUBSTATIONS
    ring = layers.dots(fill=fill, edge=rgb(INK, 0.85), edge_px=1.4 if is_few else 0.9)
    least_px = (5 if is_few else 2) + 2 * bool(len(drawing.shading.substations))
    ring |= layers.growing(_SUBSTATION_M, least_px, 7)
    names = layers.words(INK, beside_px=10) | {"point_type": "text"}
    named_from = camera.zoom + (0 if is_few else 1.5)
    return [
        reach,
        lines,
        *towers,
        layers.points("substations", stations, **ring, **lit),
        *layers.labels("names", stations[::-1].reset_index(), named_from, **names),
    ]


def _show_deck(drawn: list[Layer], camera: Camera, height_px: int, tiles: Any) -> None:
    style: dict[str, Any] = {
        "version": 8,
        "sources": {},
        "layers": [{"id": "sea", "type": "background", "paint": {"background-color": basemap.SEA}}],
    }
    if tiles:
        style["sources"]["tiles"] = {"type": "raster", "tiles": [tiles["tiles"]], "tileSize": 256}
        style["layers"].append({"id": "tiles", "type": "raster", "source": "tiles"})
    handling = {"dragRotate": False, "touchRotate": False}
    deck = pydeck.Deck(
        drawn,
        views=[pydeck.View("MapView", controller=handling, repeat=True)],
        initial_view_state=pydeck.ViewState(**camera._asdict(), max_zoom=17),
        map_provider=None,
        map_style=layers.served("style", as_json(style)),  # Streamlit's own is Carto's
        tooltip=_TOOLTIP,
    )
    key = f"map {st.session_state.get('id')}"  # Look up opens it anew for each subject
    st.pydeck_chart(deck, height=height_px, key=key, on_select=partial(_note_click, key))
    if clicked := st.session_state.pop("map_click", None):
        st.switch_page(navigation.page(clicked[0]), query_params=clicked[1])


def _note_click(key: str) -> None:
    state = st.session_state
    for shape, *_ in state[key].selection.objects.values():
        if shape.get("id") and "id" in state:  # this is Look up, whose field outranks its URL
            state["id"] = shape["id"]
        elif shape.get("id"):
            state["map_click"] = "look_up", {"id": shape["id"]}
        elif shape.get("substation_id"):
            state["map_click"] = "substations", {"row": shape["substation_id"]}


def _keys(drawing: _Drawing) -> list[Key]:
    shading, keys = drawing.shading, []
    if scale := shading.scale:
        pairs = list(zip(scale.labels, scale.colours, strict=True))[::-1]
        keys = [Key(*pair, "line" if shading.colours_lines else "dot") for pair in pairs]
    if not (scale and shading.colours_lines):
        keys += [Key("Line", UNSTUDIED if scale else PLAIN)] * bool(drawing.tiles)
    elif drawing.has_unknown:
        keys.append(Key(shading.otherwise, UNSTUDIED, "dashes"))
    return keys + [Key("Substation", INK, "ring")] * bool(len(drawing.substations))


def _notes() -> list[str]:
    known = network()
    counts = [f"{n:,} {kind}{'s' * (n > 1)}" for kind, n in known.unplaced.items() if n]
    caveats = known.caveats
    return [
        *["Zoom in for the towers, and click anything to open it."] * bool(len(known.towers)),
        *[f"Not drawn, for want of coordinates: {' and '.join(counts)}."] * bool(counts),
        *["Notes on the data:"] * bool(caveats),
        *caveats[:_MOST_CAVEATS],
        *["Look up has the notes of the others."] * (len(caveats) > _MOST_CAVEATS),
    ]
