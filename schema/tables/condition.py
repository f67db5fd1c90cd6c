"""What is known of each asset's condition, and what was done to it."""

from sqlmodel import Field

from gridward.schema.tables.base import Imported, UtcTime

WHOLE, MAIN_UNIT = "whole", "main_unit"
PURE_PPM = 1_000_000


class Inspection(Imported, table=True):
    """What inspections found: a row for each item of an asset on a day."""

    __tablename__ = "raw_inspections"
    key = ("asset_id", "date", "item")
    references = {"asset_id": "register"}
    subject = "item"

    asset_id: str
    """As in `register`: LINE/TOWER for a tower, and the line's id for its conductor or fittings."""
    date: UtcTime
    """The day of the inspection."""
    item: str
    """What was looked at or measured."""
    grade: str | None = None
    """The state that it was found in. A row has a grade, a value, or both."""
    value: float | None = None
    """What was measured, in the unit that ends the item's name."""
    inspector: str | None = None
    """Who inspected it."""
    comment: str | None = None
    """The inspector's remarks."""
    caveat: str | None = None
    """Repeated with every result that uses the record, for example that it is synthetic."""


class OilTest(Imported, table=True):
    """Laboratory tests of insulating oil. 0 is below detection, and null is not measured."""

    __tablename__ = "raw_oil_tests"
    key = ("asset_id", "date", "part")
    references = {"asset_id": "register"}

    asset_id: str
    """As in `register`."""
    date: UtcTime
    """The day on which the sample was taken."""
    part: str = MAIN_UNIT
    """Where it was taken: main_unit or tap_changer."""
    h2_ppm: float | None = Field(None, ge=0, le=PURE_PPM)
    """Dissolved hydrogen, by volume."""
    ch4_ppm: float | None = Field(None, ge=0, le=PURE_PPM)
    """Dissolved methane."""
    c2h6_ppm: float | None = Field(None, ge=0, le=PURE_PPM)
    """Dissolved ethane."""
    c2h4_ppm: float | None = Field(None, ge=0, le=PURE_PPM)
    """Dissolved ethylene."""
    c2h2_ppm: float | None = Field(None, ge=0, le=PURE_PPM)
    """Dissolved acetylene."""
    co_ppm: float | None = Field(None, ge=0, le=PURE_PPM)
    """Dissolved carbon monoxide."""
    co2_ppm: float | None = Field(None, ge=0, le=PURE_PPM)
    """Dissolved carbon dioxide."""
    o2_ppm: float | None = Field(None, ge=0, le=PURE_PPM)
    """Dissolved oxygen."""
    n2_ppm: float | None = Field(None, ge=0, le=PURE_PPM)
    """Dissolved nitrogen."""
    moisture_ppm: float | None = Field(None, ge=0, le=10_000)
    """Water in the oil, by mass."""
    acidity_mg_koh_per_g: float | None = Field(None, ge=0, le=10)
    """The oil's neutralisation number."""
    breakdown_kv: float | None = Field(None, ge=0, le=150)
    """The oil's breakdown voltage."""
    furan_ppm: float | None = Field(None, ge=0, le=100)
    """2-furaldehyde, by mass, which the paper gives off as it ages."""
    laboratory: str | None = None
    """Who tested it."""
    comment: str | None = None
    """The laboratory's remarks."""
    caveat: str | None = None
    """Repeated with every result that uses the record, for example that it is synthetic."""
    other_columns: str | None = None
    """The file's further columns, as a JSON object."""


class Work(Imported, table=True):
    """Work that was done on assets. A part's records from before its replacement do not count."""

    __tablename__ = "raw_works"
    key = ("asset_id", "date", "action", "part")
    references = {"asset_id": "register"}

    asset_id: str
    """As in `register`: LINE/TOWER for a tower, and the line's id for its conductor or fittings."""
    date: UtcTime
    """The day on which the work was finished."""
    action: str
    """replace, refurbish, paint or repair."""
    part: str = WHOLE
    """whole, main_unit, tap_changer, steelwork, paint, foundation, conductor or fittings; or
    other, for a part that has no score."""
    cost: float | None = Field(None, ge=0)
    """What it cost."""
    currency: str | None = None
    """The currency of the cost; null means the basis's."""
    comment: str | None = None
    """What was done, and why."""
    caveat: str | None = None
    """Repeated with every result that uses the record, for example that it is synthetic."""
