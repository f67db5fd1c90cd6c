"""A report as files."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Unpack

from gridward.app.core.folder import Folder, PathLike
from gridward.app.core.options.report import ReportOptions
from gridward.app.core.study import OnThreads, Threads
from gridward.app.core.validation import parsed, validated
from gridward.app.report.forms import SUFFIXES, answer_of, content_of
from gridward.engine.errors import InputError
from gridward.engine.workers import Progress
from gridward.schema.atomic import replacing
from gridward.schema.results.report import WrittenReport


def report(
    workspace: Folder,
    output: PathLike | Sequence[PathLike],
    *,
    pin: bool = False,
    as_pinned: bool = False,
    threads: Threads = None,
    progress: Progress | None = None,
    **options: Unpack[ReportOptions],
) -> WrittenReport:
    """Write a report on the fleet, or on a `line` or a `substation`, to .html or .xlsx files.

    It shows the present data on the workspace's basis, and runs the studies that the
    store does not hold for just those. `pin` keeps the report on a closed `year`: later ones then
    say which figures differ from it and why, and `as_pinned` writes its files again.
    """
    from gridward.app.report.composing import compose  # with Altair, which is slow to load

    parsed(OnThreads, {"threads": threads}, "Options")
    names = [output] if isinstance(output, str | os.PathLike) else output
    paths = [Path(name).expanduser() for name in names]
    if not paths:
        raise InputError("Name a file for the report.")
    for path in paths:
        if path.suffix.lower() not in SUFFIXES:
            raise InputError(f"A report is {' or '.join(SUFFIXES)}. End {path.name} in one.")
        if not path.parent.is_dir():
            raise InputError(f"Cannot write {path}: there is no folder {path.parent}.")
    if as_pinned:
        if pin:
            raise InputError("Those contradict each other.", fix="Pass {pin} or {as_pinned}.")
        return _as_pinned(workspace, paths, options)
    document = compose(workspace, pin=pin, threads=threads, progress=progress, **options)
    for path in paths:
        _write(path, content_of(document, path.suffix.lower()))
    return answer_of(document, paths)


def _as_pinned(workspace: Folder, paths: list[Path], options: ReportOptions) -> WrittenReport:
    from gridward.app.report.pinning.stored import SUBJECT, pinned_file, standing_pin

    # Not `checked`: its line may have been deleted since.
    ids = {name: str(v) for name, v in options.items() if name in SUBJECT[1:] and v is not None}
    chosen = validated(ReportOptions, {**options, **ids}, "Options")
    if "year" not in chosen or chosen.keys() - {*SUBJECT}:
        raise InputError(
            "A pinned report is written as it was.",
            fix="Pass {year}, and no other option but {line} or {substation}.",
        )
    with workspace._store.reading() as connection:
        if not (found := standing_pin(connection, chosen)):
            raise InputError(
                f"No such report on {chosen['year']} is pinned. The SQL table pinned_reports lists "
                "those that are.",
                fix="Pass {pin} to pin it.",
            )
        contents = [pinned_file(connection, found.pin_id, path.suffix.lower()) for path in paths]
    for path, content in zip(paths, contents, strict=True):
        _write(path, content)
    return WrittenReport.model_validate(found.answer | {"files": list(map(str, paths))})


def _write(path: Path, content: bytes) -> None:
    try:
        with replacing(path) as partial:
            partial.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error
