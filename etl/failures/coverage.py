"""Rows of `log_coverage`, and what a window that the user gives makes of them."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta

import pyarrow as pa

from gridward.schema.sql import Connection, Row
from gridward.schema.views.coverage import covered

Period = tuple[datetime, datetime]

_SPILL = timedelta(days=2)  # a year in local time, cut to whole days of UTC, reaches into the next
_TIME = pa.timestamp("us")
_COLUMNS = pa.schema(
    {"source_id": pa.int32(), "covers_inventory": pa.bool_(), "entered_for": pa.date32()}
    | dict.fromkeys(("kind", "log_id", "asset_filter"), pa.string())
    | dict.fromkeys(("covered_from", "covered_until", "as_of"), _TIME)
)


def periods_of(
    logs: Iterable[Row], start: datetime = datetime.min, end: datetime = datetime.max
) -> list[Period]:
    """The separate stretches between two times that any of the logs covers, in order."""
    periods: list[Period] = []
    cut = ((max(log["covered_from"], start), min(log["covered_until"], end)) for log in logs)
    for since, until in sorted(period for period in cut if period[0] < period[1]):
        if periods and since <= periods[-1][1]:
            periods[-1] = periods[-1][0], max(periods[-1][1], until)
        else:
            periods.append((since, until))
    return periods


def stretched(
    logs: Sequence[Row], window: Period, *, is_given: tuple[bool, bool], as_of: datetime | None
) -> list[Row]:
    """The first logs in the window reach back to a given start, and the last on to a given end.

    Only a guess moves. A log that lies outside the window has no say, so loading one changes
    nothing in it.
    """
    start, end = window

    def has_a_say(log: Row) -> bool:
        since, until = log["covered_from"], log["covered_until"]
        return bool(min(until, end) - max(since, start) >= min(_SPILL, until - since))

    inside = list(filter(has_a_say, logs))
    middles = [
        log["covered_from"] + (log["covered_until"] - log["covered_from"]) / 2 for log in inside
    ]
    earliest, latest = min(middles, default=start), max(middles, default=end)

    def moved(log: Row) -> Row:
        since, until, known_until = log["covered_from"], log["covered_until"], log["as_of"]
        if has_a_say(log) and is_given[0] and log["is_start_guessed"] and since <= earliest:
            since = min(since, start)
        if has_a_say(log) and is_given[1] and log["is_end_guessed"] and until >= latest:
            until = max(until, end)
        known_until = as_of if as_of and until >= end > since else max(known_until, until)
        return log | {"covered_from": since, "covered_until": until, "as_of": known_until}

    return list(map(moved, logs))


def presumed(
    logs: Sequence[Row], window: Period, *, kind: str, as_of: datetime | None
) -> list[Row]:
    """For a window that no log touches: the user's word that the inventory had no outage in it.

    It does not hold against a statement, between two logs, or for assets known only from logs.
    """
    start, end = window
    before = [log for log in logs if log["covered_until"] <= start]
    guess = "is_end_guessed" if before else "is_start_guessed"
    if logs and not (
        len(before) in (0, len(logs))
        and all(log[guess] and log["are_assets_guessed"] for log in logs)
        and any(log["covers_inventory"] for log in logs)
    ):
        return []
    return [
        dict.fromkeys(_COLUMNS.names)
        | dict.fromkeys(
            ("is_guess", "is_start_guessed", "is_end_guessed", "covers_inventory"), True
        )
        | {"kind": kind, "source": "the window", "assets": "all", "are_assets_guessed": True}
        | {"covered_from": start, "covered_until": end}
        | {"as_of": as_of or max([end, *(log["as_of"] for log in logs)])}
    ]


def cover(connection: Connection, logs: Iterable[Row], assets: str = "register") -> None:
    """Makes the temporary table `covered`, which is `asset_coverage` by these logs."""
    connection.register("window_logs", pa.Table.from_pylist(list(logs), _COLUMNS))
    connection.execute(f"CREATE OR REPLACE TEMP TABLE covered AS {covered(assets, 'window_logs')}")
    connection.unregister("window_logs")
