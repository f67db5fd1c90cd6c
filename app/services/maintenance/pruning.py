"""Removing what the retention does not keep, and giving the space back."""

from collections import Counter
from contextlib import suppress
from datetime import date, datetime

from gridward.app.core.folder import Folder
from gridward.app.core.instants import instant
from gridward.app.core.result_copies import remove_copies
from gridward.app.services.maintenance.retention import fates, remove_results, superseded_kept
from gridward.engine.diagnostics import phrase
from gridward.engine.errors import InputError
from gridward.engine.wording import counted, listed
from gridward.etl.loading.authors import name_author
from gridward.etl.loading.pruning import PrunedRows, prune_rows
from gridward.etl.loading.store_events import record_event
from gridward.schema import array_files
from gridward.schema.compaction import compact
from gridward.schema.errors import StoreError
from gridward.schema.results.upkeep import Prune, Pruned, ResultFate
from gridward.schema.store import Store, utc_now

_KEPT_AS = {
    "latest": "Latest results",
    "pinned": "Pinned results",
    "reported": "Results used in a report",
    "recent": "Recently superseded results",
}
_NUMBERS_NAMED = 20


def prune(
    workspace: Folder, *, history_before: date | str | None = None, dry_run: bool = False
) -> Prune:
    """Remove superseded results beyond the retention and the rows of undone loads, then compact.

    With `history_before` (UTC), the earlier versions of rows that loads before then superseded go
    too, so those loads can no longer be undone. The audit trail always stays.
    """
    workspace._require_editor()
    cutoff, kept = _cutoff(history_before), superseded_kept(workspace._settings())
    store = workspace._store
    with store.refreshing(), store.locked():
        store.remove_leftovers()
        with store.writing(dry_run=dry_run) as connection:
            before_mb = _size_mb(store)
            if workspace._user:
                name_author(connection, workspace._user.name)
            results = fates(connection, kept=kept)
            removed = [result for result in results if not result.kept_as]
            remove_results(connection, removed)
            rows = prune_rows(connection, history_before=cutoff)
            record_event(connection, action="prune", details=_details(removed, rows, cutoff))
            unused = array_files.unused(connection, store.arrays_folder)
        if not dry_run:
            remove_copies(store, (result.result_id for result in removed))
            for path in unused:
                with suppress(PermissionError):  # on Windows, a study may still be reading it
                    path.unlink()
            _compact_and_publish(workspace)
        after_mb = None if dry_run else _size_mb(store)
    rows_removed = rows.undone_rows + rows.superseded_rows
    counts = f"{counted(len(removed), 'result')} and {counted(rows_removed, 'row')}"
    return Prune(
        verdict=f"A prune would remove {counts} from a store of {before_mb:,.1f} MB. "
        "Nothing was changed."
        if after_mb is None
        else f"Removed {counts}. The store went from {before_mb:,.1f} to {after_mb:,.1f} MB.",
        warnings=_warnings(removed, rows, dry_run=dry_run),
        dry_run=dry_run,
        size_before_mb=before_mb,
        size_after_mb=after_mb,
        results_removed=len(removed),
        results_kept=len(results) - len(removed),
        rows_removed=rows_removed,
        final_load_ids=rows.final_load_ids,
        items=_items(results, rows, files=len(unused)),
        results=results,
    )


def _cutoff(history_before: date | str | None) -> datetime | None:
    if history_before is None:
        return None
    option = phrase("{history_before}")
    if (cutoff := instant(history_before, option)) > utc_now():
        raise InputError(
            option + f' "{history_before}" lies in the future. Give a time that has passed.'
        )
    return cutoff


def _compact_and_publish(workspace: Folder) -> None:
    try:
        compact(workspace._store)
    except StoreError as error:
        raise StoreError(
            f"The prune was stored, but its space could not be given back. {error}"
        ) from error
    finally:
        workspace._publish()


def _size_mb(store: Store) -> float:
    files = [store.path, *array_files.files_in(store.arrays_folder)]
    return sum(path.stat().st_size for path in files) / 1e6


def _details(
    removed: list[ResultFate], rows: PrunedRows, cutoff: datetime | None
) -> dict[str, object]:
    details: dict[str, object] = {
        "results_removed": len(removed),
        "undone_rows_removed": rows.undone_rows,
    }
    if early := [result.result_id for result in removed if result.predates_retention]:
        details["results_from_before_the_upgrade"] = early
    if cutoff:
        details |= {
            "history_before": cutoff,
            "earlier_versions_removed": rows.superseded_rows,
            "loads_made_final": rows.final_load_ids,
        }
    return details


def _items(results: list[ResultFate], rows: PrunedRows, *, files: int) -> list[Pruned]:
    counts = Counter[str | None](result.kept_as for result in results)
    removed = {
        "Superseded results": counts[None],
        "Rows of undone loads": rows.undone_rows,
        "Earlier versions of rows": rows.superseded_rows,
    } | ({"Files of wind grids": files} if files else {})
    return [
        *(Pruned(what=what, action="remove", count=count) for what, count in removed.items()),
        *(Pruned(what=what, action="keep", count=counts[why]) for why, what in _KEPT_AS.items()),
    ]


def _warnings(removed: list[ResultFate], rows: PrunedRows, *, dry_run: bool) -> list[str]:
    warnings = []
    if early := [result.result_id for result in removed if result.predates_retention]:
        warnings.append(
            f"Results that {'would go' if dry_run else 'went'} although a report may have used "
            f"them, as the store did not record that before its upgrade: {_numbers(early)}. "
            + ("Pin those that must stay." if dry_run else "The upgrade's backup holds them.")
        )
    if final := rows.final_load_ids:
        modal = "could then" if dry_run else "can"
        warnings.append(f"Loads that {modal} no longer be undone: {_numbers(final)}.")
    return warnings


def _numbers(numbers: list[int]) -> str:
    return listed(numbers, most=_NUMBERS_NAMED)
