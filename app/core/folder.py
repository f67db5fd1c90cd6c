"""A workspace folder: its store and settings. Every use case takes one."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from gridward.engine.errors import InputError
from gridward.etl.loading.authors import name_author
from gridward.schema import copies
from gridward.schema.errors import StoreError
from gridward.schema.publisher import can_publish_later, publisher_of
from gridward.schema.sql import Connection
from gridward.schema.store import Store

if TYPE_CHECKING:
    from gridward.schema.results.users import User

PathLike = str | os.PathLike[str]
QUICKLY_COPIED_BYTES = 50_000_000


def resolved_path(path: PathLike | None) -> Path:
    return Path(path or os.environ.get("GRIDWARD_WORKSPACE") or ".").expanduser().resolve()


def is_workspace(folder: Path) -> bool:
    store = Store(folder)
    return store.path.exists() or store.backups_folder.exists()


class Folder:
    """Holds no connection and no lock between calls, so it needs no closing."""

    _publishes_each_change = True  # a refresh publishes once, after all its changes
    _serves_many_calls = False  # a command would gain nothing by publishing later
    _user: "User | None" = None  # who has signed in; anyone else has the folder itself

    def __init__(self, path: PathLike | None = None) -> None:
        """Open a workspace: by default `GRIDWARD_WORKSPACE`, or else the current folder."""
        self.path = resolved_path(path)
        self._store = Store(self.path, after_upgrade=copies.publish)
        if not is_workspace(self.path):
            raise InputError(
                f"{self.path} is not a Gridward workspace. Run `gridward init` to make it one, "
                "`gridward demo` for an example, or name another with --workspace."
            )

    @classmethod
    def create(cls, path: PathLike | None = None) -> Self:
        """Make a workspace with the built-in tables, or open the one that is there."""
        from gridward.app.core import settings
        from gridward.etl.builtin import store_built_ins

        folder = resolved_path(path)
        store = Store(folder)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            if not (folder / settings.FILE_NAME).exists():
                (folder / settings.FILE_NAME).write_text(settings.STARTER, "utf-8")
            store.create(fill=store_built_ins)
            store.backups_folder.mkdir(exist_ok=True)
        except OSError as error:
            raise StoreError(f"Cannot make a workspace in {folder}: {error.strerror}.") from error
        workspace = cls(folder)
        workspace._publish()
        return workspace

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self.path)!r})"

    def _settings(self) -> dict[str, Any]:
        from gridward.app.core.settings import read_settings  # queries start sooner without

        return read_settings(self.path)

    def _basis(self) -> dict[str, Any]:
        return dict(self._settings().get("basis", {}))

    @property
    def _may_edit(self) -> bool:
        return self._user is None or self._user.role == "editor"

    def _require_editor(self) -> None:
        if not self._may_edit:
            raise InputError("You are signed in as a viewer. Only an editor can do this.")

    @contextmanager
    def _changing(
        self, *, dry_run: bool = False, is_result: bool = False, is_edit: bool = False
    ) -> Iterator[Connection]:
        """One transaction, after which analysts get a fresh copy. Viewers may only add results."""
        if not is_result:
            self._require_editor()
        with self._store.writing(dry_run=dry_run) as connection:
            if self._user:
                name_author(connection, self._user.name)
            yield connection
        if self._publishes_each_change and not dry_run:
            if (is_result or is_edit) and self._spares_small_changes_the_copy():
                publisher_of(self.path).request()
            else:
                self._publish()

    def _spares_small_changes_the_copy(self) -> bool:
        return (
            self._serves_many_calls
            and self._store.path.stat().st_size > QUICKLY_COPIED_BYTES
            and can_publish_later()
            and not publisher_of(self.path).error  # after a failure, the caller must hear of it
        )

    def _publish(self) -> None:
        try:
            copies.publish(self._store)
        except StoreError as error:
            raise copies.not_renewed(error) from error
        publisher_of(self.path).error = None
