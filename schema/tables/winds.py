"""The winds of single storms."""

from sqlmodel import Field

from gridward.schema.tables.base import Imported, UtcTime


class StormWind(Imported, table=True):
    """The winds of one named storm, such as a forecast: by station, tower or point."""

    __tablename__ = "raw_winds"
    key = ("storm_id", "reading_number")
    subject = "storm_id"

    storm_id: str
    """The storm: the file's stem, unless it is named."""
    reading_number: int
    """Counts the file's rows."""
    station_id: str | None = None
    """The station that the wind is given for; null if it is for a tower or a point."""
    line_id: str | None = None
    """The line of the tower that the wind is given for."""
    tower_id: str | None = None
    """That tower. Its site factor is not applied to such a wind."""
    time: UtcTime | None = None
    """When (UTC)."""
    wind_speed_ms: float = Field(ge=0, le=120)
    """The 10-minute mean at 10 m."""
    wind_direction_deg: float | None = Field(None, ge=0, le=360)
    """Where the wind comes from, clockwise from north. Studies take the worst where it is null."""
    ice_mm: float | None = Field(None, ge=0, le=300)
    """Radial ice thickness."""
    member: str | None = None
    """The member of an ensemble that the reading belongs to."""
    weight: float | None = Field(None, ge=0, le=1e9)
    """How likely that member is, relative to the others. Without any, all are alike."""
    latitude: float | None = Field(None, ge=-90, le=90)
    """Of the point that the wind is given for, in degrees north."""
    longitude: float | None = Field(None, ge=-180, le=360)
    """Of that point, in degrees east."""
