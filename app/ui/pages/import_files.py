"""Getting files in without a terminal."""

import io
import re
import shutil
import zipfile
from collections.abc import Sequence
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory
from typing import Any

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from gridward.app.options import FileOptions
from gridward.app.ui import navigation
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.names import title
from gridward.app.ui.parts.options import option_fields
from gridward.app.ui.parts.study import presented
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import escaped, heading, prose
from gridward.app.ui.workspace import current
from gridward.engine.errors import InputError
from gridward.etl.grids.files import NEEDED, stem_of, table_in
from gridward.etl.kinds import KINDS
from gridward.etl.kinds.base import Kind
from gridward.etl.kinds.grids import template_folder
from gridward.schema.results.loads import Import

_DAY_FIRST = {"day first": True, "month first": False}
_GRID_FILES = (
    "A MATPOWER case, the RTS-GMLC tables, or your own tables of buses, branches and units: as "
    "three files of those names, a zip, or a workbook with three such sheets. A grid loads whole "
    "or not at all, and replaces the one that has its id."
)


def show() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        names = sorted(KINDS, key=lambda name: name != "weather")
        with st.container(width=320):
            kind = KINDS[fields.choice("What the files hold", "kind", names)]
        example = kind.name + kind.template_suffix
        st.download_button("Example file", kind.template, example, on_click="ignore")
        if is_grid := kind.name == "grid":
            st.download_button("Example tables", _example_tables, "grid.zip", on_click="ignore")
    st.caption(_GRID_FILES if is_grid else _what_is_needed(kind))
    uploads = st.file_uploader("Files", accept_multiple_files=True, label_visibility="collapsed")
    text = "Add the assets that the log names and the register lacks"
    caution = "Assets that never failed are then missing, so rates come out too high."
    derive = kind.name == "outages" and fields.switch(text, "derive_assets", help=caution)
    grid_id = None
    if is_grid:
        with st.container(width=320):
            grid_id = fields.line_of_text("The grid's id", "grid", otherwise="After the file")
    with st.expander("More options"):
        options = _options()
    if grid_id:
        options["values"] = {**(options.get("values") or {}), "grid_id": grid_id}
    options["derive_assets"] = derive or None
    with st.container(horizontal=True):
        load = st.button("Load", type="primary", disabled=not uploads, icon=":material/upload:")
        check = st.button("Check without loading", disabled=not uploads)
    if load or check:
        with st.spinner("Reading", show_time=True), TemporaryDirectory() as scratch:
            # Under a lasting name, a corrected upload counts as a new version of the same file.
            folder = current().path / "uploads" / kind.name if load else Path(scratch)
            if is_grid:
                folder = _emptied(folder / _grid_folder(uploads, options))
            paths = _saved(uploads, folder)
            report = current().import_files(kind.name, *paths, dry_run=check, **options)
        _show_report(report)


def _what_is_needed(kind: Kind) -> str:
    required = ", ".join(title(column.name) for column in kind.columns if column.required)
    return (
        f"Required columns: {escaped(required)}; the example shows more. Text, Excel, Parquet and "
        "zip files are recognised by their content, with your own headings and units."
    )


def _example_tables() -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for table, text in template_folder().items():
            archive.writestr(f"{table}.csv", text)
    return content.getvalue()


def _grid_folder(uploads: Sequence[UploadedFile], options: dict[str, Any]) -> str:
    """A folder for this grid alone, so that no file of another upload is taken for its own."""
    names = [PureWindowsPath(upload.name).name for upload in uploads]
    grid_id = (options.get("values") or {}).get("grid_id")
    if not grid_id and len(names) > 1 and any(table_in(name) in NEEDED for name in names):
        raise InputError("These files do not say what the grid is called. Fill in its id.")
    return re.sub(r"[^\w-]", "_", grid_id or stem_of(min(names, key=len)))[:100] or "grid"


def _emptied(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    return folder


def _options() -> dict[str, Any]:
    options = option_fields(FileOptions, but=["day_first"])
    dates, strict, replace, _ = st.columns(4, vertical_alignment="bottom")
    with dates:
        order = fields.optional_choice(
            "Dates such as 03/04/2021", "dates", list(_DAY_FIRST), otherwise="Tell from the file"
        )
    with strict:
        options["strict"] = fields.switch("Load nothing if a row is bad", "strict")
    with replace:
        options["replace"] = fields.switch("Withdraw earlier versions", "replace")
    return options | {"day_first": _DAY_FIRST.get(order or "")}


def _saved(uploads: Sequence[UploadedFile], folder: Path) -> list[Path]:
    paths = [folder / PureWindowsPath(upload.name).name for upload in uploads]
    if len(set(paths)) < len(paths):
        raise InputError("Two of the files have the same name. Rename one, or remove it.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path, upload in zip(paths, uploads, strict=True):
            path.write_bytes(upload.getbuffer())
    except OSError as error:
        raise InputError(f"Cannot keep the upload in {folder}: {error.strerror}.") from error
    return paths


def _show_report(report: Import) -> None:
    with presented(report, "import"):
        show_rows(report, "files", ["file", "load_id", "read", "loaded", "merged", "rejected"])
        notes = [
            f"- {prose(f'{file.file}: {note}')}" for file in report.files for note in file.notes
        ]
        if notes:
            heading("What was recognised")
            st.markdown("\n".join(notes))
        if report.problems:
            heading("Rejected rows")
            show_rows(report, "problems")
        if not report.dry_run:
            navigation.link("loads", "See all loads, or undo this one")
