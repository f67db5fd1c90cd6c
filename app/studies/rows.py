"""A result's table, from its columns."""

from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from gridward.schema.results.base import Record

AnyRecord = TypeVar("AnyRecord", bound=Record)

_ROWS_AT_ONCE = 10_000


def rows_of(kind: type[AnyRecord], decimals: int | None = None, **columns: Any) -> list[AnyRecord]:
    """One row for each place in the arrays, which are broadcast together. NaN becomes null."""
    arrays = [values.ravel() for values in np.broadcast_arrays(*columns.values())]
    rows, given = [], set(columns)
    for start in range(0, len(arrays[0]), _ROWS_AT_ONCE):
        cells = [_cells(values[start : start + _ROWS_AT_ONCE], decimals) for values in arrays]
        for values in zip(*cells, strict=True):
            rows.append(row := kind.model_validate(dict(zip(columns, values, strict=True))))
            # A set of its own would be half of a row's memory, and a frozen row never changes it.
            object.__setattr__(row, "__pydantic_fields_set__", given)
    return rows


def plain_rows(columns: Mapping[str, NDArray[Any]]) -> list[dict[str, Any]]:
    """The same as mappings, from arrays of one length."""
    cells = [_cells(values, None) for values in columns.values()]
    return [dict(zip(columns, values, strict=True)) for values in zip(*cells, strict=True)]


def _cells(values: NDArray[Any], decimals: int | None) -> list[Any]:
    if values.dtype.kind == "f":
        rounded = values if decimals is None else values.round(decimals) + 0.0
        values = np.where(np.isnan(values), np.array(None), rounded)
    return list(values.tolist())
