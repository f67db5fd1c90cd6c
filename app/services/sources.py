"""Listing, changing and trying the sources that a refresh loads, and setting its schedule."""

import os
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from itertools import takewhile
from pathlib import Path
from typing import Any

from gridward.app.core import settings
from gridward.app.core.folder import Folder, PathLike
from gridward.app.core.options.reading import options_of
from gridward.app.core.validation import unknown, validated
from gridward.app.export.names import described
from gridward.app.services.access import users
from gridward.app.services.alerts.destinations import URL_FOLDER, destinations_of
from gridward.app.services.data.importing import read_files, store_files
from gridward.app.services.maintenance.lateness import forget_next_run, lateness
from gridward.app.services.maintenance.refresh import sources_of
from gridward.app.services.settings_file import editing
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.wording import counted, listed
from gridward.etl.kinds import kind_named
from gridward.etl.refresh.schedule import next_due
from gridward.etl.refresh.sources import find_files
from gridward.etl.sites import sites_for
from gridward.schema.results.loads import Import
from gridward.schema.results.sources import SourceRow, Sources
from gridward.schema.sql import fetch_rows
from gridward.schema.store import utc_now

MOST_FILES_TRIED = 3
_OWN_FOLDERS = ("incoming", "uploads")
_LAST_LOADS = """SELECT sources.kind, entry, max(loaded_at) AS at
    FROM loads JOIN sources USING (source_id) WHERE status = 'loaded' GROUP BY ALL"""
_Block = Mapping[str, Any]


def sources(workspace: Folder) -> Sources:
    """What a refresh loads, and when."""
    stored, store = workspace._settings(), workspace._store
    blocks, timing = stored.get("sources", []), stored.get("refresh", {})
    files, failures = find_files(workspace.path, each := sources_of(blocks))
    with store.reading() as connection:
        last = {(r["kind"], r["entry"]): r["at"] for r in fetch_rows(connection, _LAST_LOADS)}
        late = lateness(store, connection, timing, utc_now())
    cron, zone = timing.get("schedule"), timing.get("timezone", "UTC")
    warnings, due, when = [step.complaint for step in failures], None, "There is no schedule."
    if cron:
        try:
            due = next_due(cron, after=datetime.now(UTC), timezone=zone)
            when = f"The next refresh is due on {due:%Y-%m-%d at %H:%M} ({zone})."
        except InputError as error:
            when = str(error)
    return Sources(
        verdict=f"A refresh reads {counted(len(blocks), 'source')}. {when}",
        warnings=[*warnings, late] if late else warnings,
        schedule=cron,
        timezone=zone,
        next_due_at=due and due.astimezone(UTC).replace(tzinfo=None),
        sources=[
            SourceRow(
                number=source.number,
                kind=source.kind,
                path=source.path,
                name=source.name,
                options=described({k: block[k] for k in block if k not in ("kind", "path", "name")})
                or None,
                files=sum(file.source is source for file in files),
                last_loaded_at=last.get((source.kind, source.name or source.path)),
            )
            for source, block in zip(each, blocks, strict=True)
        ],
    )


def add_source(workspace: Folder, kind: str, path: PathLike, **options: Any) -> Sources:
    """Have every refresh load a file, folder or pattern. A relative path starts at the workspace.

    It takes the options of `import_files`, and `name` and `max_age_hours`.
    """
    with editing(workspace) as draft:
        block = _checked(workspace, {"kind": kind, "path": path, **options}, before={})
        if block in workspace._settings().get("sources", ()):
            raise InputError("That is a source already.")
        draft.add(("sources",), block, of="source")
    return _after(workspace, f"Added {block['path']}.")


def change_source(workspace: Folder, number: int, **options: Any) -> Sources:
    """Change the source of that number in `sources()`. None takes an option away."""
    if strays := sorted(options.keys() - options_of(settings.SourceSettings).keys()):
        raise unknown("option", strays[0], list(options_of(settings.SourceSettings)))
    with editing(workspace) as draft:
        before = _numbered(workspace, number)
        block = _checked(workspace, {**before, **options}, before=before)
        changes = {name: block.get(name) for name in options if block.get(name) != before.get(name)}
        draft.set(("sources", number - 1), changes, of=f"source {number}")
    return _after(workspace, f"Changed {block['path']}." if changes else "Nothing changed.")


def remove_source(workspace: Folder, number: int) -> Sources:
    """Stop loading the source of that number. What it has loaded stays."""
    with editing(workspace) as draft:
        path = _numbered(workspace, number)["path"]
        draft.remove(("sources", number - 1), of="source")
    return _after(workspace, f"Removed {path}. What it has loaded stays.")


