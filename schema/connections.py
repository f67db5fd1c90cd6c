"""Connections to a database file, each with an instance of DuckDB to itself.

`duckdb.connect(path)` would share one instance within a process, and go on serving a file that
has since been replaced.
"""

import os
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from gridward.schema.sql import Connection, literal

_STORAGE_VERSION = "v1.0.0"  # so that analysts' older clients can open the copies
_SETTINGS: dict[str, str | bool | int | float | list[str]] = {
    "memory_limit": "1GB",  # past this DuckDB spills to disk
    "autoinstall_known_extensions": False,
    "python_enable_replacements": False,
    "threads": 1,  # attaching takes twice as long with more
}

# Starting an instance is a third of a short read's time. An idle one has no file and no thread.
_idle: deque[Connection] = deque(maxlen=1)


@contextmanager
def attached(path: Path, *, read_only: bool, spill_folder: Path) -> Iterator[Connection]:
    with duckdb.connect(config=_SETTINGS) as connection:
        _attach(connection, path, read_only=read_only, spill_folder=spill_folder)
        yield connection


@contextmanager
def attached_briefly(path: Path, *, read_only: bool, spill_folder: Path) -> Iterator[Connection]:
    """The same on an instance that is kept for the next time, so its settings must stay."""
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
        if not spill_folder.exists():
            with suppress(duckdb.Error):
                instance.execute("DETACH store; SET threads = 1")
                is_clean = True
    finally:
        if is_clean:
            _idle.append(instance)
        else:
            instance.close()


def _attach(connection: Connection, path: Path, *, read_only: bool, spill_folder: Path) -> None:
    mode = "READ_ONLY" if read_only else f"STORAGE_VERSION {literal(_STORAGE_VERSION)}"
    connection.execute(f"SET temp_directory = {literal(spill_folder)}")
    connection.execute(f"ATTACH {literal(path)} AS store (TYPE duckdb, {mode}); USE store")
    connection.execute(f"{_threads()}; SET enable_progress_bar = false; SET TimeZone = 'UTC'")


def _threads() -> str:
    """Every core, unless the variable that also limits NumPy and Arrow says otherwise."""
    limit = os.environ.get("OMP_NUM_THREADS", "")
    return f"SET threads = {int(limit)}" if limit.isdecimal() and int(limit) else "RESET threads"
