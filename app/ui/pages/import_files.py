"""How do my files get in?"""

import io
import zipfile
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from gridward.app.core.options.files import CoverageOptions, FileOptions
from gridward.app.core.options.reading import options_of
from gridward.app.ui import navigation
from gridward.app.ui.escaping import escaped
from gridward.app.ui.importing.answers import Answers, bound
from gridward.app.ui.importing.columns import column_title
from gridward.app.ui.importing.kinds import TITLES
from gridward.app.ui.importing.mixed import Mixed, show_mixed
from gridward.app.ui.importing.outcome import show_outcome
from gridward.app.ui.importing.preview import LARGE_BYTES, Preview, preview_of
from gridward.app.ui.importing.recalling import recall_answers
from gridward.app.ui.importing.review import review
from gridward.app.ui.importing.uploads import Uploads, load_together
from gridward.app.ui.parts import coverage, fields
from gridward.app.ui.parts.study_form import in_view
from gridward.app.ui.parts.text import errors_shown, prose
from gridward.app.ui.parts.typed import require_read
from gridward.app.ui.workspace import current, may_edit
from gridward.etl.kinds import KINDS
from gridward.etl.kinds.grids import template_folder
from gridward.etl.loading.sorting import items_in
from gridward.schema.results.loads import Import
from gridward.schema.views.coverage import LOGS

_ANY_FILES = (
    "CSV and other text, Excel, Parquet, zip, maps and grid cases are recognised by their content, "
    "with your own headers and units. Files of several kinds can come together. You see "
    "what would be stored before anything is."
)
_FILES_OF = {
    "grid": "A PSS/E RAW file, a MATPOWER case, pandapower's JSON, PyPSA's CSV files, the RTS-GMLC "
    "tables, or your own tables of buses, branches and units: as three files of those names, a "
    "zip, or a workbook with three such sheets. A grid loads whole or not at all, and replaces "
    "the one that has its id.",
    "towers": "A table with the line, the tower, and its position or coordinates. Or a map: "
    "GeoPackage, KML, KMZ, GeoJSON, Overpass JSON, a shapefile or a zipped file geodatabase. "
    "Upload a map's files together, those of its lines too.",
}
_WRITTEN_OPTIONS = ("columns", "units", "codes", "values", "missing")


@dataclass
class _Visit:
    """What the page remembers between clicks."""

    uploader: int = 0
    """A new number empties the uploader."""
    identity: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    likely: list[str] = field(default_factory=list)
    mixed: Mixed = field(default_factory=Mixed)
    kind: str | None = None
    answers: Answers = field(default_factory=Answers)
    preview: Preview | None = None
    loaded: Import | None = None

    def take(self, uploads: Uploads) -> None:
        """A corrected file keeps its answers. Another file must not inherit them."""
        if uploads.identity == self.identity:
            return
        self.identity, self.likely = uploads.identity, []
        self.preview = self.loaded = None
        self.mixed = self.mixed.for_uploads(uploads)
        if uploads.names:
            if not set(uploads.names) & set(self.names):
                self.answers = Answers()
            self.names = uploads.names
            with st.spinner("Looking at the files"), uploads.staged("upload") as paths:
                self.mixed.items = items_in(paths)
            if not self.mixed.is_needed:
                self.likely = [kind for kind in self.mixed.items[0].kinds if kind in KINDS]

    def read_as(self, kind: str) -> None:
        if kind != self.kind:
            self.kind, self.answers = kind, Answers()
            self.preview = self.loaded = None

    def go_back(self) -> None:
        self.loaded = None

    def begin_anew(self) -> None:
        self.uploader += 1
        _choose_kind(None)


def show() -> None:
    if not may_edit():
        st.info("You are signed in as a viewer. Only an editor can import.", icon=":material/lock:")
        navigation.link("loads", "See what has been loaded")
        return
    visit: _Visit = st.session_state.setdefault("import", _Visit())
    files = st.file_uploader(
        "Files",
        accept_multiple_files=True,
        label_visibility="collapsed",
        key=f"files_{visit.uploader}",
    )
    looking, choosing, body = st.container(), st.container(), st.container()
    uploads = Uploads(files or [])
    with looking:
        visit.take(uploads)
    if visit.mixed.is_needed and st.query_params.get("kind") not in KINDS:
        written = _more_options()
        with body:
            show_mixed(visit.mixed, uploads, written, visit.begin_anew)
        return
    with choosing:
        kind = _kind_field(visit, has_files=bool(files))
    written = _more_options()
    with body:
        if kind and files:
            visit.read_as(kind)
            _show_import(visit, uploads, kind, written)
        elif not files:
            navigation.link("loads", "See earlier loads and their rejected rows")