def try_source(workspace: Folder, number: int | None = None, **options: Any) -> Import:
    """Read a source's last few files as a refresh would, and store nothing.

    `options` are changes to try. With no number they are a new source, with its `kind` and `path`.
    """
    workspace._require_editor()
    stored = workspace._settings()
    before = {} if number is None else _numbered(workspace, number)
    earlier = stored.get("sources", [])[: None if number is None else number - 1]
    each = sources_of([*earlier, _checked(workspace, {**before, **options}, before=before)])
    source, (found, failures) = each[-1], find_files(workspace.path, each)
    secrets = {
        to.url_file.resolve() for to in destinations_of(workspace.path, stored) if to.url_file
    }
    paths = [f.path for f in found if f.source is source and f.path.resolve() not in secrets]
    if not paths:
        raise InputError(failures[-1].message if failures else "It has no data file.")
    store, kind, tried = workspace._store, source.kind, paths[-MOST_FILES_TRIED:]
    how: dict[str, Any] = {"sites": sites_for(kind, store), "store": store, **source.read_options}
    files = [file for path in tried for file in read_files(kind, path, **how)]
    some = Diagnostic("some_tried", f"It read the last {len(tried)} of {len(paths):,} files.")
    return store_files(
        workspace,
        files,
        dry_run=True,
        source=source.name if source.store_options.get("replace") else None,
        warnings=[some] * (tried != paths),
        **source.store_options,
    )


def set_schedule(
    workspace: Folder, schedule: str | None, *, timezone: str | None = None
) -> Sources:
    """Say when refreshes are due, as in "30 2 * * *"; None for never.

    `gridward refresh --scheduled` keeps that time, and follows a change without a restart.
    """
    with editing(workspace) as draft:
        zone = timezone or (draft.at(("refresh",)) or {}).get("timezone")
        cron = "0 0 * * *" if schedule is None else schedule
        next_due(cron, after=datetime.now(UTC), timezone=zone or "UTC")
        draft.set(("refresh",), {"schedule": schedule, "timezone": zone}, of="schedule")
    if draft.changes:  # or a monitor would wait for the run that the old schedule had next
        forget_next_run(workspace._store)
    return sources(workspace)


def open_folders(workspace: Folder) -> list[str]:
    """Where a user who has signed in may point a source."""
    return [*_OWN_FOLDERS, *workspace._settings().get("source_folders", ())]


def _after(workspace: Folder, done: str) -> Sources:
    now = sources(workspace)
    return now.model_copy(update={"verdict": f"{done} {now.verdict}"})


def _numbered(workspace: Folder, number: int) -> _Block:
    blocks: Sequence[_Block] = workspace._settings().get("sources", ())
    if not 1 <= number <= len(blocks):
        raise InputError(
            f"There is no source {number}: the workspace has {counted(len(blocks), 'source')}.",
            fix="{command:sources list} gives their numbers.",
        )
    return blocks[number - 1]


def _checked(workspace: Folder, given: _Block, *, before: _Block) -> dict[str, Any]:
    if isinstance(path := given.get("path"), os.PathLike):
        given = {**given, "path": Path(path).as_posix()}
    block = validated(settings.SourceSettings, settings.with_numbers_as_text(given), "The source")
    kind_named(block["kind"])
    if "://" in block["path"] or "\0" in block["path"]:  # not quoted, as it may hold a password
        raise InputError("A source is a file, folder or pattern on the server, and no address.")
    if workspace._user and any(block[name] != before.get(name) for name in ("kind", "path")):
        _require_open(workspace, block)
    return {"kind": block["kind"], "path": block["path"]} | block


def _require_open(workspace: Folder, block: _Block) -> None:
    """A refusal or a rejected row quotes its file, so any file that is read can be seen.

    The folder is judged before anything is listed, so that a refusal tells nothing of the others.
    """
    names = open_folders(workspace)
    roots = [_real(workspace.path, name) for name in names]
    secrets = [
        _real(workspace.path, name) for name in (URL_FOLDER, users.FILE_NAME, users.OIDC_FILE_NAME)
    ]

    def is_open(path: Path) -> bool:
        is_secret = any(map(path.is_relative_to, secrets)) or URL_FOLDER in path.parts
        return any(map(path.is_relative_to, roots)) and not is_secret

    parts = Path(block["path"]).parts
    fixed = Path(*takewhile(lambda part: not set(part) & set("*?["), parts))
    if ".." not in parts and is_open(_real(workspace.path, fixed)):
        files, _ = find_files(workspace.path, sources_of([block]))
        if all(is_open(file.path.resolve()) for file in files):
            return
    raise InputError(
        f"On a shared server, a source must lie within one of these folders: {listed(names)}. "
        f"Whoever runs the server can open others, with source_folders in {settings.FILE_NAME}."
    )


def _real(folder: Path, path: Path | str) -> Path:
    return Path(os.path.realpath(folder / os.path.expanduser(path)))  # noqa: PTH111 (as for sources)
