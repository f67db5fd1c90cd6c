"""deck.gl's layers. Their shapes are files that the browser fetches from the server and keeps.

In the page itself, shapes would be sent again at every click, parsed slowly, and a user's text
that begins with `@@` would be read as code.
"""

import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import pydeck
import streamlit as st
from PIL import ImageColor
from streamlit import runtime

from gridward.app.charts import basemap
from gridward.app.charts.basemap import Area
from gridward.app.charts.scales import Scale
from gridward.app.charts.style import INK
from gridward.app.ui.maps import texts, tiles
from gridward.app.ui.maps.camera import spaced
from gridward.app.ui.maps.texts import as_points
from gridward.app.ui.maps.tiles import Tiles

Layer = Any  # pydeck has no types
UNSTUDIED, PLAIN, HALO = "#8E949B", "#3D6C94", "#A5E1F7"
TOWN = "#66707B"
_NAME_ROOM_PX, _TOWN_ROOM_PX = (130, 55), (160, 90)
_SPARSENESS = 6  # labels stand far apart, so most of a full tile of them would be out of view
_FONT = '"Source Sans", sans-serif'


def rgb(colour: str, opacity: float = 1) -> list[int]:
    return [*ImageColor.getrgb(colour)[:3], round(255 * opacity)]


def by_level(unknown: Any, *known: Any) -> str:
    """An expression that picks by a shape's class.

    >>> by_level(1, 2, 3)
    '@@=([1, 2, 3])[level + 1]'
    """
    return f"@@=({[unknown, *known]})[level + 1]"


def colours_of(scale: Scale | None, unknown: str) -> str:
    return by_level(rgb(unknown), *map(rgb, scale.colours if scale else ()))


def served(name: str, content: bytes, media_type: str = "application/json") -> str:
    """Its address, which lasts while a page shows it, as a download's does."""
    # Streamlit tells large files apart by three samples, which two colourings may have in common.
    checksum = f"{zlib.crc32(content):08x}"
    url = runtime.get_instance().media_file_mgr.add(content, media_type, f"map {name}", checksum)
    return f".{url}"


def layer(kind: str, name: str, content: bytes | None = None, **looks: Any) -> Layer:
    """`looks` are deck.gl's own. Given to pydeck, each text would be taken for an expression."""
    made = pydeck.Layer(kind, id=name)
    vars(made).update(looks, **{"data": served(name, content)} if content else {})
    return made


def tiled(name: str, shapes: Tiles, **looks: Any) -> list[Layer]:
    """Shapes that are fetched and drawn only while their tile is in view, and close enough."""
    found = []
    for depth in sorted({tile.depth for tile in shapes.tiles}):
        own = {f"{t.column}-{t.row}-{depth}": t for t in shapes.tiles if t.depth == depth}
        files = [(at, served(f"{name} {at}", own[at].content)) for at in sorted(own)]
        middles = np.array([tile.middle for tile in own.values()])
        choice: dict[str, Any] = {
            "get_tile_data": f"@@={_by_id(files)}",
            "extent": [*middles.min(axis=0), *middles.max(axis=0) + 1e-7],
            "min_zoom": depth,
            "max_zoom": depth,
            "visible_min_zoom": shapes.from_zoom,
            "visible_max_zoom": shapes.to_zoom,
        }
        # deck.gl keeps a layer's tiles for as long as its name stays.
        edition = zlib.crc32(repr(choice).encode())
        found.append(layer("TileLayer", f"{name} {edition:08x}", **choice, **looks))
    return found


def _by_id(files: Sequence[tuple[str, str]]) -> str:
    """An expression that finds a tile's address by halving. Streamlit chooses the addresses.

    >>> _by_id([("0-0-1", "a"), ("1-0-1", "b")])
    "id<'1-0-1'?(id=='0-0-1'?'a':null):(id=='1-0-1'?'b':null)"
    """
    if len(files) == 1:
        return "id=='{}'?'{}':null".format(*files[0])
    half = len(files) // 2
    return f"id<'{files[half][0]}'?({_by_id(files[:half])}):({_by_id(files[half:])})"


