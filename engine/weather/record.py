"""One station's readings, as they were measured."""

from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from gridward.engine.arrays import Floats, Ints, Times
from gridward.engine.errors import InputError

MINUTE, HOUR, DAY = 60, 3600, 86400
"""In seconds."""

_MEASUREMENTS = (
    "wind_speed_ms",
    "wind_direction_deg",
    "gust_ms",
    "height_m",
    "averaging_minutes",
    "temperature_c",
    "precipitation_mm",
    "ice_mm",
)
_GO_WITH_THE_SPEED = ("wind_speed_ms", "wind_direction_deg", "height_m", "averaging_minutes")


class PrecipitationForm(IntEnum):
    """Files and the store write these as their names in lower case."""

    UNKNOWN = 0
    LIQUID = 1
    SOLID = 2
    MIXED = 3
    FREEZING = 4


def _absent() -> Floats:
    return np.array(np.nan)


@dataclass(frozen=True, kw_only=True, eq=False)
class WeatherRecord:
    """Arrays of one length, NaN where unknown. A column may be left out, or be one value for all.

    Readings are put in order of time. Of several at one time, the strongest wind is kept, with
    the first value given of everything else.
    """

    time: Times
    """UTC."""
    wind_speed_ms: Floats = field(default_factory=_absent)
    wind_direction_deg: Floats = field(default_factory=_absent)
    gust_ms: Floats = field(default_factory=_absent)
    height_m: Floats = field(default_factory=_absent)
    """Of the anemometer, above the ground."""
    averaging_minutes: Floats = field(default_factory=_absent)
    """Of `wind_speed_ms`."""
    temperature_c: Floats = field(default_factory=_absent)
    precipitation_mm: Floats = field(default_factory=_absent)
    """Since the previous reading of precipitation."""
    precipitation_form: NDArray[np.int8] = field(default_factory=lambda: np.array(0, np.int8))
    """Values of `PrecipitationForm`."""
    ice_mm: Floats = field(default_factory=_absent)
    """Measured radial thickness."""

    def __post_init__(self) -> None:
        time = np.asarray(self.time, dtype="datetime64[s]")
        if time.ndim != 1 or len(time) == 0:
            raise InputError("The weather record holds no readings.")
        if np.isnat(time).any():
            raise InputError("Every weather reading needs a time.")
        columns = {name: _measurement(name, getattr(self, name), time) for name in _MEASUREMENTS}
        form = _one_per_time("precipitation_form", self.precipitation_form, time)
        if form.min() < 0 or form.max() > max(PrecipitationForm) or np.isnan(form).any():
            raise InputError("precipitation_form must hold values of PrecipitationForm.")
        form = np.broadcast_to(form.astype(np.int8), time.shape)
        seconds = seconds_of(time)
        if np.any(seconds[1:] <= seconds[:-1]):
            columns["form"] = np.where(form == PrecipitationForm.UNKNOWN, np.nan, form)
            time, columns = _merged(time, columns)
            form = np.nan_to_num(columns.pop("form")).astype(np.int8)
        tidy = {**columns, "time": time, "precipitation_form": form}
        for name, values in tidy.items():
            object.__setattr__(self, name, values)

    def __len__(self) -> int:
        return len(self.time)


def seconds_of(time: Times) -> Ints:
    """Seconds since 1970."""
    return time.astype("datetime64[s]", copy=False).view(np.int64)


def _one_per_time(name: str, given: object, time: Times) -> Floats:
    """Or one for all."""
    if type(given) is not np.ndarray:  # it may hold masked values
        given = np.ma.filled(np.ma.asarray(given, dtype=float), np.nan)
    values = np.asarray(given, dtype=float)
    if values.shape not in ((), time.shape):
        raise InputError(f"The record has {len(time)} times but {values.size} values of {name}.")
    return np.atleast_1d(values)


def _measurement(name: str, given: object, time: Times) -> Floats:
    values = _one_per_time(name, given, time)
    lowest = {"temperature_c": -273.15, "height_m": 0.01, "averaging_minutes": 0.01}.get(name, 0.0)
    highest = 360.0 if name == "wind_direction_deg" else np.finfo(float).max
    wrong = (values < lowest) | (values > highest)
    if wrong.any():
        at = wrong.argmax()
        raise InputError(
            f"{name} cannot be {values[at]:g} (at {time[at]}). Give NaN for a missing value."
        )
    return np.broadcast_to(values, time.shape)


def is_absent(column: Floats) -> bool:
    """Whether no reading has a value. Quick for a column that was left out."""
    return bool(np.isnan(column[0]) and (column.strides == (0,) or np.isnan(column).all()))


def _merged(time: Times, columns: dict[str, Floats]) -> tuple[Times, dict[str, Floats]]:
    order = np.argsort(time, kind="stable")
    times, starts, group = np.unique(time[order], return_index=True, return_inverse=True)
    speed = columns["wind_speed_ms"][order]
    weaker = speed < np.fmax.reduceat(speed, starts)[group]
    merged = {}
    for name, column in columns.items():
        values = column[order]
        if name == "gust_ms":
            merged[name] = np.fmax.reduceat(values, starts)
            continue
        usable = ~np.isnan(values) & ~weaker if name in _GO_WITH_THE_SPEED else ~np.isnan(values)
        first = np.minimum.reduceat(np.where(usable, np.arange(len(time)), len(time)), starts)
        merged[name] = np.append(values, np.nan)[first]
    return times, merged
