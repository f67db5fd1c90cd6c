"""What the base map paints, under deck.gl's layers: the ground, the wind and the lines.

It cuts each file into tiles, simplifies those for the zoom, and draws only what is in view.
"""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import shapely
import streamlit as st
from PIL import Image
from scipy import ndimage

from gridward.app.charts import basemap
from gridward.app.charts.basemap import Area, Shapes
from gridward.app.charts.map import unwrapped
from gridward.app.charts.scales import UNKNOWN, Scale
from gridward.app.charts.style import INK
from gridward.app.ui.maps import layers, texts
from gridward.app.ui.maps.camera import latitude_of, northing
from gridward.app.ui.maps.features import pieces
from gridward.app.ui.maps.layers import HALO, rgb

_WIND_OPACITY = 0.5
_SMOOTHING = 12
_PROVINCES_FROM_ZOOM = 5.5
# A round joint takes several triangles, and cannot be told from afar.
_ROUNDED = {"line-cap": "round", "line-join": ["step", ["zoom"], "miter", 7, "round"]}

Json = dict[str, Any]


@dataclass(frozen=True)
class Painted:
    """A source of a Mapbox style, and its layers."""

    source: Json
    looks: Sequence[Json]


def style(painted: Sequence[Painted]) -> str:
    """Its address. Streamlit's own style is Carto's."""
    sea = {"id": "sea", "type": "background", "paint": {"background-color": basemap.SEA}}
    looks = [
        look | {"id": f"{number} {part}", "source": str(number)}
        for number, each in enumerate(painted)
        for part, look in enumerate(each.looks)
    ]
    sources = {number: each.source for number, each in enumerate(painted)}
    whole = {"version": 8, "transition": {"duration": 0}, "sources": sources}
    return layers.served("style", texts.as_json(whole | {"layers": [sea, *looks]}))


def pictures(address: str) -> Painted:
    return Painted({"type": "raster", "tiles": [address], "tileSize": 256}, [{"type": "raster"}])


def ground(area: Area) -> Painted:
    land = {"type": "fill", "paint": {"fill-color": basemap.LAND, "fill-antialias": False}}
    looks: dict[str, Json] = {
        "land": land,
        "provinces": _stroke(basemap.PROVINCE, 1) | {"minzoom": _PROVINCES_FROM_ZOOM},
        "coasts": _stroke(basemap.COAST, 1),
        "borders": _stroke(basemap.BORDER, 1.2),
    }
    return _shapes("ground", _ground(area), looks, tolerance=0.9)


@st.cache_resource(max_entries=8, show_spinner=False)
def _ground(area: Area) -> bytes:
    near = layers.surroundings(area)
    land = np.concatenate([near.land, basemap.land_beyond(area)])
    outlines = {name: getattr(near, name) for name in ("provinces", "coasts", "borders")}
    return collection({"land": land} | outlines, decimals=3)


def lines(
    content: bytes, strokes: Sequence[tuple[str, float]], *, has_dashes: bool, are_whole: bool
) -> Painted:
    """Of a `collection` by class. The colours and widths begin with those of the unknown."""
    looks: dict[int, Json] = {
        level: _stroke(*look) | {"layout": _ROUNDED} for level, look in enumerate(strokes, UNKNOWN)
    }
    if has_dashes:
        looks[UNKNOWN]["paint"]["line-dasharray"] = [2.5, 2.5]
    # What is shorter than the tolerance, in pixels, is left out, and it may be the worst stretch.
    return _shapes("lines", content, looks, tolerance=0.7 if are_whole else 0.05)


