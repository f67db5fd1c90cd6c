"""File locks that order a workspace's threads and processes, and end with a killed holder.

Shared holds are built from exclusive locks, one file for each holder. filelock's `ReadWriteLock`
would not do: a process that is forked while any thread holds it can never take it.
"""

import itertools
import os
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

TIMEOUT_SECONDS = 600
_POLL_SECONDS = 0.005


class Locks:
    """The locks in one folder. A thread may take again what it holds; waits end in `Timeout`."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._files: dict[tuple[int, str], BaseFileLock] = {}

    def __reduce__(self) -> tuple[type["Locks"], tuple[Path]]:
        return Locks, (self._folder,)

    def alone(self, name: str) -> AbstractContextManager[object]:
        return self._file(name).acquire(TIMEOUT_SECONDS, _POLL_SECONDS)

    @contextmanager
    def among(self, group: str) -> Iterator[None]:
        """Hold one of a group's locks, of which there are as many as needed."""
        for number in itertools.count():
            with suppress(Timeout):
                held = self._file(f"{group}-{number}").acquire(timeout=0)
                break
        with held:
            yield

    def is_taken(self, pattern: str) -> bool:
        """Whether anyone else holds a lock whose name matches."""
        with self.alone("asking"):  # or two who ask at once take each other for a holder
            try:
                self._wait_until_free(pattern, seconds=0)
            except Timeout:
                return True
            return False

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Readers hold the writers' lock only while they take a place of their own."""
        with ExitStack() as held:
            if not (self._file("store").is_locked or self._place_held()):
                # All readers together compete for the turn as one.
                with self.alone("reader"), self._in_turn():
                    held.enter_context(self.among("reading"))
            yield

    @contextmanager
    def writing(self) -> Iterator[None]:
        """A writer shuts new readers out first, and then waits for those who are in.

        A reader who turns writer gives up its place, so another writer may come between.
        """
        if self._file("store").is_locked:
            yield
            return
        if place := self._place_held():
            place.release()
        with self._in_turn():
            self._wait_until_free("reading-*", seconds=TIMEOUT_SECONDS)
            try:
                yield
            finally:
                if place:
                    place.acquire()

    def _in_turn(self) -> AbstractContextManager[object]:
        """File locks keep no queue: whoever lets go could take the lock again before anyone
        waiting looked. So it goes only to the one who is next in line.
        """
        with self.alone("next"):
            return self.alone("store")

    def _wait_until_free(self, pattern: str, *, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        for path in self._folder.glob(f"{pattern}.lock"):
            with self._file(path.stem).acquire(max(deadline - time.monotonic(), 0), _POLL_SECONDS):
                pass

    def _place_held(self) -> BaseFileLock | None:
        for (process, name), file in self._files.copy().items():
            if process == os.getpid() and name.startswith("reading-") and file.is_locked:
                return file
        return None

    def _file(self, name: str) -> BaseFileLock:
        key = os.getpid(), name  # a forked process may not use its parent's
        if key not in self._files:
            self._files.setdefault(key, FileLock(self._folder / f"{name}.lock"))
        return self._files[key]
