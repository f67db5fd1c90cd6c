"""A report to hand on, as an HTML file or a workbook."""

import json
import re
from functools import partial
from typing import Any

import streamlit as st

from gridward.app.core.options.costs import Budget, PeopleServed
from gridward.app.core.options.reading import help_of
from gridward.app.core.options.report import LogOptions
from gridward.app.report import wording
from gridward.app.report.checking import LINES
from gridward.app.report.composing import compose
from gridward.app.report.document import Document
from gridward.app.report.writing import content_of
from gridward.app.ui import reading
from gridward.app.ui.parts import codes, fields
from gridward.app.ui.parts.lines import stations_with_wind
from gridward.app.ui.parts.options import grid, more_options
from gridward.app.ui.parts.selection import window_fields
from gridward.app.ui.parts.study import nothing_yet, show_figures
from gridward.app.ui.parts.text import escaped, heading, prose, show_warnings
from gridward.app.ui.workspace import current
from gridward.engine.substation import BUS_SCHEMES

_ANYTHING = """SELECT 1 FROM towers UNION ALL SELECT 1 FROM lines UNION ALL SELECT 1 FROM assets
    UNION ALL SELECT 1 FROM substations LIMIT 1"""
_FORMATS = {
    ".html": ("Download the report (HTML)", "text/html"),
    ".xlsx": (
        "Download the workbook (Excel)",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ),
}


def show() -> None:
    st.caption(
        "One file with the verdict, charts, assumptions and provenance. It shows the present data, "
        "and runs the studies that are missing or stale."
    )
    if not reading.rows(_ANYTHING):
        nothing_yet("towers, lines or assets", "towers")
        return
    if (options := _fields()) is None:
        return
    request = json.dumps([options, current()._settings()], sort_keys=True, default=str)
    if st.button("Make the report", type="primary", icon=":material/play_arrow:"):
        made = _composed(options)
        st.session_state["report"] = (request, reading.revision(), made)
    *made_for, document = st.session_state.get("report", (None, None, None))
    if made_for == [request, reading.revision()]:
        _show_report(document)


def _composed(options: dict[str, Any]) -> Document:
    text = "Running the studies. Change any field to stop."
    bar = st.progress(0, text)

    def progress(share: float) -> None:
        bar.progress(int(100 * share), text)

    try:
        return compose(current(), progress=progress, **options)
    finally:
        bar.empty()


def _fields() -> dict[str, Any] | None:
    subject = fields.tabs("Report on", "subject", ["Fleet", "Line", "Substation"])
    places = iter(grid(6, across=3) if subject == "Line" else grid(4))
    options: dict[str, Any] = {}
    if subject != "Fleet":
        name = subject.lower()
        if not (known := reading.column(LINES) if name == "line" else codes.substation_ids()):
            nothing_yet(name, f"{name}s")
            return None
        with next(places):
            options[name] = fields.choice(subject, name, known)
    if subject == "Substation":
        own = reading.column("SELECT DISTINCT layout_id FROM layouts ORDER BY 1")
        with next(places):
            options["layout"] = fields.optional_choice(
                "Layout", "layout", list(dict.fromkeys([*own, *BUS_SCHEMES])), otherwise="Its own"
            )
    else:
        with next(places):
            options["station"] = fields.optional_choice(
                "Weather station", "station", stations_with_wind(), otherwise="Own, or nearest"
            )
        with next(places):
            about = "Plans this budget for the whole fleet. If empty, that of the basis."
            options["budget"] = fields.number("Budget", "budget", help=help_of(Budget, about))
    if subject == "Line":
        with next(places):
            about = "For the comparison of strategies. If empty, as on record."
            options["people"] = fields.number(
                "People served", "people", help=help_of(PeopleServed, about)
            )
    options |= window_fields(next(places), next(places))
    return options | more_options(LogOptions, but=options)


def _show_report(document: Document) -> None:
    first, *rest = document.verdict
    st.header(prose(first), anchor=False)
    for sentence in rest:
        st.markdown(prose(sentence))
    stem = "-".join(re.findall(r"\w+", f"{document.title} {document.made_at:%Y %m %d}".lower()))
    with st.container(horizontal=True):
        for suffix, (text, mime) in _FORMATS.items():
            st.download_button(
                text,
                partial(content_of, document, suffix),
                file_name=f"{stem}{suffix}",
                mime=mime,
                icon=":material/download:",
                on_click="ignore",
            )
    figures = []
    for figure in document.key_figures:
        value, unit, note = wording.figure_text(figure)
        figures.append((figure.name, f"{value} {unit}", note))
    across = 3 if len(figures) > 4 else 4
    for start in range(0, len(figures), across):
        show_figures(*figures[start : start + across])
    show_warnings([remark.text for remark in document.warnings])
    heading("What it holds")
    for number, section in enumerate(document.sections, start=1):
        state = "" if section.is_made else ":gray-badge[Not included] "
        st.markdown(f"**{number}\\. {escaped(section.title)}.** {state}{prose(section.finding)}")
