"""A year's performance of lines and equipment, in the tables that regulators ask for."""

from gridward.schema.results.base import Record
from gridward.schema.results.failures import Windowed

ALL_VOLTAGES = "All"
ALL_DAYS, ORDINARY_DAYS = "all", "ordinary"


class Slice(Record):
    element: str
    """The family of asset, such as line or transformer; or the class, if it has no family."""
    voltage_class: str
    """The band, with AC and DC apart. "All" is the element's total."""
    days: str
    """all; or ordinary, without the forced outages that began on a day that is left out."""


class Figures(Record):
    elements: int
    """Assets in service, whether or not they failed."""
    exposure_years: float
    """Their time in service that a log covers, in years of 8,760 hours."""
    exposure_km_years: float | None
    """Length times that time, of those that have a length."""
    failures: int
    """Sustained forced outages that began in the period."""
    momentary: int
    """Forced outages too short to count as failures."""
    rate_per_year: float | None
    """Failures an element-year."""
    rate_low: float | None
    """Lower end of its interval, if failures are independent."""
    rate_high: float | None
    """Upper end of that interval."""
    momentary_per_year: float | None
    """Momentary outages an element-year."""
    rate_per_100_km_years: float | None
    """Failures of the assets that have a length, without terminal faults, per 100 km and year."""
    momentary_per_100_km_years: float | None
    """The same of momentary outages."""
    rate_per_100_mile_years: float | None
    """Those failures per 100 miles and year."""
    momentary_per_100_mile_years: float | None
    """Those momentary outages per 100 miles and year."""
    outage_hours: float | None
    """The failures' whole durations, even past the period; for open ones, the hours so far."""
    downtime_hours: float | None
    """Forced downtime inside the period, also of outages that began before it."""
    mean_repair_hours: float | None
    """MTTR: outage_hours over the failures that have ended."""
    median_repair_hours: float | None
    """Kaplan-Meier median of the failures' durations."""
    share_without_outage: float
    """The share of the elements on which no forced outage began, sustained or momentary."""
    forced_unavailability: float | None
    """downtime_hours as a share of the time in service: `unavailability` in `rates`."""


class Availability(Record):
    planned_unavailability: float
    """The share of the time out for planned work, and not forced out."""
    other_unavailability: float
    """The share switched out for operation or for third parties, and for neither of those."""
    availability: float | None
    """1 less the forced, planned and other parts."""
    normally_out_share: float
    """The share of the time normally out, and out for no other reason. It counts as available."""


class Before(Record):
    years_before: int
    """How many earlier years the means that follow rest on. With none, they are null."""
    before_failures: float | None
    """The mean of those years' failures."""
    before_momentary: float | None
    """The mean of their momentary outages."""
    before_rate_per_year: float | None
    """The mean of their failures an element-year."""
    before_momentary_per_year: float | None
    """The mean of their momentary outages an element-year."""
    before_rate_per_100_km_years: float | None
    """The mean of their failures per 100 km-year."""
    before_rate_per_100_mile_years: float | None
    """The mean of their failures per 100 mile-years."""
    before_outage_hours: float | None
    """The mean of their outage_hours."""
    before_mean_repair_hours: float | None
    """The mean of their mean repair times."""
    before_median_repair_hours: float | None
    """The mean of their median repair times."""
    before_share_without_outage: float | None
    """The mean of their shares of elements with no outage."""
    before_forced_unavailability: float | None
    """The mean of their forced unavailabilities."""


class AvailabilityBefore(Record):
    before_planned_unavailability: float | None
    """The mean of their planned unavailabilities."""
    before_other_unavailability: float | None
    """The mean of their other unavailabilities."""
    before_availability: float | None
    """The mean of their availabilities."""


class _OfYear(Slice):
    year: int
    """The calendar year, on the local clock."""
    covered_share: float
    """The share of it that a log covers."""


class _OfMonth(Slice):
    month: int
    """From 1 to 12, on the local clock. A month that no log covers has no row."""
    covered_share: float
    """The share of it that a log covers."""


class _OfCause(Slice):
    cause: str | None
    """Of the forced outages; null where none is recorded."""
    share_of_failures: float | None
    """Of the failures of this element and voltage class."""
    share_of_hours: float | None
    """Of the hours that those failures lasted (outage_hours)."""
    share_of_downtime: float | None
    """Of the forced downtime inside the year (downtime_hours), with outages carried into it."""


# A model's fields begin with those of its last base.
class ClassPerformance(AvailabilityBefore, Before, Availability, Figures, Slice):
    headline = (
        *("element", "voltage_class", "days", "elements", "failures", "momentary"),
        *("rate_per_year", "before_rate_per_year", "median_repair_hours", "availability"),
    )


class YearPerformance(Availability, Figures, _OfYear):
    pass


class MonthPerformance(AvailabilityBefore, Before, Availability, Figures, _OfMonth):
    pass


class CausePerformance(Before, Figures, _OfCause):
    pass


class LeftOutDay(Record):
    day: str
    """The local day, as in 1999-01-20."""
    outages: int
    """Forced outages of the selection that began on it, sustained or momentary."""
    is_major: bool
    """True if that count is above its year's threshold."""
    threshold: float | None
    """That threshold, in outages a day."""
    period_name: str | None
    """The named period that holds it, if any."""


class Performance(Windowed):
    """A year's outages and availability by voltage class, cause and month."""

    study = "performance"
    main_table = "classes"
    long_tables = ("years", "months", "causes")

    year: int
    """The year that is reported. The window is the part of it that a log covers."""
    timezone: str
    """The clock by which an outage belongs to a day, a month and a year."""
    covered_share: float
    """The share of the year that a log covers."""
    compared_years: list[int]
    """The earlier years whose mean it is set against."""
    main_element: str
    """The element that the verdict is about: lines, if there are any. Its rows come first."""
    length_unit: str
    """km or miles: which of the rates by length to show."""
    major_day_threshold: float | None
    """A day of this year on which more forced outages began is a major event day."""
    classes: list[ClassPerformance]
    """The year, by element and voltage class. Every table has all days, then ordinary days."""
    years: list[YearPerformance]
    """The same for it and for each year before. A year that no log covers has no row."""
    months: list[MonthPerformance]
    """Each month of the year, against the same month of the years before."""
    causes: list[CausePerformance]
    """Each cause of forced outages, commonest first. Each has its class's whole exposure."""
    days_left_out: list[LeftOutDay]
    """The major event days and named days of these years, which ordinary days are without."""
