"""The time that statistics cover: the part of what was asked for that some log covers."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property

from gridward.engine.diagnostics import Diagnostic, Level, phrase
from gridward.engine.errors import InputError
from gridward.etl.failures.coverage import Period, periods_of, presumed, stretched
from gridward.schema.sql import Connection, Row, fetch_rows
from gridward.schema.store import utc_now
from gridward.schema.views.coverage import BY_CHANCE, LOGS
from gridward.schema.views.failures import SECONDS_PER_YEAR

_QUIET_SPELL = timedelta(days=31)
_PERIODS_NAMED = 3


class NotCoveredError(InputError):
    """No log covers the time, or the assets, that were asked for."""


@dataclass(frozen=True, kw_only=True)
class Window:
    start: datetime
    end: datetime
    """The outer ends of `periods`."""
    as_of: datetime
    coverage: tuple[Row, ...]
    """The rows of `log_coverage`, with their guesses moved to the ends that were given."""
    asked: Period = (datetime.min, datetime.max)
    """Where an outage that no log covers deserves a warning."""
    warnings: tuple[Diagnostic, ...] = ()
    assumptions: tuple[Diagnostic, ...] = ()

    @cached_property
    def logs(self) -> list[Row]:
        """Those that cover some of it."""
        return [log for log in self.coverage if periods_of([log], self.start, self.end)]

    @cached_property
    def periods(self) -> list[Period]:
        """The separate stretches that some log covers, in order."""
        return periods_of(self.coverage, self.start, self.end)

    @property
    def years(self) -> float:
        return sum((end - start).total_seconds() for start, end in self.periods) / SECONDS_PER_YEAR

    def until(self, time: datetime) -> "Window | None":
        """Its part before a time, if it has one."""
        if not (periods := periods_of(self.coverage, self.start, min(time, self.end))):
            return None
        if time >= self.end:
            return self
        cut = replace(self, end=periods[-1][1], asked=(self.asked[0], time))
        others = [each for each in self.warnings if each.code != "window_guessed"]
        return replace(cut, warnings=(*_of_guesses(cut), *others), assumptions=())

    def within(self, periods: list[Period]) -> "Window | None":
        """Its parts in those periods, if it has any."""
        coverage = [
            log | {"covered_from": since, "covered_until": until}
            for log in self.logs
            for start, end in periods
            for since, until in periods_of([log], max(start, self.start), min(end, self.end))
        ]
        if not (kept := periods_of(coverage)):
            return None
        said = Diagnostic("times_chosen", "Choosing by time divides the exposure too.")
        return replace(
            self,
            start=kept[0][0],
            end=kept[-1][1],
            coverage=tuple(coverage),
            asked=(self.start, self.start),
            assumptions=(*self.assumptions, said),
        )

    def __str__(self) -> str:
        return in_words(self.periods)


def moment(time: datetime) -> str:
    """A time of day says its zone, as the window may have been given in another.

    >>> moment(datetime(1999, 1, 1)), moment(datetime(1999, 1, 1, 8))
    ('1999-01-01', '1999-01-01 08:00 UTC')
    """
    return f"{time:%Y-%m-%d %H:%M} UTC".removesuffix(" 00:00 UTC")


def in_words(periods: list[Period]) -> str:
    if len(periods) > _PERIODS_NAMED:
        return f"{in_words([(periods[0][0], periods[-1][1])])}, in {len(periods):,} stretches"
    return " and ".join(f"{moment(start)} to {moment(end)}" for start, end in periods)


def resolve_window(
    connection: Connection,
    *,
    start: datetime | None,
    end: datetime | None,
    as_of: datetime | None,
    kind: str = "outages",
) -> Window:
    """What is not given comes from the logs, never from today: a log that ended years ago
    would otherwise seem to report years without a failure.

    What a source is stated to cover stands. The ends that are given only correct a guess.
    """
    logs = fetch_rows(connection, "FROM log_coverage WHERE kind = ? ORDER BY ALL", [kind])
    end = end or as_of
    if not (logs or (start and end)):
        raise InputError(
            f"There are no past {kind} in the log.",
            fix=phrase(
                "Load some with {command:import $kind}, or pass {start} and {end} if that "
                "period truly had none.",
                kind=kind,
            ),
        )
    first = start or min(log["covered_from"] for log in logs)
    last = end or max(log["covered_until"] for log in logs)
    warnings = []
    if (known_until := as_of or utc_now()) < last:
        cut = f"The window was cut at {moment(known_until)}, where the data end."
        warnings.append(Diagnostic("window_cut", cut, level=Level.NOTE))
        last = known_until
    if first >= last:
        raise InputError(
            f"The window would run from {moment(first)} to {moment(last)}, which is no time.",
            fix="Pass {start} before {end} and {as_of}.",
        )
    if periods_of(logs, first, last):
        coverage = stretched(logs, (first, last), is_given=(bool(start), bool(end)), as_of=as_of)
    elif not (coverage := presumed(logs, (first, last), kind=kind, as_of=as_of)):
        raise NotCoveredError(
            f"No log of {kind} covers {in_words([(first, last)])}. They cover "
            f"{in_words(periods_of(logs))}.",
            fix="Choose a window in that, or correct it with {command:coverage set}.",
        )
    periods = periods_of(coverage, first, last)
    onwards = periods_of(coverage, periods[-1][0])[0][1]  # later files may have ended its outages
    window = Window(
        start=periods[0][0],
        end=periods[-1][1],
        as_of=as_of or max(log["as_of"] for log in coverage if log["covered_from"] < onwards),
        coverage=tuple(coverage),
        asked=(start or datetime.min, last if end else datetime.max),
    )
    warnings += _of_guesses(window)
    warnings += _of_uncovered(window, (first, last))
    silences = [found for period in periods for found in _silence(connection, kind, *period)]
    warnings += sorted(silences, key=lambda found: -found.values["days"])[:1]
    return replace(window, warnings=tuple(warnings), assumptions=(_basis_of(window, logs),))


def _of_guesses(window: Window) -> list[Diagnostic]:
    """Of the ends of periods that rest on a guess. Those that the user gave are no guesses."""
    starts = {log["covered_from"] for log in window.logs if log["is_start_guessed"]}
    ends = {log["covered_until"] for log in window.logs if log["is_end_guessed"]}
    starts &= {start for start, _ in window.periods} - {window.asked[0]}
    ends &= {end for _, end in window.periods} - {window.asked[1]}
    if not (starts or ends):
        return []
    kind = window.logs[0]["kind"]
    outer = ["{start}"] * (window.start in starts) + ["{end}"] * (window.end in ends)
    or_pass = f", or pass {' and '.join(outer)}" if len(window.periods) == 1 else ""
    return [
        Diagnostic(
            "window_guessed",
            f"The window, {window}, was guessed from the first and last {kind}. If the log "
            f"covers more, {'rates' if kind == 'outages' else 'figures a year'} are too high:",
            fix="state what it covers with {command:coverage set}" + or_pass + ".",
            level=Level.DECISIVE,
        )
    ]


def _of_uncovered(window: Window, wanted: Period) -> list[Diagnostic]:
    edges = [wanted[0], *(edge for period in window.periods for edge in period), wanted[1]]
    holes = [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b]
    if not holes:
        return []
    return [
        Diagnostic(
            "time_not_covered",
            f"No log covers {in_words(holes)}. That time is left out, and has no rate.",
            fix="If one does, say so with {command:coverage set}.",
            values={"days": sum((end - start).days for start, end in holes)},
        )
    ]


def _basis_of(window: Window, stored: list[Row]) -> Diagnostic:
    """Says which of the statement, the window and the guess won."""
    guessed = [log for log in window.logs if log["is_guess"]]
    is_given = any(log not in stored for log in guessed) or window.asked == (
        window.start,
        window.end,
    )
    how = (
        "as guessed from its records, and out to the ends of the window that was given"
        if is_given
        else "as guessed from its records"
    )
    if len(guessed) < len(window.logs):
        how = f"as stated, or else {how}" if guessed else "as stated, which no window widens"
    return Diagnostic("log_coverage", f"Only time that a log covers counts: {window}, {how}.")


def _silence(connection: Connection, kind: str, start: datetime, end: datetime) -> list[Diagnostic]:
    """A stretch without any record that chance cannot explain is probably a hole in the log."""
    (gap,) = fetch_rows(
        connection,
        f"""WITH starts AS (
            SELECT start_time FROM {LOGS[kind].view}
            WHERE start_time >= $start AND start_time < $end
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
    if days and (length <= _QUIET_SPELL or chance > BY_CHANCE):
        return []
    return [
        Diagnostic(
            "gap_in_log",
            f"The log has no record from {moment(gap['since'])} to {moment(gap['until'])}. That "
            "counts as time without failures; if the log does not cover it, rates are too low.",
            fix="{command:coverage set} can leave it out.",
            level=Level.DECISIVE,
            severity=length.days,
            values={"days": length.days},
        )
    ]
