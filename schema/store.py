"""Opening the store: briefly, under a lock, one transaction a change."""

import filecmp
import re
import shutil
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Protocol

import duckdb
from filelock import Timeout

from gridward.schema import array_files, locks, migrations
from gridward.schema.atomic import remove_database, replace_text, replacing, write_ahead_log
from gridward.schema.checksums import checksums_hold
from gridward.schema.connections import attached, attached_briefly, beside
from gridward.schema.errors import StoreError
from gridward.schema.sql import Connection, Row, fetch_column, identifier

_LONGEST_QUERY_SECONDS = 86_400
_FILE_ERRORS = (
    OSError,
    duckdb.IOException,
    duckdb.FatalException,
    duckdb.TransactionException,
    duckdb.SerializationException,
    duckdb.OutOfMemoryException,
)


def utc_now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None)


class Copier(Protocol):
    def __call__(self, target: Path, *, read_only: bool = False, verify: bool = True) -> None:
        """Put a whole, self-contained copy in place of `target`, unless it proves damaged."""


class Store:
    """`store.duckdb` in a workspace folder. Safe to share between threads and processes."""

    def __init__(
        self, folder: Path, after_upgrade: Callable[["Store"], None] | None = None
    ) -> None:
        self.folder = folder
        self._after_upgrade = after_upgrade
        self.path = folder / "store.duckdb"
        self.backups_folder = folder / "backups"
        self.arrays_folder = array_files.folder_of(self.path)
        self.private_folder = folder / ".gridward"
        self.restoring_path = self.private_folder / "restoring.duckdb"
        self.locks = locks.Locks(self.private_folder)
        self._held: Connection | None = None

    def create(self, fill: Callable[[Connection], None]) -> None:
        """Make a store with its first rows, unless there is one."""
        with self.locked():
            if self.path.exists():
                return
            if any(self.backups_folder.glob("*.duckdb")):
                raise StoreError(
                    f"{self.path} is missing, but it has backups. Run `gridward restore`, or "
                    f"move {self.backups_folder} away to start afresh."
                )
            write_ahead_log(self.path).unlink(missing_ok=True)  # it belongs to a lost store
            with replacing(self.path) as partial, self.open(partial, read_only=False) as connection:
                connection.begin()
                migrations.upgrade(connection, from_version=None)
                fill(connection)
                connection.commit()
                connection.execute("CHECKPOINT store")
            self.mark_changed()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self.locked(to_read=True), self._open_present_format(read_only=True) as connection:
            yield connection

    @contextmanager
    def writing(self, *, dry_run: bool = False) -> Iterator[Connection]:
        """One transaction. It is rolled back on an error, and after a dry run."""
        with self.locked(), self._open_present_format(read_only=False) as connection:
            connection.begin()
            yield connection
            if not dry_run:
                self.mark_changed()
                connection.commit()

    @contextmanager
    def held(self) -> Iterator[None]:
        """Keep the store locked and attached, since attaching is most of a small change's time.

        Each change is still a transaction. All who use this object pass, and others wait. Make
        copies afterwards.
        """
        with self.locked(), self._open_present_format(read_only=False) as self._held:
            try:
                yield
            finally:
                self._held = None

    @contextmanager
    def locked(self, *, to_read: bool = False) -> Iterator[None]:
        """Hold the store alone, or with other readers. One thread may do so repeatedly."""
        lock = self.locks.reading() if to_read else self.locks.writing()
        with self._explaining(), nullcontext() if self._held else lock:
            yield

    @contextmanager
    def refreshing(self) -> Iterator[None]:
        """Keep other refreshes waiting. Take it before the store's lock, never within."""
        with (
            self._explaining(f"Another refresh of {self.folder} has been running"),
            self.locks.alone("refresh"),
        ):
            yield

    def is_refreshing(self) -> bool:
        return self.locks.is_taken("refresh")

    @contextmanager
    def open(self, path: Path, *, read_only: bool) -> Iterator[Connection]:
        """Connect to the store or one of its copies, without taking the lock."""
        spill_folder = self.private_folder / f"spill-{uuid.uuid4().hex}"
        attach = attached_briefly if path == self.path else attached
        with attach(path, read_only=read_only, spill_folder=spill_folder) as connection:
            yield connection

    def revision(self) -> str:
        """A token that changes with every write, by which copies know that they are behind."""
        with suppress(FileNotFoundError):
            if token := (self.private_folder / "revision").read_text():
                return token
        with self.locked(to_read=True), self.locks.alone("revision"):
            return self.mark_changed()

    def mark_changed(self) -> str:
        # Written before the commit: a crash between the two costs one needless copy, no more.
        token = uuid.uuid4().hex
        replace_text(self.private_folder / "revision", token)
        return token

    @contextmanager
    def copying(self) -> Iterator[Copier]:
        """The turn to make one copy. Writers wait until its bytes are read, and no longer."""

        def copy_to(target: Path, *, read_only: bool = False, verify: bool = True) -> None:
            self._refuse_if_missing()
            with replacing(target) as partial:
                shutil.copyfile(self.path, partial)
                if has_log := write_ahead_log(self.path).exists():
                    shutil.copyfile(write_ahead_log(self.path), write_ahead_log(partial))
                reading.close()
                if has_log:
                    with self.open(partial, read_only=False) as connection:
                        connection.execute("CHECKPOINT store")
                if verify:
                    self._refuse_if_damaged(partial)
                if read_only:
                    partial.chmod(partial.stat().st_mode & 0o444)
                # A log left by a client of the old file would keep the new one from opening.
                write_ahead_log(target).unlink(missing_ok=True)

        with self._explaining(), ExitStack() as reading:
            reading.enter_context(self.locks.reading())
            with self.locks.alone("copying"):  # its holder never waits for the store
                yield copy_to

    def copy_to(self, target: Path, *, verify: bool = True) -> None:
        with self.copying() as copy_to:
            copy_to(target, verify=verify)

    def upgrade(self, path: Path) -> None:
        """Bring the store or a copy of it to the present definitions, wholly or not at all."""
        with self.open(path, read_only=False) as connection:
            if migrations.is_behind(stored := _checked_format(connection, path)):
                version = stored["format_version"]
                connection.begin()
                try:
                    migrations.upgrade(connection, from_version=version)
                except duckdb.Error as error:
                    raise StoreError(
                        f"Could not upgrade {path} from format {version}: {one_line(error)}. "
                        "It is unchanged, and the earlier Gridward still opens it."
                    ) from error
                connection.commit()
            connection.execute("CHECKPOINT store")

    def backup_name(self, label: str = "") -> str:
        stamp = f"{utc_now():%Y%m%dT%H%M%S%f}"[:-3]
        return f"store-{stamp}Z{label and '-'}{label}.duckdb"

    def backup_path(self, label: str = "") -> Path:
        self.backups_folder.mkdir(exist_ok=True)
        return self.backups_folder / self.backup_name(label)

    def remove_leftovers(self) -> None:
        """Delete the unfinished files of processes that were killed. Hold `refreshing` for it."""
        with self.locked(), self.locks.alone("copying"):
            for partial in (
                *self.backups_folder.glob(".*.partial*"),
                *self.private_folder.glob(".*.partial*"),
                *self.arrays_folder.glob(".*.partial"),
                *self.folder.glob(".*.duckdb.partial*"),  # not every file there is ours
                *self.folder.glob(".gridward.toml.partial"),
                self.restoring_path,
            ):
                remove_database(partial)
            for spilled in self.private_folder.glob("spill-*"):
                with suppress(OSError):  # queries spill outside the lock, and tidy up themselves
                    if time.time() - spilled.stat().st_mtime > _LONGEST_QUERY_SECONDS:
                        shutil.rmtree(spilled)

    @contextmanager
    def _explaining(self, holder: str = "") -> Iterator[None]:
        try:
            yield
        except Timeout:
            holder = holder or f"Another Gridward process has held {self.path}"
            raise StoreError(
                f"{holder} for {locks.TIMEOUT_SECONDS} s. Wait for it to finish, or stop it."
            ) from None
        except _FILE_ERRORS as error:
            raise StoreError(_explain(self.path, error)) from error

    def _back_up_format(self, version: int) -> None:
        earlier = sorted(self.backups_folder.glob(f"store-*-format-{version}.duckdb"))
        backup = self.backup_path(f"format-{version}")
        self.copy_to(backup, verify=False)  # it replaces nothing
        if earlier and earlier[-1] != backup and filecmp.cmp(earlier[-1], backup, shallow=False):
            backup.unlink()  # an upgrade that keeps failing must not fill the disk

    def _refuse_if_damaged(self, copy: Path) -> None:
        if checksums_hold(copy):
            return
        try:
            with self.open(copy, read_only=True) as connection:
                for table in fetch_column(connection, "SELECT table_name FROM duckdb_tables()"):
                    every_value = f"SELECT bit_xor(hash(COLUMNS(*))) FROM {identifier(table)}"
                    connection.execute(every_value).fetchall()
        except duckdb.OutOfMemoryException:
            raise
        except duckdb.Error as error:
            cause = one_line(error).replace(str(copy), self.path.name)
            raise StoreError(_damaged(self.path, cause)) from error

    def _refuse_if_missing(self) -> None:
        if not self.path.exists():
            raise StoreError(f"{self.path} is missing. Run `gridward restore` with a backup.")

    @contextmanager
    def _open_present_format(self, *, read_only: bool) -> Iterator[Connection]:
        if self._held:
            with beside(self._held, read_only=read_only) as connection:
                yield connection
            return
        self._refuse_if_missing()
        with self.open(self.path, read_only=read_only) as connection:
            if not migrations.is_behind(_checked_format(connection, self.path)):
                yield connection
                return
        with self.locked():
            with self.open(self.path, read_only=True) as connection:
                stored = _checked_format(connection, self.path)
            if migrations.is_behind(stored):  # or another reader has upgraded it meanwhile
                if (version := stored["format_version"]) < migrations.FORMAT_VERSION:
                    self._back_up_format(version)
                self.mark_changed()
                self.upgrade(self.path)
                with suppress(StoreError):  # the store itself is sound, and `check` will say so
                    if self._after_upgrade:
                        self._after_upgrade(self)
        with self.open(self.path, read_only=read_only) as connection:
            yield connection


