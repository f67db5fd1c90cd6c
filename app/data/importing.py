"""Importing files."""

from collections.abc import Sequence
from pathlib import Path
from typing import Unpack

from gridward.app.folder import Folder, PathLike
from gridward.app.options.files import FileOptions
from gridward.app.validation import validated
from gridward.engine.errors import InputError
from gridward.etl.kinds import kind_named
from gridward.etl.loading.files import ParsedFile, in_groups, parse_file
from gridward.etl.loading.loads import Outcome, store_file
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.questions import Question, UnsettledError
from gridward.schema.results.loads import Import

NOTHING_LOADED = "Nothing was loaded."


def import_files(
    workspace: Folder,
    kind: str,
    *paths: PathLike,
    dry_run: bool = False,
    strict: bool = False,
    replace: bool = False,
    derive_assets: bool | None = None,
    **options: Unpack[FileOptions],
) -> Import:
    """Load files of one kind: all of them or, if any cannot be read, none.

    Bad rows are quarantined, unless `strict` makes them an error. `replace` first withdraws what
    earlier versions of the same files gave. `derive_assets` adds the assets that an outage log
    names and the register lacks; by default, only for a publisher's log that has no inventory.
    A grid may be a folder, and is refused if any of its rows is bad.
    """
    workspace._require_editor()
    files = read_files(kind, *paths, **options)
    return store_files(
        workspace,
        files,
        dry_run=dry_run,
        strict=strict,
        replace=replace,
        derive_assets=derive_assets,
    )


def read_files(kind: str, *paths: PathLike, **options: Unpack[FileOptions]) -> list[ParsedFile]:
    """The first half of an import, which needs no store. A refusal has all the open questions."""
    kind_named(kind)
    if not paths:
        raise InputError("Name at least one file to import.")
    read_options = ReadOptions(**validated(FileOptions, options, "Options"))
    files, faults = [], []
    questions: list[Question] = []
    for path, *others in in_groups(kind, [Path(path) for path in paths]):
        try:
            files.append(parse_file(kind, path, read_options, along_with=others))
        except InputError as error:
            faults.append(str(error))
            questions += error.questions if isinstance(error, UnsettledError) else ()
    if faults:
        raise UnsettledError(" ".join([*faults, NOTHING_LOADED]), questions)
    return files


def store_files(
    workspace: Folder,
    files: Sequence[ParsedFile],
    *,
    dry_run: bool = False,
    strict: bool = False,
    replace: bool = False,
    derive_assets: bool | None = None,
) -> Import:
    """The second half, which holds the store's lock. The same files can be tried, then loaded."""
    try:
        with workspace._changing(dry_run=dry_run) as connection:
            outcomes = [
                store_file(
                    connection, file, replace=replace, strict=strict, derive_assets=derive_assets
                )
                for file in files
            ]
    except InputError as error:
        raise InputError(f"{error} {NOTHING_LOADED}") from None
    return _report(files[0].kind, outcomes, dry_run=dry_run)


def _report(kind: str, outcomes: list[Outcome], *, dry_run: bool) -> Import:
    files = [outcome.summary for outcome in outcomes]
    if dry_run:
        files = [file.model_copy(update={"load_id": None}) for file in files]
    read, loaded, merged, rejected = (
        sum(getattr(file, count) for file in files)
        for count in ("read", "loaded", "merged", "rejected")
    )
    verdict = (
        f"{'Would load' if dry_run else 'Loaded'} {loaded:,} of {read:,} rows of {kind}; "
        f"{merged:,} merged with others, {rejected:,} rejected."
    )
    warnings = [
        warning if outcome.summary.file in warning else f"{outcome.summary.file}: {warning}"
        for outcome in outcomes
        for warning in outcome.warnings
    ]
    if rejected and not dry_run:
        warnings.append(f"Rows in quarantine: {rejected:,}. `gridward rejected` lists them.")
    return Import(
        verdict=verdict,
        warnings=warnings,
        kind=kind,
        dry_run=dry_run,
        read=read,
        loaded=loaded,
        merged=merged,
        rejected=rejected,
        files=files,
        problems=[problem for outcome in outcomes for problem in outcome.problems],
    )
