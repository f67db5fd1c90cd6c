"""Dates and times given as options."""

import re
from datetime import UTC, date, datetime

from gridward.engine.errors import InputError
from gridward.etl.reading.zones import zone_named


def instant(value: date | str, name: str, timezone: str | None = None) -> datetime:
    """The moment in UTC. Only ISO order is taken, since 03/04/2021 could be either month.

    >>> print(instant("1999", "--from", "America/Los_Angeles"))
    1999-01-01 08:00:00
    >>> print(instant("2021-03-01T12:00+02:00", "start"))
    2021-03-01 10:00:00
    >>> print(instant("2021-03", "start", "UTC+1"))
    2021-02-28 23:00:00
    """
    text = str(value).strip()
    if re.fullmatch(r"\d{4}(-\d\d)?", text):
        text = f"{text}-01-01"[:10]
    try:
        moment = datetime.fromisoformat(text)
        if moment.tzinfo is None:
            moment = moment.replace(tzinfo=zone_named(timezone) if timezone else UTC)
        return moment.astimezone(UTC).replace(tzinfo=None)
    except InputError:
        raise
    except (ValueError, OverflowError):
        raise InputError(
            name + f' "{value}" is not a date. Write 2021-03-04, or 2021-03-04T14:30.'
        ) from None
