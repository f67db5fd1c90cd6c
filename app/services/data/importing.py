"""Importing files."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Unpack

from gridward.app.core.folder import Folder, PathLike
from gridward.app.core.options.files import CoverageOptions, FileOptions
from gridward.app.core.validation import validated
from gridward.app.services.data.mixed import AUTO, NOTHING_LOADED, read_mixed
from gridward.engine.diagnostics import Diagnostic, joined, phrase
from gridward.engine.errors import InputError
from gridward.etl.kinds import kind_named
from gridward.etl.loading import answers
from gridward.etl.loading.code_pages import last_code_page
from gridward.etl.loading.coverage_words import Words
from gridward.etl.loading.files import ParsedFile, checksum_of, in_groups, parse_file
from gridward.etl.loading.loads import Outcome, store_file
from gridward.etl.loading.quarantine import quarantine_warning
from gridward.etl.loading.sources import sources_of
from gridward.etl.places import Origin
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.questions import Question, UnsettledError
from gridward.etl.sites import Sites, sites_for
from gridward.schema.results.loads import Import
from gridward.schema.sql import Row
from gridward.schema.store import Store
from gridward.schema.views.coverage import LOGS

_NO_FILES = "Name at least one file to import."


_Parse = Callable[[Mapping[str, Any]], ParsedFile]


def import_files(
    workspace: Folder,
    kind: str,
    *paths: PathLike,
    dry_run: bool = False,
    strict: bool = False,
    replace: bool = False,
    derive_assets: bool | None = None,
    source: str | None = None,
    forget_answers: bool = False,
    kinds: Mapping[str, str] | None = None,
    covers: Words | None = None,
    covers_assets: Words | None = None,
    **options: Unpack[FileOptions],
) -> Import:
    """Load files of one kind: all of them or, if any cannot be read, none.

    Bad rows are quarantined, unless `strict` makes them an error. `replace` removes the rows that
    only earlier versions of the same files gave. `derive_assets` adds the assets that a log or
    record names and the register lacks; by default, only for a publisher's log with no inventory.
    A grid may be a folder, and is refused if any of its rows is bad.

    Files with the same `source` are versions of one another, whatever they are called. The options
    of a file's last version hold again, unless they are given anew or `forget_answers` is set.

    `covers` and `covers_assets` state what a log covers, as for `set_coverage`.

    The kind "auto" takes folders and files of any kinds, and tells each by its content. An option
    then goes only to the files that ask for it. `kinds` settles those in doubt: for a file's name
    or a pattern, its kind, or "none" to leave it out.
    """
    workspace._require_editor()
    source = (source or "").strip() or None
    given = validated(FileOptions, options, "Options")

    def read(kind: str, group: list[Path], given: Mapping[str, Any], sites: Sites) -> ParsedFile:
        if forget_answers:
            return _parser(kind, group, sites, None)(given)
        known_as = " + ".join(str(path.resolve()) for path in group)
        last = last_version(
            workspace, kind, group, known_as=known_as, source=source, given=given, replace=replace
        )
        return _parsed_as_before(_parser(kind, group, sites, workspace._store), given, last)

    if not paths:
        raise InputError(_NO_FILES)
    if kind == AUTO:
        files, warnings = read_mixed(
            workspace,
            paths,
            read,
            kinds=kinds,
            given=given,
            derive_assets=derive_assets,
            source=source,
        )
    elif kinds:
        raise InputError(phrase("{kinds} is only for {command:import auto}."))
    else:
        sites = sites_for(kind, workspace._store)
        files, warnings = _each_read(kind, paths, lambda group: read(kind, group, given, sites)), []
    return store_files(
        workspace,
        files,
        dry_run=dry_run,
        strict=strict,
        replace=replace,
        derive_assets=derive_assets,
        source=source,
        warnings=warnings,
        covers=covers,
        covers_assets=covers_assets,
    )


def read_files(
    kind: str,
    *paths: PathLike,
    sites: Sites | None = None,
    store: Store | None = None,
    **options: Unpack[FileOptions],
) -> list[ParsedFile]:
    """The first half of an import. A refusal has all the open questions.

    A `store` only gives the code pages of the files' last versions.
    """
    given = validated(FileOptions, options, "Options")
    return _each_read(kind, paths, lambda group: _parser(kind, group, sites, store)(given))


def last_version(
    workspace: Folder,
    kind: str,
    group: Sequence[Path],
    *,
    known_as: str,
    source: str | None,
    given: Mapping[str, Any],
    replace: bool,
) -> Row:
    """The source whose last options hold for some files, or an empty row."""
    with workspace._store.reading() as connection:
        known = sources_of(connection, kind)
    if all(each["options"] in (None, "{}") for each in known):
        return {}
    origin = Origin(folder=workspace.path, name=source)
    checksum = checksum_of(kind, group)
    return answers.last_version(
        known, origin, path=known_as, sha256=checksum, given=given, replace=replace
    )


def _each_read(
    kind: str, paths: Sequence[PathLike], read: Callable[[list[Path]], ParsedFile]
) -> list[ParsedFile]:
    kind_named(kind)
    if not paths:
        raise InputError(_NO_FILES)
    files, faults = [], []
    questions: list[Question] = []
    for group in in_groups(kind, [Path(path) for path in paths]):
        try:
            files.append(read(group))
        except InputError as error:
            faults.append(error.diagnostic)
            questions += error.questions if isinstance(error, UnsettledError) else ()
    if faults:
        raise UnsettledError(joined([*faults, NOTHING_LOADED]), questions)
    return files


def _parser(kind: str, group: list[Path], sites: Sites | None, store: Store | None) -> _Parse:
    code_page = last_code_page(store, kind, group) if store else None
    return lambda options: parse_file(
        kind,
        group[0],
        ReadOptions(**options),
        along_with=group[1:],
        sites=sites,
        last_code_page=code_page,
    )


def _parsed_as_before(parse: _Parse, given: Mapping[str, Any], last: Row) -> ParsedFile:
    """A new export may be laid out otherwise, while its times and units still mean the same."""
    earlier = answers.earlier_answers(last, given)
    try:
        file = parse(answers.with_answers(given, earlier))
    except InputError as error:
        if not earlier:
            raise
        meanings = {name: earlier[name] for name in earlier if name not in answers.ON_THE_LAYOUT}
        try:
            file = parse(answers.with_answers(given, meanings))
        except InputError:
            raise InputError(
                error.diagnostic
                + f" It was read as its last version was ({answers.in_words(earlier)});",
                fix="{forget_answers} reads it afresh.",
            ) from None
        earlier = meanings
    if doubtful := last and answers.renamed_columns(last, file) & {*earlier.get("units", {})}:
        units = {name: unit for name, unit in earlier["units"].items() if name not in doubtful}
        fewer = {
            name: answer for name, answer in {**earlier, "units": units}.items() if answer != {}
        }
        with suppress(InputError):  # a new header that states its unit knows better
            again = parse(answers.with_answers(given, fewer))
            if not any(d.option == "units" for b in again.batches for d in b.parsed.doubts):
                file, earlier = again, fewer
    note = Diagnostic(
        "read_as_before",
        f"Read as its last version was: {answers.in_words(earlier)}.",
        fix="{forget_answers} ends that.",
    )
    return dataclasses.replace(file, notes=(*[note] * bool(earlier), *file.notes))


def store_files(
    workspace: Folder,
    files: Sequence[ParsedFile],
    *,
    dry_run: bool = False,
    strict: bool = False,
    replace: bool = False,
    derive_assets: bool | None = None,
    source: str | None = None,
    warnings: Sequence[str] = (),
    covers: Words | None = None,
    covers_assets: Words | None = None,
) -> Import:
    """The second half, which holds the store's lock. The same files can be tried, then loaded."""
    said = {"covers": covers, "covers_assets": covers_assets}
    stated = validated(CoverageOptions, {k: v for k, v in said.items() if v}, "Options")
    # Of several kinds, only the logs take it. With no log, the first file refuses it.
    logs = [file.kind for file in files if file.kind in LOGS] or [file.kind for file in files]
    try:
        with workspace._changing(dry_run=dry_run) as connection:
            outcomes = [
                store_file(
                    connection,
                    file,
                    replace=replace,
                    strict=strict,
                    derive_assets=derive_assets,
                    origin=Origin(folder=workspace.path, name=source),
                    **(stated if file.kind in logs else {}),
                )
                for file in files
            ]
            for file in () if dry_run else files:
                file.keep_arrays(workspace._store.arrays_folder)
    except InputError as error:
        raise InputError(error.diagnostic + f" {NOTHING_LOADED}") from None
    return _report(outcomes, warnings, dry_run=dry_run)


