"""What the dynamic line rating answers."""

from datetime import datetime

from gridward.schema.results.base import Record, Result


class RatingPercentile(Record):
    percentile: float
    """The share of the time, in percent, for which the rating is lower."""
    rating_a: float
    """The rating."""
    rating_mva: float | None
    """The same at the line's voltage, if that is known."""
    times_static: float
    """The rating as a multiple of the static one."""


class RatingMonth(Record):
    month: int
    """From 1 for January, over all years, in UTC."""
    readings: int
    """The readings that were rated."""
    lowest_a: float
    """The lowest rating."""
    percentile_5_a: float
    """The rating is lower for 5% of the time."""
    median_a: float
    """The rating is lower for half of the time."""
    percentile_95_a: float
    """The rating is lower for 95% of the time."""
    share_below_static: float
    """The share of the time for which the weather allows less than the static rating."""


class LowRating(Record):
    time: datetime
    """When the reading was stamped (UTC)."""
    rating_a: float
    """The rating."""
    wind_speed_ms: float
    """As measured."""
    wind_direction_deg: float | None
    """Where the wind came from."""
    temperature_c: float
    """Of the air."""


class GridRating(Result):
    """The current that the weather lets a conductor carry, by IEEE Std 738."""

    study = "grid_rating"
    identity = ("weather", "conductor")
    long_tables = ("duration",)

    weather: str
    """The station's id, or given weather."""
    conductor: str
    """The conductor's diameter and highest temperature."""
    line_id: str | None = None
    """The line whose bearings were used."""
    rating_a: float
    """The steady rating of a phase; over a record, its median."""
    rating_mva: float | None = None
    """The same at the line's voltage, if that is known."""
    static_rating_a: float
    """The rating that it is compared with."""
    convection_w_per_m: float | None = None
    """In given weather, the heat that the air carries off one conductor."""
    radiation_w_per_m: float | None = None
    """In given weather, the heat that it radiates."""
    sun_w_per_m: float | None = None
    """In given weather, the heat that it takes from the sun."""
    share_below_static: float | None = None
    """The share of the rated time for which the weather allows less than the static rating."""
    share_below_static_low: float | None = None
    """Lower end of its 95% interval, from resampling fortnights."""
    share_below_static_high: float | None = None
    """Upper end of that interval."""
    first_time: datetime | None = None
    """The first reading that was rated (UTC)."""
    last_time: datetime | None = None
    """The last one."""
    coverage: float | None = None
    """The share of the time between them that rated readings stand for."""
    readings: int | None = None
    """All readings in the period."""
    readings_rated: int | None = None
    """Those that were rated. With the next four, they add up to all."""
    without_wind: int | None = None
    """Readings with no mean wind speed."""
    long_means: int | None = None
    """Readings whose wind is a mean over more than an hour."""
    without_temperature: int | None = None
    """Further readings with no air temperature."""
    without_direction: int | None = None
    """Rated readings with wind but no direction, which is then taken to be along the line."""
    percentiles: list[RatingPercentile] = []
    """The rating at chosen percentiles of the time."""
    months: list[RatingMonth] = []
    """The rating by month."""
    lowest: list[LowRating] = []
    """The lowest rating of each of the worst days."""
    duration: list[RatingPercentile] = []
    """The rating at every whole percentile."""
