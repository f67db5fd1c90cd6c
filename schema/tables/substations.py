"""Substations' load and layout."""

from sqlmodel import Field

from gridward.schema.tables.base import Imported


class Energy(Imported, table=True):
    """Each substation's energy and peak, month by month."""

    __tablename__ = "raw_energy"
    key = ("substation_id", "year", "month")
    subject = "substation_id"
    references = {"substation_id": "substations"}

    substation_id: str
    """The substation's id."""
    year: int = Field(ge=1880, le=2500)
    """The year."""
    month: int = Field(ge=1, le=12)
    """The month."""
    energy_mwh: float = Field(ge=0)
    """Energy delivered in the month."""
    peak_mw: float | None = Field(None, ge=0)
    """The month's highest load."""
    peak_day: int | None = Field(None, ge=1, le=31)
    """The day of that peak."""
    peak_time: str | None = None
    """Its time of day, as HH:MM."""
    estimated: bool = False
    """True if the month was scaled from another, not metered."""


class LayoutComponent(Imported, table=True):
    """Substation layouts, one row for each component or common-mode event."""

    __tablename__ = "raw_layouts"
    key = ("layout_id", "component_id")
    subject = "layout_id"
    code_lists = {"asset_class": "asset_class"}

    layout_id: str
    """The layout's name: the file's stem, unless it is named."""
    component_id: str
    """The component's id."""
    kind: str
    """source, load, junction, bus, line, cable, transformer, breaker, disconnector, other, or
    common_mode."""
    connects_to: str | None = None
    """Its neighbours, separated by ; or |. For a common mode, the components that it takes out."""
    asset_class: str | None = None
    """Blank rates and repair times are measured from this class's outages."""
    failures_per_year: float | None = Field(None, ge=0)
    """Permanent failures, active and passive together; or a common mode's events."""
    active_failures_per_year: float | None = Field(None, ge=0)
    """Those that trip protection; all of them unless given."""
    repair_hours: float | None = Field(None, ge=0)
    """Mean time out after a failure (MTTR)."""
    switching_hours: float | None = Field(None, ge=0)
    """To isolate it after a fault or, if it is normally open, to close it."""
    maintenance_per_year: float | None = Field(None, ge=0)
    """Planned outages."""
    maintenance_hours: float | None = Field(None, ge=0)
    """Their mean length."""
    stuck_probability: float | None = Field(None, ge=0, le=1)
    """A breaker's chance of not opening when it should."""
    temporary_failures_per_year: float | None = Field(None, ge=0)
    """Further faults, which trip protection but need no repair."""
    temporary_hours: float | None = Field(None, ge=0)
    """Their mean length."""
    adverse_weather_share: float | None = Field(None, ge=0, le=1)
    """The share of its failures that come in adverse weather."""
    normally_open: bool = False
    """True if it is closed only to restore supply."""
    interlock: str | None = None
    """Of the normally open components that share this name, only one may be closed at a time."""
    capacity_mw: float | None = Field(None, ge=0)
    """What it can carry, for partial loss."""
    load_mw: float | None = Field(None, ge=0)
    """A load's mean demand."""
    x: float | None = None
    """Its place in the drawing, with neighbours about 1 apart."""
    y: float | None = None
    """The same, upwards."""
    caveat: str | None = None
    """Repeated with every result on this layout."""
