"""What kind of file an upload is, to judge by its first rows."""

from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from gridward.app.ui.importing.kinds import columns_of
from gridward.engine.errors import InputError
from gridward.etl.formats.grids import folder, matpower, rts_gmlc
from gridward.etl.kinds import KINDS
from gridward.etl.loading.files import FORMATS
from gridward.etl.reading.archives import unpacked
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.reading.table import outlines

_ROWS_SEARCHED = 12
_TABLE_KINDS = [kind for kind in KINDS if kind != "grid"]


def likely_kinds(paths: Sequence[Path]) -> list[str]:
    """One where there is no doubt. Several may fit alike, as a record and a forecast do."""
    with suppress(InputError), ExitStack() as stack:
        members = [member for path in paths for member in stack.enter_context(unpacked(path))]
        if published := next((each for each in FORMATS if each.recognises(members)), None):
            return [published.kinds[0]]
        return ["grid"] if _is_grid(members) else _by_headers(members[0])
    return []


def _is_grid(files: Sequence[SourceFile]) -> bool:
    # One table proves nothing: lines.csv is more often a list of lines than a grid's branches.
    has_tables = {"buses", "branches"} <= folder.tables_in(files).keys()
    return has_tables or rts_gmlc.recognises(files) or any(map(matpower.starts_as_case, files))


def _by_headers(file: SourceFile) -> list[str]:
    """The kinds that explain most headers, at least two, and lack no required column."""
    found = outlines(file, [*map(columns_of, _TABLE_KINDS)], ReadOptions(), rows=_ROWS_SEARCHED)
    fits = dict(zip(_TABLE_KINDS, found, strict=False))
    most = max((len(outline.matched) for outline in found), default=0)
    best = [kind for kind, fit in fits.items() if len(fit.matched) == most and not fit.lacking]
    if len(best) > 1:  # A kind that requires nothing fits too easily.
        best = [kind for kind in best if any(column.required for column in columns_of(kind))]
    return best if most >= 2 else []
