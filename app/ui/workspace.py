"""The workspace that the app serves."""

import os
import time
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from threading import Lock

import streamlit as st

from gridward.app.folder import PathLike, resolved_path
from gridward.app.workspace import Workspace
from gridward.engine.errors import InputError
from gridward.schema.errors import StoreError

_PUBLISH_DELAY_SECONDS = 1.0  # copying holds the store's lock, so let the page redraw first


class ServedWorkspace(Workspace):
    """Renews `analytics.duckdb` in the background, once for any burst of changes."""

    def __init__(self, path: PathLike | None = None) -> None:
        super().__init__(path)
        self.publish_error: StoreError | None = None
        self._publisher = ThreadPoolExecutor(1, "publish")  # Python lets it finish before exiting
        self._latest: Future[None] | None = None
        self._is_queued = False
        self._queue_lock = Lock()

    @property
    def is_publishing(self) -> bool:
        return self._latest is not None and not self._latest.done()

    def wait_until_published(self) -> None:
        if self._latest:
            self._latest.result()

    def _publish(self) -> None:
        with self._queue_lock:
            if not self._is_queued:
                self._is_queued = True
                self._latest = self._publisher.submit(self._publish_soon)

    def _publish_soon(self) -> None:
        time.sleep(_PUBLISH_DELAY_SECONDS)
        with self._queue_lock:
            self._is_queued = False
        try:
            super()._publish()
        except StoreError as error:
            self.publish_error = error
        else:
            self.publish_error = None


def own_folder() -> Path:
    """`GRIDWARD_WORKSPACE`, or else the current folder."""
    return resolved_path(None)


def demo_folder() -> Path:
    """Where the examples go: into a workspace that was named or is there, or else `./demo`."""
    if os.environ.get("GRIDWARD_WORKSPACE") or _opened(own_folder()):
        return own_folder()
    return resolved_path("demo")


def found() -> ServedWorkspace | None:
    return _opened(own_folder()) or _opened(demo_folder())


def current() -> ServedWorkspace:
    return found() or _shared(own_folder())


def _opened(folder: Path) -> ServedWorkspace | None:
    try:
        return _shared(folder)
    except InputError:
        return None


@st.cache_resource(show_spinner=False)
def _shared(folder: Path) -> ServedWorkspace:
    return ServedWorkspace(folder)