def _checked_format(connection: Connection, path: Path) -> Row:
    """The format of a store that this program can open."""
    try:
        stored = migrations.stored_format(connection)
    except duckdb.CatalogException:
        raise StoreError(f"{path} is a DuckDB file, but not a Gridward store.") from None
    if (version := stored["format_version"]) > migrations.FORMAT_VERSION:
        raise StoreError(
            f"{path} has format {version}, and this Gridward reads formats up to "
            f"{migrations.FORMAT_VERSION}. Upgrade Gridward; the store was not touched."
        )
    return stored


def one_line(error: BaseException) -> str:
    """An error's text without DuckDB's quoted statement or stack trace."""
    return " ".join(re.split(r"\n(?:LINE \d|Stack Trace)", str(error))[0].split()).rstrip(".")


def is_held_elsewhere(error: Exception) -> bool:
    return "Conflicting lock" in str(error) or "being used by another process" in str(error)


def _explain(path: Path, error: Exception) -> str:
    cause = one_line(error)
    if is_held_elsewhere(error):
        return (
            f"Another program has {path} open. Close it, and point SQL clients at "
            f"analytics.duckdb instead. ({cause})"
        )
    if "not a valid DuckDB" in cause or "Corrupt" in cause or "Could not read enough" in cause:
        return _damaged(path, cause)
    return (
        f"Could not use the workspace in {path.parent}: {cause}. Check its free space and "
        "permissions. Each change is stored whole or not at all."
    )


def _damaged(path: Path, cause: str) -> str:
    return (
        f"{path} is damaged ({cause}). Its earlier copies stay as they were. Run `gridward "
        "restore` for the latest backup, or `gridward restore analytics.duckdb` for the last "
        "published copy."
    )
