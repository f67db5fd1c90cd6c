"""A result's table, from its columns."""

from typing import Any, TypeVar

import numpy as np

from gridward.schema.results.base import Record

AnyRecord = TypeVar("AnyRecord", bound=Record)


def rows_of(kind: type[AnyRecord], decimals: int | None = None, **columns: Any) -> list[AnyRecord]:
    """One row for each place in the arrays, which are broadcast together. NaN becomes null."""
    cells = []
    for values in np.broadcast_arrays(*columns.values()):
        if values.dtype.kind == "f":
            rounded = values if decimals is None else values.round(decimals) + 0.0
            values = np.where(np.isnan(values), np.array(None), rounded)
        cells.append(values.ravel().tolist())
    return [kind(**dict(zip(columns, row, strict=True))) for row in zip(*cells, strict=True)]
