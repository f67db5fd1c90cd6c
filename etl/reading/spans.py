"""Years, months and days as users write them, and the time that each takes in."""

import re
from datetime import UTC, datetime, timedelta

from gridward.etl.reading.zones import zone_named

_WRITTEN = re.compile(r"(\d{4})(?:-(\d\d)(?:-(\d\d))?)?")


def span_of(text: str, timezone: str | None = None) -> tuple[datetime, datetime]:
    """Its first instant, and the one after its last, in UTC. Raises `ValueError` for other text.

    >>> print(*span_of("1999-12"))
    1999-12-01 00:00:00 2000-01-01 00:00:00
    >>> print(*span_of("1999", "America/Los_Angeles"))
    1999-01-01 08:00:00 2000-01-01 08:00:00
    """
    if not (found := _WRITTEN.fullmatch(text.strip())) or not 1 < int(found[1]) < 9999:
        raise ValueError(text)
    year, month, day = found.groups()
    first = datetime(int(year), int(month or 1), int(day or 1))
    beyond = first + timedelta(days=1 if day else 31 if month else 366)
    beyond = beyond if day else beyond.replace(day=1)
    zone = zone_named(timezone) if timezone else UTC
    since, until = (
        time.replace(tzinfo=zone).astimezone(UTC).replace(tzinfo=None) for time in (first, beyond)
    )
    return since, until
