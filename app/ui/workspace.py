"""The workspace that the app serves, as the present visitor may use it."""

import os
import time
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from pathlib import Path
from threading import Lock

from gridward.app.folder import Folder, PathLike, is_workspace, resolved_path
from gridward.app.ui import visitor
from gridward.app.workspace import Workspace
from gridward.engine.errors import InputError
from gridward.schema.errors import StoreError
from gridward.schema.results.users import User

_PUBLISH_DELAY_SECONDS = 1.0  # copying holds the store's lock, so let the page redraw first


class Publisher:
    """Renews `analytics.duckdb` in the background, once for any burst of changes."""

    def __init__(self, folder: Path) -> None:
        self.error: StoreError | None = None
        self._folder = folder
        self._thread = ThreadPoolExecutor(1, "publish")  # Python lets it finish before exiting
        self._latest: Future[None] | None = None
        self._is_queued = False
        self._queue_lock = Lock()

    @property
    def is_busy(self) -> bool:
        return self._latest is not None and not self._latest.done()

    def wait(self) -> None:
        if self._latest:
            self._latest.result()

    def request(self) -> None:
        with self._queue_lock:
            if not self._is_queued:
                self._is_queued = True
                self._latest = self._thread.submit(self._publish_soon)

    def _publish_soon(self) -> None:
        time.sleep(_PUBLISH_DELAY_SECONDS)
        with self._queue_lock:
            self._is_queued = False
        try:
            Folder(self._folder)._publish()
        except StoreError as error:
            self.error = error
        else:
            self.error = None


_publisher_of = cache(Publisher)


class ServedWorkspace(Workspace):
    """A change does not wait for the analysts' copy, and is made as the user who signed in."""

    def __init__(self, path: PathLike | None = None, user: User | None = None) -> None:
        super().__init__(path)
        self._user = user
        self.publisher = _publisher_of(self.path)

    def _publish(self) -> None:
        self.publisher.request()


def own_folder() -> Path:
    """`GRIDWARD_WORKSPACE`, or else the current folder."""
    return resolved_path(None)


def demo_folder() -> Path:
    """Where the examples go: into a workspace that was named or is there, or else `./demo`."""
    if os.environ.get("GRIDWARD_WORKSPACE") or is_workspace(own_folder()):
        return own_folder()
    return resolved_path("demo")


def served_folder() -> Path:
    return demo_folder() if is_workspace(demo_folder()) else own_folder()


def found() -> ServedWorkspace | None:
    return current() if is_workspace(served_folder()) else None


def current() -> ServedWorkspace:
    """Every page, dialog and callback gets its data here, so none can skip the sign-in."""
    folder = served_folder()
    user = visitor.signed_in(folder)
    if user is None and visitor.must_sign_in(folder):
        raise InputError("You are not signed in. Reload the page.")
    return ServedWorkspace(folder, user)


def may_edit() -> bool:
    """For greying out a button. The use cases decide for themselves."""
    return current()._may_edit
