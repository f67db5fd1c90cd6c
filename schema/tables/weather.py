"""Weather stations and their records."""

from sqlmodel import Field

from gridward.schema.tables.base import Imported, UtcTime


class Station(Imported, table=True):
    """Weather stations. One with no record can be given by its Gumbel distribution and storms."""

    __tablename__ = "raw_stations"
    key = ("station_id",)
    subject = "station_id"

    station_id: str
    """The weather station's id."""
    name: str | None = None
    """The station's name."""
    latitude: float | None = Field(None, ge=-90, le=90)
    """Degrees north (WGS 84)."""
    longitude: float | None = Field(None, ge=-180, le=180)
    """Degrees east (WGS 84)."""
    elevation_m: float | None = Field(None, ge=-500, le=9000)
    """Height of the ground above sea level."""
    region: str | None = None
    """The state or region."""
    publisher: str | None = None
    """Whom to credit for the record."""
    gumbel_loc_ms: float | None = Field(None, ge=1, le=100)
    """Gumbel location of the yearly maximum 10-minute wind at 10 m. Overrides any record."""
    gumbel_scale_ms: float | None = Field(None, ge=0.01, le=30)
    """Scale of that Gumbel distribution."""
    storm_rate: str | None = None
    """poisson or annual-maximum: the rate that the given distribution is meant for."""
    caveat: str | None = None
    """Repeated with every result on this station, for example that its record is synthetic."""


class Weather(Imported, table=True):
    """Weather readings as measured. Files with different quantities join on station and time."""

    __tablename__ = "raw_weather"
    key = ("station_id", "time")
    subject = "station_id"

    station_id: str
    """The weather station's id."""
    time: UtcTime
    """When the reading was stamped (UTC)."""
    wind_speed_ms: float | None = Field(None, ge=0, le=100)
    """Mean wind speed, at the anemometer's height."""
    wind_direction_deg: float | None = Field(None, ge=0, le=360)
    """Where the wind comes from, clockwise from north."""
    gust_ms: float | None = Field(None, ge=0, le=120)
    """Highest gust."""
    temperature_c: float | None = Field(None, ge=-90, le=60)
    """Air temperature."""
    precipitation_mm: float | None = Field(None, ge=0, le=2000)
    """Precipitation since the previous reading of it."""
    precipitation_form: str | None = None
    """liquid, solid, mixed or freezing."""
    ice_mm: float | None = Field(None, ge=0, le=300)
    """Measured radial ice thickness."""
    height_m: float | None = Field(None, ge=0.5, le=500)
    """The anemometer's height above ground."""
    averaging_minutes: float | None = Field(None, ge=0.01, le=1440)
    """The time over which the wind speed is averaged."""
    provisional: bool | None = None
    """True until the publisher's checked data replace it."""

    @classmethod
    def quantities(cls) -> tuple[str, ...]:
        return tuple(name for name in cls.data_columns() if name not in (*cls.key, "provisional"))


class AnnualMaximum(Imported, table=True):
    """Yearly maximum wind speeds, for stations known only by those."""

    __tablename__ = "raw_annual_maxima"
    key = ("station_id", "year")
    subject = "station_id"

    station_id: str
    """The weather station's id."""
    year: int = Field(ge=1700, le=2500)
    """The year."""
    wind_speed_ms: float = Field(ge=0, le=120)
    """The year's highest wind speed."""


class StormReading(Imported, table=True):
    """Typical storms, for stations without a record. Studies scale their speeds to each peak."""

    __tablename__ = "raw_storms"
    key = ("station_id", "storm_id", "step")
    subject = "station_id"

    station_id: str
    """The weather station's id."""
    storm_id: str
    """The storm's name or number."""
    step: int = 1
    """Counts the storm's readings, each of which stands for 10 minutes."""
    wind_speed_ms: float = Field(ge=0.1, le=100)
    """Wind speed; only its ratio to the storm's peak matters."""
    wind_direction_deg: float = Field(ge=0, le=360)
    """Where the wind comes from, clockwise from north."""
    ice_mm: float | None = Field(None, ge=0, le=300)
    """Radial ice thickness."""
    weight: float = Field(1.0, ge=0)
    """How likely the storm is, relative to the station's others."""
