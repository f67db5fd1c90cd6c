"""The stretch of time that statistics cover."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.schema.sql import Connection, fetch_rows
from gridward.schema.store import utc_now

_QUIET_SPELL = timedelta(days=31)
_BY_CHANCE = 1e-3


@dataclass(frozen=True, kw_only=True)
class Window:
    start: datetime
    end: datetime
    as_of: datetime
    warnings: tuple[Diagnostic, ...] = ()

    def __str__(self) -> str:
        return f"{moment(self.start)} to {moment(self.end)}"


def moment(time: datetime) -> str:
    """A time of day says its zone, as the window may have been given in another.

    >>> moment(datetime(1999, 1, 1)), moment(datetime(1999, 1, 1, 8))
    ('1999-01-01', '1999-01-01 08:00 UTC')
    """
    return f"{time:%Y-%m-%d %H:%M} UTC".removesuffix(" 00:00 UTC")


def resolve_window(
    connection: Connection, *, start: datetime | None, end: datetime | None, as_of: datetime | None
) -> Window:
    """What is not given comes from the log, never from today: a log that ended years ago
    would otherwise seem to report years without a failure."""
    log = next(iter(fetch_rows(connection, "FROM log_period")), {})
    guessed = [
        option for option, given in (("{start}", start), ("{end}", end or as_of)) if not given
    ]
    if guessed and not log:
        raise InputError(
            "There are no past outages in the log.",
            fix="Load some with {command:import outages}, or pass {start} and {end} if that "
            "period truly had none.",
        )
    first: datetime = start or log["window_start"]
    last: datetime = end or as_of or log["window_end"]
    logged_until: datetime = log.get("as_of", first)
    start, end, as_of = first, last, as_of or max(min(last, utc_now()), logged_until)
    warnings = []
    if as_of < end:
        warnings.append(
            Diagnostic(
                "window_cut",
                f"The window was cut at {moment(as_of)}, where the data end.",
                level=Level.NOTE,
            )
        )
        end = as_of
    if start >= end:
        raise InputError(
            f"The window would run from {moment(start)} to {moment(end)}, which is no time.",
            fix="Pass {start} before {end} and {as_of}.",
        )
    if guessed:
        warnings.append(
            Diagnostic(
                "window_guessed",
                f"The window, {moment(start)} to {moment(end)}, was guessed from the first and "
                "last outages. If the log covers more, rates are too high:",
                fix="pass " + " and ".join(guessed) + ".",
                level=Level.DECISIVE,
            )
        )
    return Window(
        start=start, end=end, as_of=as_of, warnings=(*warnings, *_silences(connection, start, end))
    )


def _silences(connection: Connection, start: datetime, end: datetime) -> list[Diagnostic]:
    """A stretch without any record that chance cannot explain is probably a hole in the log."""
    (gap,) = fetch_rows(
        connection,
        """WITH starts AS (
            SELECT start_time FROM outage_records WHERE start_time >= $start AND start_time < $end
        ), days AS (
            SELECT DISTINCT date_trunc('day', start_time)::TIMESTAMP AS time FROM starts
        ), gaps AS (
            SELECT time AS since, lead(time, 1, $end) OVER (ORDER BY time) AS until
            FROM (FROM days UNION SELECT $start)
        )
        SELECT (SELECT count(*) FROM days) AS days, since, until
        FROM gaps ORDER BY until - since DESC, since LIMIT 1""",
        {"start": start, "end": end},
    )
    length, days = gap["until"] - gap["since"], gap["days"]
    chance = (days + 1) * max(1 - length / (end - start), 0) ** days
    if days and (length <= _QUIET_SPELL or chance > _BY_CHANCE):
        return []
    return [
        Diagnostic(
            "gap_in_log",
            f"The log has no record from {moment(gap['since'])} to {moment(gap['until'])}. That "
            "counts as time without failures; if the log does not cover it, rates are too low.",
            level=Level.DECISIVE,
            severity=length.days,
            values={"days": length.days},
        )
    ]
