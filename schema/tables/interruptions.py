"""Losses of supply at delivery points."""

from sqlmodel import Field

from gridward.schema.tables.base import Imported, UtcTime


class Interruption(Imported, table=True):
    """Losses of supply at delivery points. Supply that came back in steps has a row for each."""

    __tablename__ = "raw_interruptions"
    key = ("record_id",)
    code_lists = {"cause": "cause"}

    record_id: str
    """Gridward's own id for the record, which a correction keeps."""
    point_id: str
    """The delivery point. It need not be in the register."""
    start_time: UtcTime
    """When supply was lost (UTC)."""
    end_time: UtcTime | None = None
    """When it came back (UTC); null while it is still off."""
    customers: float | None = Field(None, ge=0, le=1e10)
    """Customers who were without supply."""
    energy_mwh: float | None = Field(None, ge=0, le=1e9)
    """Energy not supplied."""
    load_mw: float | None = Field(None, ge=0, le=1e6)
    """Load that was cut off. Times the duration, it stands in for a missing energy."""
    kind: str = "forced"
    """forced or planned."""
    cause: str | None = None
    """What caused it."""
    outage_id: str | None = None
    """The log's own id."""
    caveat: str | None = None
    """Repeated with every result on this record, for example that it is synthetic."""
    other_columns: str | None = None
    """The file's further columns, as a JSON object."""
