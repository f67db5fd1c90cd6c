"""When a refresh is due, and waiting in a way that can be cut short."""

import time
from collections.abc import Callable
from datetime import datetime
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from cronsim import CronSim, CronSimError

from gridward.engine.errors import InputError

_NAP_SECONDS = 0.2


def next_due(schedule: str, *, after: datetime, timezone: str = "UTC") -> datetime:
    """The first time of the schedule that is later than `after`.

    A fixed time of day comes once when the clocks go back, and right after the hour they skip.

    >>> noon = datetime.fromisoformat("2026-07-01T12:00Z")
    >>> print(next_due("30 2 * * *", after=noon, timezone="Europe/Athens"))
    2026-07-02 02:30:00+03:00
    """
    try:
        zone = ZoneInfo(timezone)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(
            f'[refresh] timezone: "{timezone}" is not a time zone. Name one as in Europe/Athens.'
        ) from None
    try:
        # In a repeated hour cronsim offers times of the first pass, which may be over.
        times = CronSim(schedule, after.astimezone(zone))
        return next(due for due in times if due.timestamp() > after.timestamp())
    except (CronSimError, StopIteration) as error:
        raise InputError(
            f'"{schedule}" is not a schedule: {str(error).lower() or "it never comes"}. Give '
            'minute, hour, day, month and weekday as cron does, in quotes: "30 2 * * *".'
        ) from None


def pause(seconds: float, should_stop: Callable[[], bool]) -> None:
    """Goes by the clock on the wall, which also runs while the machine is asleep."""
    end = time.time() + seconds
    while not should_stop() and (left := end - time.time()) > 0:
        time.sleep(min(left, _NAP_SECONDS))
