"""What people are to be told, and who has been. No address or password is ever stored."""

from gridward.schema.tables.base import Table, UtcTime


class Alert(Table, table=True):
    """Each time that a refresh found something to tell. `outbox` adds who was told."""

    __tablename__ = "alerts"
    key = ("alert_id",)

    alert_id: int
    """The alert's number."""
    topic: str
    """refresh, quiet_feed, rejected_rows, forecast or oil_test."""
    subject: str
    """The step, source, file, storm or transformer."""
    raised_at: UtcTime
    """When it was found (UTC)."""
    cleared_at: UtcTime | None = None
    """When it no longer held, or a later alert took its place (UTC); null while it stands."""
    title: str
    """What happened, in a line."""
    message: str
    """Its figures, or its cause and the way out."""
    attachment: str | None = None
    """The briefing's file."""
    figures: str
    """The highest figures told so far, as JSON. Only a clear rise above them is told again."""


class AlertDelivery(Table, table=True):
    """Each alert, for each destination that takes its topic."""

    __tablename__ = "alert_deliveries"
    key = ("alert_id", "destination")

    alert_id: int
    """The alert."""
    destination: str
    """Its name in `gridward.toml`."""
    status: str
    """waiting, sent, or dropped because the destination no longer takes it."""
    attempts: int
    """How often sending was tried."""
    sent_at: UtcTime | None = None
    """When the destination accepted it (UTC)."""
    failure: str | None = None
    """Why the last attempt failed."""


class AlertCheck(Table, table=True):
    """The data in which a topic was last looked for, where looking is slow."""

    __tablename__ = "alert_checks"
    key = ("topic",)

    topic: str
    """As in `alerts`."""
    fingerprint: str
    """Checksum over those data."""
