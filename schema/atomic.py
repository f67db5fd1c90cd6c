"""Replacing a file so that a crash leaves the old one or the new one, never a part."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Yield a path to write, then move it onto `target`. Callers hold the store's lock."""
    partial = target.with_name(f".{target.name}.partial")
    remove_database(partial)
    try:
        yield partial
        _flush(partial)
        if os.name == "nt" and target.exists():  # Windows will not replace a read-only file
            target.chmod(stat.S_IWRITE)
        partial.replace(target)
    finally:
        remove_database(partial)


def write_ahead_log(database: Path) -> Path:
    return database.with_name(database.name + ".wal")


def remove_database(path: Path) -> None:
    for file in (path, write_ahead_log(path)):
        if os.name == "nt" and file.exists():
            file.chmod(stat.S_IWRITE)
        file.unlink(missing_ok=True)


def _flush(path: Path) -> None:
    mode = path.stat().st_mode
    path.chmod(mode | stat.S_IWRITE)
    with path.open("r+b") as file:
        os.fsync(file.fileno())
    path.chmod(mode)
