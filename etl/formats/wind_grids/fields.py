"""What all files of gridded wind come down to: fields, each a quantity by reading and place."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gridward.engine.hazard.mesh import Mesh, Window

Quantity = Literal["gust_ms", "wind_speed_ms", "u_ms", "v_ms", "wind_direction_deg"]
"""As a table would name its column."""

NO_TIME = np.datetime64("NaT", "s")
MONTH_MINUTES = 30 * 1440.0


class Reading(NamedTuple):
    member: str
    start: np.datetime64
    end: np.datetime64
    """The valid time. It is also the start, unless the value is a mean or a maximum."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Field:
    """Known by its header alone, until it is read. Fields of one name continue each other."""

    name: str
    quantity: Quantity
    unit: str
    height_m: float | None = None
    averaging_minutes: float | None = None
    """Of a mean; NaN if the file does not say over how long."""
    is_instant: bool = False
    """Known to be a model's own wind: neither a gust nor a mean over some time."""
    axes: Literal["earth", "rows", "reversed rows", "unknown"] = "earth"
    """Along what u is measured."""
    mesh: Mesh
    readings: Sequence[Reading]
    read: Callable[[Window], Iterable[NDArray[Any]]]
    """The values of each reading in turn, at the window's nodes. NaN where they are missing."""
    weights: Mapping[str, float] = field(default_factory=dict)
    """Of the members, where they are not alike."""
