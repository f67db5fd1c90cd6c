"""What the uploads would give under the present answers. Nothing is read or tried twice."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import Any

import pyarrow as pa

from gridward.app.core.folder import Folder
from gridward.app.services.data.importing import read_files, store_files
from gridward.app.services.data.mixed import NOTHING_LOADED
from gridward.app.ui import reading
from gridward.app.ui.importing.uploads import Uploads, as_if_in
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.wording import listed
from gridward.etl.formats.base import Batch
from gridward.etl.loading.files import ParsedFile
from gridward.etl.loading.known_formats import FORMATS
from gridward.etl.loading.recognition import columns_of
from gridward.etl.loading.sorting import sites_with
from gridward.etl.reading.archives import unpacked
from gridward.etl.reading.findings import quoted
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.outlining import outlines
from gridward.etl.reading.parsed import Parsed
from gridward.etl.reading.questions import Outline, Question, UnsettledError
from gridward.etl.sites import sites_for
from gridward.schema.results.loads import Import
from gridward.schema.store import Store

LARGE_ROWS = 200_000
LARGE_BYTES = 20_000_000

_GRID_ID = Question(
    option="values", column="grid_id", cause="These files do not say what the grid is called."
)
_EXPECTED = {
    "outages": (
        ("end", "duration_hours"),
        "No end or duration was recognised. Without one, repair times are unknown.",
    ),
    "weather": (("wind_speed_ms", "gust_ms"), "No wind was recognised, which storm studies need."),
}


@dataclass(frozen=True, kw_only=True)
class Trial:
    """A dry run against the store."""

    report: Import | None = None
    refusal: str = ""


@dataclass(kw_only=True)
class Preview:
    kind: str
    options: Mapping[str, Any]
    place: PurePosixPath
    files: Sequence[ParsedFile] = ()
    refusal: str = ""
    questions: list[Question] = field(default_factory=list)
    outline: Outline | None = None
    trials: dict[tuple[object, ...], Trial] = field(default_factory=dict)

    @property
    def batches(self) -> list[Batch]:
        """Without those that only come along."""
        return [batch for file in self.files for batch in file.batches if not batch.is_metadata]

    @property
    def tables(self) -> list[Parsed]:
        return [batch.parsed for batch in self.batches]

    @property
    def sound_rows(self) -> int:
        return sum(len(table.rows) for table in self.tables)

    @property
    def is_large(self) -> bool:
        """A dry run takes the store's lock for as long as the load, so it is then not unasked."""
        return self.sound_rows > LARGE_ROWS

    def rejected(self, most: int) -> pa.Table:
        """Those that are bad whatever the store holds."""
        parts = [
            table.rejected.slice(0, most).add_column(
                0, "file", pa.repeat(table.source, min(most, len(table.rejected)))
            )
            for table in self.tables
        ]
        return pa.concat_tables(parts).slice(0, most)

    def tried(self, **how: Any) -> Trial | None:
        return self.trials.get((*sorted(how.items()), standing_loads()))

    def try_in(self, workspace: Folder, **how: Any) -> Trial:
        try:
            trial = Trial(report=store_files(workspace, self.files, dry_run=True, **how))
        except InputError as error:
            trial = Trial(refusal=cause_of(error))
        self.trials[*sorted(how.items()), standing_loads()] = trial
        return trial


def standing_loads() -> object:
    """Changes with every import, edit and undo, but not when somebody stores a result."""
    return reading.column("SELECT bit_xor(hash(load_id)) FROM loads WHERE status = 'loaded'")[0]


def preview_of(
    uploads: Uploads,
    kind: str,
    options: Mapping[str, Any],
    *,
    workspace_path: Path,
    beside: Sequence[ParsedFile] = (),
) -> Preview:
    """`beside` are files that will be loaded before these."""
    preview = Preview(kind=kind, options=options, place=uploads.place(kind, options))
    if kind == "grid" and uploads.is_nameless_grid and "grid_id" not in options.get("values", {}):
        return replace(preview, refusal=_GRID_ID.cause, questions=[_GRID_ID])
    with uploads.staged(preview.place.name) as paths:
        try:
            store = Store(workspace_path)
            sites = sites_with(sites_for(kind, store), beside)
            files = read_files(kind, *paths, sites=sites, store=store, **options)
        except InputError as error:
            preview.refusal = cause_of(error).edited(
                lambda text: text.replace(f"{paths[0].parent}/", "")
            )
            preview.questions = list(error.questions) if isinstance(error, UnsettledError) else []
            preview.outline = None if kind == "grid" else _glance(paths, kind, options)
            preview.questions += preview.outline.questions if preview.outline else []
            return preview
    folder = workspace_path / preview.place
    preview.files = [as_if_in(folder, file, staged_in=paths[0].parent) for file in files]
    tables = preview.tables
    preview.outline = next((table.outline for table in tables if table.outline), None)
    # A format drops the warnings that its own knowledge settles.
    preview.questions = [d for table in tables for d in table.doubts if d.message in table.warnings]
    preview.questions += _about_what_is_missed(preview)
    if preview.outline and len(sheets := preview.outline.sheets) > 1 and "sheet" not in options:
        cause = f"The workbook has the sheets {listed([*map(quoted, sheets)])}."
        assumed = "all that have the columns"
        preview.questions.append(
            Question(option="sheet", cause=cause, choices=sheets, assumed=assumed)
        )
    return preview


def _about_what_is_missed(preview: Preview) -> list[Question]:
    """A column that is not required, but without which a file is seldom meant."""
    names, cause = _EXPECTED.get(preview.kind, ((), ""))
    is_found = any(name in table.rows.column_names for table in preview.tables for name in names)
    if not names or is_found or not (outline := preview.outline):
        return []
    if outline.headers.keys() <= {header for parts in outline.matched.values() for header in parts}:
        return []
    return [Question(option="columns", column=names[0], cause=cause, assumed="none")]


def cause_of(error: InputError) -> Diagnostic:
    return error.diagnostic.edited(lambda text: text.removesuffix(f" {NOTHING_LOADED}"))


def _glance(paths: Sequence[Path], kind: str, options: Mapping[str, Any]) -> Outline | None:
    """The headers of files that were refused: of the first that lacks a column, if one does."""
    found = []
    for path in paths:
        with suppress(InputError), unpacked(path) as members:
            if any(kind in each.kinds and each.recognises(members) for each in FORMATS):
                continue
            tables = [
                outline
                for member in members[:10]
                for outline in outlines(member, [columns_of(kind)], ReadOptions(**options))
            ]
            found += sorted(tables, key=lambda t: (bool(t.lacking), -len(t.matched)))[:1]
    return min(found, key=lambda outline: not outline.lacking, default=None)
