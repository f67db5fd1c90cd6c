"""What users have said that their logs cover."""

from gridward.schema.tables.base import Table, UtcTime


class StatedCoverage(Table, table=True):
    """Every statement of what a source covers. `log_coverage` shows those that stand."""

    __tablename__ = "stated_coverage"
    key = ("load_id", "version_load_id", "period_number")

    load_id: int
    """The edit that stated it. A source's latest stands."""
    period_number: int
    """Counts the statement's periods."""
    version_load_id: int
    """A load of the source that it is about."""
    covered_from: UtcTime | None = None
    """The period's first instant (UTC); null to have it guessed."""
    covered_until: UtcTime | None = None
    """The instant after its last (UTC); null to have it guessed."""
    periods: str | None = None
    """All the periods, as they were written."""
    assets: str | None = None
    """The assets, as they were written; null to have them guessed."""
    asset_filter: str | None = None
    """The same as JSON: each column's values, and the lowest and highest voltage."""
