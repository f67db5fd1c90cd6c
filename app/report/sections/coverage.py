"""The time and the assets that the logs speak for. No other time is in any figure."""

from collections.abc import Iterator
from contextlib import suppress

from gridward.app.export.numbers import percent
from gridward.app.report.document import Section, Table, columns_of
from gridward.app.report.period import span_of
from gridward.app.report.sections import performance
from gridward.app.report.studies import Studies
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.etl.failures.coverage import periods_of
from gridward.etl.failures.window import in_words
from gridward.schema.sql import Row

_NEARLY_ALL = 0.99


def of_logs(studies: Studies) -> Section | None:
    is_of_fleet = not {"line", "substation"} & studies.options.keys()
    logs: dict[str, list[Row]] = {}
    for kind in ["outages", *["interruptions"] * is_of_fleet]:
        with suppress(InputError):  # the sections on that log say why
            logs[kind] = _within(studies, kind)
    if not (logs := {kind: own for kind, own in logs.items() if own}):
        return None
    column = columns_of(log for own in logs.values() for log in own)
    table = Table(
        "Coverage of the logs",
        [
            column("source"),
            column("covered_from", "From (UTC)"),
            column("covered_until", "Until (UTC)"),
            column("kind", "A log of"),
            column("is_guess", "Period", words={True: "Guessed", False: "Stated"}),
            column("assets"),
        ],
        most_shown=10,
    )
    return Section(
        finding=" ".join(_finding(kind, own) for kind, own in logs.items()),
        content=[table],
        method="Only time that a log covers counts as time in service. Unless its period was "
        "stated, it is guessed from the log's first and last records.",
        warnings=[each for kind, own in logs.items() for each in _doubts(studies, kind, own)],
    )


def _within(studies: Studies, kind: str) -> list[Row]:
    """Cut to the report's time, so that a log which grows later still reads the same."""
    window, (first, last) = studies.window(kind), span_of(studies)
    return [
        log | {"covered_from": since, "covered_until": until}
        for log in sorted(window.logs, key=lambda log: (log["covered_from"], log["source"]))
        for since, until in periods_of([log], max(first, window.start), min(last, window.end))
    ]


def _finding(kind: str, logs: list[Row]) -> str:
    guessed = sum(log["is_guess"] for log in logs)
    how = "as stated" if not guessed else f"{'partly ' * (guessed < len(logs))}by a guess"
    return f"The log of {kind} covers {in_words(periods_of(logs))}, {how}."


def _doubts(studies: Studies, kind: str, logs: list[Row]) -> Iterator[Diagnostic]:
    """A year's studies are given their window, and so cannot tell that it is short or guessed."""
    has_tables = kind == "outages" and performance.if_any(studies)  # which warn of both
    if (year := studies.options.get("year")) is None or has_tables:
        return
    (first, last), covered = span_of(studies), periods_of(logs)
    share = sum((until - since) / (last - first) for since, until in covered)
    if share < _NEARLY_ALL:
        yield Diagnostic(
            "year_partly_covered",
            f"The log of {kind} covers only {percent(share, 2)} of {year}: {in_words(covered)}. "
            "Counts and totals are of that part alone.",
            fix="If it covers more, say so with {command:coverage set}.",
            level=Level.DECISIVE,
        )
    elif any(log["is_guess"] for log in logs):
        yield Diagnostic(
            "year_guessed",
            f"That the log of {kind} covers {year} is guessed from its first and last records.",
            fix="State what it covers with {command:coverage set}.",
        )
