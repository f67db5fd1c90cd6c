"""The workspace that the app serves, as the present visitor may use it."""

import os
from pathlib import Path

from gridward.app.core.folder import PathLike, is_workspace, resolved_path
from gridward.app.ui import visitor
from gridward.app.workspace import Workspace
from gridward.engine.errors import InputError
from gridward.schema.publisher import Publisher, publisher_of
from gridward.schema.results.users import User


class ServedWorkspace(Workspace):
    """A change does not wait for the analysts' copy, and is made as the user who signed in."""

    def __init__(self, path: PathLike | None = None, user: User | None = None) -> None:
        super().__init__(path)
        self._user = user

    @property
    def publisher(self) -> Publisher:
        return publisher_of(self.path)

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
