"""The dynamic line rating over a station's record."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints, Times
from gridward.engine.checks import require_between, require_positive
from gridward.engine.errors import InputError
from gridward.engine.grid.thermal.conductor import Conductor, line_rating_a
from gridward.engine.grid.thermal.sun import Sunshine, sunshine
from gridward.engine.weather.conversion import LONGEST_MEAN_MINUTES, REFERENCE_HEIGHT_M
from gridward.engine.weather.record import DAY, HOUR, WeatherRecord, seconds_of

_CHUNK = 1 << 15
_BLOCK_SECONDS = 14 * DAY
_FEWEST_BLOCKS = 8
_RESAMPLES = 500


@dataclass(frozen=True, kw_only=True)
class Span:
    """Where a conductor hangs. A stated value stands for every reading, in place of the record."""

    bearings_deg: Sequence[float] = ()
    """Of the line's stretches. The worst cooled of them sets the rating."""
    wind_angle_deg: float | None = None
    """Between wind and line. With neither this nor bearings, the wind blows along the line."""
    line_height_m: float = 10.0
    height_exponent: float = 0.143
    elevation_m: float = 0.0
    latitude: float | None = None
    longitude: float | None = None
    temperature_c: float | None = None
    irradiance_w_m2: float | None = None

    def __post_init__(self) -> None:
        require_positive("The line's height", self.line_height_m)
        ranges = [
            ("The exponent of the wind's height", self.height_exponent, 0, 1),
            ("The elevation in metres", self.elevation_m, -500, 6000),
            ("The wind's angle in degrees", self.wind_angle_deg, -360, 360),
            ("The latitude", self.latitude, -90, 90),
            ("The longitude", self.longitude, -180, 180),
            ("The air temperature in °C", self.temperature_c, -90, 60),
            ("The irradiance in W/m²", self.irradiance_w_m2, 0, 1500),
            *(("The line's bearing", bearing, 0, 360) for bearing in self.bearings_deg),
        ]
        for name, value, lowest, highest in ranges:
            if value is not None:
                require_between(name, value, lowest, highest)

    @property
    def needs_direction(self) -> bool:
        return self.wind_angle_deg is None and len(self.bearings_deg) > 0


