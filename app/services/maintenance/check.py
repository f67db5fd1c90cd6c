"""Checking a workspace."""

from pathlib import Path

import duckdb

from gridward.app.core.folder import Folder
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.schema import copies
from gridward.schema.errors import StoreError
from gridward.schema.results.upkeep import Check, Finding
from gridward.schema.sql import Connection
from gridward.schema.store import Store, one_line


def check(workspace: Folder) -> Check:
    """Verify the store's format, values, keys, references and counts, and its published copy."""
    store = workspace._store
    with store.locked(to_read=True):
        try:
            with store.reading() as connection:
                findings = findings_in(connection)
        except (StoreError, duckdb.Error) as error:
            findings = [_unreadable(error)]
        findings.append(_published_copy(store))
    faults = [finding.check for finding in findings if not finding.passed]
    is_damaged = any(not finding.passed for finding in findings[:-1])
    return Check(
        verdict=f"Failed: {', '.join(faults)}." if faults else "The workspace passes every check.",
        warnings=[
            Diagnostic(
                "store_damaged",
                "",
                fix="{command:restore} brings back the latest backup.",
                level=Level.DECISIVE,
            )
        ]
        * is_damaged,
        failed=bool(faults),
        findings=findings,
    )


def findings_in(connection: Connection) -> list[Finding]:
    from gridward.etl.refresh.checks import check_store  # a refresh with no news never needs it

    return check_store(connection)


def faults_in_copy(store: Store, path: Path) -> list[Finding]:
    """The checks that a copy in the present format fails."""
    try:
        with store.open(path, read_only=True) as connection:
            return [finding for finding in findings_in(connection) if not finding.passed]
    except duckdb.Error as error:
        return [_unreadable(error)]


def _unreadable(error: Exception) -> Finding:
    return Finding(check="readable", passed=False, detail=f"{one_line(error)}.")


def _published_copy(store: Store) -> Finding:
    is_promised = copies.is_promised(store)  # first, since it may be kept any moment
    if copies.is_published(store):
        passed, detail = True, "analytics.duckdb is up to date."
    elif is_promised:
        passed, detail = True, "analytics.duckdb is about to be renewed."
    elif store.is_refreshing():
        passed, detail = True, "A refresh is running, and will renew analytics.duckdb."
    else:
        passed = False
        detail = "analytics.duckdb is missing, behind or altered. A refresh renews it."
    return Finding(check="published copy", passed=passed, detail=detail)
