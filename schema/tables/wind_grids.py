"""Winds that weather models and wind maps give."""

from sqlmodel import Field

from gridward.schema.tables.base import Imported, UtcTime


class StoredWindGrid(Imported, table=True):
    """Storms from a reanalysis or a forecast. Their winds lie in files beside the store."""

    __tablename__ = "raw_wind_grids"
    key = ("storm_id",)
    subject = "storm_id"

    storm_id: str
    """The storm: the file's stem, unless it is named."""
    variable: str
    """What the file calls the wind that was taken."""
    measure: str
    """gust or mean."""
    averaging_minutes: float | None = Field(None, ge=0.01)
    """Of a mean. Null for a model's wind at an instant, which counts as a 10-minute mean."""
    height_m: float = Field(ge=0.5, le=500)
    """Above the ground."""
    has_direction: bool
    """False if studies take the worst direction."""
    members: int
    """1, unless it is an ensemble."""
    times: int
    """How many readings each member has."""
    first_time: UtcTime | None = None
    """The first valid time (UTC). That of a maximum over some hours is their end."""
    last_time: UtcTime | None = None
    """The last valid time (UTC)."""
    layout: str
    """regular, curved (a rotated or projected grid) or points."""
    points: int
    """How many of the file's places were kept."""
    is_cropped: bool
    """True if only the part around the assets was kept."""
    south_deg: float
    """The lowest latitude that was kept."""
    north_deg: float
    """The highest."""
    west_deg: float
    """The western edge, in degrees east. It is above east_deg across the date line."""
    east_deg: float
    """The eastern edge."""
    peak_as_given_ms: float
    """The highest speed that was kept, of any member, in the file's own measure."""
    array_file: str
    """The Arrow file in the folder store.duckdb.arrays, named by its SHA-256."""
    size_mb: float
    """Of that file."""


class WindMapSite(Imported, table=True):
    """Wind maps as given. Each row has a station that states its Gumbel distribution."""

    __tablename__ = "raw_wind_maps"
    key = ("map_id", "site_id")
    subject = "map_id"

    map_id: str
    """The map: the file's stem, unless it is named."""
    site_id: str
    """The zone or the point."""
    station_id: str
    """The station that stands for it."""
    latitude: float | None = Field(None, ge=-90, le=90)
    """Degrees north (WGS 84); null for a zone that lines must name."""
    longitude: float | None = Field(None, ge=-180, le=180)
    """Degrees east (WGS 84)."""
    speed_as_given_ms: float
    """The wind of the return period, in the map's own measure."""
    return_period_years: float = Field(ge=2, le=100_000)
    """A year exceeds that wind with a chance of one in so many."""
    variation: float = Field(ge=0.02, le=0.8)
    """The standard deviation of the yearly maximum, over its mean."""
    measure: str
    """gust or mean."""
    averaging_minutes: float | None = None
    """Of a mean."""
    height_m: float
    """Above the ground."""
    reference_factor: float
    """Times the speed as given, the 10-minute mean at 10 m."""