@dataclass(frozen=True, kw_only=True, eq=False)
class RatingSeries:
    """The readings that could be rated, and counts of the others by the first thing they lack."""

    time: Times
    rating_a: Floats
    hours: Floats
    """What each reading stands for: the time until the next, but at most an hour."""
    without_wind: int
    long_means: int
    without_temperature: int
    without_direction: int
    """Rated readings whose wind, for want of a direction, is taken to blow along the line."""
    unknown_heights: int
    """Rated readings whose wind is taken as measured at 10 m."""
    calms: int

    @property
    def month(self) -> Ints:
        return self.time.astype("datetime64[M]").astype(np.int64) % 12 + 1

    def percentiles_a(self, percents: Sequence[float], chosen: Bools | None = None) -> Floats:
        """The ratings that are undercut for these shares of the time."""
        some = slice(None) if chosen is None else chosen
        shares, weights = np.divide(percents, 100), self.hours[some]
        return np.quantile(self.rating_a[some], shares, weights=weights, method="inverted_cdf")

    def share_below(self, current_a: float, chosen: Bools | None = None) -> float:
        some = slice(None) if chosen is None else chosen
        return float(np.average(self.rating_a[some] < current_a, weights=self.hours[some]))

    def share_below_interval(self, current_a: float) -> tuple[float, float] | None:
        """95%, by resampling whole fortnights, as weather persists. None if there are too few."""
        block = np.unique(seconds_of(self.time) // _BLOCK_SECONDS, return_inverse=True)[1]
        hours = np.bincount(block, self.hours)
        below = np.bincount(block, self.hours * (self.rating_a < current_a))
        if len(hours) < _FEWEST_BLOCKS or not below.any():
            return None
        drawn = np.random.default_rng(0).integers(len(hours), size=(_RESAMPLES, len(hours)))
        low, high = np.quantile(below[drawn].sum(axis=1) / hours[drawn].sum(axis=1), [0.025, 0.975])
        return float(low), float(high)


def rating_series(conductor: Conductor, record: WeatherRecord, span: Span) -> RatingSeries:
    """A reading that lacks a wind speed or a temperature is counted and left out.

    One with no direction is kept: variable winds are light, and give the lowest ratings.
    """
    if span.irradiance_w_m2 is None and None in (span.latitude, span.longitude):
        raise InputError(
            "The sun's position needs a latitude and a longitude, and the station has none. "
            "Give them, or give one irradiance for all readings."
        )
    faults = {
        "without_wind": np.isnan(record.wind_speed_ms),
        "long_means": record.averaging_minutes > LONGEST_MEAN_MINUTES,
        "without_temperature": np.isnan(record.temperature_c) & (span.temperature_c is None),
    }
    usable, counts = np.ones(len(record), dtype=bool), {}
    for name, faulty in faults.items():
        counts[name] = int(np.count_nonzero(usable & faulty))
        usable &= ~faulty
    if not usable.any():
        raise InputError(_nothing_to_rate(counts))
    rated = np.flatnonzero(usable)
    chunks = np.split(rated, np.arange(_CHUNK, len(rated), _CHUNK))
    time = record.time[rated]
    seconds = np.minimum(np.diff(seconds_of(time)), HOUR)
    is_variable = np.isnan(record.wind_direction_deg[rated]) & (record.wind_speed_ms[rated] > 0)
    return RatingSeries(
        time=time,
        rating_a=np.concatenate([_ratings(conductor, record, span, some) for some in chunks]),
        hours=np.append(seconds, seconds[-1] if len(seconds) else HOUR) / HOUR,
        without_direction=int(is_variable.sum()) * span.needs_direction,
        unknown_heights=int(np.isnan(record.height_m[rated]).sum()),
        calms=int((record.wind_speed_ms[rated] == 0).sum()),
        **counts,
    )


def _nothing_to_rate(counts: dict[str, int]) -> str:
    if counts["without_temperature"]:
        cause = "an air temperature. Import the temperatures, or give one for all readings"
    else:
        cause = "a mean wind speed over an hour or less. Import hourly or 10-minute means"
    return f"No reading can be rated, for want of {cause}."


def _ratings(conductor: Conductor, record: WeatherRecord, span: Span, some: Ints) -> Floats:
    measured_at_m = np.nan_to_num(record.height_m[some], nan=REFERENCE_HEIGHT_M)
    to_line = (span.line_height_m / measured_at_m) ** span.height_exponent
    direction_deg = record.wind_direction_deg[some]
    sun: Sunshine | float = span.irradiance_w_m2 or 0.0
    if span.irradiance_w_m2 is None and span.latitude is not None and span.longitude is not None:
        place = {"latitude": span.latitude, "longitude": span.longitude}
        sun = sunshine(record.time[some], **place, elevation_m=span.elevation_m)

    def of_stretch(bearing: float | None) -> Floats:
        angle = span.wind_angle_deg
        if angle is None and bearing is not None:
            angle_deg: Floats | float = np.nan_to_num(direction_deg - bearing)
        else:
            angle_deg = angle or 0.0
        return line_rating_a(
            conductor,
            air_c=record.temperature_c[some] if span.temperature_c is None else span.temperature_c,
            wind_ms=record.wind_speed_ms[some] * to_line,
            wind_angle_deg=angle_deg,
            irradiance_w_m2=sun.on_line_w_m2(bearing) if isinstance(sun, Sunshine) else sun,
            elevation_m=span.elevation_m,
        )

    bearings: Sequence[float | None] = span.bearings_deg or [None]
    lowest: Floats = np.min([of_stretch(bearing) for bearing in bearings], axis=0)
    return lowest
