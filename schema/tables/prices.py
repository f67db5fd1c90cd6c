"""What assets cost, by class."""

from sqlmodel import Field

from gridward.schema.tables.base import Imported

_MOST_MONEY = 1e15


class AssetPrice(Imported, table=True):
    """Prices and times for assets that have none of their own. A blank takes the stand-in."""

    __tablename__ = "raw_asset_prices"
    key = ("asset_class", "from_voltage_kv")
    code_lists = {"asset_class": "asset_class"}

    asset_class: str
    """A class, or a family such as breaker. A class's row comes before its family's."""
    from_voltage_kv: float = Field(0.0, ge=0, le=1500)
    """The row holds from this voltage up, until one for a higher voltage takes over."""
    replacement_cost: float | None = Field(None, ge=0, le=_MOST_MONEY)
    """Of a new unit, installed; of one km, for a line's conductor and fittings or a cable."""
    refurbishment_cost: float | None = Field(None, ge=0, le=_MOST_MONEY)
    """Of refurbishing a unit, or one km."""
    painting_cost: float | None = Field(None, ge=0, le=_MOST_MONEY)
    """Of painting a tower."""
    failure_cost: float | None = Field(None, ge=0, le=_MOST_MONEY)
    """All that a final failure costs on top of the new unit, where nothing prices its lost load."""
    damage_cost: float | None = Field(None, ge=0, le=_MOST_MONEY)
    """The part of that which is not lost load: clearing up, haste, harm to people and nature."""
    repair_cost: float | None = Field(None, ge=0, le=_MOST_MONEY)
    """Of mending a failure that does not end the unit's life."""
    replacement_hours: float | None = Field(None, ge=0, le=100_000)
    """How long a final failure keeps it out, with a spare at hand."""
    repair_hours: float | None = Field(None, ge=0, le=100_000)
    """How long any other failure keeps it out (MTTR)."""
    lead_time_years: float | None = Field(None, ge=0, le=20)
    """From ordering a unit to having it in store."""
    currency: str | None = None
    """The currency of the prices; null means the study's."""
    caveat: str | None = None
    """Repeated with every result that uses the row, for example that its prices are guesses."""
