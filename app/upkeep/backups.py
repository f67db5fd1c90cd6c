"""Backing up and restoring. A backup is a copy of the store, with `gridward.toml` beside it."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from gridward.app import settings
from gridward.app.folder import Folder, PathLike
from gridward.app.upkeep.check import faults_in_copy
from gridward.engine.errors import InputError
from gridward.schema.atomic import remove_database, replace_text, replacing, write_ahead_log
from gridward.schema.errors import StoreError
from gridward.schema.results.upkeep import Backup, Finding, Restore
from gridward.schema.store import Store, is_held_elsewhere, one_line

_DAILY = "daily"
_REPLACED = "replaced"
_DAY = slice(len("store-"), len("store-YYYYMMDD"))


def backup(workspace: Folder, target: PathLike | None = None) -> Backup:
    """Copy the store to `backups/`, another folder or a new file, and check the copy."""
    workspace._require_editor()
    store = workspace._store
    with store.locked():
        path = _backup_target(store, target)
        with store.reading():
            pass  # refuses a store that does not open, and brings an older format up to date
        _copy_with_settings(workspace, path)
    faults = faults_in_copy(store, path)
    return Backup(
        verdict=f"Backed up to {path}{', but the copy fails its checks' * bool(faults)}.",
        warnings=[fault.detail for fault in faults],
        path=str(path),
        size_mb=path.stat().st_size / 1e6,
        failed=bool(faults),
    )


def keep_daily(workspace: Folder, *, fingerprint: str, days_kept: int) -> None:
    """Back up data that are new. Of such backups, the last of each of the latest days is kept."""
    store = workspace._store
    note = store.private_folder / "backed-up"
    with store.locked():
        if note.exists() and note.read_text() == fingerprint:
            return
        fresh = store.backup_path(_DAILY)
        _copy_with_settings(workspace, fresh)
        made = sorted(store.backups_folder.glob(f"store-*Z-{_DAILY}.duckdb"))
        kept = [*{path.name[_DAY]: path for path in made}.values()][-days_kept:]
        for path in set(made) - {*kept, fresh}:
            remove_database(path)
            _settings_beside(path).unlink(missing_ok=True)
        replace_text(note, fingerprint)


def restore(workspace: Folder, backup: PathLike | None = None, *, force: bool = False) -> Restore:
    """Put a backup, by default the latest, in place of the store, which is kept as a backup.

    It is checked first. `force` accepts one that can be read but fails another check.
    """
    workspace._require_editor()
    store = workspace._store
    with store.refreshing():
        source = _find_backup(store, backup)
        with _staged(store, source) as staged:
            faults = faults_in_copy(store, staged)
            _refuse_if_unfit(source, faults, force=force)
            with store.locked():
                previous = _set_aside(workspace)
                store.mark_changed()
                write_ahead_log(store.path).unlink(missing_ok=True)
                with replacing(store.path) as partial:
                    staged.replace(partial)
                settings_restored, remarks = _restore_settings(workspace, source)
                workspace._publish()
    return Restore(
        verdict=f"Restored {source.name}."
        + (f" The store that it replaces is kept as {previous}." if previous else ""),
        warnings=[*(fault.detail for fault in faults), *remarks],
        restored=str(source),
        previous=str(previous) if previous else None,
        settings_restored=settings_restored,
    )


def _backup_target(store: Store, target: PathLike | None) -> Path:
    if target is None:
        return store.backup_path()
    path = Path(target).expanduser().resolve()
    if path.is_dir():
        return path / store.backup_path().name
    if not path.parent.is_dir() or not path.suffix:
        folder = path.parent if path.suffix else path
        raise InputError(f"There is no folder {folder}. Make it, or name a file in another.")
    for taken in (path, _settings_beside(path)):
        if taken.exists():
            raise InputError(f"{taken} exists, and a backup replaces nothing. Give another name.")
    return path


def _settings_beside(backup: Path) -> Path:
    return backup.with_name(f"{backup.name}.toml")


def _copy_with_settings(workspace: Folder, path: Path) -> None:
    workspace._store.copy_to(path)
    if (present := workspace.path / settings.FILE_NAME).exists():
        _copy_file(present, _settings_beside(path))


def _copy_file(source: Path, target: Path) -> None:
    with replacing(target) as partial:
        shutil.copyfile(source, partial)


def backups_of(store: Store) -> list[Path]:
    """Oldest first."""
    return sorted(store.backups_folder.glob("store-*.duckdb"))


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
    staged = store.private_folder / "restoring.duckdb"
    remove_database(staged)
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
            f"{source} fails its checks. {' '.join(fault.detail for fault in faults)} Name an "
            f"earlier backup{', or pass --force' * is_readable}. Nothing changed."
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
    _copy_file(store.path, kept)
    with suppress(FileNotFoundError):
        _copy_file(log, write_ahead_log(kept))
    return kept


def _restore_settings(workspace: Folder, source: Path) -> tuple[bool, list[str]]:
    """Settings are the user's own work, so only missing or untouched ones are replaced."""
    saved, present = _settings_beside(source), workspace.path / settings.FILE_NAME
    if not saved.exists() or (present.exists() and present.read_bytes() == saved.read_bytes()):
        return False, []
    if present.exists() and present.read_text("utf-8", "replace") != settings.STARTER:
        return False, [f"{settings.FILE_NAME} was left as it is. The backup's is {saved}."]
    _copy_file(saved, present)
    return True, []
