"""Shapes as JSON. Many are written a column at a time, which is far quicker than one by one."""

import json
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import shapely
from numpy.typing import ArrayLike, NDArray

from gridward.engine.hazard.tracks import wrapped

Texts = Any  # an Arrow array of strings
_NEEDS_ESCAPING = r'["\\\x00-\x1f]|\{note\}'


def as_json(shapes: Any) -> bytes:
    """Streamlit fills a tooltip's fields in turn, so a text must not spell the last of them."""
    text = json.dumps(shapes, separators=(",", ":"), allow_nan=False)
    return text.replace("{note}", "{\u2060note}").encode()


def as_points(rows: pd.DataFrame) -> bytes:
    return whole(points(rows))


def points(rows: pd.DataFrame) -> Texts:
    at = np.column_stack([wrapped(rows.longitude.to_numpy(float)), rows.latitude.to_numpy(float)])
    others = rows.drop(columns=["longitude", "latitude"])
    own = [",", fields(others)] if len(others.columns) else []
    place = places(at, decimals=5)
    return joined('{"geometry":{"type":"Point","coordinates":', place, "}", *own, "}")


def fields(rows: pd.DataFrame) -> Texts:
    """Of texts and numbers. What is missing is null.

    >>> fields(pd.DataFrame({"id": ["A", None], "level": [1, 2]})).to_pylist()
    ['"id":"A","level":1', '"id":null,"level":2']
    """
    found = []
    for name, column in rows.items():
        is_number = pd.api.types.is_numeric_dtype(column)
        values = numbers(column) if is_number else joined('"', quoted(column), '"')
        found.append(joined(f'"{name}":', values.fill_null("null")))
    return pc.binary_join_element_wise(*found, ",")


def quoted(values: Any) -> Texts:
    """As each stands between the quotes of `as_json`."""
    plain = pa.array(values, pa.string())
    plain = plain.combine_chunks() if isinstance(plain, pa.ChunkedArray) else plain
    is_odd = pc.match_substring_regex(plain, _NEEDS_ESCAPING)
    odd = [as_json(text)[1:-1] for text in plain.filter(is_odd).to_pylist()]
    return pc.replace_with_mask(plain, is_odd, pa.array(odd, pa.string())) if odd else plain


def numbers(values: ArrayLike) -> Texts:
    return pa.array(values).cast(pa.string())


def joined(*parts: str | Texts) -> Texts:
    return pc.binary_join_element_wise(*parts, "")


def places(corners: NDArray[np.float64], *, decimals: int) -> Texts:
    """
    >>> places(np.array([[85.83121, -19.8]]), decimals=3).to_pylist()
    ['[85.831,-19.8]']
    """
    east, north = map(numbers, corners.round(decimals).T)
    return joined("[", east, ",", north, "]")


def arrays(items: Texts, firsts: ArrayLike) -> Texts:
    """
    >>> arrays(numbers([1, 2, 3]), [0, 2]).to_pylist()
    ['[1,2]', '[3]']
    """
    groups = pa.ListArray.from_arrays(np.append(firsts, len(items)).astype(np.int32), items)
    return joined("[", pc.binary_join(groups, ","), "]")


def courses(shapes: Any, *, decimals: int) -> Texts:
    """The corners of each line or ring."""
    counts = shapely.get_num_coordinates(shapes)
    corners = places(shapely.get_coordinates(shapes), decimals=decimals)
    return arrays(corners, np.cumsum(counts) - counts)


def whole(items: Texts) -> bytes:
    return str(arrays(items, [0])[0].as_py()).encode()
