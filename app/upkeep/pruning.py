"""Removing what the retention does not keep, and giving the space back."""

from collections import Counter

from gridward.app.folder import Folder
from gridward.app.upkeep.retention import fates, remove_results, superseded_kept
from gridward.engine.wording import listed
from gridward.etl.loading.authors import name_author
from gridward.etl.loading.store_events import record_event
from gridward.schema.compaction import compact
from gridward.schema.errors import StoreError
from gridward.schema.results.upkeep import Prune, Pruned, ResultFate
from gridward.schema.store import Store

_KEPT_AS = {
    "latest": "Latest results",
    "pinned": "Pinned results",
    "reported": "Results used in a report",
    "recent": "Recently superseded results",
}
_NUMBERS_NAMED = 20


def prune(workspace: Folder, *, dry_run: bool = False) -> Prune:
    """Remove superseded results beyond the retention, then compact the store."""
    workspace._require_editor()
    kept = superseded_kept(workspace._settings())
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
            record_event(connection, action="prune", details=_details(removed))
        if not dry_run:
            _compact_and_publish(workspace)
        after_mb = None if dry_run else _size_mb(store)
    counts = _counted(len(removed), "result")
    return Prune(
        verdict=f"A prune would remove {counts} from a store of {before_mb:,.1f} MB. "
        "Nothing was changed."
        if after_mb is None
        else f"Removed {counts}. The store went from {before_mb:,.1f} to {after_mb:,.1f} MB.",
        warnings=_warnings(removed, dry_run=dry_run),
        dry_run=dry_run,
        size_before_mb=before_mb,
        size_after_mb=after_mb,
        results_removed=len(removed),
        results_kept=len(results) - len(removed),
        items=_items(results),
        results=results,
    )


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
    return store.path.stat().st_size / 1e6


def _details(removed: list[ResultFate]) -> dict[str, object]:
    details: dict[str, object] = {"results_removed": len(removed)}
    if early := [result.result_id for result in removed if result.predates_retention]:
        details["results_from_before_the_upgrade"] = early
    return details


def _items(results: list[ResultFate]) -> list[Pruned]:
    counts = Counter[str | None](result.kept_as for result in results)
    removed = {"Superseded results": counts[None]}
    return [
        *(Pruned(what=what, action="remove", count=count) for what, count in removed.items()),
        *(Pruned(what=what, action="keep", count=counts[why]) for why, what in _KEPT_AS.items()),
    ]


def _warnings(removed: list[ResultFate], *, dry_run: bool) -> list[str]:
    warnings = []
    if early := [result.result_id for result in removed if result.predates_retention]:
        warnings.append(
            f"Results that {'would go' if dry_run else 'went'} although a report may have used "
            f"them, as the store did not record that before its upgrade: {_numbers(early)}. "
            + ("Pin those that must stay." if dry_run else "The upgrade's backup holds them.")
        )
    return warnings


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _numbers(numbers: list[int]) -> str:
    return listed(numbers, most=_NUMBERS_NAMED)
