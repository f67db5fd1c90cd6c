"""Why a result stays after a later run has superseded it."""

from gridward.schema.tables.base import Table, UtcTime


class ResultUse(Table, table=True):
    """Who pinned each result, and when a report first used it. `results` shows the same."""

    __tablename__ = "result_uses"
    key = ("result_id",)

    result_id: int
    """The result."""
    predates_retention: bool
    """True if it was stored in format 1, which did not record what reports used."""
    pinned_at: UtcTime | None = None
    """When it was pinned (UTC); null unless it is pinned now."""
    pinned_by: str | None = None
    """The user who pinned it."""
    reported_at: UtcTime | None = None
    """When a report first used it (UTC)."""
