"""Acts on the store as a whole, which are no load and cannot be undone."""

from gridward.schema.tables.base import Table, UtcTime


class StoreEvent(Table, table=True):
    """Each restore, prune and edit of the settings, and each edit that a restore set aside."""

    __tablename__ = "store_events"
    key = ("event_id",)

    event_id: int
    """The event's number."""
    happened_at: UtcTime
    """When it was done (UTC)."""
    done_by: str
    """The user who did it."""
    action: str
    """restore, prune, basis or settings; if set aside, add, edit, retire, delete or undo."""
    details: str
    """What the act did, or where a change that was set aside is kept, as JSON."""
    view_name: str | None = None
    """For a change that was set aside, the view whose row it changed."""
    row_key: str | None = None
    """That row's key, as JSON."""
    old_values: str | None = None
    """What the changed columns held before, as JSON."""
    new_values: str | None = None
    """What they held afterwards, as JSON."""
