"""The local clock, by which an event belongs to a day and a year."""

from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

from gridward.etl.reading.zones import zone_named
from gridward.schema.sql import literal


def local_time(column: str, timezone: str) -> str:
    """SQL for a UTC column on the local clock."""
    zone = zone_named(timezone)
    if isinstance(zone, ZoneInfo):
        return f"timezone({literal(zone.key)}, timezone('UTC', {column}))"
    offset = zone.utcoffset(None) or timedelta()
    return f"({column} + to_seconds({offset.total_seconds():.0f}))"


def local_day(column: str, timezone: str) -> str:
    return f"{local_time(column, timezone)}::DATE"


def day_of(time: datetime, timezone: str) -> date:
    return time.replace(tzinfo=UTC).astimezone(zone_named(timezone)).date()


def midnight(day: date, timezone: str) -> datetime:
    """When a local day begins, in UTC.

    >>> print(midnight(date(1999, 7, 1), "America/Los_Angeles"))
    1999-07-01 07:00:00
    """
    local = datetime(day.year, day.month, day.day, tzinfo=zone_named(timezone))
    return local.astimezone(UTC).replace(tzinfo=None)