def _report(outcomes: list[Outcome], about_all: Sequence[str], *, dry_run: bool) -> Import:
    files = [outcome.summary for outcome in outcomes]
    kinds = list(dict.fromkeys(file.kind for file in files))
    what = joined([", ".join(kinds[:-1]), kinds[-1]], " and ")
    if dry_run:
        files = [file.model_copy(update={"load_id": None}) for file in files]
    read, loaded, merged, rejected = (
        sum(getattr(file, count) for file in files)
        for count in ("read", "loaded", "merged", "rejected")
    )
    verdict = (
        f"{'Would load' if dry_run else 'Loaded'} {loaded:,} of {read:,} rows of {what}; "
        f"{merged:,} merged with others, {rejected:,} rejected."
    )
    warnings = [
        warning if outcome.summary.file in warning else f"{outcome.summary.file}: " + warning
        for outcome in outcomes
        for warning in outcome.warnings
    ]
    if rejected and not dry_run:
        warnings.append(quarantine_warning(rejected))
    return Import(
        verdict=verdict,
        warnings=[*about_all, *warnings],
        kind=AUTO if len(kinds) > 1 else kinds[0],
        dry_run=dry_run,
        read=read,
        loaded=loaded,
        merged=merged,
        rejected=rejected,
        files=files,
        problems=[problem for outcome in outcomes for problem in outcome.problems],
    )
