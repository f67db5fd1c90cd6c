"""The tracks of tropical cyclones."""

from sqlmodel import Field

from gridward.schema.tables.base import Imported, UtcTime


class TrackFix(Imported, table=True):
    """Where a cyclone was, or is forecast to be, and how strong: a row for each member and time."""

    __tablename__ = "raw_tracks"
    key = ("storm_id", "member", "time")
    subject = "storm_id"

    storm_id: str
    """The storm, or one forecast of it. A file of one storm is named after its stem."""
    member: str = "main"
    """The member of a forecast ensemble; main where there is one track."""
    time: UtcTime
    """When (UTC). A synthetic storm starts on the first of its month in 2001."""
    latitude: float = Field(ge=-90, le=90)
    """Of the centre, in degrees north."""
    longitude: float = Field(ge=-180, le=360)
    """Of the centre, in degrees east from -180 to 180. A file may count from 0 to 360."""
    wind_speed_ms: float | None = Field(None, ge=0, le=120)
    """The highest sustained wind at 10 m, as given: a mean over averaging_minutes."""
    averaging_minutes: float | None = None
    """The time over which that wind is averaged: 1, 3 or 10 minutes."""
    pressure_hpa: float | None = Field(None, ge=800, le=1100)
    """At the centre."""
    radius_km: float | None = Field(None, ge=1, le=2000)
    """From the centre to the highest wind."""
    name: str | None = None
    """The storm's name."""
    agency: str | None = None
    """Who estimated the winds, or the model that forecast them."""
    agency_storm_id: str | None = None
    """The publisher's own id, such as IO012019. An archive counts a storm once by it."""
    archive: str | None = None
    """The set of tracks that it belongs to, of which a climate can be made."""
    nature: str = "historical"
    """historical, synthetic or forecast."""
    year: int | None = Field(None, ge=0, le=1_000_000)
    """The year of the archive that it counts in. If null, that of its first fix."""