def reach(shapes: Tiles) -> list[Layer]:
    """A thin line is hard to hit, so a wide and unseen one over it takes the pointer."""
    return tiled(
        f"reach {shapes.from_zoom}",
        shapes,
        stroked=False,
        get_fill_color=[0] * 4,
        get_line_color=[0] * 4,
        get_line_width=tiles.REACH_PX,
        line_width_units="pixels",
        line_cap_rounded=True,
        line_joint_rounded=True,
        wrap_longitude=True,
        parameters={"depthCompare": "always", "depthWriteEnabled": False},
        **lit(rgb(INK, 0.15)),  # a hue would change the line's
    )


def lit(colour: list[int]) -> dict[str, Any]:
    return {"pickable": True, "auto_highlight": True, "highlight_color": colour}


def dots(*, fill: Any, edge: Any, radius_px: float = 1, edge_px: float = 1) -> dict[str, Any]:
    return {
        "point_radius_units": "pixels",
        "get_point_radius": radius_px,
        "get_fill_color": fill,
        "get_line_color": edge,
        "line_width_units": "pixels",
        "get_line_width": edge_px,
    }


def growing(radius_m: float, least_px: float, most_px: float) -> dict[str, Any]:
    """For dots that grow as the map zooms in."""
    return {
        "point_radius_units": "meters",
        "get_point_radius": radius_m,
        "point_radius_min_pixels": least_px,
        "point_radius_max_pixels": most_px,
    }


def words(colour: str, *, beside_px: int) -> dict[str, Any]:
    return {
        "point_type": "text",
        "get_text": "@@=label",
        "get_text_size": 12,
        "get_text_color": rgb(colour),
        "get_text_anchor": "start",
        "get_text_pixel_offset": [beside_px, 0],
        "text_character_set": "auto",
        "text_font_family": _FONT,
        "text_font_weight": 500,
        "text_font_settings": {"fontSize": 24},
    }


def labels(
    name: str,
    rows: pd.DataFrame,
    zoom: float,
    room_px: tuple[int, int] = _NAME_ROOM_PX,
    **looks: Any,
) -> list[Layer]:
    """Those with room at the opening zoom, and more at each of two closer ones."""
    tiers = _tiers(rows[["label", "latitude", "longitude"]], zoom, room_px)
    return [each for n, tier in enumerate(tiers) for each in tiled(f"{name} {n}", tier, **looks)]


@st.cache_data(max_entries=32, show_spinner=False)
def _tiers(rows: pd.DataFrame, zoom: float, room_px: tuple[int, int]) -> list[Tiles]:
    found, shown = [], rows.index[:0]
    for closer in (0, 1.5, 3):
        in_turn = shown.append(rows.index.difference(shown))
        roomy = spaced(rows.loc[in_turn], zoom + closer, room_px)
        if len(new := roomy.drop(shown, errors="ignore")):
            start, costs = zoom + closer - 0.6, new.label.str.len().to_numpy(int) * _SPARSENESS
            found.append(Tiles(tiles.of_points(texts.points(new), new, start, costs), start))
        shown = shown.union(roomy.index)
    return found


def towns(area: Area, zoom: float) -> list[Layer]:
    """Each one's dot is its first letter, which spares a layer."""
    rows = surroundings(area).towns
    rows = rows.assign(label="• " + rows.name)
    return labels("towns", rows, zoom, _TOWN_ROOM_PX, **words(TOWN, beside_px=-2))


@st.cache_resource(max_entries=8, show_spinner=False)
def surroundings(area: Area) -> basemap.Surroundings:
    return basemap.surroundings(area)


def points(name: str, rows: pd.DataFrame, **looks: Any) -> Layer:
    """Rows with a `name`, a `figure` and a `note` have a tooltip."""
    return layer("GeoJsonLayer", name, as_points(rows), **{"pickable": "note" in rows} | looks)


def pins(rows: pd.DataFrame) -> Layer:
    """Raised, so that each leaves its own line to be seen and clicked."""
    return layer(
        "TextLayer",
        "pins",
        as_points(rows),
        get_position="@@=geometry.coordinates",
        get_text="@@=label",
        get_size=13,
        get_color=rgb("#FFFFFF"),
        get_pixel_offset=[0, -12],
        font_family=_FONT,
        font_weight=700,
        font_settings={"fontSize": 26},
        background=True,
        get_background_color=rgb(INK),
        background_padding=[6, 2],
        background_border_radius=9,
        get_border_color=rgb("#FFFFFF"),
        get_border_width=1,
    )
