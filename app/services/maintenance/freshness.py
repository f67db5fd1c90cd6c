"""What `status` says about refreshes and stale results."""

from collections.abc import Mapping
from typing import Any

from gridward.app.services.alerts import feeds
from gridward.app.services.maintenance.lateness import lateness
from gridward.engine.diagnostics import Diagnostic, joined, phrase
from gridward.etl.refresh import history
from gridward.schema.results.upkeep import PastRefresh
from gridward.schema.sql import Connection, fetch_rows, fetch_value
from gridward.schema.store import Store, utc_now

_RUNS_SHOWN = 5
_COMPLAINTS_SHOWN = 10
_STALE = history.STALE_RESULTS


def recent_refreshes(store: Store, connection: Connection) -> list[PastRefresh]:
    return history.past_runs(connection, most=_RUNS_SHOWN, is_refreshing=store.is_refreshing())


def problems_of(
    store: Store, connection: Connection, settings: Mapping[str, Any], runs: list[PastRefresh]
) -> list[str]:
    """What is wrong with the unattended work. A storm or a sick transformer is not among it."""
    now, problems = utc_now(), []
    if late := lateness(store, connection, settings.get("refresh", {}), now):
        problems.append(late)
    last = next((run for run in runs if run.status != "running"), None)
    if last and last.status != "succeeded":
        ending = "failed" if last.status == "failed" else f"was {last.status} before its end"
        problems.append(f"The refresh of {last.started_at:%Y-%m-%d at %H:%M} UTC {ending}.")
    for find in (feeds.quiet_feeds, feeds.rejected_rows):
        concerns = find(connection, settings, now)
        problems += [concern.message for concern in concerns[:_COMPLAINTS_SHOWN]]
        if len(concerns) > _COMPLAINTS_SHOWN:
            problems.append(f"That goes for {len(concerns) - _COMPLAINTS_SHOWN:,} more.")
    if waiting := fetch_value(connection, "SELECT count(*) FROM outbox WHERE status = 'waiting'"):
        problems.append(
            Diagnostic(
                "alerts_waiting",
                f"Alerts that could not be sent yet: {waiting:,}.",
                fix="{command:refresh} tries again.",
            )
        )
    return problems


def refresh_warnings(connection: Connection) -> list[str]:
    steps = history.last_steps(connection)
    complaints = [step.complaint for step in steps if step.outcome in ("failed", "waiting")]
    warnings = complaints[:_COMPLAINTS_SHOWN]
    if len(complaints) > _COMPLAINTS_SHOWN:
        warnings.append(f"refresh_steps lists {len(complaints) - _COMPLAINTS_SHOWN:,} more.")
    return warnings + _stale_warnings(connection)


def _stale_warnings(connection: Connection) -> list[str]:
    warnings: list[str] = []
    settled = history.SETTLED_RESULTS
    if due := fetch_value(connection, f"SELECT count(*) {_STALE} AND result_id NOT IN ({settled})"):
        warnings.append(
            Diagnostic(
                "results_stale",
                f"Results whose data or basis have changed since: {due}.",
                fix="{command:refresh} computes them again.",
            )
        )
    if stuck := fetch_rows(
        connection,
        f"""SELECT DISTINCT study, subject {_STALE} AND result_id IN ({settled})
            AND result_id NOT IN ({settled} AND outcome = 'computed') ORDER BY ALL""",
    ):
        names = [phrase("{study:$study} $subject", **row) for row in stuck[:_COMPLAINTS_SHOWN]]
        more = " and more" * (len(stuck) > _COMPLAINTS_SHOWN)
        cause = "Results that stay stale, because the present data do not allow their study: "
        warnings.append(Diagnostic("results_stay_stale", cause + joined(names, ", ") + f"{more}."))
    return warnings
