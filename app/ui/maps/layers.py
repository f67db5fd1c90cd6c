"""deck.gl's layers. Their shapes are files that the browser fetches from the server and keeps.

In the page itself, shapes would be sent again at every click, parsed slowly, and a user's text
that begins with `@@` would be read as code.
"""

import io
import zlib
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pydeck
import shapely
import streamlit as st
from PIL import Image, ImageColor
from scipy import ndimage
from streamlit import runtime

from gridward.app.charts import basemap
from gridward.app.charts.basemap import Area
from gridward.app.charts.scales import Scale
from gridward.app.charts.style import INK
from gridward.app.ui.maps import texts
from gridward.app.ui.maps.camera import spaced
from gridward.app.ui.maps.features import Tile, pieces
from gridward.app.ui.maps.texts import as_json, as_points

Layer = Any  # pydeck has no types
UNSTUDIED, PLAIN, HALO = "#8E949B", "#3D6C94", "#A5E1F7"
WIND_OPACITY = 0.5
_TOWN = "#66707B"
_LABEL_ROOM_PX = (130, 55)
_SMOOTHING = 12
_LONGITUDE_AND_LATITUDE = 1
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


def from_zoom(name: str, zoom: float, tile: Tile, **looks: Any) -> Layer:
    """Points that are fetched and drawn only once their tile is in view, and close enough."""
    extent = [tile.longitude, tile.latitude, tile.longitude + 1e-7, tile.latitude + 1e-7]
    depth = {"min_zoom": tile.depth, "max_zoom": tile.depth, "extent": extent}
    return layer("TileLayer", name, tile.content, visible_min_zoom=zoom, **depth, **looks)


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
        "point_type": "circle+text",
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


def labels(name: str, rows: pd.DataFrame, zoom: float, **looks: Any) -> list[Layer]:
    """Those with room at the opening zoom, and more at each of two closer ones."""
    tiers = _tiers(rows[["label", "latitude", "longitude"]], zoom)
    return [
        from_zoom(f"{name} {closer}", zoom + closer - 0.6, Tile(0, 0, 0, content), **looks)
        for closer, content in tiers.items()
    ]


@st.cache_data(max_entries=32, show_spinner=False)
def _tiers(rows: pd.DataFrame, zoom: float) -> dict[float, bytes]:
    found, shown = {}, rows.index[:0]
    for closer in (0, 1.5, 3):
        in_turn = shown.append(rows.index.difference(shown))
        roomy = spaced(rows.loc[in_turn], zoom + closer, _LABEL_ROOM_PX)
        if len(new := roomy.drop(shown, errors="ignore")):
            found[closer] = as_points(new)
        shown = shown.union(roomy.index)
    return found


def paths(name: str, content: bytes, colour: Any, width_px: float | str, **looks: Any) -> Layer:
    shape = {"width_units": "pixels", "wrap_longitude": True} | looks
    return layer("PathLayer", name, content, get_color=colour, get_width=width_px, **shape)


def land(area: Area) -> Layer:
    content = _ground(area)[0]["land"]
    return layer("SolidPolygonLayer", "land", content, get_fill_color=rgb(basemap.LAND))


def outlines(area: Area) -> list[Layer]:
    shapes = _ground(area)[0]
    return [
        paths("provinces", shapes["provinces"], rgb(basemap.PROVINCE), 1),
        paths("coasts", shapes["coasts"], rgb(basemap.COAST), 1),
        paths("borders", shapes["borders"], rgb(basemap.BORDER), 1.2),
    ]


def towns(area: Area, zoom: float) -> list[Layer]:
    looks = dots(radius_px=2, fill=rgb(_TOWN), edge=rgb("#FFFFFF"), edge_px=0.5)
    rows = _ground(area)[1].rename(columns={"name": "label"})
    return labels("towns", rows, zoom, **looks, **words(_TOWN, beside_px=6))


@st.cache_resource(max_entries=8, show_spinner=False)
def _ground(area: Area) -> tuple[dict[str, bytes], pd.DataFrame]:
    near, courses = basemap.surroundings(area), partial(texts.courses, decimals=3)
    shapes = {
        name: texts.whole(texts.joined('{"path":', courses(getattr(near, name)), "}"))
        for name in ("coasts", "borders", "provinces")
    }
    land = np.concatenate([near.land, basemap.land_beyond(area)])
    rings, owner = shapely.get_rings(land, return_index=True)
    polygons = texts.arrays(courses(rings), np.flatnonzero(np.diff(owner, prepend=-1)))
    shapes["land"] = texts.whole(texts.joined('{"polygon":', polygons, "}"))
    return shapes, near.towns


def wind(cells: pd.DataFrame, scale: Scale) -> list[Layer]:
    """Bands of `value` between the middles of a grid's cells, with a frame where the grid ends."""
    grid = cells.pivot(index="latitude", columns="longitude", values="value")
    (south, north), (west, east) = (axis.to_numpy(float)[[0, -1]].tolist() for axis in grid.axes)
    winds = ndimage.zoom(grid.to_numpy(float)[::-1], _SMOOTHING, order=1, mode="nearest")
    opacities = [0, *[WIND_OPACITY] * len(scale.limits)]
    palette = np.array([*map(rgb, scale.colours, opacities), [0] * 4], np.uint8)
    Image.fromarray(palette[scale.levels(winds)]).save(picture := io.BytesIO(), "png")
    url = served("wind", picture.getvalue(), "image/png")
    frame = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    found = []
    for turn in (turn for turn in (-360, 0, 360) if west + turn < 180 and east + turn > -180):
        bounds = [west + turn, south, east + turn, north]
        bitmap = layer("BitmapLayer", f"wind {turn}", image=url, bounds=bounds)
        bitmap._imageCoordinateSystem = _LONGITUDE_AND_LATITUDE
        edge = as_json([{"path": [[x + turn, y] for x, y in frame]}])
        found += [bitmap, paths(f"frame {turn}", edge, rgb(_TOWN, 0.5), 1, wrap_longitude=False)]
    return found


def tracks(courses: Sequence[pd.DataFrame]) -> Layer:
    shapes = [
        {"path": np.column_stack([(each.longitude + 180) % 360 - 180, each.latitude]).tolist()}
        for each in courses
    ]
    is_alone = len(courses) == 1
    colour = rgb(INK, 1 if is_alone else 0.35)
    return paths("tracks", as_json(shapes), colour, 3 if is_alone else 1.2, joint_rounded=True)


def halo(places: pd.DataFrame) -> Layer:
    """Around one place, or along several."""
    if len(places) == 1:
        return points(
            "halo",
            places[["latitude", "longitude"]],
            **dots(radius_px=18, fill=rgb(HALO), edge=rgb(HALO)),
        )
    parts = places.groupby(pieces(places))[["longitude", "latitude"]]
    course = as_json([{"path": part.to_numpy().tolist()} for _, part in parts])
    return paths("halo line", course, rgb(HALO), 14, cap_rounded=True, joint_rounded=True)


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
