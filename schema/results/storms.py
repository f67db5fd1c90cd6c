"""The stored storms, and one storm's wind at one place."""

from datetime import datetime

from gridward.schema.results.base import Record, Report, Result


class StormSummary(Record):
    headline = ("storm_id", "kind", "name", "members", "start_time", "station_id", "peak_ms")

    storm_id: str
    """What the studies of a storm call it."""
    kind: str
    """The kind of import that gave it; weather for a storm that was found in the records."""
    members: int
    """More than one for an ensemble."""
    name: str | None = None
    """Of a cyclone."""
    nature: str | None = None
    """Of a cyclone: historical, synthetic or forecast."""
    archive: str | None = None
    """The set of tracks that it belongs to."""
    start_time: datetime | None = None
    end_time: datetime | None = None
    station_id: str | None = None
    """Where a recorded storm blew hardest."""
    peak_ms: float | None = None
    """That station's highest reference wind; of a cyclone, its highest wind as given."""


class StormList(Report):
    main_table = "storms"
    is_list = True

    storms: list[StormSummary]


class MemberPeak(Record):
    """The highest wind in each member of the storm."""

    member: str
    """Its name; empty if the storm is no ensemble."""
    weight: float
    """Its share of the members that give a wind here."""
    peak_ms: float
    """Its highest reference wind, a 10-minute mean at 10 m."""
    peak_as_given_ms: float
    """The same in the source's own measure."""
    peak_time: datetime | None
    """When it first blows so hard (UTC)."""
    direction_deg: float | None
    """Where that wind comes from, clockwise from north."""


class WindMoment(Record):
    """The reference wind at each time for which the storm gives one."""

    hour: float
    """From the storm's start."""
    time: datetime | None
    """UTC."""
    speed_ms: float
    """Weighted over the members."""
    lowest_ms: float
    """In any member."""
    highest_ms: float
    """In any member."""
    direction_deg: float | None
    """Where it comes from, if the storm is no ensemble."""


class StormWindAt(Result):
    """One storm's wind at one place."""

    study = "storm_wind"
    identity = ("storm", "latitude", "longitude")
    main_table = "members"
    long_tables = ("course",)

    storm: str
    """The storm's name."""
    latitude: float
    """Degrees north."""
    longitude: float
    """Degrees east."""
    peak_ms: float
    """The members' highest reference winds, weighted: 10-minute means at 10 m."""
    peak_as_given_ms: float
    """The same in the source's own measure, such as a gust or a 1-minute mean."""
    lowest_peak_ms: float
    """Of the member with the least wind."""
    highest_peak_ms: float
    """Of the member with the most."""
    members: list[MemberPeak]
    course: list[WindMoment]
