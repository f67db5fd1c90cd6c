"""Reading files of mixed kinds in one go, each with the answers that it asks for."""

import shlex
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from typing_extensions import TypedDict

from gridward.app.core.folder import Folder, PathLike
from gridward.app.core.validation import validated
from gridward.engine.diagnostics import Diagnostic, Level, joined, phrase
from gridward.engine.errors import InputError
from gridward.engine.wording import listed
from gridward.etl.loading.files import ParsedFile, in_groups
from gridward.etl.loading.outage_rows import lacks_register, no_register
from gridward.etl.loading.recognition import columns_of
from gridward.etl.loading.sorting import LEFT_OUT, Item, as_told, in_parts, items_in, sites_with
from gridward.etl.reading.questions import Question, UnsettledError
from gridward.etl.sites import KINDS_READ_AT_SITES, Sites, sites_for

AUTO = "auto"
NOTHING_LOADED = "Nothing was loaded."
KINDS_OF_A_REGISTER = ("assets", "lines", "towers")

Read = Callable[[str, list[Path], Mapping[str, Any], Sites], ParsedFile]
Place = tuple[str, str]
"""An option, and our column if it is given column by column."""


class _Told(TypedDict, total=False):
    kinds: dict[str, str]


def read_mixed(
    workspace: Folder,
    paths: Sequence[PathLike],
    read: Read,
    *,
    kinds: Mapping[str, str] | None,
    given: Mapping[str, Any],
    derive_assets: bool | None,
    source: str | None,
) -> tuple[list[ParsedFile], list[str]]:
    """The files in the order in which they must be stored, and the warnings about them all.

    Goes on after a fault, so that all are told together.
    """
    if source:
        raise InputError(
            phrase("{source} names the versions of one file. Give its kind, or leave it out.")
        )
    kinds = validated(_Told, {"kinds": kinds}, "Options").get("kinds", {})
    items = as_told(items_in([Path(path) for path in paths]), kinds)
    faults: list[str] = [_asking(item) for item in items if not item.kind]
    files: list[ParsedFile] = []
    questions: list[Question] = []
    answers, parts = _Answers(given), in_parts(items)
    # A weather model's file is cut to the assets, which may only now be coming.
    for part in sorted(parts, key=lambda part: part[0].kind in KINDS_READ_AT_SITES):
        kind, sites = part[0].kinds[0], Sites()
        if kind in KINDS_READ_AT_SITES:
            sites = sites_with(sites_for(kind, workspace._store), files)
        for group in in_groups(kind, [path for item in part for path in item.paths]):
            item = next((item for item in part if group[0] in item.paths), part[0])
            try:
                file = answers.read(read, item, group, sites)
            except InputError as error:
                faults.append(f"As {kind}: " + error.diagnostic)
                questions += error.questions if isinstance(error, UnsettledError) else ()
            else:
                files.append(replace(file, notes=(f"Read as {kind}.", *file.notes)))
    faults += [*answers.shared_ids(), *_namesakes(files, items)]
    faults += _storm_or_climate(files, items, kinds)
    present = list(dict.fromkeys(part[0].kinds[0] for part in parts))
    if faults and derive_assets is None and set(present).isdisjoint(KINDS_OF_A_REGISTER):
        faults += _without_register(workspace, parts)
    if not (files or faults):
        faults.append(f"There is no file of data in {listed(paths)}.")
    if faults:
        raise UnsettledError(joined([*faults, NOTHING_LOADED], "\n"), questions)
    left_out = [item.name for item in items if item.kind == LEFT_OUT and not item.twin_of]
    warnings = [f"Left out: {listed(left_out)}."] if left_out else []
    warnings += [_about_twin(item) for item in items if item.twin_of]
    return sorted(files, key=lambda file: present.index(file.kind)), warnings + answers.unused()


def _asking(item: Item, cause: str = "") -> Diagnostic:
    name = shlex.quote(item.name)
    if item.refusal:
        fix = phrase("{kinds=$name=$none} leaves it out.", name=name, none=LEFT_OUT)
        return Diagnostic("cannot_be_read", item.refusal, fix=fix)
    if item.kinds:
        cause = cause or f"{item.name} could be {' or '.join(item.kinds)}."
    return Diagnostic(
        "kind_in_doubt",
        cause or f"The headers of {item.name} do not show what it holds.",
        fix=phrase(
            "Say which with {kinds=$name=$kind}, or $none to leave it out.",
            name=name,
            kind=item.kinds[0] if item.kinds else "KIND",
            none=LEFT_OUT,
        ),
    )


def _about_twin(item: Item) -> Diagnostic:
    return Diagnostic(
        "twin_left_out",
        f"{item.name} is left out, as it is taken for the same grid as {item.twin_of}.",
        fix=phrase(
            "If it is another, pass {kinds=$name=grid} and {values=$name:grid_id=NAME}.",
            name=shlex.quote(item.name),
        ),
        level=Level.DECISIVE,
    )


def _namesakes(files: Sequence[ParsedFile], items: Sequence[Item]) -> list[str]:
    """Cases are published in several formats side by side, and the last would replace the rest."""
    names = defaultdict(list)
    with_folders = {str(path.resolve()): item.name for item in items for path in item.paths}
    for file in files:
        if file.kind == "grid":
            names[file.options.values["grid_id"]].append(with_folders.get(file.source, file.name))
    return [
        phrase(
            "$files would be one grid, $grid. Leave out all but one, as with {kinds=$last=$none}.",
            files=listed(alike),
            grid=grid,
            last=shlex.quote(alike[-1]),
            none=LEFT_OUT,
        )
        for grid, alike in names.items()
        if len(alike) > 1
    ]


