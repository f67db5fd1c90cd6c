"""Alerts when `gridward.toml` or the store is itself what has failed.

Both notes lie in the workspace's private folder, and hold no URL.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from gridward.app.core.folder import Folder
from gridward.app.services.alerts.destinations import Destination, destinations_of
from gridward.app.services.alerts.messages import message
from gridward.app.services.alerts.sending import send
from gridward.engine.errors import InputError
from gridward.etl.refresh.history import described
from gridward.schema.atomic import replace_text
from gridward.schema.store import utc_now


def last_good_destinations(
    workspace: Folder, settings: Mapping[str, Any] | None
) -> list[Destination]:
    """Those of these settings, which are remembered; with none, those that were."""
    note = workspace._store.private_folder / "alert-destinations.json"
    blocks = noted = _read(note)
    if settings is not None:
        blocks = settings.get("alerts", {}).get("destinations", [])
    if blocks != noted:
        _write(note, blocks)
    return destinations_of(workspace.path, {"alerts": {"destinations": blocks}})


def tell_of_breakdown(workspace: Folder, error: Exception) -> None:
    """Past the outbox, once to each destination until a refresh gets through again."""
    settings = None
    with suppress(InputError):
        settings = workspace._settings()
    text = message(
        workspace.path,
        "A refresh broke down",
        f"The refresh of {utc_now():%Y-%m-%d at %H:%M} UTC could not go on. {described(error)}",
    )
    told = _read(note := _told_note(workspace))
    for to in last_good_destinations(workspace, settings):
        if "refresh" in to.topics and to.name not in told and not send(to, text):
            told.append(to.name)
            _write(note, told)


def has_told_of_breakdown(workspace: Folder) -> bool:
    return _told_note(workspace).exists()


def forget_breakdown(workspace: Folder) -> None:
    _told_note(workspace).unlink(missing_ok=True)


def _told_note(workspace: Folder) -> Path:
    return workspace._store.private_folder / "alert-breakdown.json"


def _read(note: Path) -> list[Any]:
    with suppress(OSError, ValueError):
        return list(json.loads(note.read_text("utf-8")))
    return []


def _write(note: Path, content: list[Any]) -> None:
    with suppress(OSError):  # on a full disk, telling twice is better than not at all
        replace_text(note, json.dumps(content))
