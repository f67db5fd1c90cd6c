"""Changing `gridward.toml` for someone: checked as if they had typed it, and audited."""

import copy
import os
import shutil
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import reduce
from pathlib import Path
from typing import Any
from uuid import uuid4

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import Table

from gridward.app.core import settings
from gridward.app.core.folder import Folder
from gridward.app.core.toml_files import toml_text
from gridward.engine.errors import InputError
from gridward.etl.loading.store_events import record_event
from gridward.schema.atomic import patiently, replacing
from gridward.schema.errors import StoreError

Place = tuple[str | int, ...]
"""The way to a table, as in ("alerts", "destinations", 0)."""

_TOO_ODD = (
    f"{settings.FILE_NAME} is laid out in a way that cannot be changed safely from here. "
    "Make this change in the file."
)


class Draft:
    """Each change is made to the text and to its plain meaning, which must then agree."""

    def __init__(self, text: str) -> None:
        self.text, self.content = text, tomllib.loads(text)
        self.changes: dict[str, dict[str, Any]] = {}

    def at(self, place: Place) -> Any:
        """What the file has there, as it was typed; None if nothing."""
        try:
            return _within(self.content, place)
        except LookupError:
            return None

    def set(self, place: Place, values: Mapping[str, Any], *, of: str) -> None:
        """None takes a key away. `of` names the table in the audit trail."""
        before = self.at(place) or {}
        if not (changed := {k: v for k, v in values.items() if before.get(k) != v}):
            return
        self.changes[of] = {"from": {k: before.get(k) for k in changed}, "to": changed}
        document = tomlkit.parse(self.text)
        table = None if self.at(place) is None else _within(document, place)
        # A header can be added to a table that only holds others, but not to dotted keys.
        has_values = not all(isinstance(value, dict | list) for value in before.values())
        is_implied = isinstance(table, Table) and table.is_super_table() and not has_values
        if table is None or is_implied:
            self._add_table(f"[{'.'.join(map(str, place))}]", changed)
        else:
            _put(table, changed)
            self.text = tomlkit.dumps(document)
        plain = self._made(place, {})
        for name, value in changed.items():
            plain.pop(name) if value is None else plain.update({name: value})

    def add(self, place: Place, block: Mapping[str, Any], *, of: str) -> None:
        self.changes[of] = {"added": dict(block)}
        self._add_table(f"[[{'.'.join(map(str, place))}]]", block)
        self._made(place, []).append(dict(block))

    def remove(self, place: Place, *, of: str) -> None:
        """A block's comments stay, since the last of them are about whatever follows it."""
        self.changes[of] = {"removed": self.at(place)}
        document, mark = tomlkit.parse(self.text), uuid4().hex
        block = _within(document, place)
        if not isinstance(block, Table):
            raise InputError(_TOO_ODD)
        _put(block, dict.fromkeys(block))
        block.comment(mark)
        lines = tomlkit.dumps(document).splitlines(keepends=True)
        self.text = "".join(line for line in lines if mark not in line)
        del self.at(place[:-1])[place[-1]]

    def check(self) -> None:
        settings.checked_settings(copy.deepcopy(self.content), settings.FILE_NAME)

    def _add_table(self, header: str, values: Mapping[str, Any]) -> None:
        self.text = f"{self.text.rstrip()}\n\n{header}\n{toml_lines(values)}".lstrip()

    def _made(self, place: Place, empty: Any) -> Any:
        if self.at(place) is None:
            self._made(place[:-1], {})[place[-1]] = empty
        return self.at(place)


@contextmanager
def editing(workspace: Folder) -> Iterator[Draft]:
    """Under the store's lock, so that two editors lose nothing of each other's."""
    with workspace._changing(is_edit=True) as connection, rewriting(workspace) as draft:
        yield draft
        if draft.changes:
            record_event(connection, action="settings", details=draft.changes)


@contextmanager
def rewriting(workspace: Folder) -> Iterator[Draft]:
    """For a caller who holds the store's lock, and writes the audit trail."""
    path = workspace.path / settings.FILE_NAME
    workspace._settings()  # a file that is broken already is told as such
    draft = Draft(toml_text(path) if path.exists() else "")
    try:
        yield draft
        draft.check()
        written = tomllib.loads(draft.text)
    except (TOMLKitError, tomllib.TOMLDecodeError):
        raise InputError(_TOO_ODD) from None
    if _filled(written) != _filled(draft.content):
        raise InputError(_TOO_ODD)
    if draft.changes:
        try:
            _write(path.resolve(), draft.text)
        except OSError as error:
            raise StoreError(f"Cannot write {path}: {error.strerror}.") from error


def _write(path: Path, text: str) -> None:
    """The file keeps its owner and permissions, as it would in an editor."""
    if path.exists() and not os.access(path, os.W_OK):
        raise StoreError(f"{path} is read-only, so nothing was changed.")

    def write() -> None:
        with replacing(path) as new:
            new.write_text(text, "utf-8")
            if path.exists() and os.name != "nt":
                shutil.copymode(path, new)
                for owner in (-1, path.stat().st_uid):  # only root may give a file away
                    with suppress(OSError):
                        os.chown(new, owner, path.stat().st_gid)

    patiently(write) if os.name == "nt" else write()


def toml_lines(values: Mapping[str, Any]) -> str:
    """
    >>> print(toml_lines({"path": "in/*.csv", "units": {"gust_ms": "knots"}}), end="")
    path = "in/*.csv"
    units = {gust_ms = "knots"}
    """
    return tomlkit.dumps({name: _inline(value) for name, value in values.items()})


def _inline(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    table = tomlkit.inline_table()
    table.update(value)
    return table


def _within(content: Any, place: Place) -> Any:
    return reduce(lambda table, key: table[key], place, content)


def _put(table: Any, values: Mapping[str, Any]) -> None:
    """New keys go above the closing comments. Below, a header brought to life would take them."""
    body = table.value.body if isinstance(table, Table) else []
    closing: list[Any] = []
    while body and body[-1][0] is None:
        closing.insert(0, body.pop())
    for name, value in values.items():
        if isinstance(old := table.get(name), Table):
            closing[:0] = [each for each in old.value.body if each[0] is None]
        if isinstance(old, Table) or value is None:
            del table[name]
        if value is not None:
            table[name] = _inline(value)
    body += closing


def _filled(content: Any) -> Any:
    """An empty table says the same as none."""
    if not isinstance(content, dict):
        return content
    parts = {name: _filled(value) for name, value in content.items()}
    return {name: value for name, value in parts.items() if value not in ({}, [])}