def _is_too_long_for_a_storm(file: ParsedFile) -> bool:
    notes = (note for batch in file.batches for note in batch.parsed.notes)
    return any(Diagnostic.of(note).code == "long_grid" for note in notes)


def _storm_or_climate(
    files: Sequence[ParsedFile], items: Sequence[Item], kinds: Mapping[str, str]
) -> list[Diagnostic]:
    sources = {file.source for file in files if _is_too_long_for_a_storm(file)}
    untold = as_told([replace(item, kinds=()) for item in items], kinds)
    return [
        _asking(
            replace(item, kinds=("weather",)),
            f"{item.name} lasts over a month, so it could be weather or one storm (wind-grids).",
        )
        for item in untold
        if not item.kinds and str(item.paths[0].resolve()) in sources
    ]


def _without_register(workspace: Folder, parts: Sequence[Sequence[Item]]) -> list[Diagnostic]:
    """What storing would ask next."""
    logs = [part[0] for part in parts if part[0].kind == "outages"]
    if not logs or any(log.publisher for log in logs):
        return []
    with workspace._store.reading() as connection:
        return [no_register(logs[0].name).diagnostic] if lacks_register(connection) else []


class _Answers:
    """An option goes only to the files that ask for it, and so overrules no publisher's habit.

    One that is given column by column can name its file, as in `FILE:station_id`.
    """

    def __init__(self, given: Mapping[str, Any]) -> None:
        self._given = _by_place(given)
        self._used: set[Place] = set()
        self._takers: dict[Place, list[str]] = defaultdict(list)

    def read(self, read: Read, item: Item, group: list[Path], sites: Sites) -> ParsedFile:
        """One answer may bring the next question to light."""
        kind = item.kinds[0]
        # Unknown words only cost rows, so no file asks about them.
        taken = {("codes", column.name) for column in columns_of(kind)} & self._given.keys()
        taken |= {("missing", "")} & self._given.keys() if not item.publisher else set()
        taken |= {
            (option, column)
            for option, column in self._given
            if ":" in column and item.is_called(column.rpartition(":")[0])
        }
        while True:
            self._used |= taken
            options = self._options(taken) | ({"sheet": item.sheet} if item.sheet else {})
            try:
                file = read(kind, group, options, sites)
            except InputError as error:
                if not (more := _asked_by_refusal(error) & self._given.keys() - taken):
                    raise
            else:
                if not (more := _asked_by_file(file) & self._given.keys() - taken):
                    self._used |= self._repeated(file)
                    return file
            taken |= more
            for place in more:
                self._takers[place].append(item.name)

    def _repeated(self, file: ParsedFile) -> set[Place]:
        """The answers that its last version had already."""
        held = _by_place(vars(file.options))
        return {place for place, answer in self._given.items() if held.get(place) == answer}

    def shared_ids(self) -> list[str]:
        """One id for several files would make one station or storm of them."""
        return [
            phrase(
                "$files each ask for a $column. Give each its own, as with "
                "{values=$first:$column=NAME}, or name those that share one by a pattern.",
                files=listed(takers),
                first=shlex.quote(takers[0]),
                column=column,
            )
            for (option, column), takers in self._takers.items()
            if option == "values" and column.endswith("_id") and len(takers) > 1
        ]

    def unused(self) -> list[str]:
        return [
            phrase(
                f"No file asks for {{$option{'=$column' * bool(column)}}}, so it is not used. "
                "To overrule a file, import it under its kind.",
                option=option,
                column=column,
            )
            for option, column in sorted(self._given.keys() - self._used)
        ]

    def _options(self, places: Iterable[Place]) -> dict[str, Any]:
        options: dict[str, Any] = {}
        for option, column in sorted(places, key=lambda place: (":" in place[1], place)):
            if column:
                ours = column.rpartition(":")[2]
                options.setdefault(option, {})[ours] = self._given[option, column]
            else:
                options[option] = self._given[option, column]
        return options


def _by_place(options: Mapping[str, Any]) -> dict[Place, Any]:
    return {
        (option, column): answer
        for option, value in options.items()
        for column, answer in (value.items() if isinstance(value, dict) else [("", value)])
    }


def _asked_by_refusal(error: InputError) -> set[Place]:
    places = _places_of(error.questions if isinstance(error, UnsettledError) else ())
    for reference in error.diagnostic.references:
        column = reference.value.strip('"').partition("=")[0]
        places |= {(reference.name, ""), (reference.name, column)}
    return places


def _asked_by_file(file: ParsedFile) -> set[Place]:
    tables = [batch.parsed for batch in file.batches]
    places = _places_of(d for table in tables for d in table.doubts if d.message in table.warnings)
    for warning in (Diagnostic.of(each) for table in tables for each in table.warnings):
        if warning.code == "no_ends_read":
            places |= {("columns", "end"), ("columns", "duration_hours"), ("values", "end_unknown")}
    return places


def _places_of(questions: Iterable[Question]) -> set[Place]:
    places: set[Place] = set()
    for question in questions:
        places.add((question.option or "", question.column))
        if question.option == "columns":  # one value serves too, and a header may lack its unit
            places |= {("values", question.column), ("units", question.column)}
    return places
