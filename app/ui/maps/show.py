"""A map on the page: the ground, the coloured network, the legend, and where a click leads."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import partial

import pandas as pd
import pydeck
import streamlit as st

from gridward.app.charts import basemap
from gridward.app.charts.scales import UNKNOWN
from gridward.app.charts.style import INK
from gridward.app.ui import navigation, reading
from gridward.app.ui.escaping import escaped
from gridward.app.ui.maps import backdrop, features, layers, tiles
from gridward.app.ui.maps.backdrop import Painted
from gridward.app.ui.maps.camera import Camera, area_around, camera_on
from gridward.app.ui.maps.features import Shading
from gridward.app.ui.maps.layers import PLAIN, UNSTUDIED, Layer, rgb
from gridward.app.ui.maps.legend import Key, show_legend
from gridward.app.ui.maps.network import network
from gridward.app.ui.maps.tiles import Tiles
from gridward.app.ui.parts.downloads import offer_chart_data
from gridward.app.ui.workspace import current

WIDE_PX, _PHONE_PX = (900, 560), (330, 400)
_TOWERS_APART_PX = 8
_FEW_LINES, _FEW_SUBSTATIONS = 30, 20
_MOST_CLOSER = 2
_SUBSTATION_M = 220
_MOST_CAVEATS = 3
_THINNED = "From afar, each spot shows only the substation that matters most."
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

    under: Sequence[Painted] = ()
    over: Sequence[Painted | Layer] = ()
    title: str = ""
    """Of a legend of their own. Without one, their keys join the network's."""
    keys: Sequence[Key] = ()
    notes: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class _Drawing:
    shading: Shading
    lines: bytes
    reach: list[Tiles]
    towers: Tiles
    substations: pd.DataFrame
    rings: Tiles
    worst_rings: Tiles
    """For the zooms at which all would be a crowd."""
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
    server, area = current()._settings().get("map"), area_around(everywhere)
    drawn = [
        backdrop.pictures(server["tiles"]) if server else backdrop.ground(area),
        *extras.under,
        *([] if server else layers.towns(area, camera.zoom)),
        *(_network_layers(drawing, camera) if drawing else []),
        *extras.over,
        *([layers.pins(drawing.pins)] if drawing and len(drawing.pins) else []),
    ]
    with st.container(gap="xsmall"):
        _show_deck(drawn, camera, size_px[1])
        title, keys = (drawing.shading.title, _keys(drawing)) if drawing else ("", [])
        if extras.title:
            show_legend(extras.title, extras.keys)
        if keys := [*keys, *([] if extras.title else extras.keys)]:
            show_legend(title, keys)
        if label:
            label()
        notes = [*extras.notes, *(_notes(drawing) if drawing else [])]
        credit = server["attribution"] if server else basemap.CREDIT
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
    found = features.stretches(known, shading, towers)
    stretches = pd.DataFrame(found, columns=["id", "name", "figure", "note", "level", "course"])
    classes = {level: own.course.to_numpy() for level, own in stretches.groupby("level")}
    stations = features.substations(known, shading)
    rings, worst_rings = tiles.of_substations(stations.drop(columns="value"), WIDE_PX)
    is_of_towers = shading.scale and not shading.colours_lines
    near = _zoom_of_spans(1 if is_of_towers else _TOWERS_APART_PX)
    dots = features.tower_tiles(towers, near) if len(shading.towers) else _plain(revision, near)
    return _Drawing(
        shading=shading,
        lines=backdrop.collection(classes),
        reach=tiles.of_stretches(stretches),
        towers=dots,
        substations=stations,
        rings=rings,
        worst_rings=worst_rings if len(shading.substations) else Tiles([]),
        pins=features.pins(known, shading),
        focus=towers.loc[(towers.level > 0) & shading.is_local, ["latitude", "longitude"]],
        has_unknown=UNKNOWN in classes,
    )


@st.cache_resource(max_entries=2, show_spinner=False)
def _plain(revision: str, from_zoom: float) -> Tiles:
    return features.tower_tiles(features.marked_towers(network(), Shading()), from_zoom)


