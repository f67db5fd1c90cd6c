"""The hazard at a weather station."""

from datetime import datetime

from gridward.schema.results.base import Record, Result


class ReturnLevel(Record):
    return_period_years: float
    """One yearly maximum in this many exceeds the speed."""
    speed_ms: float
    """The wind speed."""
    low_ms: float | None
    """Lower end of its interval; null for a distribution that was given, not fitted."""
    high_ms: float | None
    """Upper end of its interval."""


class YearMaximum(Record):
    year: int
    """The year; a storm year is named after the year in which it starts."""
    speed_ms: float
    """Its highest wind, after conversion."""
    coverage: float | None
    """The share of its expected readings that are there."""
    used: bool
    """Whether it is complete enough to count."""
    return_period_years: float | None
    """The return period that its rank suggests."""


class Storm(Record):
    start_time: datetime
    """Its first reading (UTC)."""
    end_time: datetime
    """Its last reading (UTC)."""
    peak_ms: float
    """Its highest wind, after conversion."""
    direction_deg: float | None
    """Where the wind came from at the peak."""
    ice_mm: float
    """The greatest radial ice."""


class RoseCell(Record):
    direction_deg: float
    """The middle of the sector from which the wind comes."""
    speed_from_ms: float
    """Where the class of speed begins."""
    share: float
    """Its share of the time with wind from a known direction."""


class HazardFit(Result):
    """The distribution of a station's yearly maximum wind."""

    study = "hazard_fit"
    identity = ("station_id", "method", "as_measured")
    main_table = "return_levels"
    long_tables = ("annual_maxima", "storms", "wind_rose")

    station_id: str
    """The weather station."""
    method: str
    """gumbel, moments, gev, peaks, or given where the station states its distribution."""
    as_measured: bool
    """True if speeds were not converted to 10-minute means at 10 m."""
    years_used: int
    """Years complete enough to count."""
    loc_ms: float
    """Location of the distribution."""
    scale_ms: float
    """Scale of the distribution."""
    shape: float
    """GEV shape: 0 for Gumbel, negative for a bounded tail."""
    confidence: float
    """The level of the intervals."""
    storms_per_year: float | None = None
    """Recorded storms of any strength."""
    prevailing_direction_deg: float | None = None
    """The sector from which the wind comes most often."""
    ice_source: str | None = None
    """Whether ice was measured, modelled, or cannot be told from the record."""
    greatest_ice_mm: float | None = None
    """The greatest radial ice; null if the record cannot tell."""
    return_levels: list[ReturnLevel]
    """Wind speeds by return period."""
    annual_maxima: list[YearMaximum] = []
    """Each year's highest wind."""
    storms: list[Storm] = []
    """The recorded storms, strongest first."""
    wind_rose: list[RoseCell] = []
    """The share of the time by direction and speed."""
