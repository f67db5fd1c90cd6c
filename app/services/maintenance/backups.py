"""Backing up. A backup is a copy of the store, with `gridward.toml` and its arrays beside it."""

import shutil
import tomllib
from contextlib import suppress
from pathlib import Path

from gridward.app.core import settings
from gridward.app.core.alert_settings import holds_url
from gridward.app.core.folder import Folder, PathLike
from gridward.app.core.toml_files import toml_text
from gridward.app.services.maintenance.check import faults_in_copy
from gridward.engine.errors import InputError
from gridward.schema import array_files
from gridward.schema.atomic import remove_database, replace_text, replacing
from gridward.schema.results.upkeep import Backup
from gridward.schema.store import Store

_SECRET_LEFT_OUT = f"{settings.FILE_NAME} is not in this backup, as [alerts] holds a secret URL."
_DAILY = "daily"
_DAY = slice(len("store-"), len("store-YYYYMMDD"))
_TIME = slice(len("store-YYYYMMDDTHHMMSSmmm"))


def backup(workspace: Folder, target: PathLike | None = None) -> Backup:
    """Copy the store to `backups/`, another folder or a new file, and check the copy."""
    workspace._require_editor()
    store = workspace._store
    with store.locked():
        path = _backup_target(store, target)
        with store.reading():
            pass  # refuses a store that does not open, and brings an older format up to date
        _back_up(workspace, path, verify=False)  # it replaces nothing, and is checked in full
    faults = faults_in_copy(store, path, arrays := array_files.folder_of(path))
    return Backup(
        verdict=f"Backed up to {path}{', but the copy fails its checks' * bool(faults)}."
        + f" Keep {arrays.name} beside it, which holds its wind grids." * arrays.exists(),
        warnings=[fault.detail for fault in faults] + [_SECRET_LEFT_OUT] * _has_secret(workspace),
        path=str(path),
        size_mb=path.stat().st_size / 1e6,
        failed=bool(faults),
    )


def keep_daily(workspace: Folder, *, fingerprint: str, days_kept: int) -> None:
    """Back up data that are new. Of such backups, the last of each of the latest days is kept."""
    store = workspace._store
    note = store.private_folder / "backed-up"
    with store.locked():
        if note.exists() and note.read_text() in (f"{fingerprint} {p.name}" for p in _daily(store)):
            return
        fresh = store.backup_path(_DAILY)
        _back_up(workspace, fresh, verify=True)
        made = _daily(store)
        last_of_day = {path.name[_DAY]: path for path in made}
        kept = sorted(last_of_day.values(), key=made.index)[-days_kept:]
        for path in set(made) - set(kept):
            remove_database(path)
            settings_beside(path).unlink(missing_ok=True)
            shutil.rmtree(array_files.folder_of(path), ignore_errors=True)
        replace_text(note, f"{fingerprint} {fresh.name}")


def _backup_target(store: Store, target: PathLike | None) -> Path:
    if target is None:
        return store.backup_path()
    path = Path(target).expanduser().resolve()
    if path.is_dir():
        return path / store.backup_name()
    if not path.parent.is_dir() or not path.suffix:
        folder = path.parent if path.suffix else path
        raise InputError(f"There is no folder {folder}. Make it, or name a file in another.")
    for taken in (path, settings_beside(path), array_files.folder_of(path)):
        if taken.exists():
            raise InputError(f"{taken} exists, and a backup replaces nothing. Give another name.")
    return path


def settings_beside(backup: Path) -> Path:
    return backup.with_name(f"{backup.name}.toml")


def _back_up(workspace: Folder, path: Path, *, verify: bool) -> None:
    workspace._store.copy_to(path, verify=verify)
    copy_arrays(workspace._store, path)
    _note_as_latest(workspace._store, path)
    if (present := workspace.path / settings.FILE_NAME).exists() and not _has_secret(workspace):
        copy_file(present, settings_beside(path))


def _has_secret(workspace: Folder) -> bool:
    with suppress(OSError, InputError, ValueError):
        content = tomllib.loads(toml_text(workspace.path / settings.FILE_NAME))
        return holds_url(content.get("alerts"))
    return False


def copy_arrays(store: Store, backup: Path) -> None:
    """Backups in one folder share the files that they have in common."""
    others = sorted(backup.parent.glob(array_files.folder_of(Path("*")).name), reverse=True)
    sharing = [folder for folder in others if folder != store.arrays_folder]
    array_files.copy_all(store.arrays_folder, array_files.folder_of(backup), sharing=sharing)


def copy_file(source: Path, target: Path) -> None:
    with replacing(target) as partial:
        shutil.copyfile(source, partial)


def _daily(store: Store) -> list[Path]:
    return [path for path in backups_of(store) if path.stem.endswith(f"Z-{_DAILY}")]


def backups_of(store: Store) -> list[Path]:
    """Oldest first, in the order noted as they were made: a wrong clock gives a wrong name.

    Any other goes by the time in its name, or first if that has not come yet.
    """
    now = store.backup_name()[_TIME]
    paths = {path.name: path for path in store.backups_folder.glob("store-*.duckdb")}
    noted = [name for name in _noted_order(store) if name in paths]
    places = {name: (name[_TIME] if name[_TIME] <= now else "", len(noted), name) for name in paths}
    no_later_than = now
    for number, name in reversed([*enumerate(noted)]):
        no_later_than = min(no_later_than, name[_TIME])
        places[name] = (no_later_than, number, name)
    return [paths[name] for name in sorted(paths, key=places.__getitem__)]


def _note_as_latest(store: Store, backup: Path) -> None:
    if backup.parent == store.backups_folder:
        names = [path.name for path in backups_of(store) if path != backup]
        replace_text(_order_note(store), "\n".join([*names, backup.name]))


def _noted_order(store: Store) -> list[str]:
    with suppress(FileNotFoundError):
        return _order_note(store).read_text("utf-8").splitlines()
    return []


def _order_note(store: Store) -> Path:
    return store.private_folder / "backup-order"
