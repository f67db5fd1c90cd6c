"""Where a report's figures came from, and how fresh they are."""

from collections.abc import Sequence

from gridward.app.export.names import described, spoken
from gridward.app.report.document import Section, Table, columns_of
from gridward.app.report.studies import Studies
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.schema.results.base import Source
from gridward.schema.results.fleet import FleetRisk
from gridward.schema.results.upkeep import WorkspaceStatus
from gridward.schema.sql import Row
from gridward.schema.store import utc_now

_MOST_FILES_SHOWN = 30


def provenance_tables(
    sections: Sequence[Section], studies: Studies, status: WorkspaceStatus
) -> list[Table]:
    runs: dict[int, Row] = {}
    sources = {source.load_id: source for source in studies.sources}
    for number, section in enumerate(sections, start=1):
        for result in section.results:
            if origin := result.provenance:
                run = vars(origin) | {"study": spoken(result.study).capitalize(), "sections": []}
                run["parameters"] = described(origin.parameters) or "The defaults"
                run["choices"] = described(origin.choices) or "None"
                runs.setdefault(origin.result_id, run)["sections"].append(number)
                sources |= {source.load_id: source for source in origin.sources}
    newest_first = [sources[load_id] for load_id in sorted(sources, reverse=True)]
    tables = [
        _runs(list(runs.values())),
        _files(newest_first),
        _records(sections, studies),
        _holdings(status),
    ]
    return [table for table in tables if len(table)]


def freshness(studies: Studies, status: WorkspaceStatus) -> str:
    (log,) = studies.rows(
        "SELECT max(start_time) AS newest FROM outage_records WHERE start_time < ?", utc_now()
    )
    newest = log["newest"] and f"The newest outage in the log began on {log['newest']:%Y-%m-%d}."
    rejected = sum(holding.rejected for holding in status.holdings)
    quarantine = f"Rows in quarantine, and so in no figure: {rejected:,}."
    sentences = [status.verdict, newest, quarantine if rejected else "No row is in quarantine."]
    return " ".join(filter(None, sentences))


def refresh_warnings(status: WorkspaceStatus) -> list[Diagnostic]:
    last = next((run for run in status.refreshes if run.status != "running"), None)
    if last is None or last.status == "succeeded":
        return []
    return [
        Diagnostic(
            "refresh_failed",
            f"The last refresh, of {last.started_at:%Y-%m-%d at %H:%M} UTC, did not succeed, so "
            "newer data may be missing.",
            level=Level.DECISIVE,
        )
    ]


def _runs(runs: list[Row]) -> Table:
    column = columns_of(runs)
    return Table(
        "Studies",
        [
            column("result_id", "Result", "year"),
            *map(column, ("study", "sections")),
            column("choices", "Choices besides the basis"),
            column("parameters", is_detail=True),
            column("seed", "Seed", "year"),
            column("computed_at", "Computed (UTC)"),
            column("program_version", "Version"),
            column("inputs_fingerprint", "Checksum of inputs"),
        ],
        "Each stays in the workspace's table of results under its number, and held for the data "
        "as they stood when this report was made.",
        most_shown=len(runs),
    )


def _files(sources: list[Source]) -> Table:
    column = columns_of(sources)
    return Table(
        "Files",
        [
            column("load_id", "Load", "year"),
            *map(column, ("file", "loaded_at", "rows_rejected", "sha256")),
        ],
        "The files and edits that this report rests on, newest first.",
        most_shown=_MOST_FILES_SHOWN,
    )


def _records(sections: Sequence[Section], studies: Studies) -> Table:
    results = (result for section in sections for result in section.results)
    lines = (line for each in results if isinstance(each, FleetRisk) for line in each.lines)
    rows = studies.rows(
        "FROM station_records WHERE list_contains(?, station_id) AND readings > 0 ORDER BY 1",
        list({line.station_id or "" for line in lines}),
    )
    column = columns_of(rows)
    return Table(
        "Weather records",
        [
            *map(column, ("station_id", "name", "publisher", "readings")),
            column("first_reading", "First (UTC)"),
            column("last_reading", "Last (UTC)"),
        ],
    )


def _holdings(status: WorkspaceStatus) -> Table:
    column = columns_of(status.holdings)
    kinds = {each.kind: each.kind.replace("-", " ").capitalize() for each in status.holdings}
    return Table(
        "Data in the workspace",
        [
            column("kind", words=kinds),
            *map(column, ("rows", "last_loaded_at")),
            column("rejected", "Rows in quarantine"),
        ],
        most_shown=len(kinds),
    )