def _zoom_of_spans(length_px: float) -> float:
    known = network()
    latitude = known.towers.latitude.median() if len(known.towers) else 0
    return Camera(latitude, 0, 0).zoom_at(known.span_m / length_px)


def _network_layers(drawing: _Drawing, camera: Camera) -> list[Layer]:
    known, scale = network(), drawing.shading.scale
    is_shaded = bool(scale and drawing.shading.colours_lines)
    classes = len(scale.labels) if scale else 0
    boldness = 1.5 if known.towers.line_id.nunique() <= _FEW_LINES else 1
    widths = [boldness * (1.4 + 2.6 * (n / max(classes - 1, 1)) ** 1.5) for n in range(classes)]
    colours = [UNSTUDIED, *scale.colours] if scale else [PLAIN]
    strokes = list(zip(colours, [1.3 * boldness, *widths], strict=True))
    are_whole = not is_shaded or drawing.shading.towers.empty
    lines = backdrop.lines(drawing.lines, strokes, has_dashes=is_shaded, are_whole=are_whole)
    reach = [each for detail in drawing.reach for each in layers.reach(detail)]
    lit = layers.lit(rgb(layers.HALO))
    fill, edge = layers.colours_of(scale, _WHITE), rgb(INK, 0.8)
    tower = layers.dots(fill=fill, edge=edge, edge_px=0.7)
    is_of_towers = bool(scale) and not is_shaded
    tower |= layers.growing(known.span_m / 6, 2.8 if is_of_towers else 1.8, 6)
    towers = layers.tiled("towers", drawing.towers, **tower, **lit)
    if (stations := drawing.substations).empty:
        return [lines, *reach, *towers]
    is_few = len(stations) <= _FEW_SUBSTATIONS
    ring = layers.dots(fill=fill, edge=rgb(INK, 0.85), edge_px=1.4 if is_few else 0.9)
    least_px = (5 if is_few else 2) + 2 * bool(len(drawing.shading.substations))
    ring |= layers.growing(_SUBSTATION_M, least_px, 7)
    names = layers.words(INK, beside_px=10)
    named_from = max(camera.zoom + (0 if is_few else 1.5), drawing.rings.from_zoom + 0.6)
    return [
        lines,
        *reach,
        *towers,
        *layers.tiled("worst substations", drawing.worst_rings, **ring, **lit),
        *layers.tiled("substations", drawing.rings, **ring, **lit),
        *layers.labels("names", stations[::-1].reset_index(), named_from, **names),
    ]


def _show_deck(drawn: list[Painted | Layer], camera: Camera, height_px: int) -> None:
    handling = {"dragRotate": False, "touchRotate": False}
    deck = pydeck.Deck(
        [each for each in drawn if not isinstance(each, Painted)],
        views=[pydeck.View("MapView", controller=handling, repeat=True)],
        initial_view_state=pydeck.ViewState(**camera._asdict(), max_zoom=17),
        map_provider=None,
        map_style=backdrop.style([each for each in drawn if isinstance(each, Painted)]),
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
        keys += [Key("Line", UNSTUDIED if scale else PLAIN)] * bool(drawing.towers.tiles)
    elif drawing.has_unknown:
        keys.append(Key(shading.otherwise, UNSTUDIED, "dashes"))
    return keys + [Key("Substation", INK, "ring")] * bool(len(drawing.substations))


def _notes(drawing: _Drawing) -> list[str]:
    known = network()
    counts = [f"{n:,} {kind}{'s' * (n > 1)}" for kind, n in known.unplaced.items() if n]
    caveats = known.caveats
    waiting = ["towers"] * bool(len(known.towers)) + ["substations"] * bool(drawing.rings.from_zoom)
    hint = f"Zoom in for the {' and '.join(waiting)}, and click anything to open it."
    return [
        *[_THINNED] * bool(drawing.worst_rings.tiles),
        *[hint] * bool(waiting),
        *[f"Not drawn, for want of coordinates: {' and '.join(counts)}."] * bool(counts),
        *["Notes on the data:"] * bool(caveats),
        *caveats[:_MOST_CAVEATS],
        *["Look up has the notes of the others."] * (len(caveats) > _MOST_CAVEATS),
    ]
