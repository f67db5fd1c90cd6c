"""Evidence of strength."""

from sqlmodel import Field

from gridward.schema.tables.base import Imported


class TrialCount(Imported, table=True):
    """Collapses counted in structural analyses or tests, to which fragility curves are fitted."""

    __tablename__ = "raw_trials"
    key = ("condition", "role", "ice_mm", "angle_deg", "wind_speed_ms", "batch")
    subject = "condition"

    condition: str
    """The design or state that was tried."""
    role: str
    """anchor, suspension or mast."""
    ice_mm: float = Field(0.0, ge=0, le=300)
    """Radial ice thickness."""
    angle_deg: float = Field(ge=0, le=90)
    """The wind's angle: 0 is along the line, or onto a mast's face."""
    wind_speed_ms: float = Field(ge=0.1, le=300)
    """The 10-minute wind at 10 m."""
    batch: int = 1
    """Tells apart several counts at one speed, which then add up."""
    trials: int = Field(ge=1)
    """How many analyses or tests were run."""
    collapses: int = Field(ge=0)
    """How many of them ended in collapse."""
    caveat: str | None = None
    """Repeated with every fit of these trials, and kept with the tower curves saved from them."""