def wind(cells: pd.DataFrame, scale: Scale) -> list[Painted]:
    """Bands of `value` between the middles of a grid's cells, with a frame where the grid ends."""
    grid = cells.pivot(index="latitude", columns="longitude", values="value")
    latitudes, longitudes = (axis.to_numpy(float) for axis in grid.axes)
    top, bottom = northing(latitudes[[-1, 0]]).tolist()
    (north, south), (west, east) = latitude_of([top, bottom]).tolist(), longitudes[[0, -1]].tolist()
    high, wide = (_SMOOTHING * count for count in grid.shape)
    # The picture's rows are evenly spaced on Mercator's projection, and the grid's are not.
    down = latitude_of(np.linspace(top, bottom, 2 * high + 1)[1::2])
    rows = np.interp(down, latitudes, np.arange(len(latitudes)))
    columns = np.linspace(0, len(longitudes) - 1, 2 * wide + 1)[1::2]
    at = np.meshgrid(rows, columns, indexing="ij")
    winds = ndimage.map_coordinates(grid.to_numpy(float), at, order=1, mode="nearest")
    opacities = [0, *[_WIND_OPACITY] * len(scale.limits)]
    palette = np.array([*map(rgb, scale.colours, opacities), [0] * 4], np.uint8)
    Image.fromarray(palette[scale.levels(winds)]).save(picture := io.BytesIO(), "png")
    url = layers.served("wind", picture.getvalue(), "image/png")
    corners = [[west, north], [east, north], [east, south], [west, south]]
    bands = {"type": "raster", "paint": {"raster-fade-duration": 0}}
    frame = [shapely.LineString([*corners, corners[0]])]
    return [
        Painted({"type": "image", "url": url, "coordinates": corners}, [bands]),
        _alike("frame", frame, _stroke(layers.TOWN, 1, 0.5)),
    ]


def tracks(courses: Sequence[pd.DataFrame]) -> Painted:
    look = _stroke(INK, 3) if len(courses) == 1 else _stroke(INK, 1.2, 0.35)
    return _alike("tracks", _through(courses), look | {"layout": _ROUNDED})


def halo(places: pd.DataFrame) -> Painted:
    """Around one place, or along several."""
    if len(places) == 1:
        disc = {"type": "circle", "paint": {"circle-radius": 18, "circle-color": HALO}}
        point = {"type": "Point", "coordinates": [*places.longitude, *places.latitude]}
        return Painted({"type": "geojson", "data": point}, [disc])
    parts = [part for _, part in places.groupby(pieces(places))]
    return _alike("halo", _through(parts), _stroke(HALO, 14) | {"layout": _ROUNDED})


def collection(kinds: Mapping[Any, Shapes], decimals: int = 5) -> bytes:
    """GeoJSON, with one feature for the lines or the polygons of each kind."""
    found = []
    for kind, shapes in kinds.items():
        if not len(shapes):
            continue
        rings, owner = shapely.get_rings(shapes, return_index=True)
        parts = texts.courses(rings if len(rings) else shapes, decimals=decimals)
        if len(rings):
            parts = texts.arrays(parts, np.flatnonzero(np.diff(owner, prepend=-1)))
        form = b"MultiPolygon" if len(rings) else b"MultiLineString"
        found.append(
            b'{"type":"Feature","properties":%b,"geometry":{"type":"%b","coordinates":%b}}'
            % (texts.as_json({"kind": kind}), form, texts.whole(parts))
        )
    return b'{"type":"FeatureCollection","features":[%b]}' % b",".join(found)


def _through(courses: Sequence[pd.DataFrame]) -> Shapes:
    places = (unwrapped(each[["longitude", "latitude"]].astype(float)) for each in courses)
    return [shapely.LineString(each.to_numpy()) for each in places if len(each) > 1]


def _stroke(colour: str, width_px: float, opacity: float = 1) -> Json:
    paint = {"line-color": colour, "line-width": width_px, "line-opacity": opacity}
    return {"type": "line", "paint": paint}


def _alike(name: str, shapes: Shapes, look: Json) -> Painted:
    return _shapes(name, collection({name: shapes}), {name: look})


def _shapes(name: str, content: bytes, looks: Mapping[Any, Json], **options: float) -> Painted:
    source = {"type": "geojson", "data": layers.served(name, content), "buffer": 8} | options
    return Painted(source, [look | {"filter": ["==", "kind", k]} for k, look in looks.items()])
