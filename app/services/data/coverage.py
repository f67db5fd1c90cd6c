"""Showing and changing what each log covers."""

from fnmatch import fnmatchcase

from gridward.app.core.folder import Folder
from gridward.app.core.options.files import CoverageOptions
from gridward.app.core.validation import unknown, validated
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.wording import counted, listed
from gridward.etl.failures.coverage import periods_of
from gridward.etl.failures.window import in_words
from gridward.etl.loading.coverage import Stated, state_coverage
from gridward.etl.loading.coverage_words import Words
from gridward.schema.results.coverage import Coverage, CoveredPeriod
from gridward.schema.sql import Connection, Row, fetch_rows
from gridward.schema.views.coverage import LOGS

_GUESSES = {"start": "is_start_guessed", "end": "is_end_guessed", "assets": "are_assets_guessed"}
# The first standing version, so that undoing a later one leaves the statement.
_SOURCES = """
    SELECT source_id, kind, name, place, parse_filename(place) AS file, load_id, options, sha256,
        format_timezone
    FROM sources JOIN (
        SELECT source_id, min(load_id) AS load_id, arg_max(options, load_id) AS options,
            arg_max(sha256, load_id) AS sha256,
            arg_max(format_timezone, load_id) AS format_timezone
        FROM loads WHERE status = 'loaded' GROUP BY source_id
    ) USING (source_id) WHERE list_contains(?, kind) ORDER BY source_id"""


def coverage(workspace: Folder) -> Coverage:
    """The periods and assets that each log covers. Statistics count no other time."""
    with workspace._store.reading() as connection:
        return _report(connection, Stated())


def set_coverage(
    workspace: Folder,
    source: str | int,
    *,
    covers: Words | None = None,
    covers_assets: Words | None = None,
    timezone: str | None = None,
    guess: bool = False,
) -> Coverage:
    """State what a log covers, as in `set_coverage("log.csv", covers="2015..2024")`.

    `source` is its number, name or file's name, or a pattern for several. What is not given stays
    as it was, unless `guess` has it guessed again. Dates are in the `timezone` of its import.
    """
    said = {"covers": covers, "covers_assets": covers_assets}
    given = validated(CoverageOptions, {k: v for k, v in said.items() if v is not None}, "Options")
    if not (any(given.values()) or guess):
        raise InputError("Nothing is stated.", fix="Pass {covers}, {covers_assets} or {guess}.")
    with workspace._changing(is_edit=True) as connection:
        sources = _named(connection, str(source))
        stated = state_coverage(
            connection,
            sources[0]["kind"],
            sources,
            covers=given.get("covers"),
            covers_assets=given.get("covers_assets"),
            timezone=timezone,
            afresh=guess,
        )
        return _report(connection, stated, "Changed. " if stated.load_id else "Nothing changed. ")


def _named(connection: Connection, wanted: str) -> list[Row]:
    sources = fetch_rows(connection, _SOURCES, [list(LOGS)])

    def names(source: Row) -> list[str]:
        return [name for name in (source["name"], source["place"], source["file"]) if name]

    found = [source for source in sources if str(source["source_id"]) == wanted]
    found = found or [source for source in sources if wanted in names(source)]
    is_pattern = not found
    found = found or [s for s in sources if any(fnmatchcase(name, wanted) for name in names(s))]
    if not found:
        known = [source["name"] or source["file"] for source in sources]
        raise unknown("log", wanted, known, "Load one with {command:import outages}.")
    if len({source["kind"] for source in found}) > 1 or (len(found) > 1 and not is_pattern):
        which = listed([f"{s['source_id']} ({s['kind']}, {s['place']})" for s in found], most=5)
        raise InputError(f'"{wanted}" could be the sources {which}. Give one by its number.')
    return found


def _report(connection: Connection, stated: Stated, lead: str = "") -> Coverage:
    logs = fetch_rows(connection, "FROM log_coverage ORDER BY kind DESC, covered_from, source_id")
    by_kind = {kind: [log for log in logs if log["kind"] == kind] for kind in LOGS}
    verdict = " ".join(
        f"The logs of {kind} cover {in_words(periods_of(own))}."
        for kind, own in by_kind.items()
        if own
    )
    guesses = len({log["source_id"] for log in logs if log["is_guess"]} - {None})
    guessed = Diagnostic(
        "coverage_guessed",
        f"The periods of {counted(guesses, 'source')} are guessed from the first and last records. "
        "If a log covers more, its rates are too high.",
        fix="State them with {command:coverage set}.",
        level=Level.DECISIVE,
    )
    return Coverage(
        verdict=lead + (verdict or "No log covers any time yet."),
        warnings=[*stated.warnings, *[guessed] * bool(guesses)],
        load_id=stated.load_id,
        logs=[
            CoveredPeriod(
                **log,
                guessed=", ".join(w for w, name in _GUESSES.items() if log[name]) or "nothing",
            )
            for log in logs
        ],
    )
