"""What failed, and what is believed about failing."""

from sqlmodel import Field

from gridward.schema.tables.base import Imported, UtcTime


class OutageRecord(Imported, table=True):
    """Outage records as logged. `outages` merges those that overlap."""

    __tablename__ = "raw_outage_records"
    key = ("record_id",)
    references = {"asset_id": "register"}
    code_lists = {
        name: name
        for name in (
            "cause",
            "nature",
            "detection",
            "effect",
            "ambient_conditions",
            "restoration_action",
            "failure_mode",
            "persistence",
            "severity",
        )
    }

    record_id: str
    """Gridward's own id for the record, which a correction keeps."""
    asset_id: str
    """The asset that was out; see `register`."""
    start_time: UtcTime
    """When it went out (UTC)."""
    end_time: UtcTime | None = None
    """When it was restored (UTC); null while it is still out, or if `end_unknown`."""
    kind: str = "forced"
    """forced or planned. Only forced outages are failures."""
    outage_id: str | None = None
    """The log's own id."""
    cause: str | None = None
    """What caused it."""
    nature: str | None = None
    """mechanical, electrical or magnetic."""
    detection: str | None = None
    """How it was found."""
    effect: str | None = None
    """What it did."""
    ambient_conditions: str | None = None
    """The weather at the time."""
    restoration_action: str | None = None
    """What was done. A replacement ends the unit's life, for life fits."""
    extra_repair_work: bool | None = None
    """True if further repair work was needed."""
    failure_mode: str | None = None
    """active if protection tripped, passive if only the failed branch was lost."""
    persistence: str | None = None
    """permanent, temporary or transient."""
    severity: str | None = None
    """partial, complete or critical."""
    is_terminal_fault: bool | None = None
    """True for a fault in a line's terminal equipment, which rates per 100 km leave out.
    Where it is null, a cause that says "terminal equipment" makes it one."""
    event_id: str | None = None
    """Shared by outages that one outside cause brought about together."""
    repair_hours: float | None = Field(None, ge=0)
    """The hands-on part of the outage."""
    labour_hours: float | None = Field(None, ge=0)
    """Person-hours of work."""
    comments: str | None = None
    """Free text."""
    other_columns: str | None = None
    """The file's further columns, as a JSON object. Statistics can filter and group by them."""
    end_unknown: bool | None = None
    """True if the lack of an end means that the log does not say, not that it is still out."""


class Disturbance(Imported, table=True):
    """Losses of supply to whole areas. They name no asset, so they give no failure rate."""

    __tablename__ = "raw_disturbances"
    key = ("disturbance_id",)

    disturbance_id: str
    """The list's own id, or one made from the row."""
    start_time: UtcTime | None = None
    """When it began (UTC, or as listed where the list gives no zone)."""
    end_time: UtcTime | None = None
    """When supply was restored; null if that is not known."""
    duration_hours: float | None = Field(None, ge=0)
    """The published duration. Without one, it is the time from start to end."""
    area: str | None = None
    """The area affected."""
    cause: str | None = None
    """What caused it."""
    customers: float | None = Field(None, ge=0)
    """Customers affected."""
    demand_lost_mw: float | None = Field(None, ge=0)
    """Demand lost."""
    publisher: str | None = None
    """Whose list it is from."""


class Lifetime(Imported, table=True):
    """Ages at failure, or at the end of observation, in groups that are fitted together."""

    __tablename__ = "raw_lifetimes"
    key = ("life_group", "unit_number")
    subject = "life_group"

    life_group: str
    """The group: the file's stem, unless it is named."""
    unit_number: int
    """Counts the group's rows."""
    age_years: float = Field(ge=0)
    """The age at which the unit failed, or was last seen working."""
    failed: bool
    """True if it failed at that age."""
    entry_age_years: float = Field(0.0, ge=0)
    """Its age when observation began (left truncation)."""


class Prior(Imported, table=True):
    """Generic failure rates, which Bayesian updating starts from."""

    __tablename__ = "raw_priors"
    key = ("asset_class",)
    code_lists = {"asset_class": "asset_class"}

    asset_class: str
    """The class that it is for."""
    mean_per_year: float | None = Field(None, ge=1e-12)
    """The generic rate. Give it with an error factor, or give a shape and an exposure."""
    error_factor: float | None = Field(None, ge=1.01, le=1000)
    """Its 95th percentile over its median."""
    shape: float | None = Field(None, ge=1e-3)
    """The failures that the prior is worth."""
    exposure_years: float | None = Field(None, ge=1e-6)
    """The unit-years that it is worth."""
    reference: str | None = None
    """Where it is from."""
    stand_in: bool = False
    """True for an illustration that was not derived for your equipment."""
