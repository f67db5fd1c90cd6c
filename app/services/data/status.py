"""What a workspace holds, and how fresh it is."""

from gridward.app.core.basis import keep_up
from gridward.app.core.folder import Folder
from gridward.app.core.standing_studies import standing_studies
from gridward.app.services.maintenance.freshness import (
    problems_of,
    recent_refreshes,
    refresh_warnings,
)
from gridward.app.services.maintenance.lateness import is_scheduled
from gridward.engine.diagnostics import Diagnostic, phrase
from gridward.etl.loading.quarantine import quarantine_warning
from gridward.etl.refresh.history import STALE_RESULTS
from gridward.schema import copies, migrations
from gridward.schema.results.loads import Holding
from gridward.schema.results.upkeep import CheckedStatus, WorkspaceStatus
from gridward.schema.sql import Connection, fetch_rows, fetch_value

# Not taken from the kinds, which are slow to import. Any other is named after its view.
_KIND_OF_VIEW = {"outage_records": "outages", "grids": "grid"} | {
    f"own_health_{table}": f"health-{table}" for table in ("models", "grades", "lookups")
}
_NO_SCHEDULE = (
    "[refresh] has no schedule, so this cannot tell whether refreshes have stopped. State it "
    "there, also if cron keeps the time."
)


def status(workspace: Folder, *, check: bool = False) -> WorkspaceStatus:
    """Rows by kind, when each kind was last loaded, and what needs attention.

    With `check`, the verdict and `failed` say whether something is wrong, as a monitor asks.
    """
    store, settings = workspace._store, workspace._settings()
    keep_up(workspace)  # a broken gridward.toml should show here first
    standing_studies(settings)
    with store.reading() as connection:
        holdings = _holdings(connection)
        results = fetch_value(connection, "SELECT count(*) FROM results WHERE is_latest")
        stale = fetch_value(connection, f"SELECT count(*) {STALE_RESULTS}")
        loads = fetch_value(
            connection,
            "SELECT count(*) FROM loads WHERE status = 'loaded' AND origin <> 'built-in'",
        )
        is_promised = copies.is_promised(store)  # first, since it may be kept any moment
        is_published = copies.is_published(store)
        refreshes = recent_refreshes(store, connection)
        problems = problems_of(store, connection, settings, refreshes)
        warnings = refresh_warnings(connection)
    if rejected := sum(holding.rejected for holding in holdings):
        warnings.append(quarantine_warning(rejected))
    if not (is_published or is_promised or store.is_refreshing()):
        problems.append(
            Diagnostic(
                "copy_behind",
                "analytics.duckdb is behind the store.",
                fix="{command:refresh} renews it.",
            )
        )
    last = max(holding.last_loaded_at for holding in holdings if holding.last_loaded_at)
    state = WorkspaceStatus(
        verdict=(
            f"The data were last changed on {last:%Y-%m-%d at %H:%M} UTC."
            if loads
            else phrase("Nothing is imported yet. Start with {command:import}.")
        ),
        warnings=problems + warnings,
        workspace=str(workspace.path),
        format_version=migrations.FORMAT_VERSION,
        store_mb=store.path.stat().st_size / 1e6,
        is_published=is_published,
        results=results,
        stale_results=stale,
        holdings=holdings,
        refreshes=refreshes,
    )
    if not check:
        return state
    if settings.get("sources") and not is_scheduled(store, settings.get("refresh", {})):
        warnings.append(_NO_SCHEDULE)
    verdict = "Something is wrong. " + problems[0] if problems else "Nothing is wrong."
    checked = {"verdict": verdict, "warnings": problems + warnings, "diagnostics": []}
    return CheckedStatus.model_validate(dict(state) | checked | {"failed": bool(problems)})


def _holdings(connection: Connection) -> list[Holding]:
    changed = fetch_rows(
        connection,
        # A grid's parts count as the grid, and the test systems are nobody's data.
        """SELECT if(view_name = 'listed_winds', if(kind = 'winds', kind, 'grid_winds'),
                regexp_replace(view_name, '^grid_(buses|branches|units)$', 'grids')) AS view_name,
            max(loaded_at) AS last_loaded_at
        FROM load_subjects JOIN loads USING (load_id)
        WHERE status = 'loaded' AND NOT (origin = 'built-in' AND kind = 'grid')
        GROUP BY 1 ORDER BY 1""",
    )
    holdings = []
    for row in changed:
        kind = _KIND_OF_VIEW.get(row["view_name"], row["view_name"].replace("_", "-"))
        rejected = (
            "SELECT count(DISTINCT (load_id, file, row_number)) FROM quarantine WHERE kind = ?"
        )
        holdings.append(
            Holding(
                kind=kind,
                rows=fetch_value(connection, f"SELECT count(*) FROM {row['view_name']}"),
                last_loaded_at=row["last_loaded_at"],
                rejected=fetch_value(connection, rejected, [kind]),
            )
        )
    return holdings
