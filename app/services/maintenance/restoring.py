"""Putting a backup in the store's place."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from gridward.app.core import settings
from gridward.app.core.basis import keep_up
from gridward.app.core.folder import Folder, PathLike
from gridward.app.core.result_numbers import SET_ASIDE, highest_before_restore, highest_number
from gridward.app.services.maintenance.backups import (
    backups_of,
    copy_arrays,
    copy_file,
    settings_beside,
)
from gridward.app.services.maintenance.check import faults_in_copy
from gridward.engine.errors import InputError
from gridward.etl.loading.authors import name_author
from gridward.etl.loading.store_events import record_event
from gridward.schema import array_files
from gridward.schema.atomic import remove_database, replacing, write_ahead_log
from gridward.schema.errors import StoreError
from gridward.schema.results.upkeep import Finding, Restore
from gridward.schema.store import Store, is_held_elsewhere, one_line

_REPLACED = "replaced"
_FILES_NAMED = 20


def restore(workspace: Folder, backup: PathLike | None = None, *, force: bool = False) -> Restore:
    """Put a backup, by default the latest, in place of the store, which is kept as a backup.

    It is checked first. `force` accepts one that can be read but fails another check.
    """
    workspace._require_editor()
    store = workspace._store
    with store.refreshing():
        store.remove_leftovers()
        source = _find_backup(store, backup)
        with _staged(store, source) as staged:
            arrays = array_files.folder_of(source)
            faults = faults_in_copy(store, staged, arrays, store.arrays_folder)
            _refuse_if_unfit(source, faults, force=force)
            with store.locked():
                previous = _set_aside(workspace)
                array_files.copy_all(arrays, store.arrays_folder)
                lost, audit_remarks = _audit(workspace, staged, source, previous)
                store.mark_changed()
                write_ahead_log(store.path).unlink(missing_ok=True)
                with replacing(store.path) as partial:
                    staged.replace(partial)
                settings_restored, remarks = _restore_settings(workspace, source)
                workspace._publish()
    with suppress(InputError):  # a slip in the settings does not undo the restore
        keep_up(workspace)  # the backup's results may rest on another basis
    return Restore(
        verdict=f"Restored {source.name}."
        + (f" The store that it replaces is kept as {previous}." if previous else "")
        + (f" Set aside with it: {lost}." if lost else ""),
        warnings=[*(fault.detail for fault in faults), *audit_remarks, *remarks],
        restored=str(source),
        previous=str(previous) if previous else None,
        settings_restored=settings_restored,
    )


def _find_backup(store: Store, given: PathLike | None) -> Path:
    usable = [path for path in backups_of(store) if not path.stem.endswith(_REPLACED)]
    if given is None:
        if not usable:
            raise InputError(f"{store.backups_folder} holds no backup. Name the file to restore.")
        return usable[-1]
    for path in (Path(given).expanduser(), store.folder / given, store.backups_folder / given):
        if path.is_file():
            return path.resolve()
    latest = f" The latest in {store.backups_folder} is {usable[-1].name}." if usable else ""
    raise InputError(f"There is no file {given}.{latest}")


@contextmanager
def _staged(store: Store, source: Path) -> Iterator[Path]:
    """A copy of the backup in the present format. The backup itself is never opened."""
    staged = store.restoring_path
    try:
        shutil.copyfile(source, staged)
        if write_ahead_log(source).exists():
            shutil.copyfile(write_ahead_log(source), write_ahead_log(staged))
        try:
            store.upgrade(staged)
        except (StoreError, duckdb.Error) as error:
            cause = one_line(error).replace(str(staged), source.name)
            raise InputError(f"{source} cannot be restored: {cause}. Nothing changed.") from error
        yield staged
    finally:
        remove_database(staged)


def _refuse_if_unfit(source: Path, faults: list[Finding], *, force: bool) -> None:
    is_readable = all(fault.check != "readable" for fault in faults)
    if faults and not (force and is_readable):
        raise InputError(
            f"{source} fails its checks. {' '.join(fault.detail for fault in faults)}",
            fix="Name an earlier backup" + ", or pass {force}" * is_readable + ". Nothing changed.",
        )


def _set_aside(workspace: Folder) -> Path | None:
    """Copy the present store, whatever state it is in."""
    store = workspace._store
    log = write_ahead_log(store.path)
    if not store.path.exists():
        return None
    try:  # empties the log, so that a crash before the swap cannot leave the store without it
        with store.open(store.path, read_only=False) as connection:
            connection.execute("CHECKPOINT store")
    except duckdb.Error as error:
        if is_held_elsewhere(error):
            raise
    kept = store.backup_path(_REPLACED)
    copy_file(store.path, kept)
    copy_arrays(store, kept)
    with suppress(FileNotFoundError):
        copy_file(log, write_ahead_log(kept))
    return kept


def _audit(
    workspace: Folder, staged: Path, source: Path, previous: Path | None
) -> tuple[str, list[str]]:
    """Add the later audit trail and this restore to the backup. Says what is set aside."""
    from gridward.etl.loading.set_aside import carry_over, history_of  # with Arrow

    store, present = workspace._store, None
    details: dict[str, object] = {"backup": source.name}
    if previous:
        details["replaced_store"] = previous.name
        with suppress(duckdb.Error), store.open(store.path, read_only=True) as connection:
            present = history_of(connection, kept_in=previous.name)
    counts, last_result = {}, highest_before_restore(store)
    with store.open(staged, read_only=False) as connection:
        connection.begin()
        if workspace._user:
            name_author(connection, workspace._user.name)
        if previous and present:
            later = present.without(history_of(connection))
            carry_over(connection, later)
            changes = later.changes_kept_in(previous.name)
            counts = {"changes by hand": changes, "imports": len(later.imports)}
            set_aside = {"changes_set_aside": changes, "imports_set_aside": len(later.imports)}
            details = {**set_aside, **details}  # first, where a narrow column shows them
            if files := list(dict.fromkeys(later.imports.values())):
                details["latest_files_set_aside"] = files[-_FILES_NAMED:]
        else:
            details["later_changes"] = "unknown"
        if last_result > highest_number(connection):
            details[SET_ASIDE] = last_result
        record_event(connection, action="restore", details=details)
        connection.commit()
        connection.execute("CHECKPOINT store")
    unread = "The replaced store cannot be read, so the audit trail lacks its later entries."
    lost = ", ".join(f"{name} {count:,}" for name, count in counts.items() if count)
    return lost, [unread] * bool(previous and not present)


def _restore_settings(workspace: Folder, source: Path) -> tuple[bool, list[str]]:
    """Settings are the user's own work, so only missing or untouched ones are replaced."""
    saved, present = settings_beside(source), workspace.path / settings.FILE_NAME
    if not saved.exists() or (present.exists() and present.read_bytes() == saved.read_bytes()):
        return False, []
    if present.exists() and present.read_text("utf-8", "replace") != settings.STARTER:
        return False, [f"{settings.FILE_NAME} was left as it is. The backup's is {saved}."]
    copy_file(saved, present)
    return True, []
