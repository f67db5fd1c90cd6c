"""Indices of the supply at delivery points, and failure rates by weather."""

from datetime import datetime

from gridward.schema.results.base import Record, Result
from gridward.schema.results.failures import Windowed


class SupplyFigures(Record):
    """Totals over a period, not yearly means."""

    interruptions: int
    """Sustained interruptions that began in the period."""
    momentary: int
    """Those too short to count as sustained."""
    saifi: float
    """Sustained interruptions per customer, or per point."""
    saidi_minutes: float
    """Their minutes per customer, or per point."""
    caidi_minutes: float | None
    """SAIDI over SAIFI: how long one lasted on average."""
    maifi: float
    """Momentary interruptions per customer, or per point."""
    ens_mwh: float | None
    """Energy not supplied; null if the log gives neither energy nor load."""
    ait_minutes: float | None
    """Average interruption time: 525,600 times ENS, over the energy delivered in a year."""
    system_minutes: float | None
    """60 times ENS, over the peak load."""


class _Year(Record):
    year: int
    """The local calendar year. One that no log covers has no row."""
    covered_share: float
    """The share of it that lies in the window and that a log covers."""


class SupplyYear(SupplyFigures, _Year):
    pass


class _Day(Record):
    day: str
    """The local day on which its interruptions began, as YYYY-MM-DD."""
    is_major: bool
    """True if its SAIDI is above the year's threshold."""
    period: str | None
    """The named period that excludes it."""


class DayLeftOut(SupplyFigures, _Day):
    headline = ("day", "is_major", "period", "interruptions", "saifi", "saidi_minutes", "ens_mwh")


class MajorDayThreshold(Record):
    year: int
    """The year whose days it judges."""
    threshold_minutes: float | None
    """The daily SAIDI above which a day is major; null with under two days to go by."""
    from_years: str
    """The years that it rests on."""
    days: int
    """Their days with a sustained interruption."""
    major_days: int
    """Those of the year that lie in the window."""


class _Point(Record):
    point_id: str
    """The delivery point."""


class SupplyPoint(SupplyFigures, _Point):
    """Its part of each index."""

    headline = ("point_id", "interruptions", "momentary", "saifi", "saidi_minutes", "ens_mwh")


class _Cause(Record):
    cause: str
    """As logged."""


class SupplyCause(SupplyFigures, _Cause):
    """Its part of each index."""

    headline = ("cause", "interruptions", "momentary", "saifi", "saidi_minutes", "ens_mwh")


class Indices(SupplyFigures, Result):
    """SAIFI, SAIDI, CAIDI, MAIFI and energy not supplied, over the whole window."""

    study = "indices"
    identity = ("per", "window_start", "window_end")
    main_table = "years"
    long_tables = ("points", "causes")

    per: str
    """customer or point."""
    served: int
    """The customers or delivery points that the indices are divided by."""
    window_start: datetime
    """The window's first instant (UTC)."""
    window_end: datetime
    """The instant after its last (UTC)."""
    covered_years: float
    """The part of it that a log covers, in years of 8,760 hours."""
    timezone: str
    """Of the days and years."""
    ordinary: SupplyFigures
    """The same without major event days and excluded periods."""
    years: list[SupplyYear]
    """With all days."""
    ordinary_years: list[SupplyYear]
    """Without major event days and excluded periods."""
    days_left_out: list[DayLeftOut]
    """Major event days, and the days of excluded periods on which an interruption began."""
    thresholds: list[MajorDayThreshold]
    """Of major event days."""
    points: list[SupplyPoint]
    """With all days, highest SAIDI first."""
    causes: list[SupplyCause]
    """With all days, highest SAIDI first."""


class WeatherRate(Record):
    headline = (
        *("asset_class", "weather", "time_share", "failure_share", "failures", "momentary"),
        *("rate_per_year", "rate_low", "rate_high", "times_normal"),
    )

    asset_class: str
    """The class."""
    weather: str
    """normal, adverse, major, or unknown where no source gives the wind."""
    exposure_years: float
    """Time in service in that weather, in unit-years of 8,760 hours."""
    time_share: float | None
    """Of the class's time in known weather."""
    failures: int
    """Sustained forced outages that began in it."""
    failure_share: float | None
    """Of the class's failures in known weather."""
    rate_per_year: float | None
    """Failures for each unit-year of that weather."""
    rate_low: float | None
    """Lower end of its interval, widened where failures come in clusters."""
    rate_high: float | None
    """Upper end of its interval."""
    times_normal: float | None
    """The rate over that in normal weather."""
    momentary: int
    """Forced outages too short to count as failures."""
    momentary_per_year: float | None
    """Those for each unit-year of that weather."""
    momentary_per_year_low: float | None
    """Lower end of its interval."""
    momentary_per_year_high: float | None
    """Upper end of its interval."""


class OutageWeather(Record):
    asset_id: str
    """The asset that went out."""
    start_time: datetime
    """When (UTC)."""
    cause: str | None
    """As logged."""
    is_sustained: bool
    """False for a momentary outage."""
    weather: str
    """normal, adverse, major or unknown."""
    wind_ms: float | None
    """The 10-minute mean at 10 m."""
    ice_mm: float | None
    """Radial ice, measured or modelled."""
    temperature_c: float | None
    """Of the air."""
    source: str | None
    """The station or the wind grid."""


class WeatherRates(Windowed):
    """The share of time and of failures in each kind of weather, and the rate in each."""

    study = "weather_rates"
    main_table = "rates"
    long_tables = ("outages",)

    known_time_share: float
    """The share of the time in service for which the weather is known."""
    rates: list[WeatherRate]
    """By class and weather, first the class with most failures in known weather."""
    outages: list[OutageWeather]
    """Forced outages with the weather at their start, worst weather first."""
