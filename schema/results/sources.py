"""What the commands for sources and their schedule answer."""

from datetime import datetime

from gridward.schema.results.base import Record, Report


class SourceRow(Record):
    number: int
    """Its place in `gridward.toml`, from 1."""
    kind: str
    path: str
    name: str | None
    options: str | None
    """How its files are read, in words."""
    files: int
    """That it finds now."""
    last_loaded_at: datetime | None
    """When a refresh last loaded one of them (UTC)."""


class Sources(Report):
    main_table = "sources"

    schedule: str | None
    """Minute, hour, day, month and weekday, as in cron."""
    timezone: str
    next_due_at: datetime | None
    """By that schedule (UTC)."""
    sources: list[SourceRow]
