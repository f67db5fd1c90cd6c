"""What a control room needs to know of one storm."""

from datetime import datetime

from gridward.schema.results.base import Record, Result
from gridward.schema.results.fleet import SkippedLine
from gridward.schema.results.trips import TripHour


class StormOutlook(Record):
    storm: str
    """The forecast's name, or a period of the stored weather."""
    load_id: int | None
    """The load that last changed the forecast, and so its version; null for a period."""
    loaded_at: datetime | None
    """When that was (UTC)."""
    peak_time: datetime | None
    """When the hour with most trips, or else the highest wind, begins (UTC); null with no date."""
    peak_ms: float
    """The highest 10-minute wind at 10 m on any line, weighted over members."""
    lines_studied: int
    """Those that are in the figures."""
    expected_lines_tripped: float | None
    """The mean number of lines that trip at least once; null with no outage history."""
    expected_lines_failed: float | None
    """The mean number of lines that lose a tower; null if no line's towers are known."""
    expected_towers_lost: float | None
    """The mean number of towers that fall."""
    towers_lost_median: int | None
    """Their median count, as in `fleet storm`."""
    towers_lost_low: int | None
    """Its 5th percentile."""
    towers_lost_high: int | None
    """Its 95th percentile."""
    grid_id: str | None
    """The grid whose load is at risk; null if none is linked, or the storm misses it."""
    shed_probability: float | None
    """The chance that damage costs that grid some load. Simulated; trips are not in it."""
    peak_shed_mw: float | None
    """The mean of the highest load that is shed, beyond what the intact grid sheds."""
    peak_shed_high_mw: float | None
    """Its 95th percentile."""
    energy_not_served_mwh: float | None
    """The mean energy that is lost until the last repair, with unlimited crews."""


class PreviousOutlook(StormOutlook):
    is_like_for_like: bool
    """False if other data or options differed too, so that not every change is the forecast's."""


class BriefedLine(Record):
    headline = (
        "rank",
        "line_id",
        "peak_ms",
        "trip_probability",
        "collapse_probability",
        "previous_trip_probability",
        "previous_collapse_probability",
    )

    rank: int
    """By the higher of its chances of a trip and of a collapse."""
    line_id: str
    """The line."""
    peak_ms: float
    """Its highest wind, weighted over members: before site factors, unless trips are left out."""
    peak_time: datetime | None
    """When the hour of that wind begins (UTC)."""
    trip_probability: float | None
    """The chance of at least one trip, as in `storm trips`; null with no outage history."""
    collapse_probability: float | None
    """The chance that any tower falls, as in `fleet storm`; null if its towers are unknown."""
    expected_towers_lost: float | None
    """As for the line alone, so a shared tower counts in each of its lines."""
    previous_trip_probability: float | None = None
    """Its chance of a trip in the forecast before."""
    previous_collapse_probability: float | None = None
    """Its chance of a collapse then."""


class Readiness(Record):
    resource: str
    """Repair crews, or spare suspension or anchor towers."""
    for_median: int
    """How many the median count of fallen towers takes."""
    for_high: int
    """How many its 95th percentile takes."""


class BriefingPlace(Record):
    feature: str
    """wind (the middle of a cell), tower (one stands for its neighbours) or track (of an eye)."""
    latitude: float
    """Degrees north (WGS 84)."""
    longitude: float
    """Degrees east. It passes 180 on a map across the date line."""
    peak_ms: float | None = None
    """A cell's highest wind, weighted over members; null if the storm gives it none."""
    line_id: str | None = None
    """A tower's line."""
    member: str | None = None
    """A track's member. Its places are in the order of time."""


class StormBriefing(StormOutlook, Result):
    """One storm on one page: when it peaks, what it may do, and what to hold ready."""

    study = "storm_briefing"
    is_handed_on = True
    identity = ("storm", "scope", "wind_multiplier")
    main_table = "lines"
    long_tables = ("hours", "places", "skipped")

    scope: str
    """All lines, or those that were named."""
    wind_multiplier: float
    """1, or the factor of a scenario."""
    timezone: str
    """In which the verdict and the page give times."""
    members: int
    """More than one for an ensemble."""
    highest_member_peak_ms: float | None = None
    """The highest wind that any member brings to a tower; null for a single storm."""
    peak_hour: int | None
    """The hour of `peak_time`, counted from the storm's start."""
    highest_trip_probability: float | None
    """Of any line."""
    highest_collapse_probability: float | None
    """Of any line."""
    trip_finding: str
    """How the chances of a trip did on years left out: the `finding` of `storm trips`."""
    range_basis: str | None
    """What the range of towers allows for: errors (in wind and strength), chance, or borrowed."""
    crew_hours_per_tower: float
    """How long one crew takes to replace a tower."""
    restore_within_hours: float
    """By when the crews are to have replaced all."""
    change: str
    """What changed since the forecast before, in words."""
    previous: PreviousOutlook | None = None
    """The forecast before."""
    lines: list[BriefedLine]
    """The lines, the likeliest to go out first."""
    readiness: list[Readiness]
    """The crews and spares to hold ready."""
    hours: list[TripHour]
    """All lines together, hour by hour."""
    places: list[BriefingPlace]
    """What the map shows."""
    skipped: list[SkippedLine]
    """The lines that are in no figure."""
