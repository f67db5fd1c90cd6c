"""After a load: what it did, its rejected rows, taking it back, and where to go on."""

from collections.abc import Callable, Sequence

import streamlit as st

from gridward.app.ui import navigation, reading
from gridward.app.ui.importing.kinds import NEXT_PAGES
from gridward.app.ui.importing.preview import Preview
from gridward.app.ui.importing.questions import asking
from gridward.app.ui.importing.rows import for_the_page, problems_of, show_rejected
from gridward.app.ui.parts.dialogs import confirm
from gridward.app.ui.parts.downloads import download_menu
from gridward.app.ui.parts.study import presented
from gridward.app.ui.parts.tables import MOST_ROWS, show_rows
from gridward.app.ui.parts.text import heading
from gridward.app.ui.workspace import current
from gridward.schema.results.loads import Import

_REJECTED = """SELECT file, row_number, column_name, value, reason, row_text FROM rejected_rows
    WHERE load_id IN ({}) ORDER BY ALL"""
# The field by which a page chooses its subject, and the column that names it in the rows.
_SUBJECTS = {
    "weather": ("station", "station_id"),
    "line_risk": ("line", "line_id"),
    "grids": ("grid", "grid_id"),
    "grid_shed": ("grid", "grid_id"),
}


def show_outcome(
    report: Import,
    previews: Sequence[Preview],
    *,
    go_back: Callable[[], None],
    begin_anew: Callable[[], None],
) -> None:
    load_ids = [file.load_id for file in report.files if file.load_id]

    def undo() -> str:
        verdict = current().undo(*load_ids).verdict
        go_back()
        return verdict

    warnings = report.warnings
    for preview, doubt in [(p, each) for p in previews for each in p.questions if each.message]:
        plain = f"{asking(doubt, preview)} {doubt.cause}"
        warnings = [
            each.removesuffix(doubt.message) + plain if each.endswith(doubt.message) else each
            for each in warnings
        ]
    warnings = for_the_page(warnings, previews)
    with presented(report.model_copy(update={"warnings": warnings}), "import"):
        with st.container(horizontal=True):
            st.button("Import other files", on_click=begin_anew, icon=":material/add:")
            st.button("Change the answers", on_click=go_back, icon=":material/edit:")
            if load_ids and st.button("Undo", icon=":material/undo:"):
                confirm("Take these rows back? What they replaced stands again.", "Undo", undo)
        if not load_ids:
            st.caption("The workspace had all this already, so nothing has changed.")
        heading("What next")
        with st.container(horizontal=True):
            pages = {page: preview for preview in previews for page in NEXT_PAGES[preview.kind]}
            for page, preview in pages.items():
                navigation.link(page, selection=_selection(page, preview))
            navigation.link("loads")
        if len(report.files) > 1:
            counts = ["read", "loaded", "merged", "rejected"]
            show_rows(report, "files", ["file", "kind", "load_id", *counts])
        if report.problems:
            heading("Rejected rows", "Mend them in the file, and upload it again under its name.")
            _show_rejected(report, previews[0], load_ids)


def _show_rejected(report: Import, preview: Preview, load_ids: list[int]) -> None:
    if not load_ids:
        show_rejected(problems_of(preview, report))
        return
    query = _REJECTED.format(", ".join(map(str, load_ids)))
    show_rejected(reading.table(f"{query} LIMIT {MOST_ROWS + 1}"))
    download_menu(reading.later(query), "rejected-rows")


def _selection(page: str, preview: Preview) -> dict[str, str]:
    if page == "failures":
        studies = {
            "interruptions": "Supply indices",
            "disturbances": "Area-wide disturbances",
            "priors": "Generic rates updated",
        }
        return {"study": studies[preview.kind]} if preview.kind in studies else {}
    field, column = _SUBJECTS.get(page, ("", ""))
    tables = [table.rows for table in preview.tables if column in table.rows.column_names]
    return next(({field: rows[column][0].as_py()} for rows in tables if len(rows)), {})
