"""Writes `app/charts/basemap.parquet` from Natural Earth's shapefiles, which are public domain.

    python -m tests.app.charts.make_basemap FOLDER

FOLDER holds `10m/` and `110m/`, as `/usr/share/magics` of Debian's `libmagics++-data` does, whose
land has the lakes cut out. Shapes are simplified, and their corners kept as whole steps of a grid.
"""

import sys
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pyogrio
import shapely

from gridward.app.charts.basemap import FILE, STEP_DEG

LAYERS = {  # the file, and by how many degrees a shape may be moved
    "land": ("10m/ne_10m_land", 0.003),
    "world": ("110m/ne_110m_land", 0.05),
    "borders": ("10m/ne_10m_admin_0_boundary_lines_land", 0.005),
    "provinces": ("10m/ne_10m_admin_1_states_provinces_lines", 0.015),
    "towns": ("10m/ne_10m_populated_places_simple", 0),
}
NULL_ISLAND = shapely.box(-0.1, -0.1, 0.1, 0.1)  # a marker of Natural Earth's, in the open sea


def row(layer, shape, name=None):
    parts = shapely.get_rings(shape) if shape.geom_type == "Polygon" else [shape]
    steps = [np.rint(shapely.get_coordinates(part) / STEP_DEG).astype(int) for part in parts]
    east, north = ([each[:, axis] for each in steps] for axis in (0, 1))
    return {"layer": layer, "name": name, "east": east, "north": north}


def rows(folder):
    for layer, (name, tolerance) in LAYERS.items():
        _, table = pyogrio.read_arrow(folder / f"{name}.shp")
        if layer == "towns":
            for town in table.sort_by([("pop_max", "descending")]).to_pylist():
                yield row(layer, shapely.from_wkb(town["wkb_geometry"]), town["name"])
            continue
        shapes = shapely.make_valid(shapely.from_wkb(table["wkb_geometry"].drop_null()))
        shapes = shapely.set_precision(shapely.simplify(shapes, tolerance), STEP_DEG)
        kind = "Polygon" if layer in ("land", "world") else "LineString"
        for part in shapely.get_parts(shapely.get_parts(shapes)):
            if part.geom_type == kind and not part.is_empty and not NULL_ISLAND.contains(part):
                yield row(layer, part)


if __name__ == "__main__":
    steps = pa.list_(pa.list_(pa.int32()))
    schema = pa.schema({"layer": pa.string(), "name": pa.string(), "east": steps, "north": steps})
    pq.write_table(
        pa.Table.from_pylist(list(rows(Path(sys.argv[1]))), schema),
        FILE,
        compression="brotli",
        compression_level=11,
        use_dictionary=["layer"],
        column_encoding={
            f"{axis}.list.element.list.element": "DELTA_BINARY_PACKED" for axis in ("east", "north")
        },
    )
