"""A report as files."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Unpack

from gridward.app.core.folder import Folder, PathLike
from gridward.app.core.options.report import ReportOptions
from gridward.app.core.study import OnThreads, Threads
from gridward.app.core.validation import parsed
from gridward.app.report.document import Document
from gridward.engine.errors import InputError
from gridward.engine.workers import Progress
from gridward.schema.atomic import replacing
from gridward.schema.results.report import ReportSection, WrittenReport

SUFFIXES = (".html", ".xlsx")


def report(
    workspace: Folder,
    output: PathLike | Sequence[PathLike],
    *,
    threads: Threads = None,
    progress: Progress | None = None,
    **options: Unpack[ReportOptions],
) -> WrittenReport:
    """Write a report on the fleet, or on a `line` or a `substation`, to .html or .xlsx files.

    It shows the present data on the workspace's basis, and runs the studies that the
    store does not hold for just those.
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
    document = compose(workspace, threads=threads, progress=progress, **options)
    for path in paths:
        content = content_of(document, path.suffix.lower())
        try:
            with replacing(path) as partial:
                partial.write_bytes(content)
        except OSError as error:
            raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error
    return WrittenReport(
        verdict=" ".join(document.verdict),
        warnings=[remark.text for remark in document.warnings],
        title=document.title,
        files=list(map(str, paths)),
        failed=document.failed,
        sections=[
            ReportSection(section=each.title, is_made=each.is_made, finding=each.finding)
            for each in [*document.sections, *document.omitted]
        ],
    )


def content_of(document: Document, suffix: str) -> bytes:
    if suffix == ".html":
        from gridward.app.report.page import page_of

        return page_of(document).encode()
    from gridward.app.report.workbook import workbook_of

    return workbook_of(document)
