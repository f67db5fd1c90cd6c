"""Connections to a database file, each with an instance of DuckDB to itself.

`duckdb.connect(path)` would share one instance within a process, and go on serving a file that
has since been replaced.
"""

import os
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from gridward.schema.atomic import write_ahead_log
from gridward.schema.sql import Connection, fetch_value, literal

# Old, so that analysts' clients can open the copies. Any older one keeps 3 kB of statistics for
# each column, which makes attaching a third slower.
_STORAGE_VERSION = "v1.1.0"
_WORKING_BYTES = 10**9  # past this DuckDB spills to disk
_SETTINGS: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "python_enable_replacements": False,
    "threads": 1,  # attaching takes twice as long with more
}
_SESSION = "SET enable_progress_bar = false; SET TimeZone = 'UTC'"

# Starting an instance is a third of a short read's time. An idle one has no file and no thread.
_idle: deque[Connection] = deque(maxlen=1)

_FORK_WAIT_SECONDS = 60
_threads_attached: list[int] = []
_attachments = threading.Condition()


@contextmanager
def attached(path: Path, *, read_only: bool, spill_folder: Path) -> Iterator[Connection]:
    with duckdb.connect(config=_SETTINGS) as connection:
        _attach(connection, path, read_only=read_only, spill_folder=spill_folder)
        yield connection


@contextmanager
def attached_briefly(path: Path, *, read_only: bool, spill_folder: Path) -> Iterator[Connection]:
    """The same on an instance that is kept for the next time, so its settings must stay."""
    with _delaying_forks(), _on_idle_instance(path, read_only, spill_folder) as connection:
        yield connection


@contextmanager
def beside(first: Connection, *, read_only: bool) -> Iterator[Connection]:
    """Another connection to an attached file, with its own transactions and temporary tables."""
    with first.cursor() as connection:
        connection.execute(f"USE store; {_SESSION}" + "; BEGIN TRANSACTION READ ONLY" * read_only)
        yield connection


def make_room(connection: Connection, *, new_bytes: int) -> None:
    """Raise the limit of memory for the stored results, and for those that are to be added."""
    connection.execute(_memory_limit(results_bytes(connection, "store") + new_bytes))


def results_bytes(connection: Connection, database: str) -> int:
    """Without reading them. It leaves out the small ones, and any that are still in the log."""
    query = f"""SELECT coalesce(sum(len(additional_block_ids)), 0) * (
            SELECT block_size FROM pragma_database_size() WHERE database_name = {literal(database)})
        FROM pragma_storage_info({literal(f"{database}.stored_results")})"""
    with suppress(duckdb.CatalogException):  # a new file, or none of ours
        return int(fetch_value(connection, query))
    return 0


def _memory_limit(text_bytes: int) -> str:
    """Texts cannot spill. A checkpoint holds them all, and one's copy may take twice its size."""
    return f"SET memory_limit = '{_WORKING_BYTES + 3 * text_bytes}B'"


def _size(path: Path) -> int:
    with suppress(OSError):
        return path.stat().st_size
    return 0


@contextmanager
def _on_idle_instance(path: Path, read_only: bool, spill_folder: Path) -> Iterator[Connection]:
    try:
        instance = _idle.pop()
    except IndexError:
        instance = duckdb.connect(config=_SETTINGS)
    is_clean = False
    try:
        with instance.cursor() as connection:
            _attach(connection, path, read_only=read_only, spill_folder=spill_folder)
            yield connection
        # Only closing removes a spill folder. A failed checkpoint loses nothing: the log stays.
        with suppress(duckdb.Error):
            instance.execute("DETACH store; SET threads = 1")
            is_clean = not spill_folder.exists()  # the checkpoint too may spill
    finally:
        if is_clean:
            _idle.append(instance)
        else:
            instance.close()


def _attach(connection: Connection, path: Path, *, read_only: bool, spill_folder: Path) -> None:
    mode = "READ_ONLY" if read_only else f"STORAGE_VERSION {literal(_STORAGE_VERSION)}"
    logged = _size(write_ahead_log(path))  # after a crash, it may hold a result
    connection.execute(f"SET temp_directory = {literal(spill_folder)}; {_memory_limit(logged)}")
    connection.execute(f"ATTACH {literal(path)} AS store (TYPE duckdb, {mode}); USE store")
    connection.execute(f"{_threads()}; {_SESSION}")
    if _size(path) > _WORKING_BYTES / 10:  # asking takes milliseconds
        make_room(connection, new_bytes=logged)


def _threads() -> str:
    """Every core, unless the variable that also limits NumPy and Arrow says otherwise."""
    limit = os.environ.get("OMP_NUM_THREADS", "")
    return f"SET threads = {int(limit)}" if limit.isdecimal() and int(limit) else "RESET threads"


@contextmanager
def _delaying_forks() -> Iterator[None]:
    with _attachments:
        _threads_attached.append(threading.get_ident())
    try:
        yield
    finally:
        with _attachments:
            _threads_attached.remove(threading.get_ident())
            _attachments.notify_all()


def _before_fork() -> None:
    """A child would inherit DuckDB's note that the store is attached, and never get it."""
    _attachments.acquire()
    _attachments.wait_for(
        lambda: set(_threads_attached) <= {threading.get_ident()}, _FORK_WAIT_SECONDS
    )
    _idle.clear()  # nor does it promise that an instance outlives a fork


def _after_fork_in_child() -> None:
    global _attachments
    _attachments = threading.Condition()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_before_fork,
        after_in_parent=lambda: _attachments.release(),
        after_in_child=_after_fork_in_child,
    )
