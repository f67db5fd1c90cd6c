"""What kind of data a file holds, to judge by its start."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path

from gridward.engine.errors import InputError
from gridward.etl.formats import grids
from gridward.etl.formats.condition import as_judged
from gridward.etl.formats.towers import TABLE_COLUMNS
from gridward.etl.kinds import KINDS
from gridward.etl.loading.known_formats import published_format, readable
from gridward.etl.reading.archives import unpacked
from gridward.etl.reading.columns import Column
from gridward.etl.reading.headings import key
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.outlining import outlines
from gridward.etl.reading.questions import Outline
from gridward.etl.reading.source_file import SourceFile

_ROWS_SEARCHED = 12
_TABLES_SEARCHED = 20
_IN_ANY_TABLE = {
    *("id", "code", "name", "type", "label", "description", "comments", "notes", "remarks"),
    *("latitude", "longitude", "lat", "lon", "long", "lng", "x", "y"),
}
_TABLE_KINDS = [kind for kind in KINDS if kind != "grid"]


@dataclass(frozen=True, kw_only=True)
class Recognition:
    kinds: tuple[str, ...] = ()
    """One where there is no doubt. Several may fit alike, as a record and a forecast do."""
    publisher: str = ""
    """The name of its format, unless it is a table of the user's own."""
    sheets: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The kinds of each, in a workbook whose sheets are not all of one."""
    refusal: str = ""
    """Why no kind can read it."""


def columns_of(kind: str) -> Sequence[Column]:
    """What a table of this kind is searched for."""
    return TABLE_COLUMNS if kind == "towers" else KINDS[kind].columns


def recognised(paths: Sequence[Path]) -> Recognition:
    """Of one file, or of those that belong together."""
    try:
        with ExitStack() as stack:
            members = [member for path in paths for member in stack.enter_context(unpacked(path))]
            return _of_members(paths[0].name, readable(paths[0].name, members)[0])
    except InputError as error:
        return Recognition(refusal=error.diagnostic)


def _of_members(name: str, members: Sequence[SourceFile]) -> Recognition:
    if published := published_format(members):
        return Recognition(kinds=published.kinds[:1], publisher=published.name)
    if grids.is_grid(members):
        return Recognition(kinds=("grid",))
    fits = [_fits(member) for member in members[:_TABLES_SEARCHED]]
    found = [kinds for each in fits if (kinds := _best_kinds(each))]
    if len(several := sorted({kinds[0] for kinds in found if len(kinds) == 1})) > 1:
        return Recognition(
            refusal=f"{name} holds files of several kinds: {', '.join(several)}. Unpack it first."
        )
    names = next((fit.sheets for fit in fits[0].values()), ())
    sheets = {}
    if len(members) == 1 and 1 < len(names) <= _TABLES_SEARCHED:
        sheets = {sheet: _best_kinds(_fits(members[0], sheet)) for sheet in names}
    is_mixed = len(set(filter(None, sheets.values()))) > 1
    return Recognition(kinds=min(found, key=len, default=()), sheets=sheets if is_mixed else {})


def _fits(file: SourceFile, sheet: str | None = None) -> dict[str, Outline]:
    column_sets = [*map(columns_of, _TABLE_KINDS)]
    found = outlines(file, column_sets, ReadOptions(sheet=sheet), rows=_ROWS_SEARCHED)
    return as_judged(dict(zip(_TABLE_KINDS, found, strict=False)))


def _best_kinds(fits: dict[str, Outline]) -> tuple[str, ...]:
    """The kinds that explain most headers, at least two, and lack no required column."""
    most = max((len(fit.matched) for fit in fits.values()), default=0)
    nearest = [kind for kind, fit in fits.items() if len(fit.matched) == most >= 2]
    whole = [kind for kind in nearest if not fits[kind].lacking and _says_something(fits[kind])]
    # A kind that requires nothing fits too easily: towers without their line are not fallen ones.
    demanding = [kind for kind in whole if any(column.required for column in columns_of(kind))]
    return tuple(demanding or (nearest if whole else ()))


def _says_something(fit: Outline) -> bool:
    return any(key(header) not in _IN_ANY_TABLE for each in fit.matched.values() for header in each)
