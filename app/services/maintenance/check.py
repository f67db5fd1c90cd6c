"""Checking a workspace."""

from pathlib import Path

import duckdb

from gridward.app.core.folder import Folder
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.wording import listed
from gridward.schema import array_files, copies
from gridward.schema.errors import StoreError
from gridward.schema.results.upkeep import Check, Finding
from gridward.schema.sql import Connection
from gridward.schema.store import Store, one_line


def check(workspace: Folder) -> Check:
    """Verify the store's format, values, keys, references, counts, arrays and published copy."""
    store = workspace._store
    with store.locked(to_read=True):
        try:
            with store.reading() as connection:
                findings = [*findings_in(connection), _arrays(connection, store.arrays_folder)]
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


def faults_in_copy(store: Store, path: Path, *array_folders: Path) -> list[Finding]:
    """The checks that a copy in the present format fails. Its arrays may lie in any folder."""
    try:
        with store.open(path, read_only=True) as connection:
            findings = [*findings_in(connection), _arrays(connection, *array_folders)]
            return [finding for finding in findings if not finding.passed]
    except duckdb.Error as error:
        return [_unreadable(error)]


def _arrays(connection: Connection, *folders: Path) -> Finding:
    try:
        storms = array_files.lacking(connection, *folders)
    except duckdb.Error as error:
        return Finding(check="wind grids", passed=False, detail=f"{one_line(error)}.")
    detail = (
        f"Winds that {folders[0]} lacks, or holds damaged: {listed(storms)}. Bring that folder "
        "along, or import them again."
    )
    whole = "Each wind grid's file is there, and matches its checksum."
    return Finding(check="wind grids", passed=not storms, detail=detail if storms else whole)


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
