"""Getting files in without a terminal."""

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
from gridward.etl.kinds import KINDS
from gridward.schema.results.loads import Import

_DAY_FIRST = {"day first": True, "month first": False}


def show() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        names = sorted(KINDS, key=lambda name: name != "weather")
        with st.container(width=320):
            kind = KINDS[fields.choice("What the files hold", "kind", names)]
        st.download_button("Example file", kind.template, f"{kind.name}.csv", on_click="ignore")
    required = ", ".join(title(column.name) for column in kind.columns if column.required)
    st.caption(
        f"Required columns: {escaped(required)}; the example shows more. Text, Excel, Parquet and "
        "zip files are recognised by their content, with your own headings and units."
    )
    uploads = st.file_uploader("Files", accept_multiple_files=True, label_visibility="collapsed")
    text = "Add the assets that the log names and the register lacks"
    caution = "Assets that never failed are then missing, so rates come out too high."
    derive = kind.name == "outages" and fields.switch(text, "derive_assets", help=caution)
    with st.expander("More options"):
        options = _options()
    options["derive_assets"] = derive or None
    with st.container(horizontal=True):
        load = st.button("Load", type="primary", disabled=not uploads, icon=":material/upload:")
        check = st.button("Check without loading", disabled=not uploads)
    if load or check:
        with st.spinner("Reading", show_time=True), TemporaryDirectory() as scratch:
            # Under a lasting name, a corrected upload counts as a new version of the same file.
            folder = current().path / "uploads" / kind.name if load else Path(scratch)
            paths = _saved(uploads, folder)
            report = current().import_files(kind.name, *paths, dry_run=check, **options)
        _show_report(report)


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
