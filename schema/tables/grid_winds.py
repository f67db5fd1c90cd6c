"""Storms and forecasts over a grid."""

from sqlmodel import Field

from gridward.schema.tables.base import Imported, UtcTime


class GridWind(Imported, table=True):
    """The winds of one named storm: by region, by bus, by branch, or for a whole grid."""

    __tablename__ = "raw_grid_winds"
    key = ("storm_id", "reading_number")
    subject = "storm_id"

    storm_id: str
    """The storm: the file's stem, unless it is named."""
    reading_number: int
    """Counts the file's rows."""
    hour: float | None = Field(None, ge=0, le=744)
    """When the reading starts to hold, in hours from the storm's start at 0."""
    time: UtcTime | None = None
    """The same as a time (UTC), where no hour is given."""
    region: str | None = None
    """The region that the wind is given for. With no place at all, it is the whole grid's."""
    bus_id: str | None = None
    """The bus that the wind is given for."""
    branch_id: str | None = None
    """The branch that the wind is given for."""
    wind_speed_ms: float = Field(ge=0, le=150)
    """The wind that the fragility curves take: for stored towers, the 10-minute mean at 10 m."""
    wind_direction_deg: float | None = Field(None, ge=0, le=360)
    """Where the wind comes from, clockwise from north. Stored towers take the worst if null."""
    ice_mm: float | None = Field(None, ge=0, le=300)
    """Radial ice thickness, for stored towers."""
    member: str | None = None
    """The member of an ensemble that the reading belongs to."""
    weight: float | None = Field(None, ge=0, le=1e9)
    """How likely that member is, relative to the others. Without any, all are alike."""