def _show_import(visit: _Visit, uploads: Uploads, kind: str, written: dict[str, Any]) -> None:
    if visit.loaded and visit.preview:
        show_outcome(
            visit.loaded, [visit.preview], go_back=visit.go_back, begin_anew=visit.begin_anew
        )
        return
    naming, waiting = st.container(), st.container()
    if kind == "grid" and not uploads.is_nameless_grid:
        with naming:
            look: dict[str, Any] = {"where": "grid", "placeholder": "After the file", "width": 320}
            visit.answers.write_in("The grid's id", ("values", "grid_id"), **look)
    with naming:
        recall_answers(visit.answers, uploads, kind, written)
    options = visit.answers.over(written)
    how: dict[str, Any] = {
        name: options.pop(name)
        for name in ("strict", "replace", "derive_assets", "source")
        if name in options
    }
    with naming:
        how |= _coverage_fields(kind)
    preview = visit.preview
    if preview is None or (preview.options != options and _reads_again(preview, uploads)):
        preview = visit.preview = None  # so that two readings are never in memory at once
        with waiting, st.spinner("Reading", show_time=True):
            preview = preview_of(uploads, kind, options, workspace_path=current().path)
        visit.preview = preview
    is_outdated = preview.options != options
    if review(preview, visit.answers, names=uploads.names, how=how, is_outdated=is_outdated):
        with waiting, errors_shown():
            with st.spinner("Loading", show_time=True):
                visit.loaded = load_together(
                    current(), [(uploads, preview.files, preview.place)], **how
                )
            st.rerun()


def _coverage_fields(kind: str) -> dict[str, str]:
    """Not in the URL, or the next file would inherit them."""
    if kind not in LOGS:
        return {}
    uploaded = "".join(st.session_state["import"].names)
    typed = {
        name: place.text_input(
            label,
            placeholder="As before, or guessed",
            help=options_of(CoverageOptions)[name].help,
            key=f"{name}-{uploaded}",
        ).strip()
        for place, (name, (label, _)) in zip(st.columns(2), coverage.FIELDS.items(), strict=True)
        if kind == "outages" or name == "covers"
    }
    return {name: text for name, text in typed.items() if text}


def _reads_again(preview: Preview, uploads: Uploads) -> bool:
    """Large files wait until the user has made all changes."""
    is_large = preview.is_large or uploads.size_bytes > LARGE_BYTES
    return not is_large or bool(st.session_state.get("read_again"))


def _choose_kind(kind: str | None) -> None:
    if kind:
        st.query_params["kind"] = kind
    else:
        st.query_params.pop("kind", None)


def _kind_field(visit: _Visit, *, has_files: bool) -> str | None:
    """The URL has the kind's name on the command line, where the list has its title."""
    chosen = name if (name := st.query_params.get("kind")) in KINDS else None
    kind = chosen or (visit.likely[0] if len(visit.likely) == 1 else None)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            "What the files hold",
            list(TITLES),
            index=None,
            format_func=TITLES.__getitem__,
            placeholder="Choose, or let the files show it",
            width=440,
            **bound("import", ("kind",), kind, _choose_kind),
        )
        if kind:
            example = kind + KINDS[kind].template_suffix
            st.download_button("Example file", KINDS[kind].template, example, on_click="ignore")
        if kind == "grid":
            st.download_button("Example tables", _example_tables, "grid.zip", on_click="ignore")
        is_read = kind == visit.kind and visit.preview and visit.preview.files
        for other in [] if is_read or kind in visit.likely else visit.likely:
            text = escaped(f"They look like “{TITLES[other]}”")
            st.button(text, on_click=_choose_kind, args=(other,), icon=":material/swap_horiz:")
        if visit.mixed.is_needed:
            text = "They look like several kinds"
            st.button(text, on_click=_choose_kind, args=(None,), icon=":material/swap_horiz:")
    refusals = [item.refusal for item in visit.mixed.items if item.refusal]
    if refusals and not kind:
        st.error(prose(refusals[0]), icon=":material/error:")
    elif has_files and not kind:
        st.info("The files leave open what they hold. Choose it above.", icon=":material/help:")
    elif has_files and not chosen:
        st.caption("Recognised from the content. Choose another if that is wrong.")
    elif not has_files:
        st.caption(_what_is_needed(kind) if kind else _ANY_FILES)
    return kind


def _what_is_needed(kind: str) -> str:
    if kind in _FILES_OF:
        return _FILES_OF[kind]
    required = [column_title(kind, c.name) for c in KINDS[kind].columns if c.required]
    return f"Required columns: {escaped(', '.join(required) or 'none')}. {_ANY_FILES}"


def _example_tables() -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for table, text in template_folder().items():
            archive.writestr(f"{table}.csv", text)
    return content.getvalue()


def _more_options() -> dict[str, Any]:
    with st.expander("More options"):
        with st.container(horizontal=True):
            options: dict[str, Any] = {
                "strict": fields.switch("Load nothing if a row is bad", "strict"),
                "replace": fields.switch("Withdraw earlier versions", "replace"),
            }
        options["source"] = fields.line_of_text(
            "Name of the source",
            "source",
            otherwise="Told from the file's name and content",
            help="Files under one such name are versions of one another, whatever they are called.",
        )
        st.caption("As the command line takes them, for what no list above offers:")
        options |= in_view(FileOptions, *_WRITTEN_OPTIONS, across=3)
    require_read()
    return {name: value for name, value in options.items() if value}
