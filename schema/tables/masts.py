"""Single masts, and their strength."""

from sqlmodel import Field

from gridward.schema.tables.base import Imported


class Mast(Imported, table=True):
    """Free-standing square masts. Each needs its own Gumbel distribution, or a weather station."""

    __tablename__ = "raw_masts"
    key = ("mast_id",)

    mast_id: str
    """The mast's id."""
    name: str | None = None
    """The mast's name."""
    latitude: float | None = Field(None, ge=-90, le=90)
    """Degrees north (WGS 84)."""
    longitude: float | None = Field(None, ge=-180, le=180)
    """Degrees east (WGS 84)."""
    station_id: str | None = None
    """The station that gives its wind rose, and its Gumbel distribution unless it has its own."""
    gumbel_loc_ms: float | None = Field(None, ge=1, le=100)
    """Location of the distribution of the yearly maximum 10-minute wind at 10 m."""
    gumbel_scale_ms: float | None = Field(None, ge=0.01, le=30)
    """Scale of that distribution."""
    site_factor: float | None = Field(None, ge=0.1, le=5)
    """Multiplies that wind at the mast. Studies take 1 where it is null."""
    design: str | None = None
    """Names its curves in `mast_curves`. Studies take a stand-in curve where it is null."""
    bearing_deg: float | None = Field(None, ge=0, le=360)
    """The direction in which any one face looks, clockwise from north."""
    wind_zone: str | None = None
    """coastal or inland, which sets the design wind."""
    design_wind_ms: float | None = Field(None, ge=1, le=100)
    """The 50-year 10-minute wind at 10 m that it was designed for. Overrides the zone's."""
    publisher: str | None = None
    """Whom to credit for the site's data."""
    caveat: str | None = None
    """Repeated with every result on this mast, for example that its place is approximate."""


class MastCurve(Imported, table=True):
    """Lognormal curves of a mast's failure against the 10-minute wind at 10 m."""

    __tablename__ = "raw_mast_curves"
    key = ("design", "angle_deg")

    design: str
    """The mast design that the curve describes."""
    angle_deg: float = Field(0.0, ge=0, le=45)
    """The wind's angle: 0 is onto a face, 45 onto a corner."""
    median_ms: float = Field(ge=1, le=300)
    """The wind at which half of such masts fail."""
    dispersion: float = Field(ge=0.001, le=2)
    """Standard deviation of the logarithm of the failure speed."""
