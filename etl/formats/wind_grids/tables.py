"""Tables with a row for each place, time and member."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any, get_args

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from gridward.engine.arrays import Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.hazard.mesh import Mesh, Window
from gridward.etl.formats.wind_grids.fields import NO_TIME, Field, Quantity, Reading
from gridward.etl.reading import limits
from gridward.etl.reading.checks import NO_VALUE, reject
from gridward.etl.reading.parsed import ROW_NUMBER, Parsed

FOR_ALL_ROWS = ("storm_id", "measure", "averaging_minutes", "height_m")
_KEY = ("latitude", "longitude", "time", "member")


def sound_rows(parsed: Parsed) -> Parsed:
    """Without those that lack a part of their key, or contradict an earlier row."""
    key = [name for name in _KEY if _has(parsed.rows, name)]
    for name in key:
        parsed = reject(parsed, parsed.rows[name].is_null(), column=name, reason=NO_VALUE)
    rows = parsed.rows.drop_columns(ROW_NUMBER).to_pandas()
    if not (key and len(rows)):
        return parsed
    differs = (rows.duplicated(key) & ~rows.duplicated()).to_numpy()
    reason = "an earlier row has the same place, time and member, and other values"
    return replace(reject(parsed, differs, column="latitude", reason=reason), unsound=())


def said_of_all(rows: pa.Table) -> dict[str, str]:
    said = {}
    for name in filter(partial(_has, rows), FOR_ALL_ROWS):
        first, *others = rows[name].drop_null().unique().to_pylist()
        if others:
            raise InputError(f"Its rows differ in {name}. Give each its own file.")
        said[name] = str(first)
    return said


def wind_fields(rows: pa.Table) -> list[Field]:
    mesh, node = _mesh(rows["latitude"].to_numpy(), rows["longitude"].to_numpy())
    member = rows["member"].to_numpy() if _has(rows, "member") else np.full(len(rows), "")
    time = rows["time"].to_numpy() if _has(rows, "time") else np.full(len(rows), NO_TIME)
    time = time.astype("datetime64[s]")
    frame = pd.DataFrame({"member": member, "time": time.view(np.int64)})
    groups = list(frame.groupby(["member", "time"]).indices.values())
    limits.refuse_above(
        limits.GRID_READINGS, len(groups), source="It", what="members times readings"
    )
    readings = [Reading(str(member[at]), time[at], time[at]) for at, *_ in groups]
    weights = _weights(member, rows["weight"].to_numpy()) if _has(rows, "weight") else {}
    return [
        Field(
            name=quantity,
            quantity=quantity,
            unit="degrees" if quantity.endswith("_deg") else "m/s",
            is_instant=quantity in ("u_ms", "v_ms"),
            mesh=mesh,
            readings=readings,
            read=partial(_read, rows[quantity].to_numpy(), node, groups, mesh),
            weights=weights,
        )
        for quantity in get_args(Quantity)
        if _has(rows, quantity)
    ]


def _has(rows: pa.Table, name: str) -> bool:
    return name in rows.column_names and rows[name].null_count < len(rows)


def _weights(member: NDArray[Any], weight: Floats) -> dict[str, float]:
    pairs = pd.DataFrame({"member": member, "weight": weight}).dropna().drop_duplicates()
    if sorted(pairs["member"]) != sorted(set(member)):
        raise InputError("Each member needs one weight.")
    return dict(zip(pairs["member"], pairs["weight"], strict=True))


def _mesh(latitude: Floats, longitude: Floats) -> tuple[Mesh, Ints]:
    """A grid if the places fill most of one, or else points. With the node of each row."""
    north, row = np.unique(latitude, return_inverse=True)
    around = np.unique(longitude % 360)
    west = around[np.diff(around, prepend=around[-1] - 360).argmax()]
    east, column = np.unique((longitude % 360 - west) % 360 + west, return_inverse=True)
    node = row * len(east) + column
    given, number = np.unique(node, return_inverse=True)
    size = len(north) * len(east)
    is_even = all(np.ptp(s) < s.min() / 10 for s in map(np.diff, (north, east)) if len(s))
    if len(given) == size or (is_even and size >= 9 and len(given) > size / 2):
        return Mesh.of(north, east, "regular"), node
    return Mesh.of(north[given // len(east)], east[given % len(east)], "points"), number


def _read(
    values: Floats, node: Ints, groups: list[Any], mesh: Mesh, window: Window
) -> Iterator[NDArray[Any]]:
    for rows in groups:
        whole = np.full(mesh.size, np.nan)
        whole[node[rows]] = values[rows]
        yield whole.reshape(mesh.shape)[np.ix_(*window)].ravel()
