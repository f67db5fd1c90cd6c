"""Renewing `analytics.duckdb` in the background, once for a burst of changes."""

import logging
import multiprocessing
import os
import threading
import time
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path

from gridward.schema import copies
from gridward.schema.errors import StoreError
from gridward.schema.store import Store

QUIET_SECONDS = 5.0
LONGEST_DELAY_SECONDS = 60.0
_POLL_SECONDS = 0.02
_UNFORKED_PROCESS = os.getpid()


@dataclass
class _Burst:
    """Changes that share a copy. Times are of the monotonic clock."""

    due_at_latest: float
    quiet_at: float = 0
    is_done: threading.Event = field(default_factory=threading.Event)


class Publisher:
    """Its thread is no daemon, so the program does not end before the copy is made."""

    def __init__(self, folder: Path) -> None:
        self.error: StoreError | None = None
        """Why the last copy failed."""
        self._store = Store(folder)
        self._state_lock = threading.Lock()
        self._has_thread = False
        self._open_burst: _Burst | None = None
        self._latest_burst: _Burst | None = None

    @property
    def is_busy(self) -> bool:
        return self._latest_burst is not None and not self._latest_burst.is_done.is_set()

    def request(self) -> None:
        with self._state_lock:
            now = time.monotonic()
            if self._open_burst is None:
                self._open_burst = self._latest_burst = _Burst(now + LONGEST_DELAY_SECONDS)
            self._open_burst.quiet_at = now + QUIET_SECONDS
            if not self._has_thread:
                is_promised = threading.Event()
                threading.Thread(target=self._work, args=[is_promised], daemon=False).start()
                self._has_thread = True
                is_promised.wait()

    def wait(self) -> None:
        """Have what was asked for published now, and wait for that."""
        if burst := self._latest_burst:
            burst.due_at_latest = 0
            burst.is_done.wait()

    def _work(self, is_promised: threading.Event) -> None:
        with ExitStack() as promise:
            try:
                with suppress(OSError):  # the copy will fail too, and say why
                    promise.enter_context(copies.promising(self._store))
            finally:
                is_promised.set()
            while burst := self._next_due():
                self._publish()
                burst.is_done.set()

    def _next_due(self) -> _Burst | None:
        """Waits for it. None if nothing is asked for, which ends the thread."""
        while True:
            with self._state_lock:
                if (burst := self._open_burst) is None:
                    self._has_thread = False
                    return None
                if time.monotonic() >= min(burst.quiet_at, burst.due_at_latest) or _is_ending():
                    self._open_burst = None
                    return burst
            time.sleep(_POLL_SECONDS)

    def _publish(self) -> None:
        try:
            if self._store.path.exists():  # a script may have removed its workspace since
                copies.publish(self._store)
        except Exception as error:  # nobody is there to catch it, and later copies need the thread
            self.error = copies.not_renewed(error)
            logging.getLogger("gridward").error("%s", self.error)
        else:
            self.error = None


_publishers: dict[tuple[int, Path], Publisher] = {}


def publisher_of(folder: Path) -> Publisher:
    """One for each workspace and process: a fork copies no thread."""
    return _publishers.setdefault((os.getpid(), folder), Publisher(folder))


def can_publish_later() -> bool:
    """Not in a program that is ending, nor in a worker, which its pool may end without notice."""
    is_worker = multiprocessing.parent_process() is not None or os.getpid() != _UNFORKED_PROCESS
    return not (is_worker or _is_ending())


def _is_ending() -> bool:
    return not threading.main_thread().is_alive()
