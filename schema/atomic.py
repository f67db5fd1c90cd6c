"""Replacing a file so that a crash leaves the old one or the new one, never a part."""

import os
import stat
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

_TRIES, _SECONDS_BETWEEN_TRIES = 200, 0.05
_T = TypeVar("_T")


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Yield a path to write, then move it onto `target`. Callers hold a lock on that name."""
    partial = target.with_name(f".{target.name}.partial")
    remove_database(partial)
    try:
        yield partial
        _flush(partial)
        if os.name == "nt" and target.exists():  # Windows will not replace a read-only file
            target.chmod(stat.S_IWRITE)
        partial.replace(target)
        _flush_folder(target.parent)
    finally:
        remove_database(partial)


def replace_text(target: Path, text: str, *, waits: bool = True) -> None:
    def write() -> None:
        with replacing(target) as partial:
            partial.write_text(text, "utf-8")

    patiently(write) if waits and os.name == "nt" else write()


def patiently(use_file: Callable[[], _T]) -> _T:
    """Windows will not replace a file that someone is reading, nor open one being replaced."""
    for _ in range(_TRIES - 1):
        with suppress(PermissionError):
            return use_file()
        time.sleep(_SECONDS_BETWEEN_TRIES)
    return use_file()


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


def _flush_folder(folder: Path) -> None:
    """Make a rename outlast a power cut, where the system can."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
